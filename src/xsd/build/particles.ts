/** Particles and model groups: Part 1, sections 3.7 to 3.9. */
import type { ModelGroup, Particle } from "../components.ts";
import type { SchemaNode } from "../documents/node.ts";
import { needsXsd11, XsdError, type XsdPlace } from "../error.ts";
import { type Context, isReference } from "./context.ts";
import { declareElement } from "./elements.ts";
import { buildWildcard } from "./wildcards.ts";

/**
 * Limits for one content model. Its depth is limited because it is walked by recursion, and its size because it is
 * expanded in memory, with a copy of a named group for each reference.
 */
const DEEPEST = 500;
const LARGEST = 100_000;
const DECLARING = ["name", "type", "nillable", "default", "fixed", "form", "block"];

export function occurrencesOf({ attributes }: SchemaNode): [min: number, max: number] {
  const max = attributes.get("maxOccurs") ?? 1;
  return [Number(attributes.get("minOccurs") ?? 1), max === "unbounded" ? Infinity : Number(max)];
}

/** Undefined for a particle with `maxOccurs="0"`. */
export function buildParticle(context: Context, node: SchemaNode): Particle | undefined {
  const [min, max] = occurrencesOf(node);
  if (min > max) throw new XsdError(`minOccurs is ${min}, but must be at most maxOccurs, which is ${max}`, node);
  const term = buildTerm(context, node);
  if (term.kind === "all" && max !== 1) throw new XsdError("xs:all must have a maxOccurs of 1", node);
  return max === 0 ? undefined : { min, max, term, place: placeOf(node), documentation: node.documentation };
}

/** For an `xs:sequence`, `xs:choice` or `xs:all`. */
export function buildModelGroup(context: Context, node: SchemaNode): ModelGroup {
  const particles = node.children.map((child) => buildParticle(context, child)).filter((particle) =>
    particle !== undefined
  );
  const repeated = node.kind === "all" ? particles.find(({ max }) => max > 1) : undefined;
  if (repeated !== undefined) throw needsXsd11("An element that repeats in xs:all", repeated.place);
  // A choice whose parts all have `maxOccurs="0"` is empty, whereas nothing can match one that has no parts.
  if (node.kind === "choice" && particles.length === 0 && node.children.length > 0) {
    return modelGroup("sequence", [], node);
  }
  return modelGroup(node.kind as ModelGroup["kind"], particles, node);
}

export function modelGroup(kind: ModelGroup["kind"], particles: readonly Particle[], node: SchemaNode): ModelGroup {
  let size = 1;
  let depth = 1;
  for (const { term } of particles) {
    if (term.kind === "all") {
      throw new XsdError("xs:all must be the whole content of a type: it cannot be extended or put in a group", node);
    }
    size += "size" in term ? term.size : 1;
    if ("depth" in term) depth = Math.max(depth, term.depth + 1);
  }
  if (size <= LARGEST && depth <= DEEPEST) return { kind, particles, size, depth };
  const excess = size > LARGEST ? `has more than ${LARGEST} parts` : `is nested more than ${DEEPEST} deep`;
  throw new XsdError(`This content is too large: with its groups and base types written out, it ${excess}`, node, {
    code: "limit_exceeded",
  });
}

/** A copy, so that a component does not keep its document alive. */
export function placeOf({ location, line, column }: SchemaNode): XsdPlace {
  return { location, line, column };
}

function buildTerm(context: Context, node: SchemaNode): Particle["term"] {
  switch (node.kind) {
    case "element":
      if (isReference(node, DECLARING)) return context.get("element", node, node.attributes.get("ref")!);
      return declareElement(context, node, context.localName(node));
    case "any":
      return buildWildcard(context, node);
    case "group":
      return context.get("group", node, node.attributes.get("ref")!);
    default:
      return buildModelGroup(context, node);
  }
}
