/** The built-in atomic types, by their names without `xs:`. */

export const XS_NAMESPACE = "http://www.w3.org/2001/XMLSchema";
export const FN_NAMESPACE = "http://www.w3.org/2005/xpath-functions";

/** The type that each derived type restricts. */
const BASES: Readonly<Record<string, string>> = {
  integer: "decimal",
  nonPositiveInteger: "integer",
  negativeInteger: "nonPositiveInteger",
  long: "integer",
  int: "long",
  short: "int",
  byte: "short",
  nonNegativeInteger: "integer",
  positiveInteger: "nonNegativeInteger",
  unsignedLong: "nonNegativeInteger",
  unsignedInt: "unsignedLong",
  unsignedShort: "unsignedInt",
  unsignedByte: "unsignedShort",
  normalizedString: "string",
  token: "normalizedString",
  language: "token",
  NMTOKEN: "token",
  Name: "token",
  NCName: "Name",
  ID: "NCName",
  IDREF: "NCName",
  ENTITY: "NCName",
  yearMonthDuration: "duration",
  dayTimeDuration: "duration",
};

/** How each type of date or time is written, where `t` is the time of day. */
export const LAYOUTS: Readonly<Record<string, string>> = {
  dateTime: "Y-M-DTt",
  date: "Y-M-D",
  time: "t",
  gYearMonth: "Y-M",
  gYear: "Y",
  gMonthDay: "--M-D",
  gDay: "---D",
  gMonth: "--M",
};

const OTHERS =
  /^(anyAtomicType|untypedAtomic|string|boolean|decimal|float|double|duration|(hex|base64)Binary|anyURI|QName|NOTATION)$/;

export function isAtomicType(name: string): boolean {
  return Object.hasOwn(BASES, name) || Object.hasOwn(LAYOUTS, name) || OTHERS.test(name);
}

/** Whether a value of `type` is also one of `base`. */
export function derives(type: string, base: string): boolean {
  for (let at: string | undefined = type; at !== undefined; at = BASES[at]) if (at === base) return true;
  return base === "anyAtomicType";
}

export function isNumericType(type: string): boolean {
  return type === "double" || type === "float" || derives(type, "decimal");
}
