/** Complex type definitions: Part 1, section 3.4.2, and what section 3.4.6 asks of an extension. */
import { ANY_TYPE, showType, textTypeOf } from "../any_type.ts";
import type { AttributeSet, AttributeUse, ComplexType, Particle, Type } from "../components.ts";
import { derivesFrom, takesPlainText } from "../constraints/derivation.ts";
import { childOf, flagOf, type SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import type { QName } from "../qnames.ts";
import { unite } from "../wildcards.ts";
import { addUse, buildAttributeSet, checkSingleId } from "./attributes.ts";
import { type Context, derivationsOf } from "./context.ts";
import { buildParticle, modelGroup, placeOf } from "./particles.ts";
import { buildSimpleType, checkNotFinal, restrictSimpleType } from "./simple_types.ts";
import { expressible } from "./wildcards.ts";

type Content = Pick<ComplexType, "simple" | "particle" | "mixed">;

export function buildComplexType(context: Context, node: SchemaNode, name?: QName): ComplexType {
  const wrapper = childOf(node, "simpleContent", "complexContent");
  if (wrapper !== undefined && node.children.length > 1) {
    const stray = node.children[1];
    throw new XsdError(
      `xs:${stray.kind} cannot follow xs:${wrapper.kind}: put it in the xs:${wrapper.children[0].kind}`,
      stray,
    );
  }
  // A type that names no base is a restriction of anyType, written in short.
  const body = wrapper?.children[0] ?? node;
  const base = wrapper === undefined ? ANY_TYPE : context.get("type", body, body.attributes.get("base")!);
  const derivation = body.kind === "extension" ? "extension" : "restriction";
  checkNotFinal(base, derivation, body);
  const { simple, particle, mixed } = wrapper?.kind === "simpleContent"
    ? simpleContent(context, base, body)
    : complexContent(context, base, body, flagOf(wrapper ?? node, "mixed") ?? flagOf(node, "mixed") ?? false);
  const { attributes, attributeWildcard } = attributesOf(context, base, body);
  const type: ComplexType = {
    kind: "complex",
    name,
    base,
    derivation,
    abstract: flagOf(node, "abstract") ?? false,
    final: derivationsOf(node, "final"),
    block: derivationsOf(node, "block"),
    attributes,
    attributeWildcard,
    simple,
    particle,
    mixed,
    documentation: node.documentation,
  };
  context.complexTypes.push([type, body]);
  return type;
}

function simpleContent(context: Context, base: Type, body: SchemaNode): Content {
  if (body.kind === "restriction" && base.kind === "simple") {
    throw new XsdError(`A complex type cannot restrict ${showType(base)}, which is simple: use xs:extension`, body);
  }
  const inherited = textTypeOf(base);
  const child = childOf(body, "simpleType");
  const own = child && buildSimpleType(context, child);
  if (inherited === undefined && (own === undefined || !takesPlainText(base))) {
    throw new XsdError(`xs:simpleContent needs a base that holds text alone, which ${showType(base)} does not`, body);
  }
  if (own !== undefined && inherited !== undefined && !derivesFrom(own, inherited, [])) {
    throw new XsdError(`This xs:simpleType must be derived from the type of the text in ${showType(base)}`, child!);
  }
  const simple = body.kind === "extension" ? inherited : restrictSimpleType(context, own ?? inherited!, body);
  return { simple, particle: undefined, mixed: false };
}

function complexContent(context: Context, base: Type, body: SchemaNode, mixed: boolean): Content {
  if (base.kind === "simple") {
    throw new XsdError(
      `xs:complexContent cannot build on ${showType(base)}, which is simple: use xs:simpleContent`,
      body,
    );
  }
  const own = ownParticle(context, body);
  if (body.kind === "extension" && own === undefined && (!mixed || base.mixed)) return base;
  if (body.kind !== "extension" || (base.particle === undefined && base.simple === undefined)) {
    return { simple: undefined, particle: own ?? (mixed ? sequenceOf([], body) : undefined), mixed };
  }
  if (base.particle === undefined) {
    throw new XsdError(`Elements cannot be added to ${showType(base)}, which holds text alone`, body);
  }
  if (base.mixed !== mixed) {
    throw new XsdError(`An extension of ${showType(base)} must ${mixed ? "not " : ""}be mixed, like its base`, body);
  }
  return { simple: undefined, particle: sequenceOf([base.particle, own!], body), mixed };
}

/**
 * The content model that the type itself writes; undefined if it has none, or an empty one such as `<xs:sequence/>`.
 */
function ownParticle(context: Context, body: SchemaNode): Particle | undefined {
  const node = childOf(body, "group", "all", "choice", "sequence");
  const particle = node && buildParticle(context, node);
  if (particle === undefined || node!.kind === "group" || node!.children.length > 0) return particle;
  return node!.kind === "choice" && particle.min > 0 ? particle : undefined;
}

function sequenceOf(particles: Particle[], node: SchemaNode): Particle {
  return { min: 1, max: 1, term: modelGroup("sequence", particles, node), place: placeOf(node) };
}

function attributesOf(context: Context, base: Type, body: SchemaNode): AttributeSet {
  const own = buildAttributeSet(context, body);
  if (base.kind === "simple") return own;
  const extending = body.kind === "extension";
  let attributes = base.attributes.size === 0 ? own.attributes : base.attributes;
  if (base.attributes.size > 0 && own.attributes.size + own.prohibited.length > 0) {
    context.spend(base.attributes.size, body);
    const merged = attributes = new Map<QName, AttributeUse>(base.attributes);
    if (!extending) {
      for (const name of [...own.prohibited, ...own.attributes.keys()]) merged.delete(name);
    }
    for (const use of own.attributes.values()) addUse(merged, use, body);
    checkSingleId(merged, body);
  }
  const wildcard = own.attributeWildcard;
  const inherited = extending ? base.attributeWildcard : undefined;
  const attributeWildcard = wildcard && inherited
    ? expressible(unite(wildcard, inherited), body)
    : wildcard ?? inherited;
  return { attributes, attributeWildcard };
}
