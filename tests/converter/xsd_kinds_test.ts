import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x, xs } from "../../converter.ts";

const BARE = { includeDeclaration: false };
const brief = ({ issues }) => issues.map(({ path, code }) => `${path.join(".")} ${code}`);
const refusal = (schema, data) => brief(assertThrows(() => schema.writeSync(data)));
const faults = (schema, xml) => brief(schema.safeParseSync(xml).error);

describe("limits", () => {
  it("count the items of an array, also if it is left out or streamed", async () => {
    const schema = x.document("r", { a: x.number().array().min(1).max(2) });
    assertEquals(faults(schema, "<r/>"), ["a too_small"]);
    assertEquals([{}, { a: [1, 2, 3] }].map((data) => refusal(schema, data)), [["a too_small"], ["a too_big"]]);
    for (const [items, issue] of [[[], "a too_small"], [[1, 2, 3], "a too_big"]]) {
      assertEquals(
        brief(await assertRejects(() => schema.writeToStream({ a: items.values() }, new WritableStream()))),
        [issue],
      );
    }
  });

  it("compare decimals exactly", () => {
    const schema = x.document("r", x.decimal().min(0).max("9007199254740993").digits(17, 1));
    assertEquals(schema.parseSync("<r>9007199254740993.00</r>"), "9007199254740993.00");
    assertEquals(["-0.1", "9007199254740993.1", "0.01"].flatMap((text) => refusal(schema, text)), [
      " too_small",
      " too_big",
      " too_many_digits",
    ]);
  });

  it("refine in both directions, and only values of the right type", () => {
    const schema = x.document("r", { n: x.number().refine((n) => n % 2 === 0, "Expected an even number").optional() });
    assertEquals(schema.safeParseSync("<r><n>1</n></r>").error.issues[0].message, "Expected an even number");
    assertEquals([{ n: 1 }, { n: "1" }].flatMap((data) => refusal(schema, data)), [
      "n invalid_value",
      "n invalid_type",
    ]);
    assertEquals(schema.parseSync(schema.writeSync({})), { n: undefined });
  });
});

describe("objects", () => {
  it("are extended", () => {
    const point = x.object({ a: x.number(), b: x.number() }, "p").extend({ a: x.string(), c: x.number() });
    assertEquals(
      x.document("r", point).writeSync({ a: "x", b: 1, c: 2 }, BARE),
      "<r><p><a>x</a><b>1</b><c>2</c></p></r>",
    );
  });

  it("are planned once, however often their types are used", () => {
    let type = x.object({ n: x.number() });
    for (let i = 0; i < 30; i++) type = x.object({ a: type.optional(), b: type.optional(), c: type.array() });
    const schema = x.document("r", type, { exact: true });
    const xml = "<r><b><a/><c><b/></c></b></r>";
    assertEquals(schema.writeSync(schema.parseSync(xml), BARE), xml);
    assertEquals(faults(schema, "<r><b><a/><a/></b></r>"), ["b.a repeated"]);
  });
});

describe("whole elements as raw XML", () => {
  it("keep their namespaces", () => {
    const list = x.document("r", x.raw(undefined, { outer: true }).array("*"), { namespaces: { "": "urn:r" } });
    assertEquals(list.writeSync(['<a k="1"/>'], BARE), '<r xmlns="urn:r"><a xmlns="" k="1"/></r>');
  });

  it("must be the one element that the selector reads", () => {
    const one = x.document("r", { a: x.raw("a", { outer: true }) });
    assertEquals(one.writeSync(one.parseSync('<r><a k="1">x</a></r>'), BARE), '<r><a k="1">x</a></r>');
    for (const a of ["<b/>", "<a/><a/>", "x", "", "<a>"]) assertEquals(refusal(one, { a }), ["a invalid_xml"]);
  });
});

