import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { StaxXmlParserSync } from "../../mod.ts";
import { streamObjectsSync, toObject } from "../../src/objects/mod.ts";
import { cut } from "../support/inputs.ts";

const XML = `<shop>\r\n <!-- é😀 --> <tin g="lots"> <kg>big</kg> <Lid>on</Lid></tin><end/></shop>`;
const TIN = [2, 15];
const KG = [2, 30];
const LID = [2, 43];

const places = (reports) => reports.map(({ line, column }) => [line, column]);

/** A selector for each route: the automaton, a tree of the item, and a tree of the document. */
const ROUTES = [["/shop/tin", "kg"], ["/shop/tin", "kg[last()]"], ["/shop/tin[following::end]", "kg"]];

describe("the converter's columns", () => {
  for (const [items, kg] of ROUTES) {
    it(`are those of the start tags, with ${items} and ${kg}`, () => {
      const fields = { g: x.number("@g"), kg: x.number(kg), id: x.string("@id"), lid: x.string("lid").optional() };
      const shop = x.document("shop", { tins: x.object(fields).array(items) });
      const near = x.document("shop", { tins: x.object({ kg: x.string(kg), lid: fields.lid }).array(items) });
      for (const input of [() => XML, () => new TextEncoder().encode(XML), () => cut(XML, 3)]) {
        assertEquals(places(shop.safeParseSync(input()).error.issues), [TIN, KG, TIN]);
        const warnings = [];
        near.parseSync(input(), { onWarning: (warning) => warnings.push(warning) });
        assertEquals(places(warnings), [LID]);
      }
    });
  }

  it("are there for a wrong root, a strict object and a syntax error", () => {
    const issuesOf = (schema, xml) => places(schema.safeParseSync(xml).error.issues);
    assertEquals(issuesOf(x.document("a", {}), "\n  <b/>"), [[2, 3]]);
    assertEquals(issuesOf(x.object({}, { xpath: "a", strict: true }), "<a> <b/></a>"), [[1, 5]]);
    assertEquals(issuesOf(x.document("a", {}), "<a> &</a>"), [[1, 5]]);
  });

  it("are left out for events, which have no place", () => {
    const [issue] = x.number("//kg").safeParseSync(new StaxXmlParserSync(XML)).error.issues;
    assertEquals(["line" in issue, "column" in issue], [false, false]);
  });
});

describe("the objects' warnings", () => {
  const xml = "<r>\n é <a><b/><c/> <b/></a></r>";

  it("have the same column on every route", () => {
    const streams = ["/r/a", "/r/a[b]", "/r/a[last()]"]
      .map((xpath) => (input, options) => [...streamObjectsSync(input, xpath, options)]);
    for (const read of [toObject, ...streams]) {
      for (const input of [xml, new TextEncoder().encode(xml), cut(xml, 3)]) {
        const warnings = [];
        read(input, { onWarning: (warning) => warning.message.includes("the children") && warnings.push(warning) });
        assertEquals(places(warnings), [[2, 16]]);
      }
    }
  });
});
