/**
 * Reads each XML file of some folders with fast-xml-parser and xml2js, in their usual set-ups, and with our options for
 * each. It prints how they differ. A difference that docs/migrating.md does not list is a failure.
 */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { toObject, XmlShapeError } from "../../src/objects/mod.ts";
import { differences, type Setup, SETUPS } from "../objects/peers.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";
import { textOf, xmlFilesIn } from "./files.ts";

function kindsOfDifference(bytes: Uint8Array, { peer, read, options }: Setup): Set<string> {
  const text = textOf(bytes);
  const hasOwnDtd = /<!(ENTITY|ATTLIST)\s/.test(text);
  try {
    const kinds = [...differences(peer, toObject(bytes, options), read(text))];
    return new Set(kinds.map((kind) => hasOwnDtd && kind.startsWith("UNKNOWN") ? "the internal DTD" : kind));
  } catch (error) {
    if (error instanceof XmlShapeError) return new Set(["two values with one key"]);
    if (hasOwnDtd && /entity/.test(String(error))) return new Set(["the internal DTD"]);
    throw error;
  }
}

const files = xmlFilesIn(argumentsOrExit("peer_objects.ts FOLDER..."));
runChecks(SETUPS.map((setup) => [`${setup.peer}, ${setup.name}`, () => {
  const filesByKind = new Map<string, string[]>();
  for (const file of files) {
    const kinds = kindsOfDifference(readFileSync(file), setup);
    const unknown = [...kinds].find((kind) => kind.startsWith("UNKNOWN"));
    if (unknown !== undefined) return `${basename(file)}: ${unknown}`;
    for (const kind of kinds.size > 0 ? kinds : ["the same"]) {
      filesByKind.set(kind, [...filesByKind.get(kind) ?? [], file]);
    }
  }
  const counts = [...filesByKind].map(([kind, { length }]) => `${kind} in ${length}`);
  console.log(`${setup.peer}, ${setup.name}, ${files.length} files: ${counts.join(", ")}`);
  return files.length === 0 ? "no XML files" : undefined;
}]));
