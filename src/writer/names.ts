/** Checks each distinct name once, and keeps the markup made from it. */

import { isQName } from "../syntax/chars.ts";
import { cannotWrite, show } from "./error.ts";
import type { Escaper } from "./escape.ts";

export class Name {
  readonly qname: string;
  /** `""` for none. */
  readonly prefix: string;
  readonly localName: string;
  /** As an attribute, it has nothing to do with namespaces. */
  readonly plain: boolean;
  readonly startTag: string;
  readonly endTag: string;
  readonly attributeStart: string;
  /** This local name with the prefix that it was last given. */
  prefixed: Name | undefined = undefined;

  constructor(qname: string) {
    const colon = qname.indexOf(":");
    this.qname = qname;
    this.prefix = colon < 0 ? "" : qname.slice(0, colon);
    this.localName = qname.slice(colon + 1);
    this.plain = colon < 0 && qname !== "xmlns";
    this.startTag = `<${qname}`;
    this.endTag = `</${qname}>`;
    this.attributeStart = ` ${qname}="`;
  }
}

export type NameKind = "element" | "attribute";

/** Bounds the memory of an output whose names never repeat. */
const CAPACITY = 4096;

export class NameTable {
  readonly #names = new Map<string, Name>();
  readonly #escaper: Escaper;

  constructor(escaper: Escaper) {
    this.#escaper = escaper;
  }

  get(qname: string, kind: NameKind): Name {
    return this.#names.get(qname) ?? this.#add(qname, kind);
  }

  /** The name may carry the prefix already. */
  qualify(name: string, prefix: string | undefined, kind: NameKind): Name {
    const given = this.get(name, kind);
    if (!prefix || given.prefix === prefix) return given;
    if (given.prefixed?.prefix !== prefix) given.prefixed = this.get(`${prefix}:${name}`, kind);
    return given.prefixed;
  }

  #add(qname: string, kind: NameKind): Name {
    if (typeof qname !== "string" || !isQName(qname)) {
      throw cannotWrite(`${kind} ${show(qname)}`, "that is not a valid XML name");
    }
    if (/[^ -~]/.test(qname)) this.#escaper.literal(qname, `${kind} ${show(qname)}`);
    if (this.#names.size === CAPACITY) this.#names.clear();
    const name = new Name(qname);
    this.#names.set(qname, name);
    return name;
  }
}
