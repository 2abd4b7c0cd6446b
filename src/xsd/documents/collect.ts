/** Follows `include`, `import` and `redefine` to all the documents of a schema: Part 1, section 4.2. */
import { printable, quote } from "../../syntax/fault.ts";
import { UnreadSchemaError, XsdError, type XsdPlace } from "../error.ts";
import { mayBeIn, showNamespace } from "../qnames.ts";
import type { Tolerance } from "../tolerance.ts";
import { checkDocument } from "./check.ts";
import { BUILT_IN_LOCATION, BUILT_IN_SCHEMAS } from "./built_in.ts";
import { normaliseLocation, resolveLocation } from "../../reading/locations.ts";
import { copyDocument, type SchemaDocument, type SchemaFile, type SchemaNode } from "./node.ts";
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
export type Reading<Result> = Generator<string, Result, SchemaFile | undefined>;

/**
 * Gives the location to read in place of the one that a schema names, as a catalog does. An import has a `namespace`,
 * and may have no `location`.
 */
export type Locate = (location: string | undefined, namespace?: string) => string | undefined;

/**
 * If `read` gives a document for every location, includes may never end: `a.xsd` includes `b/a.xsd`, which includes
 * `b/b/a.xsd`, and so on. These limits stop that.
 */
const MOST_DOCUMENTS = 20_000;
const LONGEST_LOCATION = 4096;

export class Collector {
  readonly #documents: SchemaDocument[] = [];
  readonly #missing = new Map<string, Set<string>>();
  readonly #parsed = new Map<string, SchemaFile | undefined>();
  /** For each parsed document, its version for each namespace. Only one with no target namespace can have several. */
  readonly #adopted = new Map<SchemaDocument, Map<string, SchemaDocument>>();
  readonly #namespaces = new Set<string>();
  readonly #wsdls = new Set<SchemaFile>();
  readonly #tolerance: Tolerance;
  readonly #locate: Locate;

  constructor(tolerance: Tolerance, locate: Locate = (location) => location) {
    this.#tolerance = tolerance;
    this.#locate = locate;
  }

  *collect(locations: readonly string[]): Reading<Collection> {
    for (const location of locations) {
      const file = yield* this.#read(this.#locate(location)!, false);
      if (file === undefined) {
        throw new XsdError("The schema could not be read", { location, line: 1, column: 1 }, { code: "unread_schema" });
      }
      for (const document of file.schemas) document.isGiven = true;
      yield* this.#adoptAll(file);
    }
    if (this.#documents.length === 0) {
      const unread = [...this.#missing.values()].flatMap((locations) => [...locations]);
      const place = { location: locations[0], line: 1, column: 1 };
      if (unread.length === 0) throw new XsdError("The WSDL has no schema in its types", place);
      throw new UnreadSchemaError(`The WSDL has no schema of its own${mayBeIn(unread)}`, place, unread);
    }
    // The list grows while it is walked.
    for (const document of this.#documents) {
      for (const node of document.root.children) {
        if (node.kind === "import") yield* this.#import(node);
        else if (node.kind === "include" || node.kind === "redefine") yield* this.#include(node);
      }
    }
    for (const schema of BUILT_IN_SCHEMAS) {
      const [parsed] = parseDocumentSync(schema, BUILT_IN_LOCATION).schemas;
      this.#adopt(parsed, targetOf(parsed), true);
    }
    return { documents: this.#documents, missing: this.#missing };
  }

  /** Takes the schema of a file or, from a WSDL, all of its schemas and those of the files that it names. */
  *#adoptAll(first: SchemaFile): Reading<void> {
    const files = [first];
    for (const file of files) {
      const { schemas, links } = file;
      if (links !== undefined && this.#wsdls.size === this.#wsdls.add(file).size) continue;
      // The WSDLs of one service often repeat a schema.
      const mayRepeat = links !== undefined || file !== first;
      const spare = schemas.map((schema) => mayRepeat && this.#namespaces.has(targetOf(schema)));
      schemas.forEach((schema, index) => this.#adopt(schema, targetOf(schema), spare[index]));
      for (const { written, namespace, place } of links ?? []) {
        const linked = yield* this.#follow(this.#locate(resolveLocation(written, place.location))!, place, namespace);
        if (linked !== undefined) files.push(linked);
      }
    }
  }

  *#include(node: SchemaNode): Reading<void> {
    const { namespace, spare, includes } = node.document;
    const file = yield* this.#follow(this.#locate(locationIn(node))!, node, namespace, spare);
    if (file?.links !== undefined) throw new XsdError(`xs:${node.kind} cannot name a WSDL: use xs:import`, node);
    const parsed = file?.schemas[0];
    if (parsed === undefined) {
      if (node.children.length === 0) return;
      const location = locationIn(node);
      throw new UnreadSchemaError(`The schema to redefine, "${printable(location)}", could not be read`, node, [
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
    // In a WSDL, a location such as `#types` names another schema of the same file.
    const isElsewhere = node.attributes.get("schemaLocation")?.startsWith("#") === false;
    const spare = this.#namespaces.has(namespace);
    const location = this.#locate(
      isElsewhere ? locationIn(node) : undefined,
      spare && !isElsewhere ? undefined : namespace,
    );
    const file = location === undefined ? undefined : yield* this.#follow(location, node, namespace, spare);
    if (file === undefined) return;
    if (file.links !== undefined) return yield* this.#adoptAll(file);
    const [parsed] = file.schemas;
    if (targetOf(parsed) !== namespace) throw wrongTarget(node, parsed, namespace);
    this.#adopt(parsed, namespace, spare);
  }

  *#follow(location: string, node: XsdPlace, namespace: string, spare = false): Reading<SchemaFile | undefined> {
    if (
      this.#parsed.size > MOST_DOCUMENTS ||
      (location.length > LONGEST_LOCATION && node.location.length > LONGEST_LOCATION)
    ) {
      throw new XsdError("The schema seems to have no end: its documents keep leading to new locations", node, {
        code: "limit_exceeded",
      });
    }
    const isNew = !this.#parsed.has(normaliseLocation(location));
    const file = yield* this.#read(location, spare);
    if (file !== undefined) return file;
    this.#missing.set(namespace, (this.#missing.get(namespace) ?? new Set()).add(location));
    const message = `The schema "${printable(location)}" was not read, so nothing is checked against it`;
    if (isNew) this.#tolerance.warn("unread_schema", message, node, { unread: location });
    return undefined;
  }

  *#read(location: string, spare: boolean): Reading<SchemaFile | undefined> {
    const key = normaliseLocation(location);
    if (this.#parsed.has(key)) return this.#parsed.get(key);
    const file = yield location;
    this.#parsed.set(key, file);
    for (const schema of file?.schemas ?? []) {
      this.#tolerance.withoutFaultsOf(spare ? [schema] : [], () => checkDocument(schema.root));
    }
    // The schemas of a WSDL often use each other without an import.
    const namespaces = file?.links && new Set(file.schemas.map(targetOf));
    if (namespaces) { for (const schema of file.schemas) schema.imports = namespaces; }
    return file;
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
  const actual = `"${printable(found.root.location)}" is for ${showNamespace(targetOf(found))}`;
  return new XsdError(`Expected a schema for ${showNamespace(namespace)} to ${node.kind}, but ${actual}`, node);
}
