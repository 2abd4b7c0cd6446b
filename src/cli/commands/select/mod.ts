/** `xylem select`: a line for each match of an XPath. */
import { type Column, Selection } from "../../../converter/read/selection.ts";
import { needNodes, type ParsedXPath } from "../../../select/parse.ts";
import { fromItem } from "../../../xpath/expressions.ts";
import { Advice } from "../../advice.ts";
import { hintOfMemory } from "../../memory_hint.ts";
import type { Request } from "../../arguments/request.ts";
import { LIMIT_OPTION, SHARE_OPTIONS, XPATH_OPTIONS } from "../../arguments/shared.ts";
import { perFile, readXPath } from "../../arguments/xpaths.ts";
import type { Command, Job } from "../../command.ts";
import { UsageError } from "../../errors.ts";
import type { Terminal } from "../../io/terminal.ts";
import { continuesFields, fieldsOf } from "./fields.ts";
import { SelectJob } from "./job.ts";

/** About as many small rows as fit in half of a heap of 512 MB. */
const MAX_WAITING_ITEMS = 500_000;

export const command: Command = {
  usage: ["select XPATH [--json] [--xml] [FILE...]", "select XPATH -f name=XPATH... [--csv] [FILE...]"],
  about: "Prints the text of each match of an XPath or, with fields, a JSON line or a CSV row for each. " +
    "In any XPath, $file is the name of the input.",
  operands: ["an XPath, such as //item/title"],
  options: {
    field: {
      short: "f",
      value: "name=XPATH",
      help: "a field of each row, read from the match; -f title is short for title=title, and 'tags[]=tag' is an array",
      continues: continuesFields,
    },
    "all-fields": { help: "a field for each attribute, and each element with text, that the matches have" },
    csv: { help: "rows as CSV with a header, instead of JSON lines" },
    tsv: { help: "as --csv, with tabs" },
    verbatim: { help: "cells exactly as read, for a database; otherwise a ' is put before what looks like a formula" },
    json: { help: "text as JSON strings, so that a match never spans lines" },
    xml: { help: "each match as XML, instead of its text" },
    ...XPATH_OPTIONS,
    limit: LIMIT_OPTION,
    "max-waiting-items": { value: "N", help: "raise the limit on the rows that wait for a field further on" },
    ...SHARE_OPTIONS,
  },
  examples: [
    "xylem select //item/title feed.xml",
    "xylem select //item -f title -f 'tags[]=category' --csv feed.xml.gz",
    "xylem select //item -f 'file=$file' --all-fields --tsv --verbatim feeds/*.xml",
    "xylem select 'count(//page)' --jobs auto dump.xml",
  ],
  start,
};

async function start(request: Request, terminal: Terminal): Promise<Job> {
  const [source] = request.operands;
  const fields = fieldsOf(request.values("field"));
  checkFlags(request);
  async function parse(file: string): Promise<[ParsedXPath, Column[]]> {
    const xpath = await readXPath(source, request, { file });
    const columns = [];
    for (const { xpath, isList } of fields) {
      columns.push({ ...await readXPath(xpath, request, { current: fromItem(), file }), isList });
    }
    return [request.has("all-fields") ? needNodes(xpath, "Fields are read from nodes") : xpath, columns];
  }
  const [xpath, columns] = await parse("");
  const advice = new Advice(xpath, request, columns);
  const options = {
    namespaces: request.namespaces,
    hasOneRoot: request.reading.documentMode === "document",
    maxWaitingItems: request.wholeNumber("max-waiting-items", 1) ?? MAX_WAITING_ITEMS,
    asXml: request.has("xml"),
    toNumber: advice.toNumber,
  };
  const sources = [source, ...fields.map(({ xpath }) => xpath)];
  const selections = await perFile(sources, async (file) => new Selection(...await parse(file), options));
  const { computes, plan } = selections.first;
  if (request.part && computes) {
    throw new UsageError("Cannot use --part: the expression computes one value from the whole file; use --jobs");
  }
  hintOfMemory(plan.blocker ?? source, plan.holding.held, request, terminal);
  const setup = { selections, names: fields.map(({ name }) => name), advice, request, terminal };
  return request.has("all-fields") ? (await import("./all_fields.ts")).allFieldsJob(setup) : new SelectJob(setup);
}

function checkFlags(request: Request): void {
  request.allowOneOf("csv", "tsv", "json");
  request.allowOneOf("xml", "field");
  request.allowOneOf("xml", "all-fields");
  const table = ["csv", "tsv"].find((flag) => request.has(flag));
  if (table && !request.has("field") && !request.has("all-fields")) {
    throw new UsageError(`The option --${table} needs columns: name each with -f name=XPATH, or use --all-fields`);
  }
  if (!table && request.has("verbatim")) throw new UsageError("Cannot use --verbatim without --csv or --tsv");
}
