import { type Invalid, joinAll } from "../issues.ts";

/** Makes objects with given keys, nearly as fast as a literal would, and without generating code. */
export class ObjectAssembler {
  readonly #keys: readonly string[];
  /**
   * Has every key as an own property, even `__proto__`. It comes from `JSON.parse` because V8 then stores the values
   * inside the object itself.
   */
  readonly #template: Record<string, unknown>;

  constructor(keys: readonly string[]) {
    this.#keys = keys;
    this.#template = JSON.parse(`{${keys.map((key) => `${JSON.stringify(key)}:null`)}}`);
  }

  sound(values: readonly unknown[]): Record<string, unknown> {
    const keys = this.#keys;
    const count = keys.length;
    const object = { ...this.#template };
    // Unrolled, since a store that only ever sees one key takes 1 ns, and a store in a loop takes 8 ns. With several
    // schemas in use, the two are equally fast.
    if (count > 0) object[keys[0]] = values[0];
    if (count > 1) object[keys[1]] = values[1];
    if (count > 2) object[keys[2]] = values[2];
    if (count > 3) object[keys[3]] = values[3];
    if (count > 4) object[keys[4]] = values[4];
    if (count > 5) object[keys[5]] = values[5];
    if (count > 6) object[keys[6]] = values[6];
    if (count > 7) object[keys[7]] = values[7];
    for (let i = 8; i < count; i++) object[keys[i]] = values[i];
    return object;
  }

  faulty(values: unknown[]): Invalid {
    return joinAll(values, (index) => this.#keys[index]);
  }
}
