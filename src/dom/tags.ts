/**
 * Chooses the prefixes and the declarations of each tag. In a DOM a name has its namespace whatever the `xmlns`
 * attributes say, so some must be added, and some ignored.
 */

import { declarationName, XMLNS_NAMESPACE } from "../syntax/namespaces.ts";
import { setOwn } from "../syntax/records.ts";
import type { NodeName } from "../tree/tree_names.ts";
import { cannotWrite } from "../writer/error.ts";
import { Scope } from "../writer/scope.ts";
import type { Serializer } from "../writer/serializer.ts";
import { XHTML_NAMESPACE } from "./constants.ts";

/** The elements of XHTML that need no end tag. A browser that reads the XML as HTML needs one on all others. */
const VOID = /^(?:area|base|basefont|bgsound|br|col|embed|frame|hr|img|input|keygen|link|meta|param|source|track|wbr)$/;

/** `setAttribute("xmlns:p", …)` makes an attribute in no namespace, which still declares once it is written. */
function prefixDeclaredBy({ qname, uri }: NodeName): string | undefined {
  if (uri !== "" && uri !== XMLNS_NAMESPACE) return undefined;
  return qname === "xmlns" || qname.startsWith("xmlns:") ? qname.slice("xmlns:".length) : undefined;
}

/** A name such as that of `createElement("w:p")` has no namespace, and gets one only from the place of its tag. */
function looksPrefixed({ qname, uri }: NodeName): boolean {
  return uri === "" && qname.includes(":");
}

export class Tags {
  readonly #xml: Serializer;
  /** Finds what a prefix is bound to outside the nodes that are written. */
  readonly #uriOutside: (prefix: string) => string | undefined;
  readonly #scope = new Scope();
  /** The first `#count` entries are the attributes of the next tag. */
  readonly #names: NodeName[] = [];
  readonly #values: string[] = [];
  #count = 0;
  /** Those attributes declare nothing, and their prefixes are bound as they should be. */
  #arePlain = true;
  #depth = 0;
  #generated = 0;

  constructor(xml: Serializer, uriOutside: (prefix: string) => string | undefined) {
    this.#xml = xml;
    this.#uriOutside = uriOutside;
  }

  inherit(namespaces: ReadonlyMap<string, string>): void {
    for (const [prefix, uri] of namespaces) this.#scope.bind(prefix, uri, 0);
  }

  /** Notes an attribute of the next tag. */
  add(name: NodeName, value: string): void {
    this.#names[this.#count] = name;
    this.#values[this.#count++] = value;
    this.#arePlain &&= name.uri === ""
      ? name.qname !== "xmlns" && !looksPrefixed(name)
      : name.prefix !== "" && this.#isBound(name);
  }

  start(name: NodeName): void {
    this.#depth++;
    if (this.#arePlain && this.#isBound(name) && !looksPrefixed(name)) {
      this.#xml.startElement(name.qname);
      for (let index = 0; index < this.#count; index++) {
        this.#xml.attribute(this.#names[index].qname, this.#values[index]);
      }
    } else this.#startDeclaring(name);
    this.#count = 0;
    this.#arePlain = true;
  }

  end({ uri, localName }: NodeName): void {
    this.#xml.endElement(uri !== XHTML_NAMESPACE || VOID.test(localName));
    if (this.#scope.depth === this.#depth) this.#scope.leave(this.#depth);
    this.#depth--;
  }

  #isBound({ prefix, uri }: NodeName): boolean {
    return this.#scope.holds(prefix, uri) || this.#scope.uriOf(prefix) === uri;
  }

  #startDeclaring(element: NodeName): void {
    const names = this.#names.slice(0, this.#count);
    const own = new Map<string, number>();
    names.forEach((name, index) => {
      const prefix = prefixDeclaredBy(name);
      if (prefix === undefined) return;
      own.set(prefix, index);
      if (prefix !== "") this.#bind(prefix, this.#values[index]);
    });
    const attributes: Record<string, string> = {};
    for (const name of [element, ...names]) if (looksPrefixed(name)) this.#borrowPrefix(name, attributes);
    const prefix = this.#elementPrefix(element, own, attributes);
    names.forEach((name, index) => {
      const declared = prefixDeclaredBy(name);
      if (declared !== undefined && own.get(declared) !== index) return;
      const isPlain = declared !== undefined || name.uri === "";
      const qname = isPlain ? name.qname : `${this.#attributePrefix(name, attributes)}:${name.localName}`;
      if (Object.hasOwn(attributes, qname)) throw cannotWrite(`attribute "${qname}"`, "the element has it twice");
      setOwn(attributes, qname, this.#values[index]);
    });
    this.#xml.startElement(prefix === "" ? element.localName : `${prefix}:${element.localName}`, { attributes });
  }

  #borrowPrefix({ qname }: NodeName, attributes: Record<string, string>): void {
    const prefix = qname.slice(0, qname.indexOf(":"));
    if (prefix === "" || prefix === "xmlns" || this.#scope.uriOf(prefix) !== undefined) return;
    const uri = this.#uriOutside(prefix);
    if (uri !== undefined) this.#declare(prefix, uri, attributes);
  }

  /** `own` has the index of each of the tag's declarations, and loses one that contradicts the element's name. */
  #elementPrefix(element: NodeName, own: Map<string, number>, attributes: Record<string, string>): string {
    const { prefix, uri } = element;
    const ownDefault = own.has("") ? this.#values[own.get("")!] : undefined;
    let chosen: string | undefined;
    if (prefix !== "" && (uri === "" || this.#isBound(element))) chosen = prefix;
    else if (uri === "" || uri === this.#scope.uriOf("") || (prefix === "" && uri === ownDefault)) chosen = "";
    else chosen = this.#prefixOf(uri);
    chosen ??= prefix && this.#declare(own.has(prefix) ? this.#newPrefix() : prefix, uri, attributes);
    if (chosen !== "" || ownDefault === uri) {
      if (ownDefault !== undefined) this.#bind("", ownDefault);
    } else if (uri === "" && ownDefault !== undefined && this.#names[own.get("")!].uri === "") {
      // `createElement` and then `setAttribute("xmlns", …)` is how much code gives a whole tree its namespace.
      this.#bind("", "");
    } else {
      own.delete("");
      if (uri !== this.#scope.uriOf("")) this.#declare("", uri, attributes);
    }
    return chosen;
  }

  #attributePrefix(name: NodeName, attributes: Record<string, string>): string {
    const { prefix, uri } = name;
    if (prefix !== "" && this.#isBound(name)) return prefix;
    const isFree = this.#scope.uriOf(prefix) === undefined;
    return this.#prefixOf(uri) ?? this.#declare(isFree ? prefix : this.#newPrefix(), uri, attributes);
  }

  #prefixOf(uri: string): string | undefined {
    return [...this.#scope.prefixes()].findLast((prefix) => prefix !== "" && this.#scope.uriOf(prefix) === uri);
  }

  #newPrefix(): string {
    while (this.#scope.uriOf(`ns${++this.#generated}`) !== undefined);
    return `ns${this.#generated}`;
  }

  #declare(prefix: string, uri: string, attributes: Record<string, string>): string {
    attributes[declarationName(prefix)] = uri;
    this.#bind(prefix, uri);
    return prefix;
  }

  #bind(prefix: string, uri: string): void {
    this.#scope.bind(prefix, uri, this.#depth);
  }
}
