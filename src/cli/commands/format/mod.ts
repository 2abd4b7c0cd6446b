/** `xylem format`: prints the indented document, puts it in the file's place, or tells whether the two differ. */
import type { Request } from "../../arguments/request.ts";
import { ENTRY_OPTION, IN_PLACE_OPTION, indentOf, isInPlace } from "../../arguments/shared.ts";
import type { Command, Job } from "../../command.ts";
import { UsageError } from "../../errors.ts";
import type { Terminal } from "../../io/terminal.ts";
import { formatted } from "./formatter.ts";

const WIDEST_INDENT = 16;

export const command: Command = {
  usage: ["format [FILE]", "format FILE... -i", "format [FILE...] --check"],
  about: "Indents the document. It keeps the prolog and the encoding, and leaves mixed content alone.",
  options: {
    "in-place": IN_PLACE_OPTION,
    check: { help: "print the name of each file that would change, and fail if there is one" },
    indent: { value: "N", help: "the spaces for each level, or the word tab (default 2)" },
    "keep-blank-lines": { help: "keep the blank lines between elements" },
    minify: { help: "take the white space between elements out" },
    entry: ENTRY_OPTION,
  },
  examples: ["xylem format feed.xml", "xylem format pom.xml */pom.xml -i --indent 4"],
  start,
};

async function start(request: Request, terminal: Terminal): Promise<Job> {
  request.allowOneOf("in-place", "check");
  request.allowOneOf("minify", "indent");
  request.allowOneOf("minify", "keep-blank-lines");
  const style = {
    indent: request.value("indent") === "tab" ? "\t" : " ".repeat(indentOf(request, WIDEST_INDENT) ?? 2),
    minify: request.has("minify"),
    keepBlankLines: request.has("keep-blank-lines"),
  };
  if (isInPlace(request)) return (await import("./files.ts")).inPlaceJob(style);
  if (request.has("check")) return (await import("./files.ts")).checkJob(style, terminal);
  if (request.files.length > 1) {
    throw new UsageError("Cannot format more than one file at a time, unless with -i or --check");
  }
  return {
    syntax: "xml",
    async read(input) {
      for await (const chunk of formatted(input, style)) await terminal.write(chunk);
    },
  };
}
