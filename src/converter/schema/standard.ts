/** Standard Schema, version 1 (https://standardschema.dev): the interface that frameworks take validators by. */

import type { XmlIssue } from "../issues.ts";
import type { Definition } from "./definition.ts";
import type { ParseInput, SyncParseInput } from "./options.ts";
import { mayWait } from "../read/input.ts";
import { safeParse, safeParseSync } from "../read/parse.ts";

/** What Standard Schema's `validate` gives. */
export type StandardResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly XmlIssue[] };

/** The `~standard` property of a schema. */
export interface StandardProps<Output> {
  /** The version of Standard Schema. */
  readonly version: 1;
  /** Always `"xylem"`. */
  readonly vendor: string;
  /** Reads XML. The result is a promise only for input that has to be waited for. */
  readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
  /** For the type checker only. */
  readonly types?: { readonly input: ParseInput; readonly output: Output };
}

export function standardProps<Output>(definition: Definition): StandardProps<Output> {
  const standardise = (result: ReturnType<typeof safeParseSync>): StandardResult<Output> =>
    result.success ? { value: result.data as Output } : { issues: result.error.issues };
  return {
    version: 1,
    vendor: "xylem",
    validate(value) {
      if (mayWait(value)) return safeParse(definition, value as ParseInput).then(standardise);
      return standardise(safeParseSync(definition, value as SyncParseInput));
    },
  };
}
