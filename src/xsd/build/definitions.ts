/** The top-level definitions of all documents, and what a name in one of them refers to: Part 1, section 3.15.3. */
import { quote } from "../../syntax/fault.ts";
import { XML_NAMESPACE } from "../../syntax/namespaces.ts";
import { builtInType } from "../any_type.ts";
import type { Collection } from "../documents/collect.ts";
import type { SchemaNode } from "../documents/node.ts";
import { NEWER_TYPES } from "../documents/versions.ts";
import { needsXsd11, UnreadSchemaError, XsdError } from "../error.ts";
import { mayBeIn, type QName, SchemaNames, showName, showNamespace, XSD_NAMESPACE } from "../qnames.ts";
import { BUILT_IN_TYPES } from "../simple/built_in.ts";

/** A symbol space: a type and an element, for example, may have the same name. Error messages use these words. */
export type Space = "type" | "element" | "attribute" | "group" | "attribute group" | "notation" | "key";

const SPACES: Readonly<Record<string, Space>> = {
  simpleType: "type",
  complexType: "type",
  element: "element",
  attribute: "attribute",
  group: "group",
  attributeGroup: "attribute group",
  notation: "notation",
};

export function spaceOf(definition: SchemaNode): Space {
  return SPACES[definition.kind] ?? "key";
}

function isBuiltInType({ namespace, local }: QName): boolean {
  return namespace === XSD_NAMESPACE && builtInType(local) !== undefined;
}

export class Definitions {
  readonly names: SchemaNames = new SchemaNames();
  /** Every top-level definition, including the originals that an `xs:redefine` has replaced. */
  readonly all: SchemaNode[] = [];
  /**
   * In an `xs:redefine`, a definition may use its own name to mean the original. Maps that reference to the original.
   */
  readonly selfReferences: Map<SchemaNode, SchemaNode> = new Map();
  readonly #spaces = new Map<Space, Map<QName, SchemaNode>>();
  readonly #missing: Collection["missing"];

  constructor({ documents, missing }: Collection) {
    this.#missing = missing;
    for (const { root } of [...documents].sort((a, b) => Number(a.spare) - Number(b.spare))) {
      for (const node of root.children) if (node.kind in SPACES && this.define(node)) this.all.push(node);
    }
  }

  in(space: Space): Map<QName, SchemaNode> {
    let definitions = this.#spaces.get(space);
    if (definitions === undefined) this.#spaces.set(space, definitions = new Map());
    return definitions;
  }

  nameOf(definition: SchemaNode): QName {
    return this.names.add(definition.document.namespace, definition.attributes.get("name")!);
  }

  /**
   * Registers a definition. Gives false if it is ignored, because a built-in type or an earlier definition prevails.
   */
  define(node: SchemaNode): boolean {
    const space = spaceOf(node);
    const name = this.nameOf(node);
    if (space === "type" && isBuiltInType(name)) return false;
    const earlier = this.in(space).get(name);
    if (earlier === undefined) this.in(space).set(name, node);
    else if (!node.document.spare || earlier.document === node.document) {
      const place = `line ${earlier.line}${earlier.location === node.location ? "" : ` of ${earlier.location}`}`;
      throw new XsdError(`The ${space} ${showName(name)} is already defined, on ${place}`, node);
    }
    return earlier === undefined;
  }

  /** The name that `written` stands for in an attribute of `node`. */
  resolveName(node: SchemaNode, written: string): QName {
    const colon = written.indexOf(":");
    const namespace = colon < 0 ? node.resolve("") ?? "" : node.resolve(written.slice(0, colon));
    if (namespace === undefined) throw new XsdError(`The prefix of ${quote(written)} is not declared`, node);
    const { document } = node;
    return this.names.add(
      namespace === "" && document.chameleon ? document.namespace : namespace,
      written.slice(colon + 1),
    );
  }

  /** The definition that `node` refers to. Undefined for a built-in type. */
  find(space: Space, node: SchemaNode, written: string): SchemaNode | undefined {
    const name = this.resolveName(node, written);
    if (space === "type" && isBuiltInType(name)) return undefined;
    const { namespace } = name;
    const { document } = node;
    const visible = namespace === document.namespace || document.imports.has(namespace) || namespace === XML_NAMESPACE;
    const definition = this.selfReferences.get(node) ?? this.in(space).get(name);
    if (definition !== undefined && visible) return definition;
    if (namespace === XSD_NAMESPACE && space === "type" && NEWER_TYPES.includes(name.local)) {
      throw needsXsd11(`The type ${quote(written)}`, node);
    }
    const subject = `The ${space} ${quote(written)}`;
    if (definition === undefined) {
      const unread = this.#missing.get(namespace);
      if (unread) throw new UnreadSchemaError(`${subject} is not defined${mayBeIn(unread)}`, node, unread);
      throw new XsdError(`${subject} is not defined${this.#whyUndefined(space, name)}`, node, {
        code: "undefined_name",
      });
    }
    throw new XsdError(`${subject} is in ${showNamespace(namespace)}, for which this document has no xs:import`, node, {
      code: "undefined_name",
    });
  }

  #whyUndefined(space: Space, { namespace, local }: QName): string {
    const namesake = space === "type" && BUILT_IN_TYPES.has(local)
      ? XSD_NAMESPACE
      : [...this.in(space).keys()].find((name) => name.local === local)?.namespace;
    const hint = namesake === undefined ? "" : `; there is one in ${showNamespace(namesake)}, so check its prefix`;
    return ` in ${showNamespace(namespace)}${hint}`;
  }
}