describe("a choice of documents", () => {
  const [a, b] = ["a", "b"].map((name) => x.document("r", { n: x.number() }, { namespaces: { "": `urn:${name}` } }));
  const schema = x.choice({ a, b });

  it("is made by the root, and each has its own namespaces", async () => {
    const xml = '<r xmlns="urn:b"><n>1</n></r>';
    assertEquals(await schema.parse(new Response(`<!-- ${"long ".repeat(50_000)} -->${xml}`)), {
      kind: "b",
      value: { n: 1 },
    });
    assertEquals(schema.writeSync({ kind: "b", value: { n: 1 } }, BARE), xml);
  });

  it("has issues with their paths", () => {
    assertEquals(["<r/>", '<r xmlns="urn:a"/>'].flatMap((xml) => faults(schema, xml)), [
      " unexpected_root",
      "value.n missing",
    ]);
    assertEquals([{ kind: "c" }, { kind: "a", value: {} }].flatMap((data) => refusal(schema, data)), [
      "kind invalid_choice",
      "value.n missing",
    ]);
    assertThrows(() => x.choice({ a, b: a }), TypeError, "the same root");
  });
});

it("whiteSpace() refuses a rule that it does not have", () => {
  assertThrows(() => x.string().whiteSpace("preserve"), TypeError, '"replace" or "collapse"');
});

describe("xs", () => {
  const again = (schema, xml) => schema.writeSync(schema.parseSync(xml), BARE);

  it("reads and writes a list of a union, and names the item that is wrong", () => {
    const schema = x.document("r", xs.list(xs.union([x.number(), x.enum(["none"])])));
    assertEquals(schema.parseSync("<r> 1\n none </r>"), [1, "none"]);
    assertEquals(schema.writeSync([2, "none"], BARE), "<r>2 none</r>");
    assertEquals(faults(schema, "<r>1 some</r>"), ["1 invalid_number", "1 invalid_enum"]);
    assertEquals(refusal(x.document("r", xs.list(x.string())), ["a", "b c"]), ["1 invalid_value"]);
  });

  it("declares the prefixes of names, in a list too", () => {
    const schema = x.document("r", { names: xs.list(xs.qname()) });
    const xml = '<r xmlns:p="urn:p"><names>p:a</names></r>';
    assertEquals(schema.parseSync(xml), { names: [{ localName: "a", uri: "urn:p", prefix: "p" }] });
    assertEquals(again(schema, xml), '<r><names xmlns:p="urn:p">p:a</names></r>');
    assertEquals(faults(schema, "<r><names>q:a</names></r>"), ["names.0 invalid_qname"]);
  });

  it("keeps attributes by their namespaces", () => {
    const schema = x.document("r", { all: xs.attributes() });
    const data = { all: { a: "1", "{urn:p}a": "2" } };
    assertEquals(schema.parseSync('<r a="1" p:a="2" xmlns:p="urn:p"/>'), data);
    assertEquals(schema.parseSync(schema.writeSync(data)), data);
    assertEquals(refusal(schema, { all: { "p:a": "1" } }), ["all.p:a invalid_value"]);
  });

  it("keeps the order in an object that contains itself, and in one with no children", () => {
    const node = xs.object({ a: x.string().optional(), n: x.lazy(() => node).optional() }, { keepOrder: true });
    const xml = "<r><n><a>1</a><n><a>2</a></n></n><a>3</a></r>";
    assertEquals(again(x.document("r", node, { exact: true }), xml), xml);
    assertEquals(
      again(x.document("r", xs.object({ a: x.string("@a") }, { keepOrder: true })), '<r a="1"/>'),
      '<r a="1"/>',
    );
  });

  it("keeps an object's order and type", () => {
    const point = xs.object({ a: x.number(), b: x.number() }, { keepOrder: true, type: "Point" });
    const schema = x.document("r", point, { exact: true });
    assertEquals(again(schema, "<r><b>2</b><a>1</a></r>"), "<r><b>2</b><a>1</a></r>");
    const typed = { a: 1, b: 2, "xsi:type": "Point" };
    assertEquals(schema.parseSync(schema.writeSync(typed)), typed);
    assertEquals(refusal(schema, { ...typed, "xsi:type": "Line" }), ["xsi:type invalid_value"]);
    assertEquals(refusal(schema, { ...typed, c: 3 }), ["c unknown_key"]);
  });
});
