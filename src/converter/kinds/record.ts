/** `x.record()`: an object with an entry for each node. It is read and written as an array of entries. */

import { setOwn } from "../../syntax/records.ts";
import { Invalid, invalid, join, joinAll, show, wrongType } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import { parseSelector } from "../selectors/selector.ts";
import { isRecord } from "../values/objects.ts";
import type { AssembledRules } from "./rules.ts";

export interface RecordKind {
  readonly kind: "record";
  readonly entry: Definition;
}

export interface EntryKind {
  readonly kind: "entry";
  readonly key: Definition;
  readonly value: Definition;
}

type Entry = [key: string, value: unknown];

export function recordOf(keyXPath: string, value: Definition): RecordKind {
  if (typeof keyXPath !== "string") {
    throw new TypeError(
      'Cannot make a record: first comes the XPath of each key, as in x.record("@k", x.string(), "tag")',
    );
  }
  // `min: 0` counts as a constraint, which makes an absent key an issue instead of "".
  const key: Definition = { kind: "string", min: 0, selector: parseSelector(keyXPath), effects: [] };
  return { kind: "record", entry: { kind: "entry", key, value, effects: [] } };
}

export const record: AssembledRules<RecordKind> = {
  shape: "array",
  parts: ({ entry }) => [{ role: "item", definition: entry }],
  ignoresNil: true,
  assembler: () => ({ sound: fromEntries, faulty: (entries) => fromEntries(entries) as Invalid }),
  splitter: () => ({
    split: (value) => isRecord(value) ? Object.entries(value) : wrongType("an object", value),
    keyOf: (pair) => (pair as Entry)[0],
  }),
};

export const entry: AssembledRules<EntryKind> = {
  shape: "object",
  parts: ({ key, value }) => [{ role: "item", definition: key }, { role: "item", definition: value }],
  isKeyed: true,
  ignoresNil: true,
  assembler: () => ({
    sound: (pair) => pair,
    faulty: (pair) => joinAll(pair, () => typeof pair[0] === "string" ? pair[0] : undefined),
  }),
  splitter: () => ({ split: (pair) => pair }),
};

function fromEntries(entries: unknown[]): unknown {
  const result: Record<string, unknown> = {};
  let faults: Invalid | undefined;
  for (let i = 0; i < entries.length; i++) {
    const each = entries[i] as Entry | Invalid;
    if (each instanceof Invalid) faults = join(faults, each);
    else if (!Object.hasOwn(result, each[0])) setOwn(result, each[0], each[1]);
    else faults = join(faults, invalid("duplicate_key", `The key ${show(each[0])} is there twice`), each[0]);
  }
  return faults ?? result;
}
