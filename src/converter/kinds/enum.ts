/** `x.enum()`: one of some strings. */

import { trimSpace } from "../../syntax/chars.ts";
import { expected, show } from "../issues.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

export function enumKind(allowed: readonly string[]): ScalarKind {
  // The result is the schema's own string, which keeps no input alive.
  const values = new Map<unknown, string>(allowed.map((value) => [value, value]));
  const notAmong = (value: unknown) =>
    expected("invalid_enum", `one of ${[...values.keys()].map(show).join(", ")}`, value);
  return scalarKind("enum", {
    read: (text) => values.get(text) ?? values.get(trimSpace(text)) ?? notAmong(text),
    write: (value) => values.get(value) ?? notAmong(value),
  });
}
