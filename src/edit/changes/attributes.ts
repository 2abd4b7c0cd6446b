/** Sets, adds and removes attributes. */

import { skipSpace } from "../../syntax/chars.ts";
import { bindingFault, XMLNS_NAMESPACE } from "../../syntax/namespaces.ts";
import { normaliseTokens } from "../../syntax/references.ts";
import type { AttributeRules } from "../../tokenizer/state.ts";
import { ATTRIBUTE_NODE, DECLARATION } from "../../tree/layout.ts";
import type { LiveDocument } from "../document/document.ts";
import { type LiveNode, type Span, spanOf, textOf } from "../document/node.ts";
import { cannot } from "../error.ts";
import { Scopes } from "./scopes.ts";
import type { Style } from "./style.ts";

/**
 * The name of an attribute to set. With a `uri`, the attribute gets whichever prefix the document binds to that URI.
 * Without one, `prefix` is taken as the document writes it.
 */
export interface AttributeName {
  readonly prefix: string;
  readonly localName: string;
  readonly uri?: string;
}

/** An attribute value, escaped for either single or double quotes. */
interface Quoted {
  /** The escaped value and the closing quote, as in `LiveNode.rest`. */
  readonly rest: Span;
  /** The value that a parser would report, before any normalisation for a type that the DTD declares. */
  readonly value: string;
}

export class AttributeSetter {
  readonly #document: LiveDocument;
  readonly #style: Style;
  readonly #value: string;
  readonly #scopes: Scopes;
  readonly #existing: LiveNode[] = [];
  readonly #additions: { owner: LiveNode; qname: string; uri: string; value: string }[] = [];
  readonly #quoted = new Map<string, Quoted>();
  #isChecked = false;

  constructor(document: LiveDocument, style: Style, value: string) {
    this.#document = document;
    this.#style = style;
    this.#value = value;
    this.#scopes = new Scopes(document);
  }

  planExisting(attribute: LiveNode): void {
    this.#checkValue(this.#document.name(attribute).qname);
    this.#existing.push(attribute);
  }

  planNamed(owner: LiveNode, name: AttributeName): void {
    const { prefix, localName } = name;
    const written = prefix === "" ? localName : `${prefix}:${localName}`;
    this.#checkValue(written);
    if (prefix === "xmlns" || written === "xmlns") return this.#planDeclaration(owner, written, prefix && localName);
    const uri = prefix === "" ? "" : name.uri ?? this.#uriOf(owner, prefix, written);
    const present = this.#find(owner, written, localName, uri);
    if (present !== undefined && present.origin === undefined) return void this.#existing.push(present);
    const qname = present !== undefined
      ? this.#document.name(present).qname
      : name.uri === undefined
      ? written
      : `${this.#prefixFor(owner, uri, prefix)}:${localName}`;
    this.#planAddition(owner, qname, uri, this.#value);
  }

  apply(): void {
    for (const attribute of this.#existing) this.#change(attribute);
    for (const { owner, qname, uri, value } of this.#additions) this.#add(owner, qname, uri, value);
  }

  #checkValue(name: string): void {
    if (!this.#isChecked) this.#style.attribute(this.#value, name, '"');
    this.#isChecked = true;
  }

  #planAddition(owner: LiveNode, qname: string, uri: string, value: string): void {
    this.#style.encoding.escaper.literal(qname, `the name "${qname}"`);
    if (value !== this.#value) this.#style.attribute(value, qname, '"');
    this.#additions.push({ owner, qname, uri, value });
  }

  /** Only a new prefix can be declared: any other declaration would move names to another namespace. */
  #planDeclaration(owner: LiveNode, qname: string, prefix: string): void {
    const bound = this.#scopes.inside(owner).namespaces.get(prefix) ?? "";
    if (bound === this.#value) return;
    const problem = bound !== "" || prefix === ""
      ? "that would change the namespace of the names that use it"
      : bindingFault(prefix, this.#value);
    if (problem !== undefined) throw cannot(`set @${qname}`, problem);
    this.#planAddition(owner, qname, XMLNS_NAMESPACE, this.#value);
  }

  #uriOf(owner: LiveNode, prefix: string, written: string): string {
    const uri = this.#scopes.inside(owner).namespaces.get(prefix);
    const { unboundPrefixes, lenient } = this.#document.store.settings;
    if (uri !== undefined || unboundPrefixes || (lenient && this.#find(owner, written, "", ""))) return uri ?? "";
    const cause = `the prefix "${prefix}" is not declared there; set @xmlns:${prefix} first`;
    throw cannot(`add @${written} to ${this.#document.describe(owner)}`, cause);
  }

  /** Gives a prefix that is bound to `uri` at `owner`. If there is none, it plans a declaration on `owner`. */
  #prefixFor(owner: LiveNode, uri: string, wanted: string): string {
    const { namespaces } = this.#scopes.inside(owner);
    if (namespaces.get(wanted) === uri) return wanted;
    for (const [prefix, bound] of namespaces) if (bound === uri && prefix !== "") return prefix;
    let prefix = wanted;
    for (let count = 2; namespaces.has(prefix); count++) prefix = `${wanted}${count}`;
    const problem = bindingFault(prefix, uri);
    if (problem !== undefined) throw cannot(`declare the prefix "${prefix}"`, problem);
    this.#planAddition(owner, `xmlns:${prefix}`, XMLNS_NAMESPACE, uri);
    return prefix;
  }

  #find(owner: LiveNode, qname: string, localName: string, uri: string): LiveNode | undefined {
    return this.#document.inside(owner).attributes.find((attribute) => {
      const name = this.#document.name(attribute);
      return uri === "" ? name.qname === qname : name.uri === uri && name.localName === localName;
    });
  }

