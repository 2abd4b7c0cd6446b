/** Runs XPath 2.0 cases of the W3C's QT3 suite, from a folder that holds them as `cases.json.gz`. */
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parseXml } from "../../mod.ts";
import { xpath2, XPathError } from "../../src/xpath2/mod.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";

interface Case {
  id: string;
  expression: string;
  namespaces?: Record<string, string>;
  context?: string;
  variables?: Record<string, string>;
  accept: { error?: string; holds?: string }[];
}

const [folder] = argumentsOrExit("deno task xpath2 FOLDER");
const { cases, files }: { cases: Case[]; files: Record<string, string> } = JSON.parse(
  gunzipSync(readFileSync(join(folder, "cases.json.gz"))).toString(),
);
const documents = new Map(Object.entries(files).map(([path, data]) => [path, parseXml(Buffer.from(data, "base64"))]));
let errors = 0;
let exactCodes = 0;

function outcomeOf(expression: string, { context, namespaces = {}, variables = {} }: Case) {
  const bound = Object.fromEntries(Object.entries(variables).map(([name, path]) => [name, documents.get(path)!]));
  try {
    return xpath2(documents.get(context!), expression, { namespaces, variables: bound });
  } catch (error) {
    if (error instanceof XPathError) return error;
    throw error;
  }
}

function faultOf(test: Case): string | undefined {
  const { expression, accept } = test;
  const outcome = outcomeOf(expression, test);
  if (outcome instanceof XPathError && accept.some(({ error }) => error)) {
    errors++;
    if (accept.some(({ error }) => error === outcome.code || error === "*")) exactCodes++;
    return undefined;
  }
  const isTrue = (holds: string) => {
    const verdict = outcomeOf(holds.replaceAll("$result", () => `(${expression})`), test);
    return Array.isArray(verdict) && verdict.length === 1 && verdict[0] === true;
  };
  if (accept.some(({ holds }) => holds && isTrue(holds))) return undefined;
  const got = outcome instanceof XPathError ? `${outcome.code}: ${outcome.reason}` : outcome.join(" ");
  return `${expression}\n  gave ${got.slice(0, 200)}\n  expected ${JSON.stringify(accept)}`;
}

const faults = cases.map(faultOf);
console.log(`${exactCodes} of ${errors} errors have a code that the case names`);
runChecks(cases.map(({ id }, index) => [id, () => faults[index]]));
