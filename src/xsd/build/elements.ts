/** Element declarations: Part 1, section 3.3. */
import { ANY_TYPE, showType, textTypeOf } from "../any_type.ts";
import type { ElementDeclaration, Type } from "../components.ts";
import { derivesFrom, takesPlainText } from "../constraints/derivation.ts";
import { childOf, flagOf, type SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import { type QName, showName } from "../qnames.ts";
import { buildComplexType } from "./complex_types.ts";
import { type Context, derivationsOf } from "./context.ts";
import { buildIdentityConstraints } from "./identity_constraints.ts";
import { checkNotation } from "./notations.ts";
import { buildSimpleType } from "./simple_types.ts";
import { valueConstraintOf } from "./value_constraints.ts";

/** Makes a declaration without the parts that depend on its type, and queues it for `completeElement`. */
export function declareElement(context: Context, node: SchemaNode, name: QName): ElementDeclaration {
  const element: ElementDeclaration = {
    kind: "element",
    name,
    nillable: flagOf(node, "nillable") ?? false,
    abstract: flagOf(node, "abstract") ?? false,
    block: derivationsOf(node, "block"),
    final: derivationsOf(node, "final"),
    type: ANY_TYPE,
    constraint: undefined,
    identities: [],
    members: [],
    documentation: node.documentation,
  };
  context.elements.push([element, node]);
  return element;
}

/**
 * Fills in an element's type, value and identity constraints. Every named type must be built by then, and the head of
 * the element's substitution group must be complete.
 */
export function completeElement(context: Context, element: ElementDeclaration, node: SchemaNode): void {
  const group = node.attributes.get("substitutionGroup");
  const head = group === undefined ? undefined : context.get("element", node, group);
  const type = element.type = ownType(context, node) ?? head?.type ?? ANY_TYPE;
  const textType = textTypeOf(type);
  if (textType !== undefined) checkNotation(textType, node);
  element.constraint = valueConstraintOf(node, textType);
  if (element.constraint !== undefined && textType === undefined && !takesPlainText(type)) {
    throw new XsdError(
      `The element ${showName(element.name)} cannot have a value: its type does not take text alone`,
      node,
    );
  }
  if (node.children.length > 0) element.identities = buildIdentityConstraints(context, node);
  if (head !== undefined) joinGroup(element, head, node);
}

function ownType(context: Context, node: SchemaNode): Type | undefined {
  const written = node.attributes.get("type");
  const child = childOf(node, "simpleType", "complexType");
  if (child === undefined) return written === undefined ? undefined : context.get("type", node, written);
  if (written !== undefined) throw new XsdError(`xs:element cannot have both "type" and an xs:${child.kind}`, node);
  return child.kind === "simpleType" ? buildSimpleType(context, child) : buildComplexType(context, child);
}

function joinGroup(element: ElementDeclaration, head: ElementDeclaration, node: SchemaNode): void {
  if (!derivesFrom(element.type, head.type, head.final)) {
    const reason = derivesFrom(element.type, head.type, [])
      ? `that forbids the way in which its type is derived, with "final"`
      : `its type is not derived from ${showType(head.type)}`;
    throw new XsdError(
      `The element ${showName(element.name)} cannot stand for ${showName(head.name)}: ${reason}`,
      node,
    );
  }
  head.members.push(element);
}
