/**
 * Runs `xylem infer` on each XML file of some folders, and on each group of files in a folder that have the same root.
 * Each generated module must type-check and read its samples. No value of a sample may be missing from the data that is
 * read, or from the XML that is written from that data.
 */
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { parseXml } from "../../mod.ts";
import { lostValues, schemaOf, valuesOf } from "../cli/inferred.ts";
import { typeErrors } from "../support/type_errors.ts";
import { withFiles, xylem } from "../cli/support.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";
import { textOf, xmlFilesIn } from "./files.ts";

function familyOf(file: string): string {
  const { uri, localName } = parseXml(readFileSync(file)).root;
  return `${dirname(file)} ${uri} ${localName}`;
}

/** The command refuses a file named `.xsd`. Such files make good samples, so it gets copies, of which it only warns. */
async function moduleFor(samples: string[]): Promise<string> {
  let module = "";
  await withFiles(samples.map((file) => readFileSync(file)), async (...copies) => {
    const { status, stdout, stderr } = await xylem(["infer", ...copies]);
    const messages = stderr.split("\n").filter((line) => line !== "" && !line.includes("This is an XML Schema"));
    if (status !== 0 || messages.length > 0) throw new Error(`${samples[0]}: ${stderr}`);
    module = stdout;
  });
  return module;
}

function faultOf(schema: Awaited<ReturnType<typeof schemaOf>>, file: string): string | undefined {
  const bytes = readFileSync(file);
  const data = schema.parseSync(bytes);
  const lost = lostValues(textOf(bytes), data);
  if (lost.length > 0) return `${file} loses ${lost.length} values, such as ${JSON.stringify(lost[0])}`;
  const [before, after] = [textOf(bytes), schema.writeSync(data)].map((xml) => valuesOf(xml).join("\0"));
  return before === after ? undefined : `${file} is written back with other values`;
}

const files = xmlFilesIn(argumentsOrExit("infer.ts FOLDER..."));
const families = [...Map.groupBy(files, familyOf).values()].filter((family) => family.length > 1);
const modules: string[] = [];
const checks: Parameters<typeof runChecks>[0] = [];
for (const samples of [...files.map((file) => [file]), ...families]) {
  const module = await moduleFor(samples);
  const schema = await schemaOf(module);
  const name = samples.length === 1 ? samples[0] : `${samples.length} files of ${dirname(samples[0])}`;
  modules.push(module);
  checks.push([name, () => samples.map((file) => faultOf(schema, file)).find((fault) => fault !== undefined)]);
}
checks.push([`the types of ${modules.length} modules`, () => typeErrors(modules) || undefined]);
runChecks(checks);
