/** The built-in simple types: Part 2, section 3. */
import type { Facets, SimpleType, Value } from "../components.ts";
import { XSD_NAMESPACE } from "../qnames.ts";
import { Pattern } from "../../datatypes/pattern/pattern.ts";
import { parseDecimal } from "../../datatypes/decimal.ts";
import { PRIMITIVES, STRING } from "./primitives.ts";

export const ANY_SIMPLE_TYPE: SimpleType = {
  kind: "simple",
  name: { namespace: XSD_NAMESPACE, local: "anySimpleType" },
  base: undefined,
  final: [],
  builtIn: "anySimpleType",
  primitive: STRING,
  item: undefined,
  members: undefined,
  facets: { whiteSpace: "preserve", fixed: [] },
};

const types = new Map([["anySimpleType", ANY_SIMPLE_TYPE]]);

export const BUILT_IN_TYPES: ReadonlyMap<string, SimpleType> = types;

export function listType(item: SimpleType): SimpleType {
  return { ...ANY_SIMPLE_TYPE, base: ANY_SIMPLE_TYPE, primitive: undefined, item, facets: collapsed() };
}

export function unionType(members: readonly SimpleType[]): SimpleType {
  return { ...ANY_SIMPLE_TYPE, base: ANY_SIMPLE_TYPE, primitive: undefined, members };
}

function collapsed(): Facets {
  return { whiteSpace: "collapse", fixed: ["whiteSpace"] };
}

function define(local: string, type: SimpleType): void {
  types.set(local, { ...type, name: { namespace: XSD_NAMESPACE, local }, builtIn: local });
}

function restrict(local: string, baseName: string, facets: Partial<Facets> = {}): void {
  const base = types.get(baseName)!;
  define(local, { ...base, base, facets: { ...base.facets, ...facets } });
}

/**
 * The pattern of a built-in type. It is stricter than that of the type's base, so the base's need not be checked too.
 */
function form(source: string): Partial<Facets> {
  return { patterns: { pattern: new Pattern([source]), builtIn: true, inherited: undefined } };
}

function between(min: bigint | undefined, max: bigint | undefined): Partial<Facets> {
  const bound = (limit: bigint | undefined): Value | undefined =>
    limit === undefined ? undefined : { type: types.get("integer")!, text: `${limit}`, data: parseDecimal(`${limit}`) };
  return { minInclusive: bound(min), maxInclusive: bound(max) };
}

for (const primitive of PRIMITIVES) {
  const facets = primitive === STRING ? ANY_SIMPLE_TYPE.facets : collapsed();
  define(primitive.name, { ...ANY_SIMPLE_TYPE, base: ANY_SIMPLE_TYPE, primitive, facets });
}

restrict("normalizedString", "string", { whiteSpace: "replace" });
restrict("token", "normalizedString", { whiteSpace: "collapse" });
restrict("language", "token", form("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"));
restrict("NMTOKEN", "token", form("\\c+"));
restrict("Name", "token", form("\\i\\c*"));
restrict("NCName", "Name", form("[\\i-[:]][\\c-[:]]*"));
for (const local of ["ID", "IDREF", "ENTITY"]) restrict(local, "NCName");
for (const [local, item] of [["NMTOKENS", "NMTOKEN"], ["IDREFS", "IDREF"], ["ENTITIES", "ENTITY"]]) {
  define(local, { ...listType(types.get(item)!), facets: { ...collapsed(), minLength: 1 } });
}

restrict("integer", "decimal", {
  ...form("[+\\-]?[0-9]+"),
  fractionDigits: 0,
  fixed: ["whiteSpace", "fractionDigits"],
});
restrict("nonPositiveInteger", "integer", between(undefined, 0n));
restrict("negativeInteger", "nonPositiveInteger", between(undefined, -1n));
restrict("nonNegativeInteger", "integer", between(0n, undefined));
restrict("positiveInteger", "nonNegativeInteger", between(1n, undefined));
let signed = "integer";
let unsigned = "nonNegativeInteger";
for (const [size, bits] of [["Long", 64n], ["Int", 32n], ["Short", 16n], ["Byte", 8n]] as const) {
  restrict(size.toLowerCase(), signed, between(-(1n << bits - 1n), (1n << bits - 1n) - 1n));
  restrict(`unsigned${size}`, unsigned, between(0n, (1n << bits) - 1n));
  signed = size.toLowerCase();
  unsigned = `unsigned${size}`;
}
