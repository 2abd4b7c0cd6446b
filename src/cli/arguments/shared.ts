/** Options that several commands declare. */
import type { Option, Options } from "../command.ts";

/** `Request.namespaces` holds what it binds. */
export const NAMESPACE_OPTION: Option = {
  value: "prefix=uri",
  help: "match names by namespace, not as written; --ns =uri is for unprefixed names",
};

export const GENERAL_OPTIONS: Options = {
  help: { short: "h", help: "this text" },
  version: { short: "V", help: "the version" },
};
