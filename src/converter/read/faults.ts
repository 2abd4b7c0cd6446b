/** The issues that concern the input as a whole. */

import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { type Invalid, invalid, show, type XmlParseError } from "../issues.ts";

/** Any other error is a source's or a handler's own, and is thrown on unchanged. */
export function faultOf(error: unknown): Invalid {
  if (error instanceof XmlSyntaxError) return invalid(error.code, error.message, error).at("/", error.line);
  if (error instanceof XmlLimitError) return invalid("limit_exceeded", error.message, error).at("/", error.line);
  throw error;
}

export function notXml(value: unknown): Invalid {
  return invalid("invalid_type", `Expected XML, but got ${show(value)}`).at("/");
}

export function toError(fault: Invalid, withoutLines: boolean): XmlParseError {
  if (withoutLines) { for (const issue of fault.issues) delete issue.line; }
  return fault.toError();
}
