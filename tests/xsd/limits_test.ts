import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { seeded } from "../../bench/harness/documents.ts";
import { KeyTable } from "../../src/xsd/identity/key_table.ts";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { runStrain, STRAINS } from "./strains.ts";
import { assertCodes, assertRefused, load, restricted, root, schema } from "./support.ts";

const times = (count, part) => Array.from({ length: count }, (_, index) => part(index)).join("");

describe("documents that strain the validator", () => {
  for (const [name, make] of Object.entries(STRAINS)) it(`${name}, at a small scale`, () => void runStrain(make(0.02)));

  it("end at a limit that names itself and its place", () => {
    const type = restricted("T", "xs:string", '<pattern value="((.{1000,2000})?.{2,4}){1000}"/>');
    const xsd = load(root('<sequence><element name="v" type="T" maxOccurs="2"/></sequence>') + type);
    for (const split of ["", "<!---->"]) {
      const { issues } = xsd.validateSync(`<r>\n<v>a${split}${"a".repeat(999)}</v><x/></r>`);
      assertEquals(issues.map(({ code, path, line }) => [code, path, line]), [["limit_exceeded", "/r/v", 2]]);
      assertMatch(issues[0].message, /256 ways.*limit/);
    }
    const long = `<element name="d" type="xs:duration" default="P${"1".repeat(20_000)}Y"/>`;
    assertEquals(assertRefused(() => load(long), /limit of 10000/).code, "limit_exceeded");
  });

  it("keep the place of each reference, however many wait", () => {
    const xsd = load(root(
      '<sequence><element name="e" maxOccurs="unbounded"><complexType><attribute name="id" type="xs:ID"/>' +
        '<attribute name="to" type="xs:IDREFS"/></complexType></element></sequence>',
    ));
    const xml = `<r><e/>\n<e to="gone gone ${"late ".repeat(170_000)}"/><e id="late" to="lost"/></r>`;
    assertEquals(
      xsd.validateSync(xml).issues.map(({ path, line, message }) => `${path} ${line} ${message.slice(-6)}`),
      [
        '/r/e[2]/@to 2 "gone"',
        '/r/e[2]/@to 2 "gone"',
        '/r/e[3]/@to 2 "lost"',
      ],
    );
  });

  it("have a duplicate under nested scopes reported once", () => {
    assertCodes(load(STRAINS["xs:unique nested 990 deep"](0)[0]), {
      '<r><r><r k="1"/><r k="1"/></r></r>': "duplicate_key",
    });
  });

  it("get the same verdicts while the cached states come and go", () => {
    const random = seeded(3);
    const xsd = load(root(`<all>${times(40, (i) => `<element name="e${i}" minOccurs="${i === 17 ? 1 : 0}"/>`)}</all>`));
    for (let round = 0; round < 2000; round++) {
      const children = Array.from({ length: 8 }, () => random(40));
      const valid = new Set(children).size === 8 && children.includes(17);
      assertEquals(xsd.validateSync(`<r>${children.map((i) => `<e${i}/>`).join("")}</r>`).valid, valid);
    }
    const choice = load(root(`<choice maxOccurs="unbounded">${times(600, (i) => `<element name="e${i}"/>`)}</choice>`));
    assertEquals(choice.validateSync(`<r>${times(150_000, () => `<e${random(600)}/>`)}<x/></r>`).issues.length, 1);
  });

  it("follow every reading of an ambiguous model under lenient", () => {
    const branch = (name) => `<sequence><element name="a"/><element name="${name}"/></sequence>`;
    const xsd = loadXsdSync("a.xsd", () => schema(root(`<choice>${branch("b")}${branch("c")}</choice>`)), {
      lenient: true,
    });
    assertCodes(xsd, { "<r><a/><b/></r>": "", "<r><a/><c/></r>": "", "<r><a/></r>": "missing_element" });
  });
});

describe("a table of keys", () => {
  it("does what a Map does", () => {
    const random = seeded(4);
    const [table, map] = [new KeyTable(100), new Map()];
    for (let line = 1; line < 40_000; line++) {
      const key = `${random(9000)}${["", "\0", "語\ud83c"][random(3)]}`.padStart(
        line > 9000 && random(50) === 0 ? 5000 : 0,
      );
      assertEquals(table.get(key), map.get(key));
      if (random(8) === 0) {
        table.delete(key);
        map.delete(key);
      } else if (table.add(key, line) === undefined) map.set(key, line);
    }
    assertEquals([table.size, new Map(table)], [map.size, map]);
  });
});
