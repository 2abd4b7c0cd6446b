/** Reads a whole input into one value. */

import { refusePart } from "../../reading/open.ts";
import { type Consumer, readAll, readAllSync } from "../../reading/read_all.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import type { Definition } from "../schema/definition.ts";
import { Invalid, type ParseResult } from "../issues.ts";
import type { ParseInput, ParseOptions, SyncParseInput } from "../schema/options.ts";
import { DocumentChoice } from "./document_choice.ts";
import { faultOf, notXml, toError } from "./input_faults.ts";
import { isInput, open, openSync } from "./input.ts";
import { type Plan, planFor } from "./plan.ts";
import { Pass } from "./pass.ts";

const NO_OPTIONS: ParseOptions = {};

/**
 * Plans the reading ahead of time. Errors are ignored, since the target of an `x.lazy()` may not be defined yet, and
 * any real error is thrown again at first use.
 */
export function prepare(definition: Definition): void {
  try {
    for (const each of definition.documents?.values() ?? [definition]) planFor(each, NO_OPTIONS);
  } catch { /* See above. */ }
}

export function safeParseSync(
  definition: Definition,
  input: SyncParseInput,
  options: ParseOptions = NO_OPTIONS,
): ParseResult<unknown> {
  return readSync(planForWhole(definition, options), input, options);
}

export function readSync(
  plan: Plan | DocumentChoice,
  input: SyncParseInput,
  options: ParseOptions,
): ParseResult<unknown> {
  if (!isInput(input)) return resultOf(notXml(input), false);
  const { reader, isFromEvents } = openSync(plan.isDocument, input, options);
  return readAllSync(reader, () => parsing(plan, reader, options, isFromEvents));
}

export async function safeParse(
  definition: Definition,
  input: ParseInput,
  options: ParseOptions = NO_OPTIONS,
): Promise<ParseResult<unknown>> {
  const plan = planForWhole(definition, options);
  if (!isInput(input)) return resultOf(notXml(input), false);
  const { reader, isFromEvents } = await open(plan.isDocument, input, options);
  return await readAll(reader, () => parsing(plan, reader, options, isFromEvents));
}

function planForWhole(definition: Definition, options: ParseOptions): Plan | DocumentChoice {
  refusePart(options);
  return definition.documents ? new DocumentChoice(definition) : planFor(definition, options);
}

function parsing(
  plan: Plan | DocumentChoice,
  reader: TapeReader,
  options: ParseOptions,
  isFromEvents: boolean,
): Consumer<ParseResult<unknown>> {
  const pass = plan instanceof DocumentChoice ? plan.passOver(reader, options) : new Pass(plan, reader, options);
  return {
    readTape: () => pass.walk(),
    finish: () => resultOf(pass.finish(), isFromEvents),
    recover: (error) => resultOf(faultOf(error, reader), false),
  };
}

function resultOf(value: unknown, isFromEvents: boolean): ParseResult<unknown> {
  return value instanceof Invalid
    ? { success: false, error: toError(value, isFromEvents) }
    : { success: true, data: value };
}

export function dataOf(result: ParseResult<unknown>): unknown {
  if (result.success) return result.data;
  throw result.error;
}
