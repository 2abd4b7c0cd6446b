/** `x.enum()`: one of some strings. */

import { trimSpace } from "../../syntax/chars.ts";
import { expected, show } from "../issues.ts";
import type { ScalarRules } from "./rules.ts";

export interface EnumKind {
  readonly kind: "enum";
  readonly values: readonly string[];
}

export const enumeration: ScalarRules<EnumKind> = {
  shape: "scalar",
  codec(kind) {
    // The result is the schema's own string, which keeps no input alive.
    const values = new Map<unknown, string>(kind.values.map((value) => [value, value]));
    const notAmong = (value: unknown) =>
      expected("invalid_enum", `one of ${[...values.keys()].map(show).join(", ")}`, value);
    return {
      read: (text) => values.get(text) ?? values.get(trimSpace(text)) ?? notAmong(text),
      write: (value) => values.get(value) ?? notAmong(value),
    };
  },
};
