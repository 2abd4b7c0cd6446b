/** Turns the tokens of a schema document into nodes. */
import { isBlank } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import { declaredPrefix, XML_NAMESPACE } from "../../syntax/namespaces.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { CDATA, END, INDENT, KIND, START, TEXT } from "../../tokenizer/tape.ts";
import type { ResolvePrefix } from "../components.ts";
import { XsdError } from "../error.ts";
import { showNamespace, XSD_NAMESPACE } from "../names.ts";
import { lastAttribute } from "../tokens.ts";
import { createDocument, type SchemaDocument, type SchemaNode } from "./node.ts";
import { versionExcludes, VERSIONING_NAMESPACE } from "./versions.ts";

const NO_PREFIXES: ResolvePrefix = (prefix) => prefix === "xml" ? XML_NAMESPACE : undefined;

export class TreeBuilder {
  readonly document: SchemaDocument = createDocument();
  readonly #reader: TapeReader;
  readonly #location: string;
  readonly #open: SchemaNode[] = [];
  /** The depth inside skipped elements: the content of documentation, or what is meant for another version of XSD. */
  #ignored = 0;
  /** The innermost node is `xs:documentation` or `xs:appinfo`, which may hold anything. */
  #freeContent = false;

  constructor(reader: TapeReader, location: string) {
    this.#reader = reader;
    this.#location = location;
  }

  /** Takes the reader's current tape. */
  read(): void {
    const { tape } = this.#reader;
    const { data } = tape;
    for (let token = 0; token < tape.end; token += 4) {
      const kind = data[token] & KIND;
      if (kind === START) {
        if (this.#ignored > 0 || this.#freeContent) this.#ignored++;
        else this.#start(token);
      } else if (kind === END) {
        if (this.#ignored > 0) this.#ignored--;
        else this.#end();
      } else if (this.#ignored > 0 || this.#freeContent || data[token] & INDENT) continue;
      else if ((kind === TEXT || kind === CDATA) && !isBlank(tape.view(token))) {
        const parent = this.#open.at(-1)!;
        throw new XsdError(`xs:${parent.kind} cannot hold text, but has ${quote(tape.view(token).trim())}`, parent);
      }
    }
  }

  #start(token: number): void {
    const { tape } = this.#reader;
    const parent = this.#open.at(-1);
    const { line, column } = this.#reader.positionOf(token);
    const node: SchemaNode = {
      kind: tape.name(token).localName,
      attributes: new Map(),
      children: [],
      resolve: this.#prefixesAt(token, parent?.resolve ?? NO_PREFIXES),
      document: this.document,
      location: this.#location,
      line,
      column,
    };
    this.#readAttributes(token, node);
    // The root's `vc:` attributes are ignored, because schema editors mark every new schema as XSD 1.1. Such a document
    // is refused only if it really uses a feature of XSD 1.1.
    if (parent !== undefined && this.#isForOtherVersion(token, node)) {
      this.#ignored = 1;
      return;
    }
    if (tape.uri(token) !== XSD_NAMESPACE || (parent === undefined && node.kind !== "schema")) {
      const expected = `${parent === undefined ? `"schema"` : "an element"} in ${showNamespace(XSD_NAMESPACE)}`;
      throw new XsdError(
        `Expected ${expected}, but found ${quote(node.kind)} in ${showNamespace(tape.uri(token))}`,
        node,
      );
    }
    if (parent === undefined) this.document.root = node;
    else parent.children.push(node);
    this.#open.push(node);
    this.#freeContent = node.kind === "documentation" || node.kind === "appinfo";
  }

  #end(): void {
    this.#open.pop();
    this.#freeContent = false;
  }

  #prefixesAt(start: number, outer: ResolvePrefix): ResolvePrefix {
    const { tape } = this.#reader;
    let declared: Map<string, string> | undefined;
    for (let token = lastAttribute(tape, start); token > start; token -= 4) {
      const name = tape.name(token);
      if (name.declares) (declared ??= new Map()).set(declaredPrefix(name), tape.value(token));
    }
    return declared === undefined ? outer : scopeOf(declared, outer);
  }

  #readAttributes(start: number, node: SchemaNode): void {
    const { tape } = this.#reader;
    for (let token = start + 4, last = lastAttribute(tape, start); token <= last; token += 4) {
      const { qname } = tape.name(token);
      const uri = tape.uri(token);
      if (uri === "" || qname === "xml:lang") node.attributes.set(qname, tape.value(token));
      else if (uri === XSD_NAMESPACE) throw new XsdError(`The attribute ${quote(qname)} must have no prefix`, node);
    }
  }

  #isForOtherVersion(start: number, { resolve }: SchemaNode): boolean {
    const { tape } = this.#reader;
    for (let token = lastAttribute(tape, start); token > start; token -= 4) {
      if (tape.uri(token) !== VERSIONING_NAMESPACE) continue;
      if (versionExcludes(tape.name(token).localName, tape.view(token), resolve)) return true;
    }
    return false;
  }
}

/** This is outside `TreeBuilder` so that the closure does not keep the builder, and with it the tape, alive. */
function scopeOf(declared: Map<string, string>, outer: ResolvePrefix): ResolvePrefix {
  return (prefix) => declared.get(prefix) ?? outer(prefix);
}
