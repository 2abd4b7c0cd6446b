/** The rules for one start tag: those of Namespaces in XML, of unique attributes, and of its options. */

import { quote } from "../syntax/fault.ts";
import { bindingFault, declarationName } from "../syntax/namespaces.ts";
import { asText, cannotWrite } from "./error.ts";
import type { Escaper } from "./escape.ts";
import type { CheckedNames, Name, NameKind } from "./checked_names.ts";
import type { Scope } from "./scope.ts";
import type { NamespaceDeclaration, WriteElementOptions, XmlAttribute, XmlAttributes } from "./types.ts";

export interface TagContext {
  readonly escaper: Escaper;
  readonly names: CheckedNames;
  readonly scope: Scope;
  /** A prefix need not be declared. */
  readonly unboundPrefixes: boolean;
}

interface Attribute {
  name: Name;
  readonly value: string;
  readonly uri: string | undefined;
}

/** The prefix that an attribute of this name declares, if it does. */
function declaredBy(name: Name): string | undefined {
  if (name.prefix === "xmlns") return name.localName;
  return name.qname === "xmlns" ? "" : undefined;
}

/**
 * Methods return the markup to add. A method that throws has changed nothing, except for `open`, after whose failure
 * the caller drops the `StartTag`.
 */
export class StartTag {
  /** The tag has `xml:space="preserve"`. */
  preservesSpace = false;
  readonly #context: TagContext;
  readonly #element: Name;
  /** Plain attributes by name; prefixed ones by URI and local name. */
  readonly #attributes = new Set<string>();
  /** What this tag declares. */
  #declared: Map<string, string> | undefined;
  /** The prefixes that this tag declares and that `publish` has not yet put in scope. */
  #unpublished: string[] | undefined;
  /** Prefixes whose meaning a name in this tag relies on, so that no later declaration may change it. */
  #relied: Set<string> | undefined;

  /** For a tag that began on the fast path, `uri` and `attributes` are what has been written so far. */
  constructor(context: TagContext, element: Name, uri?: string, attributes: readonly Name[] = []) {
    this.#context = context;
    this.#element = element;
    if (uri !== undefined) this.#rely(element.prefix);
    for (const name of attributes) this.add(name, "");
  }

  /**
   * Gives the markup that follows the element's name. Namespace declarations are handled first, since they apply to the
   * whole tag, but those among `attributes` are still written in the order given.
   */
  open(uri: string | undefined, attributes: XmlAttributes, namespaces: readonly NamespaceDeclaration[]): string {
    const list = this.#list(attributes);
    const own = list.map(({ name, value }) => {
      const prefix = declaredBy(name);
      return prefix === undefined ? undefined : this.declare(prefix, value);
    });
    let markup = uri === undefined ? "" : this.#require(this.#element.prefix, uri);
    for (const namespace of namespaces) markup += this.declare(namespace.prefix ?? "", namespace.uri);
    this.#resolve(this.#element, "element");
    for (const attribute of list) {
      if (attribute.uri !== undefined && declaredBy(attribute.name) === undefined) markup += this.#place(attribute);
    }
    for (let i = 0; i < list.length; i++) markup += own[i] ?? this.add(list[i].name, list[i].value);
    return markup;
  }

  add(name: Name, value: string): string {
    const declared = declaredBy(name);
    if (declared !== undefined) return this.declare(declared, value);
    const key = name.plain ? name.qname : `${this.#resolve(name, "attribute")} ${name.localName}`;
    if (this.#attributes.has(key)) {
      throw cannotWrite(
        `attribute "${name.qname}"`,
        `element "${this.#element.qname}" has it already`,
        "duplicate_attribute",
      );
    }
    const escaped = this.#context.escaper.attribute(value, name.qname);
    this.#attributes.add(key);
    if (!name.plain) this.#rely(name.prefix);
    if (name.qname === "xml:space" && escaped === "preserve") this.preservesSpace = true;
    return ` ${name.qname}="${escaped}"`;
  }

