/**
 * Runs the test documents of the EN 16931 rules and the Schematron conformance cases, from a folder that holds
 * `cases.json.gz`, the rules that it names, and `conformance/`.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parseXml } from "../../mod.ts";
import { loadSchematronSync, type Schematron, SchematronError, toSvrl } from "../../src/schematron/mod.ts";
import { xpath2 } from "../../src/xpath2/mod.ts";
import type { XmlNode } from "../../src/tree/node.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";

interface Case {
  name: string;
  rules: string;
  xml: string;
  fired: string[];
}

/** The conformance cases that Xylem does not follow: what it gives instead, and why. */
const DEPARTURES: Record<string, [outcome: string, reason: string]> = {
  "pattern-subordinate-document-01.xml": ["error", "the document under test would choose a file to open"],
  "pattern-subordinate-document-02.xml": ["error", "the document under test would choose a file to open"],
  "let-scope-pattern-01.xml": ["error", "it contradicts let-name-collision-error-05 and -06"],
  "let-value-element-content-01.xml": ["invalid, valid", "its first schema seeks html:p in a document that has none"],
  "rule-abstract-02.xml": ["invalid", "published rules extend abstract rules of other patterns"],
};

const [folder] = argumentsOrExit("deno task schematron FOLDER");
const cases: Case[] = JSON.parse(gunzipSync(readFileSync(join(folder, "cases.json.gz"))).toString());
const loaded = new Map<string, Schematron>();

function faultOfInvoice({ rules, xml, fired }: Case): string | undefined {
  if (!loaded.has(rules)) loaded.set(rules, loadSchematronSync(join(folder, rules), (path) => readFileSync(path)));
  const { issues } = loaded.get(rules)!.validateSync(xml, { maxIssues: Infinity });
  const found = issues.map(({ code, id, message }) => code === "failed_assert" ? id : message).sort();
  return found.join() === [...fired].sort().join() ? undefined : `gave ${found}\n  expected ${fired}`;
}

function faultOfConformance(path: string, name: string): string | undefined {
  const test = parseXml(readFileSync(path));
  const all = (expression: string) => xpath2(test, expression) as XmlNode[];
  const files = new Map(
    all("//*:secondary").map((each) => [each.attributes.filename, (xpath2(each, "*") as XmlNode[])[0]]),
  );
  const outcomes = all("//*:schemas/*").map((schema) => {
    try {
      const read = (location: string) => location === "schema.sch" ? schema : files.get(location);
      const rules = loadSchematronSync("schema.sch", read, { phase: all("//*:schemas")[0].attributes.phase });
      const result = rules.validateSync(all("//*:primary/*")[0]);
      const report = parseXml(toSvrl(result));
      const unmet = all("//*:expectation").find(({ attributes }) => !xpath2.boolean(report, attributes.test));
      return unmet ? `a report without ${unmet.attributes.test}` : result.valid ? "valid" : "invalid";
    } catch (error) {
      if (error instanceof SchematronError) return "error";
      throw error;
    }
  });
  const [expected, reason] = DEPARTURES[name] ?? [test.root.attributes.expect];
  if (reason) console.log(`Departs from ${name}: ${reason}`);
  const outcome = [...new Set(outcomes)].join(", ");
  return outcome === expected ? undefined : `gave ${outcome}, expected ${expected}`;
}

type Check = Parameters<typeof runChecks>[0][number];
const conformance = join(folder, "conformance");
runChecks([
  ...cases.map((each): Check => [each.name, () => faultOfInvoice(each)]),
  ...readdirSync(conformance).flatMap((group) =>
    readdirSync(join(conformance, group)).map((name): Check => [
      name,
      () => faultOfConformance(join(conformance, group, name), name),
    ])
  ),
]);
