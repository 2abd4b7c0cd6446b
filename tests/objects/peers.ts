/** The usual set-ups of fast-xml-parser and xml2js beside our options for them, as docs/migrating.md gives them. */
import { XMLParser } from "fast-xml-parser";
import xml2js from "xml2js";
import type { ToObjectOptions } from "../../src/objects/mod.ts";

export interface Setup {
  readonly peer: "fast-xml-parser" | "xml2js";
  readonly name: string;
  read(xml: string): unknown;
  readonly options: ToObjectOptions<unknown>;
}

function guess(text: string): string | number | boolean {
  if (text === "true" || text === "false") return text === "true";
  return text !== "" && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : text;
}

function ofFastXmlParser(name: string, theirs: object, options: Setup["options"]): Setup {
  return { peer: "fast-xml-parser", name, read: (xml) => new XMLParser(theirs).parse(xml), options };
}

function ofXml2js(name: string, theirs: object, options: Setup["options"]): Setup {
  function read(xml: string): unknown {
    const outcomes: { error: Error | null; result: unknown }[] = [];
    xml2js.parseString(xml, theirs, (error: Error | null, result: unknown) => outcomes.push({ error, result }));
    if (outcomes[0].error) throw outcomes[0].error;
    // xml2js's objects have no prototype. Cloning makes them ordinary objects.
    return structuredClone(outcomes[0].result);
  }
  return { peer: "xml2js", name, read, options };
}

const STRINGS = { ignoreAttributes: false, parseTagValue: false };
const PREFIXED = { attributePrefix: "@_", trimText: true };
const GROUPED = { attributesKey: "$", textKey: "_" };

export const SETUPS: readonly Setup[] = [
  ofFastXmlParser("defaults", {}, { ignoreAttributes: true, trimText: true, convert: guess }),
  ofFastXmlParser("attributes", { ignoreAttributes: false }, {
    ...PREFIXED,
    convert: (text, name) => name.startsWith("@_") ? text : guess(text),
  }),
  ofFastXmlParser("strings", STRINGS, PREFIXED),
  ofFastXmlParser("removeNSPrefix", { ...STRINGS, removeNSPrefix: true }, { ...PREFIXED, stripPrefixes: true }),
  ofFastXmlParser("isArray", { ...STRINGS, isArray: (name: string) => name === "b" }, { ...PREFIXED, arrays: ["b"] }),
  ofFastXmlParser("groups", { ...STRINGS, attributeNamePrefix: "", attributesGroupName: "$", textNodeName: "_" }, {
    ...GROUPED,
    trimText: true,
  }),
  ofXml2js("defaults", {}, { ...GROUPED, arrays: true }),
  ofXml2js("explicitArray", { explicitArray: false }, GROUPED),
  ofXml2js("mergeAttrs", { explicitArray: false, mergeAttrs: true }, { attributePrefix: "", textKey: "_" }),
  ofXml2js("ignoreAttrs", { explicitArray: false, ignoreAttrs: true, trim: true }, {
    ignoreAttributes: true,
    textKey: "_",
    trimText: true,
  }),
];

/** Whether one known kind of difference explains why Xylem's value and the peer's differ under `key`. */
type Explains = (ours: unknown, theirs: unknown, key: string) => boolean;

const decoded = (text: string) =>
  text.replace(/&#(x?)(\w+);/g, (_, hex, digits) => String.fromCodePoint(parseInt(digits, hex ? 16 : 10)));
const ofStrings = (test: (ours: string, theirs: string) => boolean): Explains => (ours, theirs) =>
  typeof ours === "string" && typeof theirs === "string" && test(ours, theirs);
const attributeSpaces = ofStrings((ours, theirs) => ours === theirs.replace(/\r\n|[\t\r\n]/g, " "));

/** The differences that docs/migrating.md lists, except those in which one of the two libraries throws. */
const KNOWN: Record<Setup["peer"], Record<string, Explains>> = {
  "fast-xml-parser": {
    "declaration and instructions": (ours, _, key) => ours === undefined && key.startsWith("?"),
    "line breaks in attributes": attributeSpaces,
    "character references": ofStrings((ours, theirs) => ours === decoded(theirs).trim()),
    "trimming of pieces": (ours = "", theirs = "") =>
      typeof ours !== "object" && typeof theirs !== "object" &&
      String(ours).replace(/\s/g, "") === decoded(String(theirs)).replace(/\s/g, ""),
    "guessed numbers": (ours, theirs) => typeof ours !== typeof theirs && Number(ours) === Number(theirs),
  },
  "xml2js": {
    "line ends": ofStrings((ours, theirs) => ours === theirs.replace(/\r\n?/g, "\n")),
    "line breaks in attributes": attributeSpaces,
    "blank text": (ours, theirs, key) => key === "_" && theirs === undefined && String(ours).trim() === "",
    "other white space": ofStrings((ours, theirs) => ours.trim() === theirs.replace(/\r\n?/g, "\n").trim()),
  },
};

/** Yields the name in `KNOWN` of each difference. Any other is given as "UNKNOWN" with its path and values. */
export function* differences(peer: Setup["peer"], ours: unknown, theirs: unknown, path = [""]): Generator<string> {
  if (Object.is(ours, theirs)) return;
  if (typeof ours === "object" && typeof theirs === "object" && Array.isArray(ours) === Array.isArray(theirs)) {
    const [mine, other] = [new Map(Object.entries(ours!)), new Map(Object.entries(theirs!))];
    for (const key of new Set([...mine.keys(), ...other.keys()])) {
      yield* differences(peer, mine.get(key), other.get(key), [...path, key]);
    }
    return;
  }
  const shown = (value: unknown) => JSON.stringify(value)?.slice(0, 100);
  yield Object.entries(KNOWN[peer]).find(([, explains]) => explains(ours, theirs, path.at(-1)!))?.[0] ??
    `UNKNOWN at ${path.join("/")}: ${shown(ours)}, not ${shown(theirs)}`;
}
