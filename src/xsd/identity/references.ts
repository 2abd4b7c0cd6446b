/** The references that wait for an ID or a key. */
import { pathOf, type Spot } from "../validate/frames.ts";
import { KeyTable } from "./key_table.ts";

export interface Reference {
  readonly key: string;
  readonly spot: Spot;
  /** What its message needs besides. */
  readonly words: readonly string[];
}

/** When the list takes about this many bytes, those that still wait are packed into a table, off the engine's heap. */
const MOST_BYTES = 4 << 20;

export class References {
  #recent: Reference[] = [];
  #bytes = 0;
  #packed: KeyTable | undefined = undefined;

  /** `keys` are those that have come so far. */
  add(reference: Reference, keys: KeyTable | undefined): void {
    this.#recent.push(reference);
    if ((this.#bytes += 300 + 4 * reference.key.length) < MOST_BYTES) return;
    const packed = this.#packed ??= new KeyTable();
    for (const { key, spot, words } of this.#recent) {
      // The count tells apart the equal items of one list.
      if (!keys?.get(key)) {
        packed.add(JSON.stringify([key, pathOf(spot), spot.column, packed.size, ...words]), spot.line);
      }
    }
    this.#recent = [];
    this.#bytes = 0;
  }

  /** Those that refer to none of `keys`. */
  *unresolved(keys: KeyTable | undefined): Generator<Reference> {
    for (const [text, line] of this.#packed ?? []) {
      const [key, path, column, , ...words] = JSON.parse(text);
      if (keys?.get(key)) continue;
      const step = { parent: undefined, name: path.slice(1), index: 1 };
      yield { key, spot: { step, attribute: undefined, line, column }, words };
    }
    for (const reference of this.#recent) if (!keys?.get(reference.key)) yield reference;
  }
}
