/** `x.object()`: fields that are read from one node. */

import { type Invalid, invalid, join, joinAll, wrongType } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import { ObjectMaker } from "../values/object_maker.ts";
import { isRecord } from "../values/objects.ts";
import type { AssembledRules, Assembler } from "./rules.ts";

export interface ObjectKind {
  readonly kind: "object";
  readonly fields: readonly (readonly [key: string, definition: Definition])[];
  readonly strict?: boolean;
}

export const object: AssembledRules<ObjectKind> = {
  shape: "object",
  parts: ({ fields }) => fields.map(([key, definition]) => ({ role: "field", key, definition })),
  implied: (_kind, _position, inDocument) => inDocument ? undefined : "context",
  assembler: ({ fields }) => new ObjectAssembler(fields.map(([key]) => key)),
  splitter: (kind) => ({
    split: (value) => isRecord(value) ? value : wrongType("an object", value),
    leftover: kind.strict ? unknownKeys(new Set(kind.fields.map(([key]) => key))) : undefined,
  }),
};

function unknownKeys(known: ReadonlySet<string>): (value: object) => Invalid | undefined {
  return (value) =>
    Object.keys(value).filter((key) => !known.has(key)).reduce<Invalid | undefined>(
      (faults, key) => join(faults, invalid("unknown_key", `The schema has no field "${key}"`), key),
      undefined,
    );
}

class ObjectAssembler implements Assembler {
  readonly #keys: readonly string[];
  readonly #maker: ObjectMaker;

  constructor(keys: readonly string[]) {
    this.#keys = keys;
    this.#maker = new ObjectMaker(keys);
  }

  sound(values: unknown[]): unknown {
    return this.#maker.make(values);
  }

  faulty(values: unknown[]): Invalid {
    return joinAll(values, (index) => this.#keys[index]);
  }
}
