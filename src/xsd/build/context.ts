/** What the builders of components share. */
import { quote } from "../../syntax/fault.ts";
import { builtInType } from "../any_type.ts";
import type {
  AttributeDeclaration,
  AttributeSet,
  ComplexType,
  Derivation,
  Derivations,
  ElementDeclaration,
  IdentityConstraint,
  ModelGroup,
  SimpleType,
  Type,
} from "../components.ts";
import type { SchemaNode } from "../documents/node.ts";
import { XsdError, type XsdPlace } from "../error.ts";
import type { QName } from "../qnames.ts";
import { wordsOf } from "../simple/values.ts";
import type { Tolerance } from "../tolerance.ts";
import type { Definitions, Space } from "./definitions.ts";

interface Components {
  "type": Type;
  "element": ElementDeclaration;
  "attribute": AttributeDeclaration;
  "group": ModelGroup;
  "attribute group": AttributeSet;
  "notation": undefined;
  "key": IdentityConstraint;
}

/**
 * A short schema can grow enormously once its groups and base types are expanded. `spend` counts the elements and
 * attributes of the expanded schema against this limit.
 */
const MOST_PARTS = 4_000_000;

export class Context {
  readonly definitions: Definitions;
  readonly tolerance: Tolerance;
  /** The component of each definition that has been built. */
  readonly built: Map<SchemaNode, Components[Space]> = new Map();
  /** Every element declaration, global or local, in an order in which they can be filled in. */
  readonly elements: [ElementDeclaration, SchemaNode][] = [];
  readonly complexTypes: [ComplexType, SchemaNode][] = [];
  readonly keyrefs: [IdentityConstraint, SchemaNode][] = [];
  #parts = 0;

  constructor(definitions: Definitions, tolerance: Tolerance) {
    this.tolerance = tolerance;
    this.definitions = definitions;
  }

  /** The component that `written`, in an attribute of `node`, refers to. */
  get<S extends Space>(space: S, node: SchemaNode, written: string): Components[S] {
    const definition = this.definitions.find(space, node, written);
    const component = definition ? this.built.get(definition) : builtInType(written.slice(written.indexOf(":") + 1));
    return component as Components[S];
  }

  allIn<S extends Space>(space: S): Map<QName, Components[S]> {
    const components = new Map<QName, Components[S]>();
    this.definitions.in(space).forEach((node, name) => components.set(name, this.built.get(node) as Components[S]));
    return components;
  }

  simpleType(node: SchemaNode, written: string): SimpleType {
    const type = this.get("type", node, written);
    if (type.kind === "simple") return type;
    throw new XsdError(`Expected a simple type in xs:${node.kind}, but ${quote(written)} is a complex type`, node);
  }

  /** The name of a local element or attribute, which is in the target namespace only if its form says so. */
  localName(node: SchemaNode): QName {
    const { root, namespace } = node.document;
    const form = node.attributes.get("form") ?? root.attributes.get(`${node.kind}FormDefault`);
    return this.definitions.names.add(form === "qualified" ? namespace : "", node.attributes.get("name")!);
  }

  spend(parts: number, place: XsdPlace): void {
    if ((this.#parts += parts) <= MOST_PARTS) return;
    const size = `more than ${MOST_PARTS} elements and attributes`;
    throw new XsdError(`The schema is too large: with its groups and base types written out, it has ${size}`, place, {
      code: "limit_exceeded",
    });
  }
}

const ALL_DERIVATIONS: Derivations = ["extension", "restriction", "substitution", "list", "union"];
const NO_DERIVATIONS: Derivations = [];

/** The attribute `block` or `final`, or else the document's default for it. */
export function derivationsOf(node: SchemaNode, attribute: "block" | "final"): Derivations {
  const written = node.attributes.get(attribute) ??
    node.document.root.attributes.get(attribute === "block" ? "blockDefault" : "finalDefault");
  return written === undefined
    ? NO_DERIVATIONS
    : written === "#all"
    ? ALL_DERIVATIONS
    : wordsOf(written) as Derivation[];
}

/** For an element that is either a declaration or a reference to one: whether it is a reference. */
export function isReference(node: SchemaNode, declaringAttributes: readonly string[]): boolean {
  const { attributes, children, kind } = node;
  if (!attributes.has("ref")) {
    if (attributes.has("name")) return false;
    throw new XsdError(`xs:${kind} needs the attribute "name" or "ref"`, node);
  }
  const extra = declaringAttributes.find((attribute) => attributes.has(attribute));
  if (extra === undefined && children.length === 0) return true;
  const what = extra === undefined ? `hold xs:${children[0].kind}` : `have the attribute ${quote(extra)}`;
  throw new XsdError(`An xs:${kind} with "ref" cannot ${what}: that belongs on the declaration`, node);
}
