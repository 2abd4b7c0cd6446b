/** The namespaces in scope. A token names its namespace by a slot in `uris`. */
import { LimitFault } from "../syntax/fault.ts";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../syntax/namespaces.ts";
import { detach } from "../syntax/text_builder.ts";

export const NO_NAMESPACE = 0;
export const XMLNS_SLOT = 2;
export const UNBOUND = -1;
const XML_SLOT = 1;
/** A slot must fit in the 24 bits that a token's first word has left beside the kind and the flags. */
const MOST_SLOTS = 2 ** 24;
const MOST_REMEMBERED = 1024;

/** A prefix is remembered after its bindings have ended, since records tend to declare the same one again and again. */
interface Prefix {
  readonly name: string;
  slot: number;
  lastUri: string | undefined;
}

interface Binding {
  readonly prefix: Prefix;
  readonly slot: number;
  /** The slot that the prefix had before. */
  readonly hidden: number;
  readonly depth: number;
}

export class Scope {
  readonly uris: string[] = ["", XML_NAMESPACE, XMLNS_NAMESPACE];
  defaultSlot: number = NO_NAMESPACE;
  /** The depth of the innermost element that changed a binding; 0 for none. */
  depth = 0;
  /** Set once two prefixes may stand for one URI. Attributes with different prefixes can then be duplicates. */
  aliased = false;
  readonly #bindings: Binding[] = [];
  #prefixes: Map<string, Prefix> | undefined = undefined;
  #sweepAt = MOST_REMEMBERED;
  #firstPrefixes: Map<string, string> | undefined = undefined;
  /**
   * The slots whose bindings have ended. Only the first `#reusable` of them can be used again, since tokens on the tape
   * may still refer to the others.
   */
  readonly #free: number[] = [];
  #reusable = 0;
  #last: Prefix = { name: "", slot: NO_NAMESPACE, lastUri: undefined };
  readonly #default: Prefix = this.#last;

  slotOf(prefix: string): number {
    return prefix === "xml" ? XML_SLOT : this.#find(prefix)?.slot ?? UNBOUND;
  }

  declare(name: string, uri: string, depth: number, index: number): void {
    if (name === "xml") return;
    const prefix = this.#find(name) ?? this.#add(name);
    const hidden = prefix.slot;
    if (hidden !== UNBOUND && this.uris[hidden] === uri) return;
    if (uri !== prefix.lastUri) {
      prefix.lastUri = detach(uri);
      if (name !== "" && !this.aliased) this.#watchAliases(name, prefix.lastUri);
    }
    const slot = prefix.slot = this.#takeSlot(index);
    this.uris[slot] = prefix.lastUri;
    this.#bindings.push({ prefix, slot, hidden, depth });
    this.depth = depth;
    this.defaultSlot = this.#default.slot;
  }

  /** Ends the bindings of the element at `depth`. */
  leave(): void {
    const bindings = this.#bindings;
    const left = this.depth;
    while (this.depth === left) {
      const { prefix, slot, hidden } = bindings.pop()!;
      prefix.slot = hidden;
      this.#free.push(slot);
      this.depth = bindings.length === 0 ? 0 : bindings[bindings.length - 1].depth;
    }
    this.defaultSlot = this.#default.slot;
  }

  /** Call this when the tokens made so far have been read, so that the free slots can be used again. */
  recycle(): void {
    this.#reusable = this.#free.length;
  }

  #takeSlot(index: number): number {
    if (this.#reusable === 0) {
      if (this.uris.length < MOST_SLOTS) return this.uris.length;
      throw new LimitFault("maxAttributes", `More than ${MOST_SLOTS} namespaces are declared at once`, index);
    }
    const free = this.#free;
    const slot = free[--this.#reusable];
    free[this.#reusable] = free[free.length - 1];
    free.pop();
    return slot;
  }

  #find(name: string): Prefix | undefined {
    if (name === this.#last.name) return this.#last;
    if (name === "") return this.#default;
    const prefix = this.#prefixes?.get(name);
    if (prefix !== undefined) this.#last = prefix;
    return prefix;
  }

  #add(name: string): Prefix {
    const prefix: Prefix = { name, slot: UNBOUND, lastUri: undefined };
    const prefixes = this.#prefixes ??= new Map();
    if (prefixes.size >= this.#sweepAt) this.#sweep(prefixes);
    prefixes.set(name, prefix);
    return prefix;
  }

  /**
   * Removes all unbound prefixes at once. Removing each as its binding ends would be slow: in V8, deleting and setting
   * the same key again and again takes time in proportion to the size of the map.
   */
  #sweep(prefixes: Map<string, Prefix>): void {
    for (const { name, slot } of prefixes.values()) if (slot === UNBOUND) prefixes.delete(name);
    this.#sweepAt = 2 * prefixes.size + MOST_REMEMBERED;
    this.#last = this.#default;
  }

  #watchAliases(prefix: string, uri: string): void {
    const firstPrefixes = this.#firstPrefixes ??= new Map();
    const first = firstPrefixes.get(uri);
    if (first === undefined) firstPrefixes.set(uri, prefix);
    this.aliased = (first ?? prefix) !== prefix || firstPrefixes.size > MOST_REMEMBERED;
  }
}
