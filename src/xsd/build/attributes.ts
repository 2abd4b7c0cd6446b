/** Attribute declarations, their uses and attribute groups: Part 1, sections 3.2, 3.5 and 3.6. */
import { quote } from "../../syntax/fault.ts";
import { XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import type { AttributeDeclaration, AttributeSet, AttributeUse } from "../components.ts";
import { keepsFixedValue } from "../constraints/derivation.ts";
import { BUILT_IN_LOCATION } from "../documents/built_in.ts";
import { childOf, type SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import { listOf, type QName, showName } from "../qnames.ts";
import { ANY_SIMPLE_TYPE } from "../simple/built_in.ts";
import { intersect } from "../wildcards.ts";
import { type Context, isReference } from "./context.ts";
import { checkNotation } from "./notations.ts";
import { simpleTypeIn } from "./simple_types.ts";
import { valueConstraintOf } from "./value_constraints.ts";
import { buildWildcard, expressible } from "./wildcards.ts";

export interface OwnAttributes extends AttributeSet {
  /** The attributes with `use="prohibited"`, which a restriction does not inherit from its base. */
  readonly prohibited: readonly QName[];
}

const ATTRIBUTE_KINDS = ["attribute", "attributeGroup", "anyAttribute"];
const NO_ATTRIBUTES: OwnAttributes = { attributes: new Map(), attributeWildcard: undefined, prohibited: [] };

export function buildAttribute(context: Context, node: SchemaNode, name: QName): AttributeDeclaration {
  if (name.local === "xmlns" || (name.namespace === XSI_NAMESPACE && node.location !== BUILT_IN_LOCATION)) {
    throw new XsdError(`The attribute ${showName(name)} is reserved, and cannot be declared`, node);
  }
  const type = simpleTypeIn(context, node, "type") ?? ANY_SIMPLE_TYPE;
  checkNotation(type, node);
  return { name, type, constraint: valueConstraintOf(node, type), documentation: node.documentation };
}

/** The attributes among the children of `parent`, with those of the groups that it refers to. */
export function buildAttributeSet(context: Context, parent: SchemaNode): OwnAttributes {
  if (parent.children.every(({ kind }) => !ATTRIBUTE_KINDS.includes(kind))) return NO_ATTRIBUTES;
  const attributes = new Map<QName, AttributeUse>();
  const prohibited: QName[] = [];
  const anyAttribute = childOf(parent, "anyAttribute");
  let wildcard = anyAttribute && buildWildcard(context, anyAttribute);
  for (const node of parent.children) {
    if (node.kind === "attribute") {
      const use = buildUse(context, node);
      if (node.attributes.get("use") === "prohibited") prohibited.push(use.name);
      else addUse(attributes, use, node);
    } else if (node.kind === "attributeGroup") {
      const group = context.get("attribute group", node, node.attributes.get("ref")!);
      context.spend(group.attributes.size, node);
      for (const use of group.attributes.values()) addUse(attributes, use, node);
      const other = group.attributeWildcard;
      wildcard = wildcard && other ? expressible(intersect(wildcard, other), node) : wildcard ?? other;
    }
  }
  checkSingleId(attributes, parent);
  return { attributes, attributeWildcard: wildcard, prohibited };
}

export function addUse(attributes: Map<QName, AttributeUse>, use: AttributeUse, node: SchemaNode): void {
  if ((attributes.get(use.name) ?? use) !== use) {
    throw new XsdError(`The attribute ${showName(use.name)} is declared twice for the same element`, node);
  }
  attributes.set(use.name, use);
}

export function checkSingleId(attributes: ReadonlyMap<QName, AttributeUse>, node: SchemaNode): void {
  if (attributes.size < 2) return;
  const ids = [...attributes.values()].filter(({ type }) => type.builtIn === "ID").map(({ name }) => showName(name));
  if (ids.length > 1) throw new XsdError(`Only one attribute can be an xs:ID, but ${listOf(ids, "and")} are`, node);
}

function buildUse(context: Context, node: SchemaNode): AttributeUse {
  const use = node.attributes.get("use") ?? "optional";
  if (use !== "optional" && node.attributes.has("default")) {
    throw new XsdError(`An attribute with a default must be optional, but this one is ${use}`, node);
  }
  const refers = isReference(node, ["name", "type", "form"]);
  const declaration = refers
    ? context.get("attribute", node, node.attributes.get("ref")!)
    : buildAttribute(context, node, context.localName(node));
  const { name, type } = declaration;
  const constraint = (refers ? valueConstraintOf(node, type) : undefined) ?? declaration.constraint;
  if (!keepsFixedValue(constraint, declaration.constraint)) {
    throw new XsdError(
      `The attribute ${showName(name)} is already fixed at ${quote(declaration.constraint!.text)}`,
      node,
    );
  }
  const documentation = node.documentation ?? declaration.documentation;
  return { name, type, constraint, required: use === "required", declaration, documentation };
}
