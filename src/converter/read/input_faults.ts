/** The issues that concern the input as a whole. */

import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { XmlSplitError } from "../../reading/parts/error.ts";
import { slipOf } from "../../tokenizer/input/slips.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { type Invalid, invalid, show, type XmlParseError } from "../issues.ts";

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
  const { message, line, column } = error as XmlSyntaxError | XmlLimitError;
  return invalid(error instanceof XmlSyntaxError ? error.code : "limit_exceeded", message, error).at("/", {
    line,
    column,
  });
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
