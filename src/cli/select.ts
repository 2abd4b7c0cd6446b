/** `xylem select`: a line for each match of an XPath. */
import { Selection } from "./selection.ts";
import type { Request } from "./args.ts";
import type { Job } from "./job.ts";
import { csvRow, rowPrinter } from "./rows.ts";
import type { Terminal } from "./terminal.ts";

export function selectJob(request: Request, terminal: Terminal): Job {
  const { expression, fields, namespaces, limit } = request;
  const selection = new Selection(expression, [...fields.values()], namespaces);
  const line = rowPrinter(request);
  // Held back until an input proves readable, so that a mistyped file name prints no table.
  let header = request.csv ? csvRow([...fields.keys()]) : "";
  let count = 0;
  let anyRead = false;

  function printHeader(): void {
    terminal.print(header);
    header = "";
  }

  if (selection.blocker) terminal.hint(`${selection.blocker} needs the whole document, which is held in memory`);
  return {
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
