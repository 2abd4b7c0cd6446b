import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { parseXml, WriterSync } from "../../mod.ts";
import { editXml } from "../../src/edit/mod.ts";
import { fromObject } from "../../src/objects/mod.ts";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { withFiles, xylem } from "../cli/support.ts";

const messageOf = (call) => assertThrows(call).message;
const SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>`;

describe("advice", () => {
  it("names an option in the library, and a flag in the command", async () => {
    const cases = [
      ["<a>&</a>", "; the option lenient accepts this", "; --lenient accepts this"],
      ["<a/><b/>", `; documentMode "fragment" reads several, and`, "; --fragment reads several, and --sequence"],
      ["<a>\x07</a>", `(invalidCharacters "keep" passes`, "(--invalid-characters keep passes"],
      ["<a>".repeat(1001), "; raise the option maxDepth to", "; raise --max-depth to"],
      [new Uint8Array([60, 97, 62, 255, 60]), "give the option encoding; the", "give --encoding; --lenient"],
    ];
    await withFiles([SCHEMA.replace(` type="int"`, "")], async (xsd) => {
      for (const [input, option, flag] of cases) {
        assertStringIncludes(messageOf(() => parseXml(input)), option);
        assertStringIncludes((await xylem("check", input)).stdout, flag);
        assertStringIncludes((await xylem(["check", "--xsd", xsd], input)).stdout, flag);
      }
    });
  });

  it("is worded so in warnings too", async () => {
    const warnings = [];
    parseXml("<a>&#7;</a>", { lenient: true, onWarning: (warning) => warnings.push(warning) });
    const message = `XML forbids the character U+0007 (invalidCharacters "keep" passes it through in text and values)`;
    assertEquals(warnings, [{ code: "forbidden_character", message, line: 1, column: 4 }]);
    assertStringIncludes((await xylem("json --lenient", "<a>&#7;</a>")).stderr, "(--invalid-characters keep passes");
  });

  it("is left out for a caller who has no such option", () => {
    const calls = [
      () => loadXsdSync("a.xsd", () => "<a>&</a>"),
      () => loadXsdSync("a.xsd", () => "<a>\x07</a>"),
      () => loadXsdSync("a.xsd", () => `${SCHEMA}<b/>`),
      () => loadXsdSync("a.xsd", () => `<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>`),
      () => loadXsdSync("a.xsd", () => new Uint8Array([60, 97, 62, 255, 60])),
      () => fromObject({ a: "&" }, { raw: ["a"] }),
      () => x.document("a", { b: x.raw() }).writeSync({ b: "&" }),
      () => new WriterSync().writeDocType({ name: "a", internalSubset: `<!ENTITY e "&">` }),
      () => editXml("<a/>").set("/a", "\x07"),
      () => editXml("<a/>").insert("/a", "&"),
    ];
    for (const call of calls) {
      const message = messageOf(call);
      assert(!/option|lenient|documentMode|invalidCharacters|addEntities|version 1\.1/.test(message), message);
    }
  });

  it("never takes the user's own text for an option", async () => {
    const own = "the option lenient";
    assertStringIncludes((await xylem(["remove", `//a[. = '${own}']`], "<a/>")).stderr, `'${own}']; --optional`);
    assertStringIncludes((await xylem("from-json", `{ "a textKey invalidCharacters": 1 }`)).stderr, `"a textKey inv`);
    assertStringIncludes(
      (await xylem(["json", "--raw", "the option raw"], "<a/>")).stderr,
      `"the option raw" in --raw`,
    );
    assertStringIncludes(messageOf(() => editXml("<a/>").set("/a", Symbol("; set invalidCharacters x"))), "ters x)");
    await withFiles([SCHEMA], async (xsd) => {
      assertStringIncludes((await xylem(["check", "--xsd", xsd], `<a>${own}</a>`)).stdout, `"${own}"`);
      assertStringIncludes((await xylem(["check", "--xsd", xsd], `<a xmlns="${own}"/>`)).stdout, `"${own}"`);
    });
  });
});
