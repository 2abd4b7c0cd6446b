/** Reads the facets of a restriction: Part 2, section 4.3. */
import { quote } from "../../syntax/fault.ts";
import { showType } from "../any_type.ts";
import type { BoundName, CountName, Facets, SimpleType, Value, WhiteSpace } from "../components.ts";
import { checkFacet, facetApplies } from "../constraints/facets.ts";
import { FACETS } from "../documents/grammar.ts";
import { flagOf, type SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import { PatternError } from "../../datatypes/pattern/reader.ts";
import { Pattern } from "../../datatypes/pattern/pattern.ts";
import { keyOf, Mismatch } from "../simple/values.ts";
import type { Context } from "./context.ts";
import { parseInSchema } from "./value_constraints.ts";

const NO_BOUNDS = {
  minInclusive: undefined,
  minExclusive: undefined,
  maxInclusive: undefined,
  maxExclusive: undefined,
};

/** The facets of `base`, narrowed by those among the children of `restriction`. */
export function restrictFacets(context: Context, base: SimpleType, restriction: SchemaNode): Facets {
  const facets = { ...base.facets };
  const patterns: SchemaNode[] = [];
  const enumeration: SchemaNode[] = [];
  const single = new Map<string, SchemaNode>();
  for (const node of restriction.children) {
    const { kind } = node;
    if (!FACETS.includes(kind)) continue;
    if (!facetApplies(kind, base)) throw new XsdError(`xs:${kind} does not apply to ${showType(base)}`, node);
    if (single.has(kind)) throw new XsdError(`xs:${kind} is given twice`, node);
    if (kind === "pattern") patterns.push(node);
    else if (kind === "enumeration") enumeration.push(node);
    else {
      single.set(kind, node);
      setFacet(facets, base, node);
    }
  }
  for (const node of single.values()) checkFacet(node, facets, base.facets, single);
  if (patterns.length > 0) {
    facets.patterns = { pattern: compile(context, patterns), builtIn: false, inherited: facets.patterns };
  }
  if (enumeration.length > 0) facets.enumeration = enumerate(context, base, enumeration);
  return facets;
}

function textOf(facet: SchemaNode): string {
  return facet.attributes.get("value")!;
}

function setFacet(facets: Facets, base: SimpleType, node: SchemaNode): void {
  const { kind } = node;
  if (kind === "whiteSpace") facets.whiteSpace = textOf(node) as WhiteSpace;
  // A bound is parsed without the base's bounds, since it need not lie within them: a `maxExclusive` may equal the
  // base's `maxExclusive`. `checkFacet` compares the bounds afterwards.
  else if (kind in NO_BOUNDS) {
    facets[kind as BoundName] = valueOf({ ...base, facets: { ...base.facets, ...NO_BOUNDS } }, node);
  } else facets[kind as CountName] = Number(textOf(node));
  if (flagOf(node, "fixed") && !facets.fixed.includes(kind)) facets.fixed = [...facets.fixed, kind];
}

function valueOf(base: SimpleType, facet: SchemaNode): Value {
  const value = parseInSchema(base, textOf(facet), facet);
  if (!(value instanceof Mismatch)) return value;
  throw new XsdError(`Expected ${value.expected()} in xs:${facet.kind}, but found ${value.found()}`, facet);
}

function enumerate(context: Context, base: SimpleType, nodes: SchemaNode[]): Map<string, string> {
  return new Map(nodes.map((node) => {
    const value = valueOf(base, node);
    if (base.builtIn === "NOTATION") context.definitions.find("notation", node, value.text);
    return [keyOf(value), value.text];
  }));
}

function compile({ tolerance }: Context, nodes: SchemaNode[]): Pattern {
  const reasonOf = ({ index, message }: PatternError) =>
    `The pattern ${quote(textOf(nodes[index]))} is not valid: ${message}`;
  try {
    return new Pattern(
      nodes.map(textOf),
      (slip) => tolerance.excuse("invalid_schema", reasonOf(slip), nodes[slip.index]),
    );
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    throw new XsdError(reasonOf(error), nodes[error.index]);
  }
}
