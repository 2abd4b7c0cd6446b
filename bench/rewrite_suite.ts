/** The command's edits of a file of 300 MB, on one core. `xmllint` only reads it. The output is thrown away. */
import { buildPackage, succeeding, xmllint, xylemCommand } from "./file/commands.ts";
import { FILE_SHAPES } from "./file/shapes.ts";
import { shapeFiles } from "./harness/files.ts";
import type { FileComparison, Suite } from "./harness/suite.ts";

const documents = shapeFiles({ map: FILE_SHAPES.map, catalog: FILE_SHAPES.catalog });
const ATTRIBUTES: Record<string, string> = { map: "/map/node/@user", catalog: "/catalog/product/@id" };
const RECORDS: Record<string, string> = { map: "/map/node[tag/@k]", catalog: "/catalog/product[price > 250]" };

type Words = (document: string) => string[];

function comparison(name: string, atLeast: number, ours: Words, theirs: Words): FileComparison {
  return {
    kind: "file",
    name,
    documents,
    prepare: buildPackage,
    contenders: {
      xylem: (path, document) => succeeding([...xylemCommand(), ...ours(document), path]),
      xmllint,
      xmlstarlet: (path, document) => succeeding(["xmlstarlet", "ed", "-P", ...theirs(document), path]),
    },
    ratios: [{ contender: "xylem", peer: "xmllint", atLeast }, { contender: "xylem", peer: "xmlstarlet" }],
  };
}

export default [
  comparison(
    "set an attribute",
    1.3,
    (name) => ["set", ATTRIBUTES[name], "x"],
    (name) => ["-u", ATTRIBUTES[name], "-v", "x"],
  ),
  comparison("remove by a child", 1, (name) => ["remove", RECORDS[name]], (name) => ["-d", RECORDS[name]]),
] satisfies Suite;
