/** `xylem insert` */
import type { Command } from "../../command.ts";
import { UsageError } from "../../errors.ts";
import { EDIT_OPTIONS, editJob, NO_INDENT_OPTION } from "./job.ts";

const PLACES = ["start", "end", "before", "after"] as const;

export const command: Command = {
  usage: ["insert XPATH XML [FILE...]"],
  about: "Inserts XML at each match, indented as its neighbours are, and leaves every other byte alone.",
  operands: ["an XPath", "the XML to insert"],
  options: {
    at: { value: "PLACE", help: "inside the match at its start or end (default), or before or after it" },
    "no-indent": NO_INDENT_OPTION,
    ...EDIT_OPTIONS,
  },
  examples: ["xylem insert /project/modules '<module>cli</module>' pom.xml -i"],
  start(request, terminal) {
    const [path, xml] = request.operands;
    const given = request.value("at") ?? "end";
    const at = PLACES.find((place) => place === given);
    if (at === undefined) throw new UsageError(`Cannot use --at ${given}: it must be start, end, before or after`);
    const indent = !request.has("no-indent");
    return editJob(request, terminal, (editor, options) => editor.insert(path, xml, { ...options, at, indent }));
  },
};
