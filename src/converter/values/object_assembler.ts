import { setOwnByName } from "../../syntax/records.ts";
import { type Invalid, joinAll } from "../issues.ts";

/** An object with more keys is quicker to copy from a template than to grow. */
const MOST_GROWN = 10;

/** Numbers the keys in the order of their first use, so that those in use share few of `setOwnByName`'s assignments. */
let keysInUse = 0;

/** Makes objects with given keys, nearly as fast as a literal would, and without generating code. */
export class ObjectAssembler {
  readonly #keys: readonly string[];
  /**
   * Has every key as an own property, even one such as `constructor`. It comes from `JSON.parse` because V8 then stores
   * the values inside the object itself.
   */
  readonly #template: Record<string, unknown> | undefined = undefined;
  #firstKey = -1;

  constructor(keys: readonly string[]) {
    this.#keys = keys;
    if (keys.length <= MOST_GROWN && !keys.some((key) => key in {})) return;
    this.#template = JSON.parse(`{${keys.map((key) => `${JSON.stringify(key)}:null`)}}`);
  }

  sound(values: readonly unknown[]): Record<string, unknown> {
    const keys = this.#keys;
    if (this.#firstKey < 0) keysInUse = ((this.#firstKey = keysInUse) + keys.length) & 0xffff;
    const object = this.#template === undefined ? {} : { ...this.#template };
    for (let i = 0; i < keys.length; i++) setOwnByName(object, this.#firstKey + i, keys[i], values[i]);
    return object;
  }

  faulty(values: unknown[]): Invalid {
    return joinAll(values, (index) => this.#keys[index]);
  }
}
