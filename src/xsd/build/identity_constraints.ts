/** `xs:unique`, `xs:key` and `xs:keyref`: Part 1, section 3.11. */
import type { IdentityConstraint } from "../components.ts";
import type { SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import { parseSelection } from "../identity/selection.ts";
import { counted, showName } from "../qnames.ts";
import type { Context } from "./context.ts";

/** Builds the identity constraints among the children of an `xs:element`. */
export function buildIdentityConstraints(context: Context, element: SchemaNode): IdentityConstraint[] {
  const { definitions } = context;
  return element.children.filter(({ kind }) => !kind.endsWith("Type")).map((node) => {
    const [selector, ...fields] = node.children.map((child) => parseSelection(child, definitions.names));
    const kind = node.kind as IdentityConstraint["kind"];
    const constraint = { kind, name: definitions.nameOf(node), selector, fields, key: undefined };
    definitions.define(node);
    context.built.set(node, constraint);
    if (kind === "keyref") context.keyrefs.push([constraint, node]);
    return constraint;
  });
}

/** Links a keyref to its key. Every element must be complete by then, since any of them may define the key. */
export function linkKeyref(context: Context, keyref: IdentityConstraint, node: SchemaNode): void {
  const key = keyref.key = context.get("key", node, node.attributes.get("refer")!);
  key.referredTo = true;
  if (key.kind === "keyref") {
    throw new XsdError(
      `xs:keyref must refer to an xs:key or xs:unique, but ${showName(key.name)} is an xs:keyref`,
      node,
    );
  }
  if (key.fields.length !== keyref.fields.length) {
    throw new XsdError(
      `xs:keyref must have ${counted(key.fields.length, "field")}, as ${showName(key.name)} has`,
      node,
    );
  }
}
