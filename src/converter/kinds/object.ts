/** `x.object()`: fields that are read from one node. */

import { type Invalid, joinAll } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import { ObjectMaker } from "../values/object_maker.ts";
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
};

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
