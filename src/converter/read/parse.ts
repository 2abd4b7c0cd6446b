/** Reads a whole input into one value. */

import type { Definition } from "../schema/definition.ts";
import { Invalid, type ParseResult } from "../issues.ts";
import type { ParseInput, ParseOptions, StreamOptions, SyncParseInput } from "../schema/options.ts";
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
    planFor(definition, NO_OPTIONS);
  } catch { /* See above. */ }
}

export function parseSync(definition: Definition, input: SyncParseInput, options?: ParseOptions): unknown {
  return dataOf(safeParseSync(definition, input, options));
}

export async function parse(definition: Definition, input: ParseInput, options?: ParseOptions): Promise<unknown> {
  return dataOf(await safeParse(definition, input, options));
}

export function safeParseSync(
  definition: Definition,
  input: SyncParseInput,
  options: ParseOptions = NO_OPTIONS,
): ParseResult<unknown> {
  return readSync(planForWhole(definition, options), input, options);
}

export function readSync(plan: Plan, input: SyncParseInput, options: ParseOptions): ParseResult<unknown> {
  if (!isInput(input)) return resultOf(notXml(input), false);
  const { reader, isRespelled } = openSync(plan, input, options);
  try {
    const pass = new Pass(plan, reader, options);
    while (reader.next()) pass.walk();
    return resultOf(pass.finish(), isRespelled);
  } catch (error) {
    return resultOf(faultOf(error, reader), false);
  } finally {
    reader.close();
  }
}

export async function safeParse(
  definition: Definition,
  input: ParseInput,
  options: ParseOptions = NO_OPTIONS,
): Promise<ParseResult<unknown>> {
  const plan = planForWhole(definition, options);
  if (!isInput(input)) return resultOf(notXml(input), false);
  const { reader, isRespelled } = await open(plan, input, options);
  try {
    const pass = new Pass(plan, reader, options);
    do while (reader.next()) pass.walk(); while (await reader.pull());
    return resultOf(pass.finish(), isRespelled);
  } catch (error) {
    return resultOf(faultOf(error, reader), false);
  } finally {
    await reader.close();
  }
}

function planForWhole(definition: Definition, options: StreamOptions): Plan {
  if (options.part !== undefined) throw new TypeError("Cannot use the option part when parsing: use stream()");
  return planFor(definition, options);
}

function resultOf(value: unknown, isRespelled: boolean): ParseResult<unknown> {
  return value instanceof Invalid
    ? { success: false, error: toError(value, isRespelled) }
    : { success: true, data: value };
}

function dataOf(result: ParseResult<unknown>): unknown {
  if (result.success) return result.data;
  throw result.error;
}
