/** How the values of a simple type look in JavaScript: their form, their literals, and when two are the same. */
import type { SimpleType } from "../xsd/components.ts";
import { Mismatch, parseValue, wordsOf } from "../xsd/simple/values.ts";
import { uses } from "./declarations.ts";
import { patternOf } from "./patterns.ts";
import { quoted } from "./typescript.ts";

/** `"text"` is a value that stays as it was written, since its pattern would refuse another spelling. */
export type Form = "string" | "text" | "number" | "bigint" | "float" | "boolean" | "bytes" | "qname" | "list" | "union";

const FORM_OF_PRIMITIVE: Readonly<Record<string, Form>> = {
  boolean: "boolean",
  float: "float",
  double: "float",
  base64Binary: "bytes",
  QName: "qname",
  NOTATION: "qname",
};
const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function formOfValue(type: SimpleType): Form {
  if (type.item !== undefined) return "list";
  if (type.primitive?.name === "decimal" && type.builtIn !== "decimal") {
    const [min, max] = integerBounds(type);
    return min !== undefined && max !== undefined && min >= -SAFE && max <= SAFE ? "number" : "bigint";
  }
  const form = type.primitive === undefined ? "union" : FORM_OF_PRIMITIVE[type.primitive.name] ?? "string";
  return ["union", "float", "bytes"].includes(form) && patternOf(type) !== undefined ? "text" : form;
}

/** The least and the greatest value that the facets allow. */
export function integerBounds({ facets }: SimpleType): [min: bigint | undefined, max: bigint | undefined] {
  const { minInclusive, minExclusive, maxInclusive, maxExclusive, totalDigits, enumeration } = facets;
  const widest = totalDigits !== undefined && totalDigits <= 100 ? 10n ** BigInt(totalDigits) - 1n : undefined;
  const sorted = (values: (bigint | undefined)[]) =>
    values.filter((n) => n !== undefined).sort((a, b) => Number(a - b));
  const listed = sorted([...enumeration?.values() ?? []].map(BigInt));
  const [low, high] = [[minInclusive, minExclusive], [maxInclusive, maxExclusive]].map((
    [inclusive, exclusive],
    side,
  ) => [
    inclusive && BigInt(inclusive.text),
    exclusive && BigInt(exclusive.text) + (side === 0 ? 1n : -1n),
    widest && (side === 0 ? -widest : widest),
    listed.at(-side),
  ]);
  return [sorted(low).at(-1), sorted(high)[0]];
}

/** The values of an enumeration that the type's other facets allow. Undefined if it has none that can be listed. */
export function literalsOf(type: SimpleType): string[] | undefined {
  const { enumeration } = type.facets;
  if (enumeration === undefined) return undefined;
  if (formOfValue(type) === "qname") {
    return [...enumeration.keys()].map((key) => {
      const [, uri, localName] = /^\S+ (.*) (\S+)$/s.exec(key)!;
      const prefix = enumeration.get(key)!.replace(/:?[^:]*$/, "");
      return `{ localName: ${quoted(localName)}, uri: ${quoted(uri)}, prefix: ${quoted(prefix)} }`;
    });
  }
  // The meaning of a prefix is not kept for a name in a list or a union.
  if (hasQNames(type)) return undefined;
  const texts = [...enumeration.values()].filter((text) => type.builtIn === "anySimpleType" || accepts(type, text));
  return [...new Set(texts.map((text) => literalOf(type, text)))];
}

function hasQNames(type: SimpleType): boolean {
  return formOfValue(type) === "qname" || [type.item ?? [], type.members ?? []].flat().some(hasQNames);
}

function accepts(type: SimpleType, text: string): boolean {
  return !(parseValue(type, text, () => undefined) instanceof Mismatch);
}

function literalOf(type: SimpleType, text: string): string {
  switch (formOfValue(type)) {
    case "list": {
      const isText = patternOf(type) !== undefined;
      return `[${wordsOf(text).map((word) => isText ? quoted(word) : literalOf(type.item!, word)).join(", ")}]`;
    }
    case "union":
      return literalOf(type.members!.find((member) => accepts(member, text))!, text);
    case "number":
      return `${BigInt(text)}`;
    case "bigint":
      return `${BigInt(text)}n`;
    case "float":
      return `${Number(text.replace("INF", "Infinity"))}`;
    case "boolean":
      return `${text === "true" || text === "1"}`;
    case "bytes":
      return `new Uint8Array([${[...atob(text)].map((char) => char.charCodeAt(0)).join(", ")}])`;
    default:
      return quoted(text);
  }
}

/** The helper that puts two values of an ordered type in order. Undefined if they are no strings, or have no order. */
export function comparerOf(type: SimpleType): string | undefined {
  const { name, compare } = type.primitive ?? {};
  if (compare === undefined || formOfValue(type) !== "string") return undefined;
  return uses(name === "decimal" ? "compareDecimals" : name === "duration" ? "compareDurations" : "compareMoments");
}

/** A function that tells whether two values are the same, or undefined if `===` does. */
export function samenessOf(type: SimpleType): string | undefined {
  const test = testOfSameness(type, "a", "b");
  return test && `(a, b) => ${test}`;
}

function testOfSameness(type: SimpleType, a: string, b: string): string | undefined {
  const form = formOfValue(type);
  const comparer = comparerOf(type);
  if (comparer !== undefined) return `${comparer}(${a}, ${b}) === 0`;
  if (type.primitive?.name === "hexBinary") return `${a}.toUpperCase() === ${b}.toUpperCase()`;
  if (form === "qname") return `${a}.localName === ${b}.localName && ${a}.uri === ${b}.uri`;
  if (
    form === "bytes" || (form === "union" && type.members!.some((member) => /list|bytes/.test(formOfValue(member))))
  ) {
    return `String(${a}) === String(${b})`;
  }
  if (form === "float") {
    const round = (n: string) => `${type.primitive!.name === "float" ? `Math.fround(${n})` : n} + 0`;
    return `Object.is(${round(a)}, ${round(b)})`;
  }
  if (form !== "list") return undefined;
  const items = (patternOf(type) ? undefined : testOfSameness(type.item!, "item", `${b}[i]!`)) ?? `item === ${b}[i]`;
  return `${a}.length === ${b}.length && ${a}.every((item, i) => ${items})`;
}
