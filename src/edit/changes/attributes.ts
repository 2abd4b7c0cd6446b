/** Sets, adds and removes attributes. */

import { skipSpace } from "../../syntax/chars.ts";
import { bindingFault, XMLNS_NAMESPACE, XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import { normaliseTokens } from "../../syntax/references.ts";
import type { AttributeRules } from "../../tokenizer/state.ts";
import { ATTRIBUTE_NODE, DECLARATION } from "../../tree/layout.ts";
import { nameTest, spelling } from "../../xpath/expressions.ts";
import type { Editable } from "../document/editable.ts";
import { type LiveNode, type Span, spanOf, textOf } from "../document/node.ts";
import { cannot } from "../error.ts";
import { scopeIn } from "./scopes.ts";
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

/** A name as it is to stand in a tag, with its namespace there. */
export interface WrittenName {
  readonly qname: string;
  readonly uri: string;
}

export class AttributeSetter {
  readonly #document: Editable;
  readonly #style: Style;
  readonly #existing: { attribute: LiveNode; value: string }[] = [];
  readonly #additions: { owner: LiveNode; name: WrittenName; value: string }[] = [];
  /** By the quote followed by the value. */
  readonly #quoted = new Map<string, Quoted>();

  constructor(document: Editable, style: Style) {
    this.#document = document;
    this.#style = style;
  }

  planExisting(attribute: LiveNode, value: string): void {
    this.#quote(value, quoteOf(attribute), this.#document.name(attribute).qname);
    this.#existing.push({ attribute, value });
  }

  planNamed(owner: LiveNode, name: AttributeName, value: string): void {
    const { prefix, localName } = name;
    const written = spelling(name);
    if (prefix === "xmlns" || written === "xmlns") {
      return this.#planDeclaration(owner, written, prefix && localName, value);
    }
    const present = findAttribute(this.#document, owner, name);
    if (present !== undefined && present.origin === undefined) return this.planExisting(present, value);
    this.#planAddition(owner, present ? this.#document.name(present) : this.spell(owner, name, false), value);
  }

  /** How to write a name in the tag of `owner`. If that takes a declaration, it plans one. */
  spell(owner: LiveNode, name: AttributeName, isElement: boolean): WrittenName {
    const document = this.#document;
    const { localName, uri } = name;
    const qname = spelling(name);
    if (name.prefix === "" && !isElement) return { qname, uri: "" };
    const { prefixes } = scopeIn(document, owner);
    if (uri === undefined) {
      const bound = prefixes.uriOf(name.prefix);
      if (bound || name.prefix === "" || document.reading.settings.unboundPrefixes) return { qname, uri: bound ?? "" };
      const cause = `the prefix "${name.prefix}" is not declared there; set @xmlns:${name.prefix} first`;
      throw cannot(`${isElement ? "give the name " : "add @"}${qname} to ${document.describe(owner)}`, cause);
    }
    if (prefixes.uriOf(name.prefix) === uri) return { qname, uri };
    const prefix = prefixOf(prefixes.namespaces, uri, name.prefix, isElement);
    if (prefixes.uriOf(prefix) !== uri) this.#planDeclaration(owner, `xmlns:${prefix}`, prefix, uri);
    return { qname: spelling({ prefix, localName }), uri };
  }

  apply(): void {
    for (const { attribute, value } of this.#existing) this.#change(attribute, value);
    for (const { owner, name, value } of this.#additions) this.#add(owner, name, value);
  }

  #planAddition(owner: LiveNode, name: WrittenName, value: string): void {
    this.#style.encoding.escaper.literal(name.qname, `the name "${name.qname}"`);
    this.#quote(value, '"', name.qname);
    this.#additions.push({ owner, name, value });
  }

  /** Only a new prefix can be declared: any other declaration would move names to another namespace. */
  #planDeclaration(owner: LiveNode, qname: string, prefix: string, uri: string): void {
    const bound = scopeIn(this.#document, owner).prefixes.uriOf(prefix) ?? "";
    if (bound === uri) return;
    const problem = bound !== "" || prefix === ""
      ? "that would change the namespace of the names that use it"
      : bindingFault(prefix, uri);
    if (problem !== undefined) throw cannot(`set @${qname}`, problem);
    this.#planAddition(owner, { qname, uri: XMLNS_NAMESPACE }, uri);
  }

  #change(attribute: LiveNode, given: string): void {
    const document = this.#document;
    if (attribute.parent === undefined) return;
    const { rest, value } = this.#quote(given, quoteOf(attribute));
    const read = valueIn(document, attribute.parent, document.name(attribute).qname, value);
    if (read === document.value(attribute)) return;
    attribute.rest = rest;
    document.revalue(attribute, read);
  }

  /**
   * The new attribute copies the style of the last one in the tag: the same quotes, and its own line if that has one.
   */
  #add(owner: LiveNode, { qname, uri }: WrittenName, given: string): void {
    const document = this.#document;
    const present = findAttribute(document, owner, { ...nameTest(qname), uri });
    // A union such as `a/@x | a/@x` may plan the same addition twice.
    if (present !== undefined && present.origin === undefined) return;
    if (present !== undefined) document.remove(present);
    const last = owner.inside!.attributes.findLast(({ origin }) => origin === undefined);
    const quote = last === undefined ? '"' : quoteOf(last);
    const { rest, value } = this.#quote(given, quote);
    const kind = uri === XMLNS_NAMESPACE ? DECLARATION : ATTRIBUTE_NODE;
    const head = spanOf(`${last && lineBreakOf(last) || " "}${qname}=${quote}`);
    const attribute = document.create(kind, head, valueIn(document, owner, qname, value), qname, uri);
    attribute.rest = rest;
    document.addAttribute(owner, attribute);
  }

  /** Throws if the value cannot be written. `qname` is for that error. */
  #quote(value: string, quote: string, qname = ""): Quoted {
    const key = quote + value;
    if (!this.#quoted.has(key)) {
      const text = this.#style.attribute(value, qname, quote);
      const { decode } = this.#document.reading.settings;
      this.#quoted.set(key, { rest: spanOf(text + quote), value: decode ? value : text });
    }
    return this.#quoted.get(key)!;
  }
}

