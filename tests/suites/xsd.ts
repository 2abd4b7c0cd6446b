/** Runs the W3C XML Schema Test Suite, from a folder of `*.json.gz` files with groups of schemas and instances. */
import { loadXsdSync, type Xsd, XsdError } from "../../src/xsd/mod.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";
import { type Group, type Read, suiteGroups } from "./xsd_groups.ts";

type Check = Parameters<typeof runChecks>[0][number];

function load(group: Group, read: Read): Xsd | XsdError {
  try {
    return loadXsdSync(group.schemas, read);
  } catch (error) {
    if (error instanceof XsdError) return error;
    throw error;
  }
}

function checksOf(group: Group, read: Read): Check[] {
  let xsd: Xsd | XsdError | undefined;
  const loads: Check = [group.id, () => {
    xsd = load(group, read);
    if (xsd instanceof XsdError) return group.valid ? `refused: ${xsd.message}` : undefined;
    return group.valid ? undefined : `accepted the faulty schema ${group.schemas[0]}`;
  }];
  const instances = group.instances.map(({ path, valid }): Check => [`${group.id} ${path}`, () => {
    if (xsd === undefined || xsd instanceof XsdError) return "its schema did not load";
    const { issues } = xsd.validateSync(read(path)!);
    if (issues.length > 0) return valid ? `refused, on line ${issues[0].line}: ${issues[0].message}` : undefined;
    return valid ? undefined : "accepted the invalid document";
  }]);
  return [loads, ...instances];
}

/** The groups on which Xylem knowingly differs, with the reason. They are printed, but neither pass nor fail. */
const DEPARTURES: Record<string, string> = {
  "Microsoft/DataTypes/anyURI_b006_1356": 'the suite refuses "//" as a URI, which RFC 2396 allows',
};

function isRun({ id }: Group): boolean {
  if (id in DEPARTURES) console.log(`DIFFERS ${id}: ${DEPARTURES[id]}`);
  return !(id in DEPARTURES) && new RegExp(only).test(id);
}

const [folder, only = ""] = argumentsOrExit("xsd.ts FOLDER [PATTERN]");
runChecks(suiteGroups(folder).flatMap(([group, read]) => isRun(group) ? checksOf(group, read) : []));
