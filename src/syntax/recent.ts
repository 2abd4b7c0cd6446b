/** A cache of what was made from recent keys. A key's length stands for the size of its value, so both are bounded. */

/** The most characters in all keys together. */
const MOST_CHARACTERS = 1 << 17;

export class Recent<Value> {
  readonly #values = new Map<string | number, Value>();
  readonly #mostKeys: number;
  #characters = 0;

  constructor(mostKeys: number) {
    this.#mostKeys = mostKeys;
  }

  get(key: string | number): Value | undefined {
    return this.#values.get(key);
  }

  /**
   * Gives `value` back. A full cache starts afresh, so that what came first never shuts out what is in use. Give
   * `length` if the value was made from more text than its key.
   */
  add(key: string | number, value: Value, length: number = String(key).length): Value {
    if (length > MOST_CHARACTERS) return value;
    if (this.#values.size === this.#mostKeys || (this.#characters += length) > MOST_CHARACTERS) {
      this.#values.clear();
      this.#characters = length;
    }
    this.#values.set(key, value);
    return value;
  }
}
