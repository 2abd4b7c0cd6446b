/** Checks each distinct name once, and keeps the markup made from it. */

import { isQName } from "../syntax/chars.ts";
import { quote } from "../syntax/fault.ts";
import { asKey } from "../syntax/records.ts";
import { cannotWrite } from "./error.ts";
import type { Escaper } from "./escape.ts";
import { Piece } from "./output.ts";

export class Name {
  readonly qname: string;
  /** `""` for none. */
  readonly prefix: string;
  readonly localName: string;
  /** The name has no prefix and is not `xmlns`, so an attribute of this name needs no namespace checks. */
  readonly plain: boolean;
  readonly startTag: Piece;
  readonly endTag: Piece;
  readonly attributeStart: Piece;
  /** Caches the last result of `CheckedNames.qualify` for this local name. */
  prefixed: Name | undefined = undefined;
  /** The name that was last asked for after this one. Records repeat their order, so this saves most look-ups. */
  next: Name | undefined = undefined;

  constructor(qname: string) {
    const colon = qname.indexOf(":");
    this.qname = qname;
    this.prefix = colon < 0 ? "" : asKey(qname.slice(0, colon));
    this.localName = qname.slice(colon + 1);
    this.plain = colon < 0 && qname !== "xmlns";
    this.startTag = new Piece(`<${qname}`);
    this.endTag = new Piece(`</${qname}>`);
    this.attributeStart = new Piece(` ${qname}="`);
  }
}

export type NameKind = "element" | "attribute";

/** These bound the memory of names that never repeat. */
const CAPACITY = 4096;
const LONGEST_KEPT = 128;

/** The checked names, by `Escaper.range`. All writers share them, so that a small message finds its names ready. */
const tables = /* @__PURE__ */ new Map<string, Map<string, Name>>();

export class CheckedNames {
  readonly #names: Map<string, Name>;
  readonly #escaper: Escaper;
  #last: Name | undefined = undefined;

  constructor(escaper: Escaper) {
    this.#escaper = escaper;
    if (!tables.has(escaper.range)) tables.set(escaper.range, new Map());
    this.#names = tables.get(escaper.range)!;
  }

  get(qname: string, kind: NameKind): Name {
    const guess = this.#last?.next;
    return guess !== undefined && guess.qname === qname ? this.#last = guess : this.#find(qname, kind);
  }

  /** Gives `name` with `prefix` in front, unless `name` has that prefix already. */
  qualify(name: string, prefix: string | undefined, kind: NameKind): Name {
    const given = this.get(name, kind);
    if (!prefix || given.prefix === prefix) return given;
    if (given.prefixed?.prefix === prefix) return given.prefixed;
    const prefixed = this.get(`${prefix}:${name}`, kind);
    if (prefixed.qname.length <= LONGEST_KEPT) given.prefixed = prefixed;
    return prefixed;
  }

  #find(qname: string, kind: NameKind): Name {
    const name = this.#names.get(qname) ?? this.#add(qname, kind);
    if (qname.length > LONGEST_KEPT) return name;
    if (this.#last !== undefined) this.#last.next = name;
    return this.#last = name;
  }

  #add(qname: string, kind: NameKind): Name {
    if (typeof qname !== "string" || !isQName(qname)) {
      throw cannotWrite(`${kind} ${quote(qname)}`, "that is not a valid XML name", "invalid_name");
    }
    if (/[^ -~]/.test(qname)) this.#escaper.literal(qname, `${kind} ${quote(qname)}`);
    if (qname.length > LONGEST_KEPT) return new Name(qname);
    if (this.#names.size === CAPACITY) this.#clear();
    const name = new Name(asKey(qname));
    this.#names.set(name.qname, name);
    return name;
  }

  /**
   * Also cuts the links between names. Otherwise the name of an open element would keep a whole chain of them alive.
   */
  #clear(): void {
    for (const name of this.#names.values()) name.next = name.prefixed = undefined;
    this.#names.clear();
  }
}
