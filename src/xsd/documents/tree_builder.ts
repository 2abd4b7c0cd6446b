/** Turns the tokens of a schema document, or of the schemas in a WSDL, into nodes. */
import { type InScope, Prefixes } from "../../reading/prefixes.ts";
import { isBlank } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { CDATA, END, START, type Tape, TEXT } from "../../tokenizer/tape.ts";
import type { ResolvePrefix } from "../components.ts";
import { XsdError } from "../error.ts";
import { showNamespace, XSD_NAMESPACE } from "../qnames.ts";
import { createDocument, type SchemaFile, type SchemaNode } from "./node.ts";
import { versionExcludes, VERSIONING_NAMESPACE } from "./versions.ts";

/** The name of the root element in WSDL 1.1 and 2.0, by namespace. */
const WSDL_ROOTS: Readonly<Record<string, string>> = {
  "http://schemas.xmlsoap.org/wsdl/": "definitions",
  "http://www.w3.org/ns/wsdl": "description",
};

/** Takes each token of an annotation's content, and its end. `depth` counts the elements that are open in there. */
export type DocumentationReader = (tape: Tape, token: number, depth: number, open: readonly SchemaNode[]) => void;

export class TreeBuilder {
  readonly file: SchemaFile = { schemas: [] };
  readonly #reader: TapeReader;
  readonly #location: string;
  readonly #open: SchemaNode[] = [];
  readonly #prefixes = new Prefixes();
  /** How many elements are open and not skipped, those of a WSDL included. */
  #depth = 0;
  /** The depth inside skipped elements: the content of documentation, or what is meant for another version of XSD. */
  #ignored = 0;
  /** The innermost node is `xs:documentation` or `xs:appinfo`, which may hold anything. */
  #freeContent = false;

  readonly #documentation: DocumentationReader | undefined;

  constructor(reader: TapeReader, location: string, documentation?: DocumentationReader) {
    this.#documentation = documentation;
    this.#reader = reader;
    this.#location = location;
  }

  /** Takes the reader's current tape. */
  read(): void {
    const { tape } = this.#reader;
    for (let token = 0; token < tape.end; token = tape.after(token)) {
      const kind = tape.kind(token);
      if (this.#freeContent) this.#documentation?.(tape, token, this.#ignored, this.#open);
      if (kind === START) {
        if (this.#ignored > 0 || this.#freeContent) this.#ignored++;
        else this.#start(token);
      } else if (kind === END) {
        if (this.#ignored > 0) this.#ignored--;
        else this.#end();
      } else if (this.#ignored > 0 || this.#freeContent) continue;
      else if ((kind === TEXT || kind === CDATA) && this.#open.length > 0 && !isBlank(tape.view(token))) {
        const parent = this.#open.at(-1)!;
        throw new XsdError(`xs:${parent.kind} cannot hold text, but has ${quote(tape.view(token).trim())}`, parent);
      }
    }
  }

  #start(token: number): void {
    const { tape } = this.#reader;
    const parent = this.#open.at(-1);
    const { line, column } = this.#reader.positionOf(token);
    this.#prefixes.enter(tape, token, ++this.#depth);
    const node: SchemaNode = {
      kind: tape.name(token).localName,
      attributes: new Map(),
      children: [],
      resolve: resolverOf(this.#prefixes.inScope),
      document: parent?.document ?? createDocument(),
      location: this.#location,
      line,
      column,
    };
    this.#readAttributes(token, node);
    if (parent === undefined && this.#takesAsWsdl(tape.uri(token), node)) return;
    // The root's `vc:` attributes are ignored, because schema editors mark every new schema as XSD 1.1. Such a document
    // is refused only if it really uses a feature of XSD 1.1.
    if (parent !== undefined && this.#isForOtherVersion(token, node)) return this.#skip();
    if (tape.uri(token) !== XSD_NAMESPACE || (parent === undefined && node.kind !== "schema")) {
      const expected = `${parent === undefined ? `"schema"` : "an element"} in ${showNamespace(XSD_NAMESPACE)}`;
      throw new XsdError(
        `Expected ${expected}, but found ${quote(node.kind)} in ${showNamespace(tape.uri(token))}`,
        node,
      );
    }
    if (parent === undefined) {
      node.document.root = node;
      node.document.prefixes = this.#prefixes.inScope.namespaces;
      this.file.schemas.push(node.document);
    } else parent.children.push(node);
    this.#open.push(node);
    this.#freeContent = node.kind === "documentation" || node.kind === "appinfo";
  }

  /** Deals with an element outside all schemas, if it is a part of a WSDL and does not itself start a schema. */
  #takesAsWsdl(namespace: string, place: SchemaNode): boolean {
    const { kind, attributes } = place;
    if (this.#depth === 1) {
      if (WSDL_ROOTS[namespace] === kind) this.file.links = [];
      return this.file.links !== undefined;
    }
    if (namespace === XSD_NAMESPACE && kind === "schema") return false;
    const isWsdl = namespace in WSDL_ROOTS;
    const written = attributes.get(isWsdl ? "location" : "schemaLocation")?.trim();
    if (written && (isWsdl || namespace === XSD_NAMESPACE) && (kind === "import" || kind === "include")) {
      this.file.links!.push({ written, namespace: attributes.get("namespace") ?? "", place });
    }
    if (!isWsdl || kind !== "types") this.#skip();
    return true;
  }

  #skip(): void {
    this.#ignored = 1;
    this.#prefixes.leave(this.#depth--);
  }

  #end(): void {
    this.#prefixes.leave(this.#depth--);
    this.#open.pop();
    this.#freeContent = false;
  }

  #readAttributes(start: number, node: SchemaNode): void {
    const { tape } = this.#reader;
    for (const token of tape.attributes(start)) {
      const { qname } = tape.name(token);
      const uri = tape.uri(token);
      if (uri === "" || qname === "xml:lang") node.attributes.set(qname, tape.value(token));
      else if (uri === XSD_NAMESPACE) throw new XsdError(`The attribute ${quote(qname)} must have no prefix`, node);
    }
  }

  #isForOtherVersion(start: number, { resolve }: SchemaNode): boolean {
    const { tape } = this.#reader;
    return tape.attributes(start).some((token) =>
      tape.uri(token) === VERSIONING_NAMESPACE && versionExcludes(tape.name(token).localName, tape.view(token), resolve)
    );
  }
}

/** This is outside `TreeBuilder` so that the closure does not keep the builder, and with it the tape, alive. */
function resolverOf(scope: InScope): ResolvePrefix {
  return (prefix) => scope.uriOf(prefix);
}
