import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x, xs } from "../../converter.ts";
import { readSync } from "../../src/converter/read/parse.ts";
import { Plan } from "../../src/converter/read/plan.ts";
import { definitionOf } from "../../src/converter/schema/definition.ts";
import { cut } from "../support/inputs.ts";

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

describe("xsi:type", () => {
  const XS = "http://www.w3.org/2001/XMLSchema";
  const PREFIXES = `xmlns="urn:t" xmlns:i="${XS}-instance" xmlns:s="${XS}"`;
  const documentOf = (content) => x.document("r", content, { namespaces: { "": "urn:t" }, exact: true });
  const builtIn = (localName, text?) => ({ localName, uri: XS, prefix: "s", ...text && { text } });

  /** The data, which all routes must agree on however the input is cut, and which must survive being written. */
  function read(schema, xml) {
    const data = schema.parseSync(xml);
    for (const route of ["automaton", "item", "document"]) {
      const plan = new Plan(definitionOf(schema), { plain: false, strict: false, trimText: false }, route);
      for (const input of [xml, cut(xml, 3)]) assertEquals(readSync(plan, input, {}).data, data, route);
    }
    assertEquals(schema.parseSync(schema.writeSync(data)), data);
    return data;
  }

  it("of a scalar is kept by the object around it", () => {
    const schema = documentOf(xs.object({ a: x.string(), b: x.number().nullable(), c: x.string().array() }));
    assertEquals(read(schema, `<r ${PREFIXES}><a>1</a><b>2</b><c/></r>`), { a: "1", b: 2, c: [""] });
    const xml = `<r ${PREFIXES}><a i:type="s:token">1</a><b i:type="s:int" i:nil="1"/>
      <c/><c>w</c><c i:type="s:ID" xmlns:s="urn:s">x<!---->y</c><c i:type="Own">z</c></r>`;
    const c = [undefined, undefined, { ...builtIn("ID", "xy"), uri: "urn:s" }, {
      localName: "Own",
      uri: "urn:t",
      prefix: "",
      text: "z",
    }];
    assertEquals(read(schema, xml), {
      a: "1",
      b: null,
      c: ["", "w", "xy", "z"],
      "xsi:types": { a: builtIn("token", "1"), b: builtIn("int", "null"), c },
    });
  });

  it("is counted among the elements of its name in a choice, also beside other paths", () => {
    const list = xs.object({ any: x.choice({ a: x.string(), b: x.number() }).array() });
    const content = `<a>1</a><b>2</b><a/><a>3</a><a i:type="s:ID">4</a><b>5</b><a>6</a>`;
    const a = [undefined, undefined, undefined, builtIn("ID", "4"), undefined];
    assertEquals(read(documentOf(list), `<r ${PREFIXES}>${content}</r>`)["xsi:types"], { a });
    const both = x.document("r", {
      g: xs.object({ a: x.string().array() }).array(),
      all: x.object({ text: x.string(".") }).array(".//a"),
    }, { namespaces: { "": "urn:t" } });
    assertEquals(both.parseSync(`<r ${PREFIXES}><g>${content}</g></r>`).g[0]["xsi:types"], { a });
  });

  it("is written on the right element alone", () => {
    const node = xs.object({ n: x.lazy(() => node).array(), any: x.choice({ a: x.string(), b: x.number() }).array() });
    const plain = { n: [], any: [{ kind: "a", value: "0" }] };
    const any = [{ kind: "a", value: "1" }, { kind: "b", value: 2 }, { kind: "a", value: "3" }];
    const types = { a: [null, builtIn("ID"), builtIn("Name")] };
    assertEquals(
      documentOf(node).writeSync({ n: [{ n: [plain], any, "xsi:types": types }, plain], any: [] }, BARE),
      `<r xmlns="urn:t"><n><n><a>0</a></n><a>1</a><b>2</b>` +
        `<a xmlns:xsi="${XS}-instance" xmlns:s="${XS}" xsi:type="s:ID">3</a></n><n><a>0</a></n></r>`,
    );
  });

  it("stays with the value that it was read with, and is left out for any other", () => {
    const any = x.choice({ c: x.decimal(), d: x.decimal() }).array();
    const schema = documentOf(xs.object({ a: x.decimal(), b: x.decimal().array(), any }));
    const data = read(
      schema,
      `<r ${PREFIXES}><a i:type="s:int">1</a><b>1.5</b><b i:type="s:int">3</b><b>3</b><b i:type="s:byte">4</b>
      <c>1.5</c><d>2</d><c i:type="s:int">5</c></r>`,
    );
    const typed = (change) => schema.writeSync({ ...data, ...change }).match(/(?<=type="s:)[^<]+/g).join(" ");
    assertEquals(typed({}), 'int">1 int">3 byte">4 int">5');
    assertEquals(typed({ a: "0.5" }), 'int">3 byte">4 int">5');
    assertEquals(typed({ b: ["4", "2.5", "3", "999"] }), 'int">1 byte">4 int">3 int">5');
    assertEquals(typed({ b: [], any: [...data.any].reverse() }), 'int">1 int">5');
  });

  it("does not take the prefix of a name in its element's text", () => {
    const names = `xmlns:p="urn:other" xmlns:xsi="${XS}" i:type="xsi:QName">p:z`;
    const options = { namespaces: { p: "urn:t" }, exact: true };
    const schema = x.document("p:r", xs.object({ "p:q": xs.qname() }), options);
    const child = schema.parseSync(schema.writeSync(schema.parseSync(`<r ${PREFIXES}><q ${names}</q></r>`)));
    assertEquals([child["p:q"].uri, child["xsi:types"]["p:q"].uri], ["urn:other", XS]);
    const text = x.document("p:r", xs.object({ value: xs.qname(".") }, { type: "p:Code" }), options);
    const own = text.parseSync(text.writeSync(text.parseSync(`<r ${PREFIXES} ${names}</r>`)));
    assertEquals([own.value.uri, own["xsi:type"].uri], ["urn:other", XS]);
  });

  it("is refused if it is no name, is for no child, or would change the value of a union", () => {
    const schema = documentOf(xs.object({ a: xs.union([x.number(), x.string()]) }));
    const typed = (type, text) => `<r ${PREFIXES}><a i:type="${type}">${text}</a></r>`;
    assertEquals(read(schema, typed("s:int", "7")), { a: 7, "xsi:types": { a: builtIn("int", "7") } });
    assertEquals(faults(schema, typed("s:string", "007")), [" invalid_value"]);
    assertEquals(faults(schema, typed("lost:int", "7")).map((each) => each.split(" ")[1]), ["invalid_qname"]);
    assertEquals(refusal(schema, { a: 1, "xsi:types": { b: builtIn("int") } }), ["xsi:types unknown_key"]);
    assertEquals(refusal(schema, { a: 1, "xsi:types": { a: "s:int" } }), ["xsi:types.a invalid_type"]);
  });

  it("is an object's own only in the right namespace", () => {
    const schema = documentOf({ p: xs.object({ a: x.string("@a") }, { type: "Point" }).array() });
    const typed = (uri) => `<r ${PREFIXES}><p a="1" i:type="q:Point" xmlns:q="${uri}"/><p a="2" i:type="Point"/></r>`;
    assertEquals(read(schema, typed("urn:t")).p.map((each) => each["xsi:type"]), ["Point", "Point"]);
    assertEquals(faults(schema, typed("urn:other")), ["p.0.xsi:type invalid_value"]);
  });

  it("may be any other for text with attributes", () => {
    const schema = documentOf(xs.object({ value: x.string("."), a: x.string("@a").optional() }, { type: "Code" }));
    assertEquals(read(schema, `<r ${PREFIXES} i:type="s:Code">1</r>`)["xsi:type"], builtIn("Code"));
  });

  it("and other qualified names are read with the prefixes of their own place", () => {
    const schema = documentOf({ g: x.object({ q: xs.qname().array(), at: xs.qname("@at").optional() }).array() });
    const xml = `<r ${PREFIXES}><g xmlns:s="urn:g" at="s:a"><q>s:b</q><q xmlns:s="urn:q">s:c</q><q>s<!---->:d</q></g>
      <g><q>s:e</q><q>xml:lang</q></g></r>`;
    assertEquals(
      read(schema, xml).g.flatMap(({ at, q }) => [at ?? [], q].flat().map(({ uri }) => uri)),
      ["urn:g", "urn:g", "urn:q", "urn:g", XS, "http://www.w3.org/XML/1998/namespace"],
    );
  });
});

describe("a schema with thousands of fields", () => {
  const text = x.object({ value: x.string("."), lang: x.string("@lang").optional() });
  const many = Object.fromEntries(Array.from({ length: 900 }, (_, i) => [`f${i}`, text.optional()]));

  it("reads its last objects as it does its first", () => {
    const schema = x.document("r", { ...many, own: text.xpath("t/text()"), last: text });
    const { f0, f899, own } = schema.parseSync('<r><f0 lang="a">1</f0><f899 lang="a">1</f899><t>2</t><last/></r>');
    assertEquals([f0, f899, own.value], [{ value: "1", lang: "a" }, f0, "2"]);
    assertEquals(faults(schema, "<r><t>2</t></r>"), ["last missing"]);
  });

  it("is refused for a fault in a field that the input does not have", () => {
    const schema = x.document("r", { ...many, last: x.object({ a: x.string("p:a") }).optional() }, { namespaces: {} });
    assertThrows(() => schema.parseSync("<r/>"), Error, '"p"');
  });
});
