/** `xylem json`: a document as JSON, or a JSON line for each match of an XPath. */
import { XmlShapeError } from "../../../objects/error.ts";
import { withMisspeltRules } from "../../../objects/near_misses.ts";
import { toObjectAsync } from "../../../objects/read/to_object.ts";
import { readingOf } from "../../../objects/shape.ts";
import { batches } from "../../../objects/stream/batches.ts";
import { collectorFor } from "../../../objects/stream/collectors.ts";
import { jsonLines } from "../../../objects/stream/json_lines.ts";
import { PartReader } from "../../../reading/parts/reader.ts";
import { COPYING } from "../../../select/copy/output.ts";
import { Selector } from "../../../select/selector.ts";
import { hintOfMemory } from "../../memory_hint.ts";
import { Advice } from "../../advice.ts";
import { inFlags } from "../../arguments/flag_names.ts";
import type { Request } from "../../arguments/request.ts";
import { indentOf, LIMIT_OPTION, limitOf, SHARE_OPTIONS, XPATH_OPTIONS } from "../../arguments/shared.ts";
import { perFile, readXPath } from "../../arguments/xpaths.ts";
import type { Command, Job } from "../../command.ts";
import { InputError, UsageError } from "../../errors.ts";
import { holdsMuch } from "../../io/heap.ts";
import type { Terminal } from "../../io/terminal.ts";
import { SHAPE_OPTIONS, shapeOptionsOf } from "./flags.ts";
import { jsonPieces, wholeJson } from "./stringify.ts";

export const command: Command = {
  usage: ["json [FILE...] [--each XPATH]"],
  about: `Prints each file as a line of JSON. An attribute's key starts with @, repeated elements are an array, and
    every value is a string. With --each, it prints a line for each match, and streams input of any size.`,
  options: {
    each: { value: "XPATH", help: "a JSON line for each match" },
    ...XPATH_OPTIONS,
    limit: LIMIT_OPTION,
    indent: { value: "N", help: "spread the JSON over lines, indented by N spaces" },
    ...SHAPE_OPTIONS,
    ...SHARE_OPTIONS,
  },
  examples: ["xylem json pom.xml --indent 2", "xylem json feed.xml --each /rss/channel/item --array category"],
  start,
};

function start(request: Request, terminal: Terminal): Job | Promise<Job> {
  const indent = indentOf(request) ?? 0;
  const xpath = request.value("each");
  if (xpath !== undefined) return eachJob(xpath, indent, request, terminal);
  const stray = ["ns", "xpath", "var", "limit"].find((name) => request.has(name));
  if (stray) throw new UsageError(`Cannot use --${stray} without --each, whose XPath it is for`);
  if (request.part) throw new UsageError("Cannot use --part without --each, which names the records to share out");
  const shape = shapeOptionsOf(request);
  return {
    syntax: "json",
    async read({ chunks, options }) {
      const object = await toObjectAsync(chunks, { ...options, ...shape }).catch(rethrow);
      await printLines([object], indent, terminal);
    },
  };
}

async function eachJob(xpath: string, indent: number, request: Request, terminal: Terminal): Promise<Job> {
  const reading = readingOf(shapeOptionsOf(request));
  const parse = (file: string) => readXPath(xpath, request, { file });
  const advice = new Advice(await parse(""), request);
  const selectors = await perFile(
    [xpath],
    async (file) => new Selector(await parse(file), request.namespaces, advice.toNumber),
  );
  let left = limitOf(request);
  const collect = indent === 0 && left === Infinity ? jsonLines : collectorFor;
  hintOfMemory(xpath, selectors.first.held, request, terminal);
  return {
    syntax: "json",
    records: left === Infinity ? selectors.first.records : undefined,
    async read(input) {
      const selector = await selectors.of(input.name);
      // No value outlives its line, so none need be copied out of the input.
      const reader = input.open({ enableBufferCompaction: false }, selector.decidesAtTags ? COPYING : selector.traits);
      const onMatch = advice.watch(reader, input);
      // A share of a file may well lack a name that the others have. As in the library, the first part speaks for all.
      const watched = reader instanceof PartReader && reader.partIndex !== 0 ? undefined : reading.shape.rules;
      const start = () => withMisspeltRules(collect(selector, reader, reading), watched, reader);
      try {
        for await (const items of batches(reader, start)) {
          onMatch();
          if (items.length > left) items.length = left;
          await printLines(items, indent, terminal);
          if ((left -= items.length) === 0) return;
        }
      } catch (error) {
        rethrow(error);
      }
    },
    hear: advice.hear.bind(advice),
    endInput: advice.endInput.bind(advice),
    satisfied: () => left === 0,
    finish: () => advice.finish(terminal),
  };
}

/** A value that is bytes holds whole lines. */
async function printLines(values: readonly unknown[], indent: number, terminal: Terminal): Promise<void> {
  for (const value of values) {
    if (value instanceof Uint8Array) {
      if (terminal.print(value)) await terminal.flush();
      continue;
    }
    const json = holdsMuch() ? undefined : wholeJson(value, indent);
    if (json !== undefined) terminal.print(json);
    else for (const piece of jsonPieces(value, indent)) if (terminal.print(piece)) await terminal.flush();
    if (terminal.print("\n")) await terminal.flush();
  }
  await terminal.flush();
}

function rethrow(error: unknown): never {
  if (!(error instanceof XmlShapeError)) throw error;
  throw new InputError(inFlags(error), { cause: error, line: error.line, column: error.column });
}
