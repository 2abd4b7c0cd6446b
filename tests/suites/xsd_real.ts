/** Validates the documents of real schemas, as they are and with seeded random mistakes, and compares with libxml2. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import * as libxml2 from "libxml2-wasm";
import { seeded } from "../../bench/harness/documents.ts";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { loadWithLibxml2 } from "../xsd/libxml2.ts";
import { disagreement, SLIPS, spoiled, withOneLineTags } from "../xsd/spoil.ts";
import { argumentsOrExit, readings, runChecks } from "./checks.ts";
import { type RealSchema, realSchemas } from "./real_schemas.ts";

type Check = Parameters<typeof runChecks>[0][number];

const [folder, seed = "1", count = "40"] = argumentsOrExit(
  "xsd_real.ts FOLDER [SEED] [DOCUMENTS FOR EACH KIND OF SLIP]",
);

function checksOf({ name, schema, instances, read }: RealSchema): Check[] {
  const xsd = loadXsdSync(schema, read);
  const peer = loadWithLibxml2(libxml2, schema, read);
  const random = seeded(Number(seed));
  return instances.flatMap((path) => {
    const title = `${name} ${basename(path)}`;
    const bytes = readFileSync(path);
    const xml = withOneLineTags(bytes.toString());
    return [
      ...[...readings(bytes)].map(({ name, input, options }): Check => [
        `${title}, ${name}`,
        () => xsd.validateSync(input, options).issues[0]?.message,
      ]),
      ...Object.keys(SLIPS).flatMap((slip) =>
        spoiled(xml, slip, Number(count), random).map((document, index): Check => [
          `${title}, ${slip} ${index}`,
          () => disagreement(xsd, peer, document),
        ])
      ),
    ];
  });
}

runChecks(realSchemas(folder).flatMap(checksOf));
