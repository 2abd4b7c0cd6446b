/** The table of kinds. A new kind needs a file in this folder, an entry here, and a method of the builder. */

import { any } from "./any.ts";
import { array } from "./array.ts";
import { bigint } from "./bigint.ts";
import { boolean } from "./boolean.ts";
import { choice } from "./choice.ts";
import { date } from "./date.ts";
import { decimal } from "./decimal.ts";
import { enumeration } from "./enum.ts";
import { number } from "./number.ts";
import { object } from "./object.ts";
import { raw } from "./raw.ts";
import { entry, record } from "./record.ts";
import type { Part, Rules } from "./rules.ts";
import { string } from "./string.ts";

const KINDS = {
  any,
  array,
  bigint,
  boolean,
  choice,
  date,
  decimal,
  entry,
  enum: enumeration,
  number,
  object,
  raw,
  record,
  string,
};

/** The data of any kind: its name under `kind`, and its own options. */
export type Kind = { [Name in keyof typeof KINDS]: typeof KINDS[Name] extends Rules<infer Data> ? Data : never }[
  keyof typeof KINDS
];

export function rulesOf({ kind }: Kind): Rules<Kind> {
  return KINDS[kind] as Rules<Kind>;
}

/** The schemas that a schema is made of. */
export function partsOf(kind: Kind): readonly Part[] {
  const rules = rulesOf(kind);
  return rules.shape === "scalar" ? [] : rules.parts(kind);
}
