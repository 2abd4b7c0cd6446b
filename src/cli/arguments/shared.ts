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
export const XPATH_OPTIONS: Options = {
  ns: NAMESPACE_OPTION,
  xpath: {
    value: "1|2",
    help: "read XPath as this version; by default, 2.0 with the conversions of 1.0 is for what is not 1.0",
  },
  var: { value: "name=value", help: "the value of $name in the XPath; may be repeated" },
};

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

/** The number of spaces that `--indent` gives. `JSON.stringify` takes no more than the default for `most`. */
export function indentOf(request: Request, most = 10): number | undefined {
  const indent = request.wholeNumber("indent", 0);
  if (indent === undefined || indent <= most) return indent;
  throw new UsageError(`Cannot use --indent ${indent}: the most is ${most}`);
}

/** For a command whose job has `records`. */
export const JOBS_OPTION: Option = {
  value: "N|auto",
  help: "read on N threads, or on one for each core; the output is the same",
};

/** For a command that can read one share of a file alone, as well as all on threads. */
export const SHARE_OPTIONS: Options = {
  jobs: JOBS_OPTION,
  part: { value: "K/N", help: "read only the Kth of N shares of each file; the results count only if all N succeed" },
  entry: ENTRY_OPTION,
};

/** For a command that rewrites a document. `io/replace.ts` does the work. */
export const IN_PLACE_OPTION: Option = { short: "i", help: "replace each file, instead of printing the result" };

export function isInPlace(request: Request): boolean {
  if (!request.has("in-place")) return false;
  if (request.files.includes("-")) throw new UsageError("Cannot use -i on standard input: name a file");
  return true;
}

/** For a command that loads an XML Schema. */
export const SCHEMA_OPTIONS: Options = {
  "map": { value: "URL=FILE", help: "the local copy of a schema that is imported by URL; nothing is downloaded" },
  "catalog": { value: "FILE", help: "an OASIS XML catalog that names such copies; it may repeat" },
  "lenient-xsd": { help: "load a schema that only breaks the rules on restriction or ambiguity, with warnings" },
};

export const GENERAL_OPTIONS: Options = {
  help: { short: "h", help: "this text" },
  version: { short: "V", help: "the version" },
};
