/** `xylem json`: a document as JSON, or a JSON line for each match of an XPath. */
import { XmlShapeError } from "../../../objects/error.ts";
import { toObjectAsync } from "../../../objects/read/to_object.ts";
import { readingOf } from "../../../objects/shape.ts";
import { batches } from "../../../objects/stream/batches.ts";
import { collectorFor } from "../../../objects/stream/collectors.ts";
import type { ParsedXPath } from "../../../select/parse.ts";
import { Selector } from "../../../select/selector.ts";
import { hintOfMemory } from "../../memory_hint.ts";
import { Advice } from "../../advice.ts";
import { inFlags } from "../../arguments/flag_names.ts";
import type { Request } from "../../arguments/request.ts";
import { JOBS_OPTION, NAMESPACE_OPTION, PART_OPTION, XPATH_OPTION } from "../../arguments/shared.ts";
import { readXPath } from "../../arguments/xpaths.ts";
import type { Command, Job } from "../../command.ts";
import { InputError, UsageError } from "../../errors.ts";
import type { Terminal } from "../../io/terminal.ts";
import { indentOf, SHAPE_OPTIONS, shapeOptionsOf } from "./flags.ts";
import { jsonPieces, wholeJson } from "./stringify.ts";

export const command: Command = {
  usage: ["json [FILE...] [--each XPATH]"],
  about: `Prints each file as a line of JSON. An attribute's key starts with @, repeated elements are an array, and
    every value is a string. With --each, it prints a line for each match, and streams input of any size.`,
  options: {
    each: { value: "XPATH", help: "a JSON line for each match" },
    ns: NAMESPACE_OPTION,
    xpath: XPATH_OPTION,
    indent: { value: "N", help: "spread the JSON over lines, indented by N spaces" },
    ...SHAPE_OPTIONS,
    jobs: JOBS_OPTION,
    part: PART_OPTION,
  },
  examples: ["xylem json pom.xml --indent 2", "xylem json feed.xml --each /rss/channel/item --array category"],
  start,
};

async function start(request: Request, terminal: Terminal): Promise<Job> {
  const indent = indentOf(request) ?? 0;
  const xpath = request.value("each");
  if (xpath !== undefined) return eachJob(await readXPath(xpath, request), indent, request, terminal);
  const stray = ["ns", "xpath"].find((name) => request.has(name));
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

function eachJob(xpath: ParsedXPath, indent: number, request: Request, terminal: Terminal): Job {
  const reading = readingOf(shapeOptionsOf(request));
  const advice = new Advice(xpath, request);
  const selector = new Selector(xpath, request.namespaces, advice.toNumber);
  hintOfMemory(xpath.source, selector.held, request, terminal);
  return {
    syntax: "json",
    records: selector.records,
    async read(input) {
      // No value outlives its line, so none need be copied out of the input.
      const reader = input.open({ enableBufferCompaction: false }, selector.traits);
      const onMatch = advice.watch(reader, input);
      try {
        for await (const items of batches(reader, () => collectorFor(selector, reader, reading))) {
          onMatch();
          await printLines(items, indent, terminal);
        }
      } catch (error) {
        rethrow(error);
      }
    },
    hear: advice.hear.bind(advice),
    endInput: advice.endInput.bind(advice),
    finish: () => advice.finish(terminal),
  };
}

async function printLines(values: readonly unknown[], indent: number, terminal: Terminal): Promise<void> {
  for (const value of values) {
    const json = wholeJson(value, indent);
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
