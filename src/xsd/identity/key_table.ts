/** A map from strings to line numbers, which can hold more than a `Map` and stays off the engine's heap. */
import { LimitReached } from "../../datatypes/limit.ts";

/** A table of few and short keys is a `Map`, which is quicker. V8 hashes a very long string by its length alone. */
const MOST_IN_MAP = 2 ** 17;
const LONGEST_IN_MAP = 128;
/** An entry is its key's hash, its line and its key's length, and then the key, with two characters in each word. */
const HEAD = 3;
const MOST_WORDS = 2 ** 28;
/** The bits of a slot that give an offset. The others are those of the hash, which spares most reads of a wrong entry. */
const OFFSET = MOST_WORDS - 1;

export class KeyTable {
  size = 0;
  readonly #map = new Map<string, number>();
  /** The entries, once the map is given up. A deleted one has the line 0. */
  #words: Int32Array | undefined = undefined;
  #end = 1;
  #entries = 0;
  /** By hash, the offset of an entry, or 0. At least half of the slots are free. */
  #slots: Int32Array | undefined = undefined;
  /** It is random, so that no document can be made whose keys collide. */
  #seed = 0;
  readonly #mostInMap: number;

  /** It takes less of the heap if it is the last of `open` tables that are in use at once. */
  constructor(open = 1) {
    this.#mostInMap = MOST_IN_MAP / open;
  }

  get(key: string): number | undefined {
    if (this.#words === undefined) return this.#map.get(key);
    const entry = this.#slots![this.#slotOf(key, this.#hashOf(key))] & OFFSET;
    return entry === 0 ? undefined : this.#words[entry + 1] >>> 0 || undefined;
  }

  /** If the table has the key already, this gives its line and changes nothing. The key must be detached. */
  add(key: string, line: number): number | undefined {
    if (this.#words === undefined) {
      const known = this.#map.get(key);
      if (known !== undefined) return known;
      if (key.length <= LONGEST_IN_MAP && this.#map.size < this.#mostInMap) {
        this.size = this.#map.set(key, line).size;
        return undefined;
      }
      for (const [key, line] of this.#map) this.#pack(key, line);
      this.#map.clear();
    }
    const known = this.#pack(key, line);
    if (known === undefined) this.size++;
    return known;
  }

  delete(key: string): void {
    if (this.get(key) === undefined) return;
    this.size--;
    if (this.#words === undefined) this.#map.delete(key);
    else this.#words[(this.#slots![this.#slotOf(key, this.#hashOf(key))] & OFFSET) + 1] = 0;
  }

  /** In the order in which they were added. */
  *[Symbol.iterator](): Generator<[key: string, line: number]> {
    yield* this.#map;
    const words = this.#words!;
    for (let entry = 1; entry < this.#end; entry += wordsFor(words[entry + 2])) {
      let key = "";
      const units = new Uint16Array(words.buffer, 4 * (entry + HEAD), words[entry + 2]);
      for (let at = 0; at < units.length; at += 4096) {
        key += Reflect.apply(String.fromCharCode, null, units.subarray(at, at + 4096));
      }
      if (words[entry + 1] !== 0) yield [key, words[entry + 1] >>> 0];
    }
  }

  #pack(key: string, line: number): number | undefined {
    const entry = this.#entryFor(key);
    const words = this.#words!;
    if (words[entry + 1] !== 0) return words[entry + 1] >>> 0;
    words[entry + 1] = line;
    return undefined;
  }

  /** Finds the key's entry, or makes one with the line 0. */
  #entryFor(key: string): number {
    this.#makeRoom(wordsFor(key.length));
    const hash = this.#hashOf(key);
    const slot = this.#slotOf(key, hash);
    if (this.#slots![slot] !== 0) return this.#slots![slot] & OFFSET;
    const words = this.#words!;
    const entry = this.#end;
    this.#slots![slot] = hash & ~OFFSET | entry;
    words[entry] = hash;
    words[entry + 2] = key.length;
    for (let at = 0; at < key.length; at += 2) words[entry + HEAD + (at >> 1)] = pairAt(key, at);
    this.#end += wordsFor(key.length);
    this.#entries++;
    return entry;
  }

  #hashOf(key: string): number {
    let hash = this.#seed;
    for (let at = 0; at < key.length; at++) {
      hash = Math.imul(hash ^ key.charCodeAt(at), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  /** The slot that has the key, or else the free one where it belongs. */
  #slotOf(key: string, hash: number): number {
    const words = this.#words!;
    const slots = this.#slots!;
    for (let slot = hash;; slot++) {
      const taken = slots[slot &= slots.length - 1];
      if (taken === 0) return slot;
      const entry = taken & OFFSET;
      if ((taken ^ hash) & ~OFFSET || words[entry] !== hash || words[entry + 2] !== key.length) continue;
      let at = 0;
      while (at < key.length && words[entry + HEAD + (at >> 1)] === pairAt(key, at)) at += 2;
      if (at >= key.length) return slot;
    }
  }

  #makeRoom(needed: number): void {
    const end = this.#end + needed;
    if (end > MOST_WORDS) throw new LimitReached("The IDs, keys or references take more than the limit of 1 GiB");
    if (this.#words === undefined) this.#seed = Math.random() * 2 ** 32 | 0;
    if (end > (this.#words?.length ?? 0)) {
      const grown = new Int32Array(Math.min(2 * end, MOST_WORDS));
      if (this.#words !== undefined) grown.set(this.#words.subarray(0, this.#end));
      this.#words = grown;
    }
    const count = this.#slots?.length ?? 0;
    if (2 * this.#entries < count) return;
    const words = this.#words!;
    const slots = this.#slots = new Int32Array(2 * count || 16);
    for (let entry = 1; entry < this.#end; entry += wordsFor(words[entry + 2])) {
      let slot = words[entry];
      while (slots[slot &= slots.length - 1] !== 0) slot++;
      slots[slot] = words[entry] & ~OFFSET | entry;
    }
  }
}

function wordsFor(length: number): number {
  return HEAD + (length + 1 >> 1);
}

function pairAt(key: string, at: number): number {
  return key.charCodeAt(at) | (at + 1 < key.length ? key.charCodeAt(at + 1) << 16 : 0);
}
