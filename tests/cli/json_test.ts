import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { jsonPieces } from "../../src/cli/commands/json/stringify.ts";
import { bytes } from "../support/inputs.ts";
import { cut, output, withFiles, xylem } from "./support.ts";

const SHED = `<shed xmlns:g="urn:g"><tool kg="2"><name> axe </name></tool><g:tool kg="5"/></shed>`;

describe("xylem json", () => {
  it("prints each document as a line", async () => {
    await withFiles(["<a>1</a>", `<b k="2"/>`], async (...files) => {
      assertEquals(await output(["json", ...files]), `{"a":"1"}\n{"b":{"@k":"2"}}\n`);
    });
    assertEquals(await output("json --indent 1", "<a>1</a>"), `{\n "a": "1"\n}\n`);
  });

  it("takes the shape options as flags", async () => {
    assertEquals(
      await output("json --strip-prefixes --trim --array name --attribute-prefix _", SHED),
      `{"shed":{"tool":[{"_kg":"2","name":["axe"]},{"_kg":"5"}]}}\n`,
    );
    assertEquals(
      await output("json --each /shed/tool --raw tool --attributes-key $ --text-key _", SHED),
      `{"$":{"kg":"2"},"_":"<name> axe </name>"}\n`,
    );
    assertEquals(await output("json --all-arrays --ignore-attributes", `<a k="1"><b/></a>`), `{"a":{"b":[""]}}\n`);
  });

  it("prints a line for each match, also where that needs the whole document", async () => {
    assertEquals(await output("json --each //p:tool --ns p=urn:g", SHED), `{"@kg":"5"}\n`);
    assertEquals(await output("json --each (//*[@kg])[last()]", SHED), `{"@kg":"5"}\n`);
    assertEquals(await output("json --each /", SHED), await output("json", SHED));
  });

  it("reports faults and lost order with their place, after the lines before them", async () => {
    const xml = `<r><a>1<i/></a>\n<a k="1"><k/></a></r>`;
    const { status, stdout, stderr } = await xylem(["json", "--each", "/r/a", "--attribute-prefix", ""], xml);
    assertEquals([status, stdout], [1, `{"#text":"1","i":""}\n`]);
    assertStringIncludes(stderr, "(stdin):1:8: warning: An object does not keep the order");
    assertStringIncludes(stderr, `(stdin):2:10: An attribute and a child of /r/a would share the key "k"`);
    assertStringIncludes(stderr, "choose another --attribute-prefix");
  });

  it("warns of a misspelt name in --array or --raw, with or without --each", async () => {
    for (const each of ["", " --each /shed/tool", " --each /shed/tool --indent 1", " --each (//tool)[last()]"]) {
      for (const flag of ["--array", "--raw"]) {
        const { status, stderr } = await xylem(`json ${flag} Name${each}`, SHED);
        assertEquals(status, 0);
        assertStringIncludes(stderr, `//Name of --array or --raw selects nothing; no element is named "Name", but`);
        assertEquals((await xylem(`json ${flag} name${each}`, SHED)).stderr, "");
      }
    }
  });

  it("refuses bad usage", async () => {
    for (const flags of ["--each count(/)", "--array a[1]", "--ns p=u", "--indent 11", "--array a --all-arrays"]) {
      assertEquals((await xylem(`json ${flags}`, SHED)).status, 2, flags);
    }
  });

  it("takes any depth, both ways", async () => {
    const xml = `${"<a>".repeat(30_000)}t${"</a>".repeat(30_000)}`;
    assert(await output("from-json", await output("json --max-depth 30000", xml)) === `${xml}\n`);
    const value = { a: { "@k": '"', b: ["1", { c: ["2"] }] }, d: "" };
    for (const indent of [0, 2]) {
      assertEquals([...jsonPieces(value, indent)].join(""), JSON.stringify(value, null, indent));
    }
  });
});

describe("xylem from-json", () => {
  it("is the inverse of json", async () => {
    assertEquals(await output("from-json", await output("json", SHED)), `${SHED}\n`);
    assertEquals(
      await output("from-json --indent 1 --declaration", '\uFEFF{"a":{"b":[true,null]}}'),
      `<?xml version="1.0" encoding="UTF-8"?>\n<a>\n <b>true</b>\n <b/>\n</a>\n`,
    );
  });

  it("keeps numbers as they are spelled", async () => {
    assertEquals(
      await output("from-json", String.raw`{"a":{"@k": 12345678901234567890,"b":[12.50,"\\",-1e400,"\":1"]}}`),
      String.raw`<a k="12345678901234567890"><b>12.50</b><b>\</b><b>-1e400</b><b>":1</b></a>` + "\n",
    );
  });

  it("streams lines into one document, however they are cut", async () => {
    const lines = `{"g:n":"é"}\r\n\n"t"\n7`;
    for (const size of [1, 5, 100]) {
      assertEquals(
        await output("from-json --each /r/a --ns g=u", cut(lines, size)),
        `<r xmlns:g="u"><a><g:n>é</g:n></a><a>t</a><a>7</a></r>\n`,
      );
    }
    await withFiles(["1", "2\n"], async (...files) => {
      assertEquals(await output(["from-json", "--each", "/r/a", ...files]), "<r><a>1</a><a>2</a></r>\n");
    });
  });

  it("names the line of a fault, and leaves the document open", async () => {
    for (
      const [line, words] of [
        ["{", "one value on each line"],
        ["{1}", "not JSON"],
        ["[1]", "JSON lines"],
        [String.raw`"\u0000"`, "--forbidden-characters"],
        [`{"b":{"no name":1}}`, "b.no name"],
        [`{"p:b":1}`, "declare it with --ns"],
        [[0x22, 0xff, 0x22], "UTF-8"],
      ]
    ) {
      const { status, stdout, stderr } = await xylem("from-json --each /r/a", bytes("1\n", line, "\n3\n"));
      assertEquals([status, stdout], [1, "<r><a>1</a>\n"]);
      assertStringIncludes(stderr, "(stdin):2: ");
      assertStringIncludes(stderr, words);
    }
  });

  it("says what to do with the wrong kind of input", async () => {
    assertStringIncludes((await xylem("from-json", `{"a":1}\n{"a":2}`)).stderr, "use --each");
    assertStringIncludes((await xylem("from-json", "<a/>")).stderr, "use xylem json");
    assertEquals((await xylem("from-json --each /r/a", "[1]")).stdout, "");
    assertStringIncludes((await xylem("from-json", `{"a":1,"b":2}`)).stderr, "second root");
    assertEquals(await output("from-json --forbidden-characters remove", String.raw`{"a":"x\u0000"}`), "<a>x</a>\n");
    assertEquals((await xylem("from-json --forbidden-characters keep", "{}")).status, 2);
    assertEquals((await xylem("from-json --each /a", "1")).status, 2);
  });
});
