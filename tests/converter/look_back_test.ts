import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x, XmlParseError } from "../../converter.ts";
import { cut, endless, watch } from "../support/inputs.ts";
import { codesOf } from "./support.ts";

const itemsWith = (field, selector = "day/i") => x.document("r", x.object({ field }).array(selector));
const valuesOf = (items) => [...items].map(({ field }) => field);

describe("a streamed item that looks back", () => {
  const xml = '<r v="9"><h>top</h><day id="1"><t n="2">early</t><i k="a"/><i k="b"/></day>' +
    '<day><i k="c"/><t n="3">late</t><t>again</t></day><day id="3"><i k="d"/></day><end>last</end></r>';
  const cases = [
    [x.string("../@id").optional(), ["1", "1", undefined, "3"]],
    [x.string("../t").default("none"), ["early", "early", "late", "none"]],
    [x.string("/r/h"), Array(4).fill("top")],
    [x.string("../../end"), Array(4).fill("last")],
    [x.string("ancestor::r/end"), Array(4).fill("last")],
    [x.string("concat(../t, '-', @k, /r/@v)"), ["early-a9", "early-b9", "late-c9", "-d9"]],
    [x.number("../t/@n * 2").catch(0), [4, 4, 6, 0]],
    [x.object({ n: x.number() }, "../t").optional(), [{ n: 2 }, { n: 2 }, { n: 3 }, undefined]],
    [x.object({ id: x.number().optional() }, ".."), [{ id: 1 }, { id: 1 }, { id: undefined }, { id: 3 }]],
    [x.string("name(..)"), Array(4).fill("day")],
  ];

  it("has the values that parse() gives, whether they come before it, after it or never", () => {
    for (const [field, expected] of cases) {
      for (const selector of ["day/i", "//i", "day/i[not(x)]"]) {
        const schema = itemsWith(field, selector);
        assertEquals(valuesOf(schema.parseSync(xml)), expected);
        for (const size of [1, 1000]) assertEquals(valuesOf(schema.streamSync(cut(xml, size))), expected);
      }
    }
  });

  it("comes at once where the header is first, or the attribute is known to be absent", async () => {
    for (const path of ["../t", "/r/day/t", "../@none", "/r/@none", "concat(../t, @k)"]) {
      const source = watch(endless("<r><day><t>1</t>", "<i/>"));
      for await (const _ of itemsWith(x.string(path).optional()).stream(source.stream, { maxWaitingItems: 0 })) break;
      assert(source.taken < 6, `${source.taken} chunks for ${path}`);
    }
  });

  it("reads an object around itself as soon as that object's fields are known", () => {
    for (const path of ["..", "/r/day"]) {
      const schema = itemsWith(x.object({ t: x.number(), id: x.string("@id").optional() }, path));
      const [{ field }] = schema.streamSync(endless("<r><day><t>1</t>", "<i/>"), { maxWaitingItems: 0 });
      assertEquals(field, { t: 1, id: undefined });
    }
  });

  it("gets a value and an issue of its own", () => {
    const twice = "<r><day><t>2031-07-04</t><i/><i/></day></r>";
    const [one, other] = valuesOf(itemsWith(x.date("../t")).streamSync(twice));
    assert(one !== other && +one === +other);
    const codes = [];
    valuesOf(itemsWith(x.number("../t")).streamSync(twice, { onInvalid: (error) => codes.push(...codesOf(error)) }));
    assertEquals(codes, ["0.field invalid_number", "1.field invalid_number"]);
  });

  it("waits only up to maxWaitingItems, and then names the field", () => {
    const late = (count) => `<r><day><t>a</t><i/></day><day>${"<i/>".repeat(count)}<t>b</t></day></r>`;
    for (const path of ["../t", "concat(../t, '')"]) {
      const [schema, seen] = [itemsWith(x.string(path)), []];
      assertEquals(valuesOf(schema.streamSync(late(3), { maxWaitingItems: 3 })), [..."abbb"]);
      const error = assertThrows(() => {
        for (const { field } of schema.streamSync(late(4), { maxWaitingItems: 3, onInvalid() {} })) seen.push(field);
      }, XmlParseError);
      assertEquals([seen, codesOf(error)], [["a"], ["limit_exceeded"]]);
      assertStringIncludes(error.message, `the field "field" (${path})`);
    }
    const never = itemsWith(x.string("../t")).streamSync(endless("<r><day>", "<i/>".repeat(1000)));
    assertStringIncludes(assertThrows(() => never.next(), XmlParseError).message, "More than 100000 items");
  });
});
