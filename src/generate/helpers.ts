/**
 * The functions and built-in types that a module may need. A module holds only those that it uses, so the library has
 * no code for them. `$name` refers to another helper.
 */
import { NAME_REST, NAME_START } from "../syntax/chars.ts";
import { uses } from "./declarations.ts";

const YEAR = String.raw`-?(?!0000)(?:\d{4}|[1-9]\d{4,})`;
const MONTH = String.raw`(?:0[1-9]|1[0-2])`;
const DAY = String.raw`(?:0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)`;
const ZONE = String.raw`(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

/** For each built-in type that is a checked string: what it is, its regular expression, and any further test. */
export const FORMS: Readonly<Record<string, readonly [what: string, regExp: string, more?: string]>> = {
  date: ["a date such as 2031-07-04", `/^${YEAR}-${MONTH}-${DAY}${ZONE}$/`, "$dayExists(text)"],
  dateTime: [
    "a date and time such as 2031-07-04T09:15:00Z",
    `/^${YEAR}-${MONTH}-${DAY}T${TIME}${ZONE}$/`,
    "$dayExists(text)",
  ],
  time: ["a time such as 09:15:00", `/^${TIME}${ZONE}$/`],
  gYear: ["a year such as 2031", `/^${YEAR}${ZONE}$/`],
  gYearMonth: ["a month such as 2031-07", `/^${YEAR}-${MONTH}${ZONE}$/`],
  gMonth: ["a month such as --07", `/^--${MONTH}${ZONE}$/`],
  gMonthDay: ["a day such as --07-04", `/^--${MONTH}-${DAY}${ZONE}$/`, "$dayExists(`2000${text.slice(1)}`)"],
  gDay: ["a day such as ---04", `/^---${DAY}${ZONE}$/`],
  duration: [
    "a duration such as P1DT12H",
    String.raw`/^-?P(?!$)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?!$)(?:\d+H)?(?:\d+M)?(?:\d+(?:\.\d+)?S)?)?$/`,
  ],
  hexBinary: ["pairs of hexadecimal digits", String.raw`/^[\da-f]*$/i`, "text.length % 2 === 0"],
  anyURI: ["a URI", String.raw`/^(?!.*%(?![\da-f]{2})|[^#]*#.*#)(?:[a-z][\da-z+.-]*:|(?![^/?#]*:))/is`],
  language: ["a language such as en-GB", String.raw`/^[a-z]{1,8}(?:-[\da-z]{1,8})*$/i`],
  NMTOKEN: ["a word of the characters of names", `/^[${NAME_REST}:]+$/u`],
  Name: ["a name", `/^[:${NAME_START}][${NAME_REST}:]*$/u`],
  NCName: ["a name with no colon", `/^[${NAME_START}][${NAME_REST}]*$/u`],
};

export function testOfForm(form: string): string {
  return `is${form[0].toUpperCase()}${form.slice(1)}`;
}

/** A backtick is written `~` here, and the start of a substitution `#{`. */
const SOURCES = String.raw`
const token = x.string().whiteSpace("collapse");

/** A whole element as XML, with the namespace declarations that it needs. */
const rawElement = x.raw(undefined, { outer: true });

/** One of several objects. The keys that only the others have are undefined, so testing a key narrows it. */
type OneOf<T, Key extends PropertyKey = T extends unknown ? keyof T : never> = T extends unknown
  ? T & { [Other in Exclude<Key, keyof T>]?: undefined }
  : never;

/** Checks a choice. Each branch lists its keys, with ? after those that it may lack. */
function choosing<T extends object>(branches: string[], schema: XmlSchema<object>, nils: string[] = []): XmlSchema<T> {
  const words = branches.map((branch) => branch.split(" ").filter((word) => word !== ""));
  const keys = [...new Set(words.flat().map((word) => word.replace("?", "")))];
  const rules = words.map((own) => ({
    needed: keys.filter((key) => own.includes(key)),
    barred: keys.filter((key) => !own.includes(key) && !own.includes(~#{key}?~)),
  }));
  function count(value: object, among: string[]): number {
    const fields: { [key: string]: unknown } = Object(value);
    let given = 0;
    for (const key of among) {
      const field = fields[key];
      if (field === null ? nils.includes(key) : field !== undefined && typeof field !== "function") given++;
    }
    return given;
  }
  function fits(value: object): value is T {
    return rules.some(({ needed, barred }) => count(value, needed) === needed.length && count(value, barred) === 0);
  }
  return schema.refine(fits, ~Expected just one of #{words.map((own) => ~{ #{own.join(", ")} }~).join(", ")}~);
}

/** A list in a branch of a choice, which is undefined where it has no items. */
function ifAny<T>(list: XmlSchema<T[]>, least = 1): XmlSchema<T[] | undefined> {
  return list
    .transform((items): T[] | undefined => items.length > 0 ? items : undefined, (items) => items ?? [])
    .refine((items) => items === undefined || items.length >= least, ~Expected #{least} or more items~);
}

/** A content model. From the places where it may start in a list of names, it gives those where it may end. */
type Model = string | ((names: string[], starts: number[]) => number[]);

function endsOf(model: $Model, names: string[], starts: number[]): number[] {
  if (typeof model !== "string") return model(names, starts);
  return starts.filter((start) => names[start] === model).map((start) => start + 1);
}

function sequence(...parts: $Model[]): Model {
  return (names, starts) => parts.reduce((places: number[], part) => $endsOf(part, names, places), starts);
}

function either(...parts: $Model[]): Model {
  return (names, starts) => [...new Set(parts.flatMap((part) => $endsOf(part, names, starts)))];
}

function times(min: number, max: number, part: $Model): Model {
  return (names, starts) => {
    const ends = new Set<number>();
    for (let count = 0, places = starts; count <= max && places.length > 0; count++) {
      if (count >= min) places = places.filter((place) => !ends.has(place) && ends.add(place));
      places = $endsOf(part, names, places);
    }
    return [...ends];
  };
}

/** Checks the order of the elements in a list. */
function inOrder<T extends { kind: string }>(list: XmlSchema<T[]>, model: $Model, wanted: string): XmlSchema<T[]> {
  return list.refine((items) => {
    const names = items.map((item) => item.kind).filter((kind) => kind !== "#text");
    return $endsOf(model, names, [0]).includes(names.length);
  }, ~Expected the elements #{wanted}~);
}

/** A nil element is null, unless it has attributes. */
function nillable<T, Attributes extends object>(
  content: XmlSchema<T>,
  attributes: XmlSchema<Attributes>,
): XmlSchema<T | (Attributes & { nil: true }) | null> {
  type Nil = Attributes & { nil: true };
  const isNil = (value: unknown): value is Nil => typeof value === "object" && Reflect.get(value ?? {}, "nil") === true;
  const isEmptyRecord = (value: unknown) => value?.constructor === Object && Object.keys(value).length === 0;
  const isBare = (value: object) => Object.values(value).every((each) => each === undefined || isEmptyRecord(each));
  return x.choice({ "": content, false: content, 0: content, true: attributes, 1: attributes }, { by: "@xsi:nil" })
    .transform(
      (chosen): T | Nil | null => {
        if (chosen.kind !== "true" && chosen.kind !== "1") return chosen.value;
        return isBare(chosen.value) ? null : { ...chosen.value, nil: true };
      },
      (value): { kind: ""; value: T } | { kind: "true"; value: Attributes } => {
        if (value === null) return { kind: "true", value: Object.create(null) };
        if (!isNil(value)) return { kind: "", value };
        const own = { ...value };
        Reflect.deleteProperty(own, "nil");
        return { kind: "true", value: own };
      },
    );
}

/** One of these values. Another spelling of the same value is read as the one that is listed. */
function oneOf<Base, const T extends Base>(
  schema: XmlSchema<Base>,
  values: T[],
  isSame: (a: Base, b: Base) => boolean = (a, b) => a === b,
): XmlSchema<T> {
  const find = (value: Base) => values.find((each) => isSame(each, value));
  return schema
    .refine((value) => find(value) !== undefined, ~Expected #{values.length > 1 ? "one of " : ""}#{values.join(", ")}~)
    .transform((value) => find(value)!, (value) => value);
}

/** Keeps the text that the schema would read, for a value whose spelling matters. */
function asText(schema: XmlSchema<unknown>, text = $token): XmlSchema<string> {
  const element = x.document("value", schema);
  const escape = (value: string) => value.replace(/[<&>]/g, (char) => ~&##{char.charCodeAt(0)};~);
  const isValid = (value: string) => element.safeParseSync(~<value>#{escape(value)}</value>~).success;
  return text.refine(isValid, "Expected a valid value of its type");
}

/** An integer that is written with the zeros and the sign that its pattern asks for. */
function integerLike<T extends number | bigint>(pattern: RegExp, read: (text: string) => T): XmlSchema<T> {
  function spell(value: T): string {
    if (typeof value !== typeof read("0")) throw new TypeError(~Expected a #{typeof read("0")}~);
    const digits = String(value).replace("-", "");
    for (let width = digits.length; width < digits.length + 40; width++) {
      const texts = (value < 0 ? ["-"] : ["", "+"]).map((sign) => sign + digits.padStart(width, "0"));
      const text = texts.find((each) => pattern.test(each));
      if (text !== undefined) return text;
    }
    return String(value);
  }
  return $token.pattern(pattern).refine((text) => /^[+-]?\d+$/.test(text), "Expected an integer").transform(read, spell);
}

function spellingOf({ prefix, localName }: XmlQName): string {
  return prefix ? ~#{prefix}:#{localName}~ : localName;
}

function dayExists(date: string): boolean {
  const end = date.indexOf("-", 1);
  const day = Number(date.slice(end + 4, end + 6));
  if (day < 29) return true;
  const [year, month] = [Number(date.slice(end - 4, end)), Number(date.slice(end + 1, end + 3))];
  return new Date(Date.UTC(2000 + year % 400, month - 1, day)).getUTCDate() === day;
}

function compareDecimals(a: string, b: string): number {
  const scaled = (text: string) => {
    const [whole = "", fraction = ""] = text.split(".");
    return BigInt(whole + fraction.padEnd(a.length + b.length, "0"));
  };
  return Number(scaled(a) - scaled(b));
}

/** For dates and times. NaN if only one has a zone, and the order depends on that of the other. */
function compareMoments(a: string, b: string): number {
  const parse = (text: string) => {
    const [, rest = "", zone] = /^(.*?)(Z|[+-]\d\d:\d\d)?$/.exec(text) ?? [];
    const full = rest.replace(/^---/, "--01-").replace(/^--/, "1972-").replace(/^(?=\d\d:)/, "1972-01-01T");
    const [year = 0, month = 1, day = 1, hours = 0, minutes = 0, seconds = 0] = full.split(/(?!^)[-T:]/).map(Number);
    const east = zone?.[1] ? Number(zone.slice(0, 3)) * 60 + Number(zone[0] + zone.slice(4)) : 0;
    const time = new Date(0).setUTCFullYear(year, month - 1, day) / 1000 + (hours * 60 + minutes - east) * 60;
    return { time, seconds, hasZone: zone !== undefined };
  };
  const [one, other] = [parse(a), parse(b)];
  const distance = one.time - other.time + (one.seconds - other.seconds);
  return one.hasZone === other.hasZone || Math.abs(distance) > 14 * 3600 ? distance : NaN;
}

/** NaN if the order depends on when they start, as for a month and 30 days. */
function compareDurations(a: string, b: string): number {
  const endOf = (text: string, start: number) => {
    const [date = "", time = ""] = text.split("T");
    const sign = text.startsWith("-") ? -1 : 1;
    const count = (part: string, unit: string) => sign * Number(new RegExp(~([\\d.]+)#{unit}~).exec(part)?.[1] ?? 0);
    const day = Date.UTC(1600 + count(date, "Y"), start + count(date, "M"), 1 + count(date, "D")) / 1000;
    return day + count(time, "H") * 3600 + count(time, "M") * 60 + count(time, "S");
  };
  // The months since 1600 of the four dates that XML Schema compares from.
  const orders = [1160, 1165, 3638, 3642].map((start) => Math.sign(endOf(a, start) - endOf(b, start)));
  return new Set(orders).size === 1 ? Math.max(...orders) : NaN;
}
`.replaceAll("~", "`").replaceAll("#{", "${");

function sourcesOfForms(): string[] {
  return Object.entries(FORMS).flatMap(([form, [what, regExp, more]]) => [
    `function ${testOfForm(form)}(text: string): boolean {\n  return ${regExp}\n    .test(text)${
      more ? ` && ${more}` : ""
    };\n}`
      .replace(/(?<=return .{1,90})\n +\.test\(text\);/, ".test(text);"),
    `const ${constantOfForm(form)} = $token.refine($${testOfForm(form)}, "Expected ${what}");`,
  ]);
}

export function constantOfForm(form: string): string {
  return testOfForm(form).replace("is", "xs");
}

/** The source of each helper, by its name. */
export function helpers(): Map<string, string> {
  return new Map([...SOURCES.trim().split("\n\n"), ...sourcesOfForms()].map((source) => [
    /^(?:const|type|function) (\w+)/m.exec(source)![1],
    source.replace(/\$([a-zA-Z]+)/g, (_, name) => uses(name)),
  ]));
}