  /** Declaring the same twice is harmless, and written once. */
  declare(prefix: string, given: string): string {
    const name = this.#context.names.get(declarationName(prefix), "attribute");
    const uri = this.#spell(given);
    if (this.#declared?.get(prefix) === uri) return "";
    const fault = bindingFault(prefix, uri) ?? this.#conflict(prefix, uri);
    if (fault !== undefined) throw cannotWrite(`attribute "${name.qname}"`, fault, "invalid_namespace");
    (this.#declared ??= new Map()).set(prefix, uri);
    (this.#unpublished ??= []).push(prefix);
    return ` ${name.qname}="${uri}"`;
  }

  /** Puts the declarations so far in scope, once they are certain to be written. */
  publish(depth: number): void {
    if (this.#unpublished === undefined) return;
    for (const prefix of this.#unpublished) this.#context.scope.bind(prefix, this.#uriOf(prefix)!, depth);
    this.#unpublished = undefined;
  }

  #list(attributes: XmlAttributes): Attribute[] {
    if (typeof attributes !== "object" || Symbol.iterator in attributes) {
      const cause = `its attributes must be a plain object, not ${quote(attributes)}`;
      throw cannotWrite(`element "${this.#element.qname}"`, cause);
    }
    const list: Attribute[] = [];
    for (const key of Object.keys(attributes)) {
      const given = attributes[key];
      if (typeof given === "object" && given !== null) list.push(this.#described(key, given));
      else if (given !== undefined) {
        const name = this.#context.names.get(key, "attribute");
        list.push({ name, value: valueOf(given, key), uri: undefined });
      }
    }
    return list;
  }

  #described(key: string, given: XmlAttribute): Attribute {
    const prefix = given.prefix ?? key.slice(0, Math.max(key.indexOf(":"), 0));
    const name = this.#context.names.qualify(given.localName ?? key, prefix, "attribute");
    return { name, value: valueOf(given.value ?? given, key), uri: given.uri || undefined };
  }

  /** Gives the attribute a prefix that is bound to its `uri`, and returns the declaration if one is needed. */
  #place(attribute: Attribute): string {
    const uri = attribute.uri!;
    if (attribute.name.plain) {
      attribute.name = this.#context.names.qualify(attribute.name.qname, this.#prefixFor(uri), "attribute");
    }
    const { prefix } = attribute.name;
    if (prefix === this.#element.prefix) this.#rely(prefix);
    return this.#require(prefix, uri);
  }

  /** The default namespace does not apply to attributes, so one with a namespace needs a prefix. */
  #prefixFor(given: string): string {
    const uri = this.#spell(given);
    for (const prefix of [...this.#declared?.keys() ?? [], ...this.#context.scope.prefixes()]) {
      if (prefix !== "" && this.#uriOf(prefix) === uri) return prefix;
    }
    for (let n = 1;; n++) if (this.#uriOf(`ns${n}`) === undefined) return `ns${n}`;
  }

  #require(prefix: string, given: string): string {
    const uri = this.#spell(given);
    const markup = this.#uriOf(prefix) === uri ? "" : this.declare(prefix, given);
    this.#rely(prefix);
    return markup;
  }

  #resolve(name: Name, kind: NameKind): string {
    const { prefix } = name;
    const uri = this.#uriOf(prefix);
    if (uri !== undefined) return uri;
    if (prefix === "xmlns") {
      throw cannotWrite(`${kind} "${name.qname}"`, `the prefix "xmlns" is reserved`, "invalid_namespace");
    }
    if (this.#context.unboundPrefixes) return `<${prefix}>`;
    const mend = { before: "; give its ", option: "uri", bare: true, after: ", or declare it first" };
    throw cannotWrite(
      `${kind} "${name.qname}"`,
      [`the prefix "${prefix}" is not bound to a namespace`, mend],
      "unbound_prefix",
    );
  }

  #conflict(prefix: string, uri: string): string | undefined {
    const current = this.#uriOf(prefix);
    if (current === uri || !(this.#declared?.has(prefix) || this.#relied?.has(prefix))) return undefined;
    const subject = prefix === "" ? "the default namespace" : `the prefix "${prefix}"`;
    return `on element "${this.#element.qname}", ${subject} is already ${quote(current)}, not ${quote(uri)}`;
  }

  /**
   * URIs are stored and compared as the output has them: escaped, with `addEntities` and `invalidCharacters` applied.
   */
  #spell(uri: string): string {
    return this.#context.escaper.attribute(valueOf(uri, "xmlns"), "xmlns");
  }

  #uriOf(prefix: string): string | undefined {
    return this.#declared?.get(prefix) ?? this.#context.scope.uriOf(prefix);
  }

  #rely(prefix: string): void {
    (this.#relied ??= new Set()).add(prefix);
  }
}

export function valueOf(value: unknown, attribute: string): string {
  return typeof value === "string" ? value : asText(value, `attribute ${quote(attribute)}`);
}

const ELEMENT_OPTIONS = ["prefix", "uri", "attributes", "selfClosing", "comment"];

/**
 * `writeElement` takes attributes as its second argument, so callers give them to `writeStartElement` in that way too,
 * where they would be lost. An object with the element's name in it is taken for a caller's own node, and let through.
 */
export function refuseBareAttributes(localName: string, options: WriteElementOptions): void {
  if (options.attributes !== undefined) return;
  if (typeof options !== "object" || ELEMENT_OPTIONS.some((option) => option in options)) return;
  const values = Object.values(options);
  if (values.length === 0 || values.some((value) => typeof value === "object" || value === localName)) return;
  throw cannotWrite(`element "${localName}"`, "its attributes must be given as { attributes: { … } }");
}
