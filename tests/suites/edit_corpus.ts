/** Edits each file named in a folder's `expected.json`, in its own encoding, and checks that no other byte changes. */
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseXml, type XmlNode, xpath } from "../../mod.ts";
import { editXml } from "../../src/edit/mod.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";

const VALUE = "@@edited@@";
const SAMPLES = 12;

/** Paths to some of the matches, from the first to the last. */
function samplesOf(bytes: Uint8Array, path: string): string[] {
  const { length } = xpath(parseXml(bytes), path) as XmlNode[];
  const places = Array.from({ length: length && SAMPLES }, (_, i) => 1 + Math.round(i * (length - 1) / (SAMPLES - 1)));
  return [...new Set(places)].map((place) => `(${path})[${place}]`);
}

/** Gives one character for each byte of the file, or each UTF-16 unit, so that markup can be found in any encoding. */
function unitsOf(bytes: Uint8Array): string {
  const copy = Buffer.from(bytes);
  return bytes[0] === 0xfe
    ? copy.swap16().toString("utf16le")
    : copy.toString(bytes[0] === 0xff ? "utf16le" : "latin1");
}

function settingFault(bytes: Uint8Array, path: string): string | undefined {
  const result = editXml(bytes).set(path, VALUE).toBytes();
  if (xpath(parseXml(result), `string(${path})`) !== VALUE) return `${path} does not read back`;
  const original = unitsOf(bytes);
  const [before, after] = unitsOf(result).split(VALUE);
  if (!original.startsWith(before) || !original.endsWith(after)) return `setting ${path} changes other bytes`;
  const replaced = original.slice(before.length, original.length - after.length);
  const closer = before.endsWith("<![CDATA[") ? "]]>" : before.endsWith(">") ? "<" : before.at(-1)!;
  return after.startsWith(closer) && !replaced.includes(closer) ? undefined : `setting ${path} replaces ${replaced}`;
}

function attributeFault(bytes: Uint8Array): string | undefined {
  const added = editXml(bytes).set("//*/@added", VALUE);
  const reread = editXml(added.toBytes());
  if (xpath(reread.document, `count(//*[not(@added = "${VALUE}")])`) !== 0) return "an element lacks the attribute";
  return differs(added.remove("//@added").toBytes(), bytes) ?? differs(reread.remove("//@added").toBytes(), bytes);
}

function elementFault(bytes: Uint8Array): string | undefined {
  const added = editXml(bytes).insert("/*/*", "<added/>", { at: "before" }).toBytes();
  return differs(editXml(added).remove("/*/added").toBytes(), bytes);
}

function differs(result: Uint8Array, original: Uint8Array): string | undefined {
  return Buffer.compare(result, original) === 0 ? undefined : "the bytes differ from the original's";
}

const [folder] = argumentsOrExit("deno task corpus:edit FOLDER");
const names = Object.keys(JSON.parse(readFileSync(join(folder, "expected.json"), "utf8")));
runChecks(names.flatMap((name): Parameters<typeof runChecks>[0] => {
  const bytes = readFileSync(join(folder, name));
  const values = () => [...samplesOf(bytes, "//@*"), ...samplesOf(bytes, "//*[not(*)][count(node()) = 1][text()]")];
  return [
    [`${name}, no edit`, () => differs(editXml(bytes).toBytes(), bytes)],
    [`${name}, one value`, () => values().map((path) => settingFault(bytes, path)).find(Boolean)],
    [`${name}, an attribute added and removed`, () => attributeFault(bytes)],
    [`${name}, an element added and removed`, () => elementFault(bytes)],
  ];
}));
