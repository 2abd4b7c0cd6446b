/** What a simple type asks for, in words that need no knowledge of XML Schema. Each follows the word "expected". */
import { quote } from "../../syntax/fault.ts";
import type { BoundName, SimpleType, Value } from "../components.ts";
import { counted, listOf } from "../qnames.ts";
import type { Pattern } from "../../datatypes/pattern/pattern.ts";

const NAME = "a name with no spaces or colons that starts with a letter or an underscore";
const QNAME = "a name such as item or p:item, whose prefix is declared";
const FLOAT = "a number such as 12.5 or 1.25E1";

const FORMS: Record<string, string> = {
  boolean: "true, false, 1 or 0",
  decimal: "a decimal number such as 12.5",
  float: FLOAT,
  double: FLOAT,
  duration: "a duration such as P1Y2M3D or PT4H30M",
  dateTime: "a date and time such as 2024-12-31T23:59:00",
  time: "a time such as 23:59:00",
  date: "a date such as 2024-12-31",
  gYearMonth: "a year and month such as 2024-12",
  gYear: "a year such as 2024",
  gMonthDay: "a month and day such as --12-31",
  gDay: "a day of the month such as ---31",
  gMonth: "a month such as --12",
  hexBinary: "pairs of hexadecimal digits",
  base64Binary: "data in Base64",
  anyURI: "a URI",
  QName: QNAME,
  NOTATION: QNAME,
  language: "a language code such as en or en-GB",
  NMTOKEN: `one word of letters, digits, ".", "-", "_" and ":"`,
  Name: "a name with no spaces that starts with a letter or an underscore",
  NCName: NAME,
  ID: NAME,
  IDREF: NAME,
  ENTITY: NAME,
};

const BOUNDS: Record<BoundName, [ofNumber: string, ofMoment: string]> = {
  minInclusive: ["of at least", "no earlier than"],
  minExclusive: ["greater than", "later than"],
  maxInclusive: ["of at most", "no later than"],
  maxExclusive: ["less than", "earlier than"],
};

/** How a value of an atomic type is written. */
export function expectForm({ builtIn, primitive }: SimpleType): string {
  return FORMS[builtIn] ?? (primitive?.name === "decimal" ? "a whole number" : "text");
}

export function expectOneOf(enumeration: ReadonlyMap<string, string>): string {
  return (enumeration.size > 2 ? "one of " : "") + listOf([...enumeration.values()].map(quote));
}

export function expectPattern({ sources }: Pattern): string {
  const shown = sources.map((source) => source.length > 200 ? `${source.slice(0, 197)}...` : source);
  return `a value that matches the pattern ${listOf(shown).replace(/[\n\r]/g, " ")}`;
}

/** Two moments have no order if only one has a time zone, and they are less than 14 hours apart. */
export function expectBound(facet: BoundName, { type, text }: Value, isUnordered = false): string {
  const isMoment = /^(date|time|g)/.test(type.primitive!.name);
  const zones = isMoment && isUnordered ? " (whatever zone is meant by the one that names none)" : "";
  return `a value ${BOUNDS[facet][isMoment ? 1 : 0]} ${text}${zones}`;
}

/** `limit` is "exactly", "at least" or "at most". */
export function expectLength({ item, primitive }: SimpleType, limit: string, count: number): string {
  return `${limit} ${counted(count, item ? "item" : primitive!.name.endsWith("Binary") ? "byte" : "character")}`;
}
