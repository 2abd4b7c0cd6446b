/** The namespaces in scope. A token names its namespace by a slot in `uris`. */
import { LimitFault } from "../syntax/fault.ts";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../syntax/namespaces.ts";
import { detach } from "../syntax/text_builder.ts";

export const NO_NAMESPACE = 0;
export const XMLNS_SLOT = 2;
export const UNBOUND = -1;
const XML_SLOT = 1;
/** What fits in a token beside its kind and flags. */
const MOST_SLOTS = 2 ** 24;
const MOST_REMEMBERED_URIS = 1024;

interface Binding {
  readonly prefix: string;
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
  /** Two prefixes may stand for one URI, so two attributes may be the same under different spellings. */
  aliased = false;
  readonly #bindings: Binding[] = [];
  #slots: Map<string, number> | undefined = undefined;
  #firstPrefixes: Map<string, string> | undefined = undefined;
  /** Slots out of scope; the first `#reusable` of them are on no tape any more. */
  readonly #free: number[] = [];
  #reusable = 0;
  #lastPrefix = "xml";
  #lastSlot = XML_SLOT;

  slotOf(prefix: string): number {
    if (prefix === this.#lastPrefix) return this.#lastSlot;
    if (prefix === "") return this.defaultSlot;
    if (prefix === "xml") return XML_SLOT;
    this.#lastPrefix = prefix;
    return this.#lastSlot = this.#slots?.get(prefix) ?? UNBOUND;
  }

  declare(prefix: string, uri: string, depth: number, index: number): void {
    const hidden = this.slotOf(prefix);
    if (hidden !== UNBOUND && this.uris[hidden] === uri) return;
    const slot = this.#takeSlot(index);
    this.uris[slot] = detach(uri);
    this.#bindings.push({ prefix, slot, hidden, depth });
    this.depth = depth;
    this.#bind(prefix, slot);
    if (prefix !== "" && !this.aliased) this.#watchAliases(prefix, this.uris[slot]);
  }

  /** Ends the bindings of the element at `depth`. */
  leave(): void {
    const bindings = this.#bindings;
    const left = this.depth;
    while (this.depth === left) {
      const { prefix, slot, hidden } = bindings.pop()!;
      this.#bind(prefix, hidden);
      this.#free.push(slot);
      this.depth = bindings.length === 0 ? 0 : bindings[bindings.length - 1].depth;
    }
  }

  /** Tells that the tokens made so far have been read. */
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

  #bind(prefix: string, slot: number): void {
    if (prefix === "") {
      this.defaultSlot = slot;
      return;
    }
    this.#slots ??= new Map();
    if (slot === UNBOUND) this.#slots.delete(prefix);
    else this.#slots.set(prefix, slot);
    this.#lastPrefix = prefix;
    this.#lastSlot = slot;
  }

  #watchAliases(prefix: string, uri: string): void {
    const firstPrefixes = this.#firstPrefixes ??= new Map();
    const first = firstPrefixes.get(uri);
    if (first === undefined) firstPrefixes.set(uri, prefix);
    this.aliased = (first ?? prefix) !== prefix || firstPrefixes.size > MOST_REMEMBERED_URIS;
  }
}
