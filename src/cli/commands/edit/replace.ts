/** `xylem replace` */
import type { Command } from "../../command.ts";
import { EDIT_OPTIONS, editJob, NO_INDENT_OPTION } from "./job.ts";

export const command: Command = {
  usage: ["replace XPATH XML [FILE...]"],
  about: "Puts XML in the place of each match, and leaves every other byte alone.",
  operands: ["an XPath", "the new XML"],
  options: { "no-indent": NO_INDENT_OPTION, ...EDIT_OPTIONS },
  examples: ["xylem replace /project/version '<version>2.0.0</version>' pom.xml"],
  start(request, terminal) {
    const [path, xml] = request.operands;
    const indent = !request.has("no-indent");
    return editJob(request, terminal, (editor, options) => editor.replace(path, xml, { ...options, indent }));
  },
};
