import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { parseXml, xpath } from "../../mod.ts";
import { elements, placesIn, spell } from "../edit/model.ts";
import { cut, output, withFiles, xylem } from "./support.ts";

describe("the editing commands", () => {
  it("rename, replace, create, and take XPath 2.0", async () => {
    assertEquals(await output("rename //a b", "<r><a>1</a></r>"), "<r><b>1</b></r>");
    assertEquals(await output("replace //a <b/>", "<r><a>1</a></r>"), "<r><b/></r>");
    assertEquals(await output("set /r/a/b 1 --create", "<r/>"), "<r><a><b>1</b></a></r>");
    assertEquals(await output("insert /r <b/> --no-indent", "<r>\n <a/>\n</r>"), "<r>\n <a/>\n<b/></r>");
    assertEquals(await output("remove //a[lower-case(.)='x']", "<r><a>X</a><a/></r>"), "<r><a/></r>");
    assertEquals(await output("remove //a[.=$v] --var v=X", "<r><a>X</a><a/></r>"), "<r><a/></r>");
    assertEquals(await output("remove //b/..", "<r><a><b/></a><a/></r>"), "<r><a/></r>");
  });

  it("print no whole document, and replace no file, if a large input breaks at its end", async () => {
    const broken = `<r>${`<a k="1">${"x".repeat(1000)}</a>\n`.repeat(18_000)}</r><`;
    const { status, stdout } = await xylem("set //@k 2", broken);
    assert(status === 1 && stdout.length > 16 << 20 && !stdout.includes("</r>"));
    await withFiles([broken], async (path) => {
      assertEquals((await xylem(["set", "//@k", "2", "-i", path])).status, 1);
      assert(readFileSync(path, "utf8") === broken);
      assertEquals(readdirSync(dirname(path)).length, 1);
    });
  });
});

async function split(path, records, input) {
  let result;
  await withFiles([""], async (other) => {
    const folder = dirname(other);
    const run = await xylem(
      ["split", path, "--records", String(records), "--out", join(folder, "part-%03d.xml")],
      input,
    );
    const parts = readdirSync(folder).sort().slice(1).map((name) => readFileSync(join(folder, name)));
    result = { ...run, parts, texts: parts.map(String) };
  });
  return result;
}

describe("split", () => {
  const head = '<?xml version="1.0"?>\n<r xmlns:p="u">\n  <title/>';

  it("repeats the head and the ancestors, and tells what it leaves out", async () => {
    const input =
      `${head}\n  <g>\n    <a>1</a>\n  </g>\n  <g k='2'>\n    <x/>\n    <a>2</a>\n    <a>3</a>\n  </g>\n  <y><z/></y>\n</r>\n`;
    const { texts, stderr, status } = await split("//a", 2, input);
    assertEquals(texts, [
      `${head}\n  <g>\n    <a>1</a>\n  </g>\n  <g k='2'>\n    <a>2</a>\n  </g>\n</r>\n`,
      `${head}\n  <g>\n  </g>\n  <g k='2'>\n    <a>3</a>\n  </g>\n</r>\n`,
    ]);
    assertStringIncludes(stderr, "<x> and 1 more");
    assertEquals(status, 0);
  });

  it("writes no part for a file without records, and none under the name of a packed file", async () => {
    await withFiles(["<r><b/></r>"], async (path) => {
      const run = (out) =>
        xylem(["split", "//a", "--records", "1", "--optional", "--out", join(dirname(path), out), path]);
      assertEquals((await run("%d.xml")).status, 0);
      assertStringIncludes((await run("%d.xml.gz")).stderr, "not compressed");
      assertEquals(readdirSync(dirname(path)), ["0.xml"]);
    });
  });

  it("keeps the bytes of all records", async () => {
    const paths = fc.constantFrom(["/r//a", () => true], [
      "/r//a[b]",
      (a) => a.children.some(({ name }) => name === "b"),
    ]);
    await fc.assert(
      fc.asyncProperty(
        elements(true),
        paths,
        fc.integer({ min: 1, max: 3 }),
        fc.integer({ min: 1, max: 40 }),
        async (content, [path, test], count, size) => {
          const root = { ...content, name: "r", tagEnd: ' xmlns:p="u">', endTag: "</r>" };
          const isRecord = (element) => element.name === "a" && test(element);
          const all = placesIn(root).map(({ element }) => element).filter(isRecord);
          const records = all.filter((each) =>
            !all.some((outer) => outer !== each && placesIn(outer).some(({ element }) => element === each))
          );
          const bytes = Buffer.from(`\uFEFF<!DOCTYPE r [<!ENTITY e "E">]>${spell(root)}`, "utf16le");
          const { parts, status } = await split(path, count, cut(bytes, size));
          assertEquals([status, parts.length], [records.length > 0 ? 0 : 1, Math.ceil(records.length / count)]);
          parts.forEach((part, index) => {
            const own = records.slice(index * count, (index + 1) * count);
            assertEquals(xpath.nodes(parseXml(part), `${path}[not(ancestor::${path.slice(4)})]`).length, own.length);
            own.reduce((rest, record) => {
              assertStringIncludes(rest, spell(record));
              return rest.slice(rest.indexOf(spell(record)) + spell(record).length);
            }, part.toString("utf16le"));
          });
        },
      ),
      { numRuns: 80, seed: 25 },
    );
  });

  it("overwrites nothing, and does not close its last part after a fault", async () => {
    await withFiles(["<r><a/></r>", "old"], async (path, old) => {
      const { stderr } = await xylem(["split", "//a", "--records", "1", "--out", join(dirname(path), "%d.xml"), path]);
      assertStringIncludes(stderr, "it exists already");
      assertEquals(readFileSync(old, "utf8"), "old");
    });
    const { status, parts } = await split("//a", 1, "<r><a/><a/></r><");
    assertEquals([status, parts.length], [1, 2]);
    assertThrows(() => parseXml(parts[1]));
  });
});