  #change(attribute: LiveNode): void {
    const document = this.#document;
    const { rest, value } = this.#quote(this.#value, quoteOf(attribute));
    const read = valueIn(document, attribute.parent!, document.name(attribute).qname, value);
    if (read === document.store.value(attribute.id)) return;
    attribute.rest = rest;
    document.revalue(attribute, read);
  }

  /**
   * The new attribute copies the style of the last one in the tag: the same quotes, and its own line if that has one.
   */
  #add(owner: LiveNode, qname: string, uri: string, given: string): void {
    const document = this.#document;
    const present = this.#find(owner, qname, qname.slice(qname.indexOf(":") + 1), uri);
    // A union such as `a/@x | a/@x` may plan the same addition twice.
    if (present !== undefined && present.origin === undefined) return;
    if (present !== undefined) document.remove(present);
    const last = owner.inside!.attributes.findLast(({ origin }) => origin === undefined);
    const quote = last === undefined ? '"' : quoteOf(last);
    const { rest, value } = this.#quote(given, quote);
    const kind = uri === XMLNS_NAMESPACE ? DECLARATION : ATTRIBUTE_NODE;
    const id = document.store.add(kind, valueIn(document, owner, qname, value), qname, uri);
    const attribute = document.create(id, spanOf(`${last && lineBreakOf(last) || " "}${qname}=${quote}`));
    attribute.rest = rest;
    document.addAttribute(owner, attribute);
  }

  #quote(value: string, quote: string): Quoted {
    const key = value === this.#value ? quote : `${quote} ${value}`;
    if (!this.#quoted.has(key)) {
      const text = this.#style.attribute(value, "", quote);
      this.#quoted.set(key, { rest: spanOf(text + quote), value: this.#document.store.settings.decode ? value : text });
    }
    return this.#quoted.get(key)!;
  }
}

/** If the DTD declares a default for the attribute, the default value takes the place of the removed one. */
export function removeAttribute(document: LiveDocument, attribute: LiveNode): void {
  const owner = attribute.parent!;
  const { qname, uri } = document.name(attribute);
  const value = rulesOf(document, owner)?.defaults.get(qname);
  document.remove(attribute);
  if (value === undefined) return;
  const fallback = document.create(document.store.add(ATTRIBUTE_NODE, value, qname, uri), spanOf(""));
  fallback.rest = spanOf("");
  fallback.origin = "default";
  document.addAttribute(owner, fallback);
}

function rulesOf(document: LiveDocument, element: LiveNode): AttributeRules | undefined {
  return document.store.prolog.rules?.get(document.name(element).qname);
}

/** An attribute that the DTD gives a type loses its outer and repeated spaces when it is read. */
function valueIn(document: LiveDocument, element: LiveNode, qname: string, value: string): string {
  return rulesOf(document, element)?.types.has(qname) ? normaliseTokens(value) : value;
}

function quoteOf({ source, to }: LiveNode): string {
  return source.text[to - 1];
}

/** The last line end before an attribute's name, with the indentation; `""` if it does not start a line. */
function lineBreakOf(attribute: LiveNode): string {
  const text = textOf(attribute);
  return /(\r\n?|\n)[ \t]*$/.exec(text.slice(0, skipSpace(text, 0)))?.[0] ?? "";
}
