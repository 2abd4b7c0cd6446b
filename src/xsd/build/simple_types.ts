/** Simple type definitions: Part 1, section 3.14. */
import { quote } from "../../syntax/fault.ts";
import { showType } from "../any_type.ts";
import type { Derivation, SimpleType, Type } from "../components.ts";
import { childOf, type SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import type { QName } from "../qnames.ts";
import { ANY_SIMPLE_TYPE, listType, unionType } from "../simple/built_in.ts";
import { wordsOf } from "../simple/values.ts";
import { type Context, derivationsOf } from "./context.ts";
import { restrictFacets } from "./facets.ts";

/** A value may be tried against every member type of a union, so this limit bounds both time and recursion depth. */
const MOST_MEMBERS = 1000;

export function buildSimpleType(context: Context, node: SchemaNode, name?: QName): SimpleType {
  const [derivation] = node.children;
  const build = derivation.kind === "restriction" ? restriction : derivation.kind === "list" ? list : union;
  return {
    ...build(context, derivation),
    name,
    final: derivationsOf(node, "final"),
    documentation: node.documentation,
  };
}

/** The type that `node` names in `attribute` or holds as a child; undefined if it does neither. */
export function simpleTypeIn(context: Context, node: SchemaNode, attribute: string): SimpleType | undefined {
  const written = node.attributes.get(attribute);
  const child = childOf(node, "simpleType");
  if (written === undefined) return child && buildSimpleType(context, child);
  if (child === undefined) return context.simpleType(node, written);
  throw new XsdError(`xs:${node.kind} cannot have both ${quote(attribute)} and an xs:simpleType`, node);
}

/** `base` with the facets that `node` holds. */
export function restrictSimpleType(context: Context, base: SimpleType, node: SchemaNode): SimpleType {
  return {
    ...base,
    name: undefined,
    documentation: undefined,
    base,
    final: [],
    facets: restrictFacets(context, base, node),
  };
}

export function checkNotFinal(base: Type, derivation: Derivation, node: SchemaNode): void {
  if (!base.final.includes(derivation)) return;
  throw new XsdError(`xs:${derivation} cannot use ${showType(base)}, which forbids that with "final"`, node);
}

function restriction(context: Context, node: SchemaNode): SimpleType {
  const base = requiredType(context, node, "base");
  if (base === ANY_SIMPLE_TYPE) throw new XsdError("xs:anySimpleType cannot be restricted: start from xs:string", node);
  checkNotFinal(base, "restriction", node);
  return restrictSimpleType(context, base, node);
}

function list(context: Context, node: SchemaNode): SimpleType {
  const item = requiredType(context, node, "itemType");
  if (item === ANY_SIMPLE_TYPE || withMembers(item).some((type) => type.item !== undefined)) {
    throw new XsdError(`The items of a list cannot be of ${showType(item)}, which allows lists itself`, node);
  }
  checkNotFinal(item, "list", node);
  return listType(item);
}

function union(context: Context, node: SchemaNode): SimpleType {
  const members = [
    ...wordsOf(node.attributes.get("memberTypes") ?? "").map((written) => context.simpleType(node, written)),
    ...node.children.map((child) => buildSimpleType(context, child)),
  ];
  if (members.length === 0) throw new XsdError(`xs:union needs "memberTypes" or an xs:simpleType`, node);
  for (const member of members) checkNotFinal(member, "union", node);
  const type = unionType(members);
  if (withMembers(type).length <= MOST_MEMBERS + 1) return type;
  throw new XsdError(`A union can have at most ${MOST_MEMBERS} member types, with those of the unions in it`, node, {
    code: "limit_exceeded",
  });
}

function withMembers(type: SimpleType): SimpleType[] {
  const types = [type];
  for (const { members = [] } of types) for (const member of members) types.push(member);
  return types;
}

function requiredType(context: Context, node: SchemaNode, attribute: string): SimpleType {
  const type = simpleTypeIn(context, node, attribute);
  if (type === undefined) throw new XsdError(`xs:${node.kind} needs ${quote(attribute)} or an xs:simpleType`, node);
  return type;
}
