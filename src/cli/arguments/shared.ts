/** Options that several commands declare. */
import { UsageError } from "../errors.ts";
import type { Option, Options } from "./flags.ts";
import type { Request } from "./request.ts";

/** `Request.namespaces` holds what it binds. */
export const NAMESPACE_OPTION: Option = {
  value: "prefix=uri",
  help: "match names by namespace, not as written; --ns =uri is for unprefixed names",
};

/** For a command that calls `readXPath`. */
export const XPATH_OPTION: Option = {
  value: "1|2",
  help: "read XPath as this version; by default, 2.0 with the conversions of 1.0 is for what is not 1.0",
};

/** For a command that calls `readXPath`. */
export const VAR_OPTION: Option = { value: "name=value", help: "the value of $name in the XPath; may be repeated" };

/** A command that has this reads the entries of a zip file. Any other refuses one. */
export const ENTRY_OPTION: Option = {
  value: "GLOB",
  help: "read these entries of a zip file, instead of all that end in .xml; may be repeated",
};

/** `limitOf` reads it. */
export const LIMIT_OPTION: Option = { value: "N", help: "stop after N results" };

/**
 * A job with a limit has no `records`, since no share would know when enough is printed. A part that stopped early
 * would also leave its cut unproved.
 */
export function limitOf(request: Request): number {
  if (request.has("limit") && request.part) {
    throw new UsageError("Cannot use --limit with --part: leave one of them out");
  }
  return request.wholeNumber("limit", 0) ?? Infinity;
}

/** For a command whose job has `records`. */
export const JOBS_OPTION: Option = {
  value: "N|auto",
  help: "read on N threads, or on one for each core; the output is the same",
};

export const PART_OPTION: Option = {
  value: "K/N",
  help: "read only the Kth of N shares of each file; the results count only if all N succeed",
};

export const GENERAL_OPTIONS: Options = {
  help: { short: "h", help: "this text" },
  version: { short: "V", help: "the version" },
};