/** The prefix for a name in the namespace `uri`: one that is bound to it, or else one like `wanted` that is free. */
export function prefixOf(bound: ReadonlyMap<string, string>, uri: string, wanted: string, isElement: boolean): string {
  if (bound.get(wanted) === uri) return wanted;
  for (const [prefix, each] of bound) if (each === uri && (isElement || prefix !== "")) return prefix;
  let prefix = wanted;
  for (let count = 2; prefix !== "" && bound.has(prefix); count++) prefix = `${wanted}${count}`;
  return prefix;
}

export function findAttribute(document: Editable, owner: LiveNode, name: AttributeName): LiveNode | undefined {
  const { prefix, localName, uri = prefix && scopeIn(document, owner).prefixes.uriOf(prefix) } = name;
  const qname = spelling(name);
  return document.inside(owner).attributes.find((attribute) => {
    const other = document.name(attribute);
    return uri ? other.uri === uri && other.localName === localName : other.qname === qname;
  });
}

export function removeAttribute(document: Editable, attribute: LiveNode): void {
  const owner = attribute.parent!;
  document.remove(attribute);
  followRules(document, owner);
}

/** Gives an element just those default attributes that the DTD has for its name and that it does not write. */
export function followRules(document: Editable, element: LiveNode): void {
  if (document.reading.prolog.rules === undefined) return;
  const defaults = new Map(rulesOf(document, element)?.defaults);
  for (const attribute of [...element.inside!.attributes]) {
    const { qname } = document.name(attribute);
    const isStale = attribute.origin === "default" && defaults.get(qname) !== document.value(attribute);
    if (isStale) document.remove(attribute);
    else defaults.delete(qname);
  }
  for (const [qname, value] of defaults) {
    const { prefix } = nameTest(qname);
    const declares = prefix === "xmlns" || qname === "xmlns";
    const uri = declares ? XMLNS_NAMESPACE : prefix && scopeIn(document, element).prefixes.uriOf(prefix);
    const fallback = document.create(declares ? DECLARATION : ATTRIBUTE_NODE, spanOf(""), value, qname, uri);
    fallback.rest = spanOf("");
    fallback.origin = "default";
    document.addAttribute(element, fallback);
  }
}

/** The attribute that says that an element has no value. In a fragment, its usual prefix need not be declared. */
export function nilOf(document: Editable, element: LiveNode): LiveNode | undefined {
  return element.inside!.attributes.find((attribute) => {
    const { qname, localName, uri } = document.name(attribute);
    const isNil = localName === "nil" && (uri === "" ? qname === "xsi:nil" : uri === XSI_NAMESPACE);
    return isNil && attribute.origin === undefined && /^\s*(true|1)\s*$/.test(document.value(attribute));
  });
}

/** An element that gets content is no longer nil. */
export function dropNil(document: Editable, element: LiveNode): void {
  const nil = nilOf(document, element);
  if (nil !== undefined) removeAttribute(document, nil);
}

function rulesOf(document: Editable, element: LiveNode): AttributeRules | undefined {
  return document.reading.prolog.rules?.get(document.name(element).qname);
}

/** An attribute that the DTD gives a type loses its outer and repeated spaces when it is read. */
function valueIn(document: Editable, element: LiveNode, qname: string, value: string): string {
  return rulesOf(document, element)?.types.has(qname) ? normaliseTokens(value) : value;
}

function quoteOf({ source, to }: LiveNode): string {
  return source.text.slice(to - 1, to);
}

/** The last line end before an attribute's name, with the indentation; `""` if it does not start a line. */
function lineBreakOf(attribute: LiveNode): string {
  const text = textOf(attribute);
  return /(\r\n?|\n)[ \t]*$/.exec(text.slice(0, skipSpace(text, 0)))?.[0] ?? "";
}
