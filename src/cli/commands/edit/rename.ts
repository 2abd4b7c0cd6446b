/** `xylem rename` */
import type { Command } from "../../command.ts";
import { EDIT_OPTIONS, editJob } from "./job.ts";

export const command: Command = {
  usage: ["rename XPATH NAME [FILE...]"],
  about: "Gives each matching element or attribute another name, and leaves every other byte alone.",
  operands: ["an XPath", "the new name"],
  options: EDIT_OPTIONS,
  examples: ["xylem rename /project/version revision pom.xml"],
  start(request, terminal) {
    const [path, name] = request.operands;
    return editJob(request, terminal, (editor, options) => editor.rename(path, name, options));
  },
};
