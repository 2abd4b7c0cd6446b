/** `xylem select`: a line for each match of an XPath. */
import { Selection } from "../../../converter/read/selection.ts";
import { fromItem } from "../../../xpath/expressions.ts";
import { Advice } from "../../advice.ts";
import { hintOfMemory } from "../../memory_hint.ts";
import type { Request } from "../../arguments/request.ts";
import { JOBS_OPTION, NAMESPACE_OPTION, PART_OPTION, XPATH_OPTION } from "../../arguments/shared.ts";
import { readXPath } from "../../arguments/xpaths.ts";
import type { Command, Job } from "../../command.ts";
import { UsageError } from "../../errors.ts";
import type { Terminal } from "../../io/terminal.ts";
import { continuesFields, fieldsOf } from "./fields.ts";
import { SelectJob } from "./job.ts";
import { rowPrinter } from "./rows.ts";

/** About as many small rows as fit in half of a heap of 512 MB. */
const MAX_WAITING_ITEMS = 500_000;

export const command: Command = {
  usage: ["select XPATH [--json] [--xml] [FILE...]", "select XPATH -f name=XPATH... [--csv] [FILE...]"],
  about: "Prints the text of each match of an XPath or, with fields, a JSON line or a CSV row for each.",
  operands: ["an XPath, such as //item/title"],
  options: {
    field: {
      short: "f",
      value: "name=XPATH",
      help: "a field of each row, read from the match; -f title is short for title=title, and 'tags[]=tag' is an array",
      continues: continuesFields,
    },
    csv: { help: "rows as CSV with a header, instead of JSON lines" },
    json: { help: "text as JSON strings, so that a match never spans lines" },
    xml: { help: "each match as XML, instead of its text" },
    ns: NAMESPACE_OPTION,
    xpath: XPATH_OPTION,
    limit: { value: "N", help: "stop after N results" },
    "max-waiting-items": { value: "N", help: "raise the limit on the rows that wait for a field further on" },
    jobs: JOBS_OPTION,
    part: PART_OPTION,
  },
  examples: [
    "xylem select //item/title feed.xml",
    "xylem select //item -f title -f 'tags[]=category' --csv feed.xml.gz",
    "xylem select 'count(//page)' --jobs auto dump.xml",
  ],
  start,
};

async function start(request: Request, terminal: Terminal): Promise<Job> {
  const fields = fieldsOf(request.values("field"));
  request.allowOneOf("csv", "json");
  request.allowOneOf("xml", "field");
  if (request.has("csv") && fields.length === 0) {
    throw new UsageError("The option --csv needs columns: name each with -f name=XPATH");
  }
  const xpath = await readXPath(request.operands[0], request);
  const columns = [];
  for (const field of fields) {
    columns.push({ ...await readXPath(field.xpath, request, fromItem()), isList: field.isList });
  }
  const advice = new Advice(xpath, request, columns);
  const selection = new Selection(xpath, columns, {
    namespaces: request.namespaces,
    hasOneRoot: request.reading.documentMode === "document",
    maxWaitingItems: request.wholeNumber("max-waiting-items", 1) ?? MAX_WAITING_ITEMS,
    asXml: request.has("xml"),
    toNumber: advice.toNumber,
  });
  if (request.part && selection.computes) {
    throw new UsageError("Cannot use --part: the expression computes one value from the whole file; use --jobs");
  }
  hintOfMemory(selection.plan.blocker ?? request.operands[0], selection.plan.holding.held, request, terminal);
  return new SelectJob(selection, advice, rowPrinter(request, fields.map(({ name }) => name)), request, terminal);
}
