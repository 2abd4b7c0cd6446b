/**
 * Runs libxml2's XPath tests from a folder that holds its `test/XPath` and `result/XPath`. Each
 * expression must then give the same value in the compatibility mode of XPath 2.0.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseXml, type XmlNode, xpath, XPathError, type XPathValue } from "../../mod.ts";
import { xpath2 } from "../../src/xpath2/mod.ts";
import { asVersion1, listedDifference } from "../xpath2/compatibility.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";

type Check = Parameters<typeof runChecks>[0][number];

/** libxml2 shows this many bytes of a string. */
const SHOWN_BYTES = 40;
const STRING_LITERALS = /"[^"]*"|'[^']*'/g;
const EXPONENT_LITERAL = /(?<![\w.-])-?[\d.]+e[+-]?\d/i;
const EXPONENT_FORM = /^-?\d(\.\d+)?e[+-]\d+$/;

/** A string as libxml2's dumps show it. */
function shown(text: string): string {
  const bytes = new TextEncoder().encode(text);
  const characters = [...bytes.subarray(0, SHOWN_BYTES)]
    .map((byte) => byte > 0x7f ? `#${byte.toString(16).toUpperCase()}` : String.fromCharCode(Math.max(byte, 0x20)));
  return characters.join("") + (bytes.length >= SHOWN_BYTES ? "..." : "");
}

function dump(node: XmlNode): string[] {
  const content = () => `content=${shown(node.text)}`;
  switch (node.kind) {
    case "document":
      return ["/"];
    case "element": {
      const declarations = Object.entries(node.attributes)
        .filter(([name]) => /^xmlns(:|$)/.test(name))
        .map(([name, uri]) => dumpNamespace(name.slice("xmlns:".length), uri));
      return [`ELEMENT ${shown(node.name)}`, ...declarations, ...(xpath(node, "@*") as XmlNode[]).flatMap(dump)];
    }
    case "attribute":
      return [`ATTRIBUTE ${shown(node.localName)}`, "TEXT", content()];
    case "namespace":
      return [dumpNamespace(node.name, node.text)];
    case "processing-instruction":
      return [`PI ${node.name}`, content()];
    default:
      return [node.kind.toUpperCase(), content()];
  }
}

function dumpNamespace(prefix: string, uri: string): string {
  return `${prefix === "" ? "default namespace" : `namespace ${prefix}`} href=${shown(uri)}`;
}

/** The lines of a node-set's dump, without their numbers and indents. CDATA is text to XPath. */
function dumpedLines(answer: string): string[] {
  return answer.split("\n").slice(2).map((line) => line.replace(/^\d* */, "").replace(/^CDATA_SECTION$/, "TEXT"));
}

function agrees(value: XPathValue, answer: string): boolean {
  if (Array.isArray(value)) {
    return answer.startsWith(`Object is a Node Set :\nSet contains ${value.length} nodes:`) &&
      value.flatMap(dump).join("\n") === dumpedLines(answer).join("\n");
  }
  const [, type, text] = /^Object is a (\w+) : ?(.*)$/s.exec(answer) ?? [];
  const ourType: string = typeof value;
  if (type?.toLowerCase() !== ourType) return false;
  if (typeof value === "number") return value.toPrecision(6) === Number(text).toPrecision(6);
  // Section 4.2 of the recommendation allows no exponent in a number's string; libxml2 writes one, with 15 digits.
  if (typeof value === "string" && EXPONENT_FORM.test(text) && /^-?[\d.]+$/.test(value)) {
    return Number(value).toPrecision(15) === Number(text).toPrecision(15);
  }
  return shown(String(value)) === text;
}

function faultOf(context: XmlNode, expression: string, answer: string): string | undefined {
  // Section 3.7 of the recommendation has no exponents; libxml2 reads them.
  const isWrong = answer.startsWith("Object is empty") ||
    EXPONENT_LITERAL.test(expression.replace(STRING_LITERALS, ""));
  let value: XPathValue;
  try {
    value = xpath(context, expression);
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    return isWrong ? undefined : `refused: ${error.message}`;
  }
  if (isWrong) return "accepted, but it is not XPath 1.0";
  if (agrees(value, answer)) return faultInVersion2(context, expression, value);
  return `got\n${Array.isArray(value) ? value.flatMap(dump).join("\n") : value}\nexpected\n${answer}`;
}

function faultInVersion2(context: XmlNode, expression: string, expected: XPathValue): string | undefined {
  const shownValue = (value: XPathValue) => Array.isArray(value) ? value.flatMap(dump).join("\n") : String(value);
  try {
    const value = asVersion1(xpath2(context, expression, { compatible: true }));
    if (typeof value === typeof expected && shownValue(value) === shownValue(expected)) return undefined;
    // The standard also lists that 2.0 writes INF, -0, exponents and all digits of an integer.
    const isRespelt = typeof value === "string" && /^-?(INF|\d+|[\d.]+E-?\d+)$/.test(value) &&
      Number(value.replace("INF", "Infinity")) === Number(expected);
    return isRespelt || listedDifference(expression) ? undefined : `in compatibility mode, got ${shownValue(value)}`;
  } catch (error) {
    return listedDifference(expression, error) ? undefined : `in compatibility mode: ${error}`;
  }
}

/** One check for each expression of a test file. */
function checksOfFile(folder: string, file: string, context: XmlNode): Check[] {
  const read = (part: string) => readFileSync(join(folder, part, "XPath", file), "utf8");
  const answers = new Map<string, string>();
  for (const block of read("result").split(/\n=+\nExpression: /).slice(1)) {
    const end = block.indexOf("\n");
    answers.set(block.slice(0, end).trim(), block.slice(end + 1).replace(/\n+$/, ""));
  }
  return read("test").split("\n").map((line) => line.trim()).filter(Boolean).map((expression) => [
    `${file}: ${expression}`,
    () => answers.has(expression) ? faultOf(context, expression, answers.get(expression)!) : "it has no answer",
  ]);
}

function checksOf(folder: string): Check[] {
  const tests = join(folder, "test", "XPath");
  const list = (part: string) => readdirSync(join(tests, part)).sort();
  const documentOf = (file: string) => {
    const name = list("docs").findLast((name) => file.startsWith(name));
    if (name === undefined) throw new Error(`No document in ${join(tests, "docs")} belongs to the tests "${file}"`);
    return parseXml(readFileSync(join(tests, "docs", name)));
  };
  return [
    ...list("expr").flatMap((file) => checksOfFile(folder, `expr/${file}`, parseXml("<empty/>"))),
    ...list("tests").flatMap((file) => checksOfFile(folder, `tests/${file}`, documentOf(file).root)),
  ];
}

runChecks(argumentsOrExit("deno task xpath FOLDER").flatMap(checksOf));
