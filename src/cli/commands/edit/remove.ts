/** `xylem remove` */
import type { Command } from "../../command.ts";
import { EDIT_OPTIONS, editJob } from "./job.ts";

export const command: Command = {
  usage: ["remove XPATH [FILE...]"],
  about: "Removes each match, with its line if it stands alone there, and leaves every other byte alone.",
  operands: ["an XPath"],
  options: EDIT_OPTIONS,
  examples: [`xylem remove '//dependency[artifactId = "junit"]' pom.xml -i`],
  start(request, terminal) {
    const [path] = request.operands;
    return editJob(request, terminal, (editor, options) => editor.remove(path, options));
  },
};
