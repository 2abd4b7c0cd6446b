/** `xylem select`: a line for each match of an XPath. */
import type { Request } from "../../arguments/request.ts";
import { NAMESPACE_OPTION } from "../../arguments/shared.ts";
import type { Command, Job } from "../../command.ts";
import { UsageError } from "../../errors.ts";
import type { Terminal } from "../../io/terminal.ts";
import { continuesFields, fieldsOf } from "./fields.ts";
import { csvRow, rowPrinter } from "./rows.ts";
import { Selection } from "./selection.ts";

export const command: Command = {
  usage: ["select XPATH [FILE...]", "select XPATH -f name=XPATH... [--csv] [FILE...]"],
  about: "Prints the text of each match of an XPath or, with fields, a JSON line or a CSV row for each.",
  operands: ["an XPath, such as //item/title"],
  options: {
    field: {
      short: "f",
      value: "name=XPATH",
      help: "a field of each row, read from the match",
      continues: continuesFields,
    },
    csv: { help: "rows as CSV with a header, instead of JSON lines" },
    json: { help: "text as JSON strings, so that a match never spans lines" },
    ns: NAMESPACE_OPTION,
    limit: { value: "N", help: "stop after N results" },
  },
  examples: ["xylem select //item/title feed.xml", "xylem select //item -f title=title -f url=link --csv feed.xml.gz"],
  start,
};

function start(request: Request, terminal: Terminal): Job {
  const fields = fieldsOf(request.values("field"));
  const limit = request.wholeNumber("limit", 0) ?? Infinity;
  const csv = request.has("csv");
  request.allowOneOf("csv", "json");
  if (csv && fields.size === 0) throw new UsageError("The option --csv needs columns: name each with -f name=XPATH");
  const selection = new Selection(request.operands[0], [...fields.values()], request.namespaces);
  const line = rowPrinter(request, [...fields.keys()]);
  // Held back until an input proves readable, so that a mistyped file name prints no table.
  let header = csv ? csvRow([...fields.keys()]) : "";
  let count = 0;
  let anyRead = false;

  function printHeader(): void {
    terminal.print(header);
    header = "";
  }

  if (selection.blocker) terminal.hint(`${selection.blocker} needs the whole document, which is held in memory`);
  return {
    syntax: !csv && (fields.size > 0 || request.has("json")) ? "json" : undefined,
    async read({ chunks, options }) {
      for await (const rows of selection.batches(chunks, options)) {
        for (const row of rows) {
          if (header) printHeader();
          if (terminal.print(line(row))) await terminal.flush();
          if (++count === limit) return;
        }
        await terminal.flush();
      }
      anyRead = true;
    },
    satisfied: () => count === limit,
    finish() {
      if (anyRead || limit === 0) printHeader();
      if (anyRead && count === 0) terminal.hint("nothing matched; xylem paths shows what is there");
    },
  };
}
