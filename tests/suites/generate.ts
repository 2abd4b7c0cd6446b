/**
 * Generates a module for each schema of the W3C's suite and for each real schema. The module must read every valid
 * document, and write it back as a valid one with the same content. The suite's failures are listed, and 1% are allowed.
 * The data of a real document must also have no raw XML outside wildcards.
 */
import { readFileSync } from "node:fs";
import { parseXml } from "../../mod.ts";
import { generateModule } from "../../src/generate/module.ts";
import { rootsNamed } from "../../src/generate/roots.ts";
import { loadSchemaSync } from "../../src/xsd/load.ts";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { importModule } from "../cli/inferred.ts";
import { typeErrors } from "../support/type_errors.ts";
import { differenceOf, moduleFor, xsdOf } from "../generate/generated.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";
import { realSchemas } from "./real_schemas.ts";
import { type Read, suiteGroups } from "./xsd_groups.ts";

const LEAST_SHARE = 0.99;
/** Type-checking every module would take many minutes. */
const TYPE_CHECKED_EVERY = 10;

async function attempt<T>(run: () => T | Promise<T>): Promise<T | string> {
  try {
    return await run();
  } catch (error) {
    return String(error).replace(/\s+/g, " ").slice(0, 300);
  }
}

/** The path of the first string that is a whole element, unless it is under a wildcard's key `any` or kind `*`. */
function rawXmlIn(data: unknown, path = ""): string | undefined {
  if (typeof data === "string") return /^<[^!?].*>$/s.test(data) ? `${path} is raw XML, but no wildcard` : undefined;
  if (typeof data !== "object" || data === null || Reflect.get(data, "kind") === "*") return undefined;
  return Object.entries(data).filter(([key]) => !/^any\d*$/.test(key))
    .map(([key, value]) => rawXmlIn(value, `${path}/${key}`)).find((fault) => fault !== undefined);
}

/** Gives the module's source, and the fault of each instance. `faultOf` may find one in the data. */
async function roundTrips(schemas: string[], instances: string[], read: Read, faultOf?: typeof rawXmlIn) {
  let source = "";
  const loaded = await attempt(async () => {
    const schema = loadSchemaSync(schemas, read);
    const roots = instances.map((path) => parseXml(read(path)!).root)
      .flatMap(({ uri = "", localName }) => rootsNamed(schema, `{${uri}}${localName}`));
    if (roots.length === 0) return "its root is not declared";
    ({ source } = generateModule(schema, [...new Set(roots)], schemas));
    return [(await importModule(source)).schema, loadXsdSync(schemas, read)];
  });
  const faults: (string | undefined)[] = [];
  for (const path of instances) {
    faults.push(
      typeof loaded === "string" ? loaded : await attempt(() => {
        const [schema, xsd] = loaded;
        const data = schema.parseSync(read(path));
        const written = schema.writeSync(data);
        return faultOf?.(data) ?? differenceOf(read(path)!, written) ?? xsd.validateSync(written).issues[0]?.message;
      }),
    );
  }
  return { source, faults };
}

const [suite, real, only = ""] = argumentsOrExit("generate.ts SUITE_FOLDER REAL_FOLDER [PATTERN]");
const checks: Parameters<typeof runChecks>[0] = [];
const sources: string[] = [];
let [groups, total, failed] = [0, 0, 0];
for (const [{ id, schemas, valid, instances }, read] of suiteGroups(suite)) {
  const paths = instances.filter((instance) => instance.valid).map(({ path }) => path);
  if (!valid || paths.length === 0 || !new RegExp(only).test(id)) continue;
  const { source, faults } = await roundTrips(schemas, paths, read);
  if (groups++ % TYPE_CHECKED_EVERY === 0) sources.push(source);
  total += paths.length;
  faults.forEach((fault, i) => fault !== undefined && ++failed && console.log(`DIFFERS ${id} ${paths[i]}: ${fault}`));
}
console.log(`${total - failed} of the suite's ${total} valid instances are written back`);
checks.push(["the suite", () => total - failed >= LEAST_SHARE * total ? undefined : `${failed} instances differ`]);

for (const { name, schema, instances, read } of realSchemas(real).filter(({ name }) => new RegExp(only).test(name))) {
  const { source, faults } = await roundTrips(
    [schema],
    instances,
    (path) => instances.includes(path) ? readFileSync(path) : read(path),
    rawXmlIn,
  );
  sources.push(source);
  faults.forEach((fault, i) => checks.push([`${name} ${instances[i]}`, () => fault]));
}
const untyped = await moduleFor(xsdOf('<xs:element name="r"/>'));
checks.push([
  "raw XML outside a wildcard is noticed",
  () => rawXmlIn({ a: [untyped.schema.parseSync('<r xmlns="urn:t"/>')] }) ? undefined : "it is not",
]);
checks.push([
  `the types of ${sources.length} modules`,
  () => typeErrors(sources, { exactOptionalPropertyTypes: true }) || undefined,
]);
runChecks(checks);
