/** Holds the source to the table of floors on the architecture page. */
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const root = new URL("../../", import.meta.url);
const read = (path) => readFileSync(new URL(path, root), "utf8");

const files = readdirSync(new URL("src", root), { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts"));

/** The files that each file imports, for their values or their types. */
const imports = new Map(files.map((file) => {
  const code = read(`src/${file}`).replace(/\/\*\*[^]*?\*\//g, "");
  const paths = [...code.matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map(([, path]) => path);
  return [file, paths.map((path) => posix.join(posix.dirname(file), path))];
}));

const table = /\| Folder[^]*?\n\n/.exec(read("docs/contributing/architecture.md"))[0];
const floors = new Map(
  table.split("\n").slice(2, -2).flatMap((row, floor) =>
    [...row.split("|")[1].matchAll(/`(\w+)`/g)].map(([, folder]) => [folder, floor])
  ),
);

const folderOf = (file) => file.split("/")[0];

/** The DOM's types name one another by the standard, since a node gives nodes and lists. There only values count. */
const circling = new Map([...imports].map(([file, targets]) => {
  if (folderOf(file) !== "dom") return [file, targets];
  const paths = [...read(`src/${file}`).matchAll(/^import (?!type )[^;]*"(\.[^"]+)";/gm)].map(([, path]) => path);
  return [file, paths.map((path) => posix.join(posix.dirname(file), path))];
}));

function reachedFrom(file) {
  const reached = new Set(circling.get(file));
  for (const each of reached) circling.get(each)?.forEach((next) => reached.add(next));
  return reached;
}

/** The files that import one another because what they describe is recursive. */
const RECURSIVE = [
  // A kind is made of definitions, each of which has a kind. It plans them through the planner, which asks their kinds.
  "converter/kinds/kind.ts converter/schema/definition.ts converter/schema/resolve.ts " +
  "converter/write/dialects/dialect.ts converter/write/planner.ts converter/write/scope.ts " +
  "converter/write/writer_config.ts",
  // A field may look back to an ancestor, from which another field is read.
  "converter/read/field.ts converter/read/look_back.ts",
  // An action may start a record, whose paths hold more actions.
  "converter/read/machine/actions.ts converter/read/machine/records.ts",
  // A layout holds elements and instructions, whose lists have layouts of their own.
  "converter/write/element.ts converter/write/layout.ts converter/write/program.ts",
  // An element parses the XML that it is given into more nodes. A document makes nodes, and a lone node makes a document.
  "dom/markup.ts dom/nodes/child_nodes.ts dom/nodes/document.ts dom/nodes/element.ts dom/source.ts",
  // The scopes are read from a tree's nodes, and a tree's namespace nodes are made from the scopes.
  "tree/scopes.ts tree/tree.ts",
  // A complex type holds particles, which hold elements, which have a type.
  "xsd/build/complex_types.ts xsd/build/elements.ts xsd/build/particles.ts",
];

describe("the floors", () => {
  it("are the folders of the source", () => {
    assertEquals([...floors.keys()].sort(), [...new Set(files.map(folderOf))].sort());
  });

  it("import only from earlier floors", () => {
    const upwards = [...imports].flatMap(([file, targets]) =>
      targets
        .filter((target) => target.endsWith(".ts") && folderOf(target) !== folderOf(file))
        .filter((target) => !(floors.get(folderOf(target)) < floors.get(folderOf(file))))
        .map((target) => `${file} imports ${target}`)
    );
    assertEquals(upwards, []);
  });

  it("have no circle of imports that is not recursive by nature", () => {
    const reached = new Map(files.map((file) => [file, reachedFrom(file)]));
    const circleOf = (file) => [...reached.get(file)].filter((each) => reached.get(each)?.has(file)).sort().join(" ");
    const circles = [...new Set(files.map(circleOf))].filter(Boolean).sort();
    assertEquals(circles, RECURSIVE);
  });
});
