/** Which facets a type can have, and how they must agree with each other and with its base's: Part 2, section 4.3. */
import type { BoundName, CountName, Facets, SimpleType, Value } from "../components.ts";
import type { SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";
import { compareValues } from "../simple/values.ts";

type FacetName = BoundName | CountName | "whiteSpace";
type Relation = "<" | "<=" | "=" | ">=" | ">";
type Relations = Partial<Record<FacetName, Relation>>;

/** How a facet must compare with those of the base type. */
const TO_BASE: Record<FacetName, Relations> = {
  length: { length: "=" },
  minLength: { minLength: ">=" },
  maxLength: { maxLength: "<=" },
  totalDigits: { totalDigits: "<=" },
  fractionDigits: { fractionDigits: "<=" },
  whiteSpace: { whiteSpace: ">=" },
  minInclusive: { minInclusive: ">=", minExclusive: ">" },
  minExclusive: { minInclusive: ">=", minExclusive: ">=", maxExclusive: "<" },
  maxInclusive: { maxInclusive: "<=", maxExclusive: "<" },
  maxExclusive: { maxInclusive: "<=", maxExclusive: "<=", minExclusive: ">" },
};

/** How a facet must compare with the other facets of the same type, inherited or not. */
const TO_OTHERS: Record<FacetName, Relations> = {
  length: { minLength: ">=", maxLength: "<=" },
  minLength: { length: "<=", maxLength: "<=" },
  maxLength: { length: ">=", minLength: ">=" },
  totalDigits: { fractionDigits: ">=" },
  fractionDigits: { totalDigits: "<=" },
  whiteSpace: {},
  minInclusive: { maxInclusive: "<=", maxExclusive: "<" },
  minExclusive: { maxInclusive: "<", maxExclusive: "<=" },
  maxInclusive: { minInclusive: ">=", minExclusive: ">" },
  maxExclusive: { minInclusive: ">", minExclusive: ">=" },
};

/** The facet that cannot be given in the same restriction. */
const RIVALS: Partial<Record<FacetName, FacetName>> = { minInclusive: "minExclusive", maxInclusive: "maxExclusive" };

/** `order` is NaN for two values that have no order. Such values break only the relation `=`. */
const RELATIONS: Record<Relation, { words: string; isBroken(order: number): boolean }> = {
  "<": { words: "less than", isBroken: (order) => order >= 0 },
  "<=": { words: "at most", isBroken: (order) => order > 0 },
  "=": { words: "the same as", isBroken: (order) => order !== 0 },
  ">=": { words: "at least", isBroken: (order) => order < 0 },
  ">": { words: "greater than", isBroken: (order) => order <= 0 },
};

const WHITE_SPACE_ORDER = ["preserve", "replace", "collapse"];

/** Whether a facet may be used on a type: section 4.1.5. */
export function facetApplies(facet: string, { primitive, members, builtIn, item }: SimpleType): boolean {
  if (members !== undefined) return facet === "pattern" || facet === "enumeration";
  if (builtIn === "anySimpleType" && item === undefined) return false;
  if (facet === "pattern" || facet === "whiteSpace") return true;
  if (facet === "enumeration") return primitive?.name !== "boolean";
  if (/length$/i.test(facet)) return primitive === undefined || primitive.length !== undefined;
  return facet.endsWith("Digits") ? primitive?.name === "decimal" : primitive?.compare !== undefined;
}

/**
 * Checks the facet `node` of a restriction. `given` holds the facets that the restriction itself writes, and `facets`
 * holds those merged with the facets of the base.
 */
export function checkFacet(node: SchemaNode, facets: Facets, base: Facets, given: ReadonlyMap<string, unknown>): void {
  const name = node.kind as FacetName;
  const rival = RIVALS[name];
  if (rival !== undefined && given.has(rival)) {
    throw new XsdError(`xs:${name} and xs:${rival} cannot both be given`, node);
  }
  if (base.fixed.includes(name)) checkRelations(node, facets, { [name]: "=" }, base, "the base type's fixed ");
  checkRelations(node, facets, TO_BASE[name], base, "the base type's ");
  checkRelations(node, facets, TO_OTHERS[name], facets, "");
  if (facets.length !== undefined && name.endsWith("Length") && facets[name] !== base[name]) {
    throw new XsdError(`xs:${name} cannot be given for a type that has xs:length`, node);
  }
}

function checkRelations(node: SchemaNode, facets: Facets, relations: Relations, others: Facets, whose: string): void {
  const value = facets[node.kind as FacetName]!;
  for (const [name, relation] of Object.entries(relations)) {
    const other = others[name as FacetName];
    if (other === undefined || !RELATIONS[relation].isBroken(compareFacets(value, other))) continue;
    const limit = `${RELATIONS[relation].words} ${whose}xs:${name}, which is ${show(other)}`;
    throw new XsdError(`xs:${node.kind} is ${show(value)}, but must be ${limit}`, node);
  }
}

function compareFacets<T extends Value | number | string>(a: T, b: T): number {
  if (typeof a === "object") return compareValues(a, b as Value);
  if (typeof a === "number") return a === b ? 0 : a - (b as number);
  return WHITE_SPACE_ORDER.indexOf(a) - WHITE_SPACE_ORDER.indexOf(b as string);
}

function show(value: Value | number | string): string {
  return typeof value === "object" ? value.text : String(value);
}
