/** The references that wait for an ID or a key. */
import { pathOf, type Spot } from "../validate/frames.ts";
import { KeyTable } from "./key_table.ts";

export interface Reference {
  readonly key: string;
  readonly spot: Spot;
  /** For a keyref, its fields as they are written. */
  readonly texts: readonly string[];
}

/** When the list takes about this many bytes, those that still wait are packed into a table, off the engine's heap. */
const MOST_BYTES = 48 << 20;

export class References {
  #recent: Reference[] = [];
  #bytes = 0;
  #packed: KeyTable | undefined = undefined;
  readonly #mostBytes: number;

  /** It takes less of the heap if it is the last of `open` lists that are in use at once. */
  constructor(open = 1) {
    this.#mostBytes = MOST_BYTES / open;
  }

  /** `keys` are those that have come so far. */
  add(reference: Reference, keys: KeyTable | undefined): void {
    this.#recent.push(reference);
    if ((this.#bytes += 300 + 4 * reference.key.length) < this.#mostBytes) return;
    const packed = this.#packed ??= new KeyTable();
    for (const { key, spot, texts } of this.#recent) {
      if (keys?.get(key)) continue;
      const { parent, name, index } = spot.step!;
      const above = parent && pathOf({ ...spot, step: parent, attribute: undefined }).slice(1);
      // The count tells apart the equal items of one list.
      packed.add(JSON.stringify([key, texts, above, name, index, spot.attribute, spot.column, packed.size]), spot.line);
    }
    this.#recent = [];
    this.#bytes = 0;
  }

  /** Those that refer to none of `keys`. */
  *unresolved(keys: KeyTable | undefined): Generator<Reference> {
    for (const [text, line] of this.#packed ?? []) {
      const [key, texts, above, name, index, attribute, column] = JSON.parse(text);
      if (keys?.get(key)) continue;
      // One step stands for the whole path of the parent.
      const parent = above ? { parent: undefined, name: above, index: 1 } : undefined;
      yield { key, texts, spot: { step: { parent, name, index }, attribute: attribute ?? undefined, line, column } };
    }
    for (const reference of this.#recent) if (!keys?.get(reference.key)) yield reference;
  }
}
