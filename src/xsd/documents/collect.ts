/** Follows `include`, `import` and `redefine` to all the documents of a schema: Part 1, section 4.2. */
import { quote } from "../../syntax/fault.ts";
import { UnreadSchemaError, XsdError } from "../error.ts";
import { showNamespace } from "../qnames.ts";
import { BUILT_IN_LOCATION, BUILT_IN_SCHEMAS } from "./built_in.ts";
import { normaliseLocation, resolveLocation } from "./locations.ts";
import { copyDocument, type SchemaDocument, type SchemaNode } from "./node.ts";
import { parseDocumentSync } from "./parse.ts";

export interface Collection {
  readonly documents: SchemaDocument[];
  /** By namespace, the locations that could not be read. */
  readonly missing: Map<string, Set<string>>;
}

/**
 * A generator that yields each location that it needs, and is resumed with the document there. So the synchronous and
 * the asynchronous loader can drive the same code.
 */
export type Reading<Result> = Generator<string, Result, SchemaDocument | undefined>;

/**
 * If `read` gives a document for every location, includes may never end: `a.xsd` includes `b/a.xsd`, which includes
 * `b/b/a.xsd`, and so on. These limits stop that.
 */
const MOST_DOCUMENTS = 20_000;
const LONGEST_LOCATION = 4096;

export function collectDocuments(locations: readonly string[]): Reading<Collection> {
  return new Collector().collect(locations);
}

class Collector {
  readonly #documents: SchemaDocument[] = [];
  readonly #missing = new Map<string, Set<string>>();
  readonly #parsed = new Map<string, SchemaDocument | undefined>();
  /** For each parsed document, its version for each namespace. Only one with no target namespace can have several. */
  readonly #adopted = new Map<SchemaDocument, Map<string, SchemaDocument>>();
  readonly #namespaces = new Set<string>();

  *collect(locations: readonly string[]): Reading<Collection> {
    for (const location of locations) {
      const parsed = yield* this.#read(location);
      if (parsed === undefined) {
        throw new XsdError("The schema could not be read", { location, line: 1, column: 1 }, { code: "unread_schema" });
      }
      this.#adopt(parsed, targetOf(parsed), false);
    }
    // The list grows while it is walked.
    for (const document of this.#documents) {
      for (const node of document.root.children) {
        if (node.kind === "import") yield* this.#import(node);
        else if (node.kind === "include" || node.kind === "redefine") yield* this.#include(node);
      }
    }
    for (const schema of BUILT_IN_SCHEMAS) {
      const parsed = parseDocumentSync(schema, BUILT_IN_LOCATION);
      this.#adopt(parsed, targetOf(parsed), true);
    }
    return { documents: this.#documents, missing: this.#missing };
  }

  *#include(node: SchemaNode): Reading<void> {
    const { namespace, spare, includes } = node.document;
    const parsed = yield* this.#follow(node, namespace);
    if (parsed === undefined) {
      if (node.children.length === 0) return;
      const location = locationIn(node);
      throw new UnreadSchemaError(`The schema to redefine, ${JSON.stringify(location)}, could not be read`, node, [
        location,
      ]);
    }
    if (targetOf(parsed) !== "" && targetOf(parsed) !== namespace) throw wrongTarget(node, parsed, namespace);
    includes.set(node, this.#adopt(parsed, namespace, spare));
  }

  *#import(node: SchemaNode): Reading<void> {
    const namespace = namespaceIn(node, "namespace");
    if (namespace === targetOf(node.document)) {
      throw new XsdError(`A schema for ${showNamespace(namespace)} cannot import the same: use xs:include`, node);
    }
    node.document.imports.add(namespace);
    const parsed = node.attributes.has("schemaLocation") ? yield* this.#follow(node, namespace) : undefined;
    if (parsed === undefined) return;
    if (targetOf(parsed) !== namespace) throw wrongTarget(node, parsed, namespace);
    this.#adopt(parsed, namespace, this.#namespaces.has(namespace));
  }

  *#follow(node: SchemaNode, namespace: string): Reading<SchemaDocument | undefined> {
    const location = locationIn(node);
    if (
      this.#parsed.size > MOST_DOCUMENTS ||
      (location.length > LONGEST_LOCATION && node.location.length > LONGEST_LOCATION)
    ) {
      throw new XsdError(`The schema seems to have no end: xs:${node.kind} keeps leading to new locations`, node, {
        code: "limit_exceeded",
      });
    }
    const parsed = yield* this.#read(location);
    if (parsed === undefined) this.#missing.set(namespace, (this.#missing.get(namespace) ?? new Set()).add(location));
    return parsed;
  }

  *#read(location: string): Reading<SchemaDocument | undefined> {
    const key = normaliseLocation(location);
    if (!this.#parsed.has(key)) this.#parsed.set(key, yield location);
    return this.#parsed.get(key);
  }

  #adopt(parsed: SchemaDocument, namespace: string, spare: boolean): SchemaDocument {
    const versions = this.#adopted.get(parsed) ?? new Map<string, SchemaDocument>();
    const known = versions.get(namespace);
    if (known !== undefined) return known;
    const document = versions.size === 0 ? parsed : copyDocument(parsed);
    document.namespace = namespace;
    document.chameleon = namespace !== targetOf(parsed);
    document.spare = spare;
    this.#adopted.set(parsed, versions.set(namespace, document));
    this.#namespaces.add(namespace);
    this.#documents.push(document);
    return document;
  }
}

function locationIn(node: SchemaNode): string {
  return resolveLocation(node.attributes.get("schemaLocation")!, node.location);
}

function targetOf({ root }: SchemaDocument): string {
  return namespaceIn(root, "targetNamespace");
}

function namespaceIn(node: SchemaNode, attribute: string): string {
  const namespace = node.attributes.get(attribute);
  if (namespace === "") throw new XsdError(`${quote(attribute)} cannot be empty: for no namespace, leave it out`, node);
  return namespace ?? "";
}

function wrongTarget(node: SchemaNode, found: SchemaDocument, namespace: string): XsdError {
  const actual = `${JSON.stringify(locationIn(node))} is for ${showNamespace(targetOf(found))}`;
  return new XsdError(`Expected a schema for ${showNamespace(namespace)} to ${node.kind}, but ${actual}`, node);
}
