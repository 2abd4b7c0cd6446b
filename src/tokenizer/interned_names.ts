/** The table of names: each distinct name is checked and split once, and is an integer from then on. */
import * as chars from "../syntax/chars.ts";
import { asKey } from "../syntax/records.ts";
import { resized } from "../syntax/resized.ts";
import { detach } from "../syntax/text_builder.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { codeAt } = chars;

export interface Name {
  /** Below `NAME_CAPACITY`, and fixed for as long as the table lives; -1 for a name that is not in the table. */
  readonly id: number;
  /** The name as written. */
  readonly qname: string;
  /** `""` for none. */
  readonly prefix: string;
  readonly localName: string;
  /** Whether an attribute with this name declares a namespace. */
  readonly declares: boolean;
}

export const NAME_CAPACITY = 8192;
export const LONGEST_NAME = 128;
const SLOT_BITS = 14;
/** Names that collide more often than this stay out of the table, so that no choice of names makes it slow. */
const MOST_PROBES = 8;

export function createName(written: string, id: number): Name {
  const keep = id < 0 ? detach : asKey;
  const qname = keep(written);
  const colon = qname.indexOf(":");
  const prefix = colon < 0 ? "" : keep(qname.slice(0, colon));
  const localName = colon < 0 ? qname : keep(qname.slice(colon + 1));
  return { id, qname, prefix, localName, declares: prefix === "xmlns" || qname === "xmlns" };
}

export class InternedNames {
  readonly names: Name[] = [];
  /** The `qname` of each of `names`, which saves hot loops a load. */
  readonly qnames: string[] = [];
  /** For each name, the ids of the element name and of the attribute name that followed it last time. */
  readonly followers: Uint16Array = new Uint16Array(2 * NAME_CAPACITY);
  /** The hash table. A slot holds the id of a name plus one, or 0 if it is empty. */
  readonly #slots = new Uint16Array((1 << SLOT_BITS) + MOST_PROBES);
  /**
   * The characters of name `id` are in `codes`, from `starts[id]` to `starts[id + 1]`. A typed array is faster to read
   * than a string.
   */
  readonly starts: Int32Array = new Int32Array(NAME_CAPACITY + 1);
  codes: Uint16Array = new Uint16Array(4096);
  /** The number of readers that have used the table. */
  readers = 0;
  /** Some name found all its slots taken, here or in the kernel's hash table, and is slow to read. */
  isCrowded = false;

  /**
   * The id of the name from `start` to `end`, or -1. The caller computes `hash` while it looks for the name's end, and
   * must do so in the same way as `intern`.
   */
  find(text: string, start: number, end: number, hash: number): number {
    const starts = this.starts;
    for (let slot = firstSlot(hash), probes = 0; probes < MOST_PROBES; slot++, probes++) {
      const id = this.#slots[slot] - 1;
      if (id < 0) break;
      if (starts[id + 1] - starts[id] === end - start && this.standsAt(id, text, start)) return id;
    }
    return -1;
  }

  /** Whether name `id` stands at `index`; the text must be long enough for it. */
  standsAt(id: number, text: string, index: number): boolean {
    const codes = this.codes;
    for (let at = this.starts[id], end = this.starts[id + 1]; at < end; at++) {
      if (codes[at] !== codeAt(text, index++)) return false;
    }
    return true;
  }

  /** The id of a valid name, which is added if it is new; -1 if there is no room for it. */
  intern(qname: string): number {
    if (qname.length > LONGEST_NAME) return -1;
    let hash = 0;
    for (let i = 0; i < qname.length; i++) hash = Math.imul(hash, 31) + qname.charCodeAt(i) | 0;
    const id = this.find(qname, 0, qname.length, hash);
    return id >= 0 ? id : this.#add(qname, hash);
  }

  #add(qname: string, hash: number): number {
    const id = this.names.length;
    if (id === NAME_CAPACITY) return -1;
    let slot = firstSlot(hash);
    for (let probes = 1; this.#slots[slot] !== 0; slot++) {
      if (probes++ < MOST_PROBES) continue;
      this.isCrowded = true;
      return -1;
    }
    this.#slots[slot] = id + 1;
    const start = this.starts[id];
    if (start + qname.length > this.codes.length) this.codes = resized(this.codes, this.codes.length * 2);
    for (let i = 0; i < qname.length; i++) this.codes[start + i] = qname.charCodeAt(i);
    this.starts[id + 1] = start + qname.length;
    const name = createName(qname, id);
    this.names.push(name);
    this.qnames.push(name.qname);
    return id;
  }
}

function firstSlot(hash: number): number {
  return Math.imul(hash, 0x9e3779b1 | 0) >>> (32 - SLOT_BITS);
}

/** The most readers that one table serves. Whatever else its first names have made slower ends with it. */
const MOST_READERS = 1 << 16;
const MOST_PATIENCE = 256;

let shared: InternedNames | undefined;
/**
 * How many readers a crowded table serves. This grows while one crowded table follows another, since a program whose
 * own names collide would otherwise make a table for each message.
 */
let patience = 0;

/**
 * Readers share a table, so that a small message finds its names ready. It is replaced once it is over half full,
 * crowded or old, so that the names of one message cannot slow down all later ones.
 */
export function sharedNames(): InternedNames {
  if (shared === undefined || shared.names.length > NAME_CAPACITY / 2 || shared.readers >= MOST_READERS) patience = 0;
  else if (shared.isCrowded && shared.readers > patience) patience = Math.min(2 * patience + 1, MOST_PATIENCE);
  else return shared;
  return shared = new InternedNames();
}
