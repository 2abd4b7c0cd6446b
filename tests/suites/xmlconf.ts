/**
 * Runs the W3C XML Conformance Test Suite. The folder's `manifest.json` lists the cases as
 * `{ id, path, wellFormed, output? }`, where `output` is the path of the canonical form.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { StaxXmlParserSync, XmlSyntaxError } from "../../mod.ts";
import { canonical } from "./canonical.ts";
import { argumentsOrExit, type Reading, readings, runChecks } from "./checks.ts";
import { eagerly } from "../support/lanes.ts";

interface Case {
  id: string;
  path: string;
  wellFormed: boolean;
  output?: string;
}

function read({ input, options }: Reading): string | XmlSyntaxError {
  try {
    // With `onWarning` set, a reference to an entity that cannot be read is not an error, as the specification says.
    return canonical(
      new StaxXmlParserSync(input, { ...options, include: ["PROCESSING_INSTRUCTION"], onWarning() {} }),
    );
  } catch (error) {
    if (error instanceof XmlSyntaxError) return error;
    throw error;
  }
}

function describe(result: string | XmlSyntaxError): string {
  if (typeof result === "string") return JSON.stringify(result);
  return `${result.code} at ${result.line}:${result.column}, offset ${result.offset}`;
}

/**
 * The suite's expected output, without two things that Xylem's events do not have: a DOCTYPE that lists the notations,
 * and before it the processing instructions of the internal subset.
 */
function expectedOutput(folder: string, { path, output }: Case): string {
  const source = readFileSync(join(folder, path), "utf8");
  const subset = /<!DOCTYPE[^[>]*\[([^]*?)\]\s*>/.exec(source)?.[1] ?? "";
  let expected = readFileSync(join(folder, output!), "utf8").replace(/<!DOCTYPE [^]*?\]>\n/, "");
  for (
    const [, target, data] of subset.replace(/<!--[^]*?-->/g, "").matchAll(/<\?([^\s?]+)\s*([^]*?)\?>/g)
  ) {
    expected = expected.replace(`<?${target} ${data.replace(/\r\n?/g, "\n")}?>`, "");
  }
  return expected;
}

function check(folder: string, test: Case): string | undefined {
  const [whole, ...others] = readings(new Uint8Array(readFileSync(join(folder, test.path))));
  const result = read(whole);
  if (typeof result !== "string" && test.wellFormed) {
    return `refused: ${result.message}`;
  }
  if (typeof result === "string" && !test.wellFormed) {
    return "accepted, but it is not well-formed";
  }
  if (test.output && test.wellFormed) {
    const expected = expectedOutput(folder, test);
    if (result !== expected) {
      return `gave ${describe(result)}, expected ${describe(expected)}`;
    }
  }
  for (const reading of others) {
    const other = describe(read(reading));
    if (other !== describe(result)) {
      return `${reading.name}: gave ${other}, but ${describe(result)} at first`;
    }
  }
  return undefined;
}

const [folder] = argumentsOrExit("deno task xmlconf FOLDER");
const cases: Case[] = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));
eagerly(() => runChecks(cases.map((test) => [`${test.id} (${test.path})`, () => check(folder, test)])));
