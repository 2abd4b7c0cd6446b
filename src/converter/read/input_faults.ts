/** The issues that concern the input as a whole. */

import { PartReader } from "../../reading/parts/reader.ts";
import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { XmlSplitError } from "../../reading/parts/error.ts";
import { slipOf } from "../../tokenizer/input/slips.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { Invalid, invalid, show, type XmlParseError } from "../issues.ts";

const accepted = /* @__PURE__ */ new WeakSet<object>();

/** Marks an error as a fault of the input, though the reader has not raised it. */
export function inputFault<E>(error: E): E {
  if (error instanceof XmlSyntaxError || error instanceof XmlLimitError) accepted.add(error);
  return error;
}

/** Thrown for an issue that ends the reading, such as a wrong root, or an iterator whose values are not XML. */
export class FatalIssue {
  readonly fault: Invalid;

  constructor(fault: Invalid) {
    this.fault = fault;
  }
}

/** Turns an error in the input into an issue. One that came from the source or from a callback is rethrown. */
export function faultOf(error: unknown, reader: TapeReader): Invalid {
  if (error instanceof FatalIssue) return error.fault.at("/");
  if (error instanceof XmlSplitError) return invalid(error.code, error.message, error).at("/");
  if (!reader.raised(error) && !accepted.has(error as object)) throw error;
  const { code, message, line, column } = error as XmlSyntaxError | XmlLimitError;
  return invalid(code, message, error).at("/", { line, column });
}

/** Stands for the `byteOffset` of an issue in the head of a file, until `withByteOffsets` has found it. */
const IN_HEAD = -1;

/** Notes that a result was read from the head of a file, whose lines a part counts apart from its own. */
export function fromHead(result: unknown): unknown {
  if (!(result instanceof Invalid)) return result;
  for (const issue of result.issues) if (issue.line !== undefined) issue.byteOffset = IN_HEAD;
  return result;
}

/** If the reader reads a part of a file, gives each issue that has a place its `byteOffset`. */
export async function withByteOffsets(fault: Invalid, reader: TapeReader): Promise<Invalid> {
  if (!(reader instanceof PartReader)) return fault;
  for (const issue of fault.issues) {
    const { code, line, column, byteOffset, cause } = issue;
    if (code === "limit_exceeded" && cause instanceof XmlLimitError) {
      await reader.addByteOffset(cause);
      issue.message = cause.message;
    }
    if (line !== undefined) issue.byteOffset = await reader.byteAt({ line, column: column! }, byteOffset === IN_HEAD);
    else if (cause instanceof XmlSplitError) issue.byteOffset = cause.byteOffset;
  }
  return fault;
}

export function notXml(value: unknown): Invalid {
  return invalid("invalid_type", `Expected XML, but got ${slipOf(value) ?? show(value)}`).at("/");
}

export function toError(fault: Invalid, withoutLines: boolean): XmlParseError {
  if (withoutLines) {
    for (const issue of fault.issues) {
      delete issue.line;
      delete issue.column;
    }
  }
  return fault.toError();
}
