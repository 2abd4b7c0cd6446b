import { assert, assertEquals, assertInstanceOf, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x, XmlLimitError, XmlParseError, XmlSyntaxError, XPathError } from "../../converter.ts";
import { StaxXmlParser, StaxXmlParserSync } from "../../mod.ts";
import { cut, utf16, utf8, watch } from "../support/inputs.ts";
import { codesOf, reads, refuses } from "./support.ts";

const SHELF = `<shelf room="hall">
  <tin id="1"><tea>Assam</tea><g>100</g></tin>
  <tin id="2" open="yes"><tea>Sen<![CDATA[cha]]></tea><g>50</g><tin id="3"><tea>Bag</tea><g>2</g></tin></tin>
</shelf>`;

describe("a selector", () => {
  it("reads an object from absolute paths", async () => {
    const tin = x.object({ tea: x.string().xpath("/tin/tea"), grams: x.number().xpath("/tin/g") });
    await reads(tin, "<tin><tea>Assam</tea><g>12.5</g></tin>", { tea: "Assam", grams: 12.5 });
  });

  it("gives the string-value of the first node", async () => {
    await reads(x.string("//tea"), SHELF, "Assam");
    await reads(x.string("//tin[@open]"), SHELF, "Sencha50Bag2");
    await reads(x.string("/a/text()"), "<a><b>0</b>1<![CDATA[2]]><!---->3</a>", "12");
    await reads(x.string(), "<a>1<b>2</b></a>", "12");
  });

  it("gives the value of an expression", async () => {
    const facts = x.object({
      tins: x.number("count(./tin)"),
      grams: x.number("sum(//g)"),
      open: x.boolean("boolean(//@open)"),
      label: x.string("concat(@room, ':', name())"),
      many: x.string("count(//tin)"),
    });
    await reads(facts, SHELF, { tins: 2, grams: 152, open: true, label: "hall:shelf", many: "3" });
  });

  it("gives matches inside matches in document order", async () => {
    const tins = x.object({ id: x.number("@id"), teas: x.string().array(".//tea") }).array("//tin");
    await reads(tins, SHELF, [{ id: 1, teas: ["Assam"] }, { id: 2, teas: ["Sencha", "Bag"] }, {
      id: 3,
      teas: ["Bag"],
    }]);
  });

  it("may use predicates, and may leave its item", async () => {
    await reads(x.string().array("//tin[g < 60]/tea"), SHELF, ["Sencha", "Bag"]);
    await reads(x.string().array("//tin[1]/@id"), SHELF, ["1", "3"]);
    await reads(x.string().array("//*[local-name() = 'tin'][last()]/@id"), SHELF, ["2", "3"]);
    await reads(x.object({ room: x.string("../@room") }).array("/shelf/tin"), SHELF, [{ room: "hall" }, {
      room: "hall",
    }]);
  });

  it("reads from each item's own ancestors", async () => {
    const item = x.object({ t: x.string("../t"), all: x.number("count(../../*/i)"), own: x.string("concat(../t, .)") });
    await reads(item.array("//i"), "<r><g><i>1</i><i>2</i><t>a</t></g><g><t>b</t><i>3</i></g><i>4</i></r>", [
      { t: "a", all: 3, own: "a1" },
      { t: "a", all: 3, own: "a2" },
      { t: "b", all: 3, own: "b3" },
      { t: "", all: 1, own: "4" },
    ]);
  });

  it("gives a node once, by however many ways it is reached", async () => {
    const xml = `${'<a k="1">'.repeat(40)}<b>x</b>${"</a>".repeat(40)}`;
    await reads(x.string().array("//a[@k]//a[1]//b | //b"), xml, ["x"]);
  });

  it("throws when the schema is built, if it is bad", () => {
    for (const bad of ["//a[", "", "nope()", "$v"]) assertThrows(() => x.string().xpath(bad), XPathError);
    assertThrows(() => x.string().array("count(a)"), XPathError, "needs nodes");
  });
});

describe("a field with no XPath", () => {
  it("reads the child, else the attribute, that is named as its key", async () => {
    const tin = x.object({ id: x.number(), tea: x.string(), tag: x.string().array() });
    await reads(tin, '<tin id="1" tea="no" tag="z"><tea>Assam</tea></tin>', { id: 1, tea: "Assam", tag: ["z"] });
    await reads(tin, '<tin tea="no" tag="z"><tea/><tag>a</tag><tag>b</tag></tin>', {
      id: NaN,
      tea: "",
      tag: ["a", "b"],
    });
  });

  it("reads its context node if it is an object", async () => {
    await reads(x.object({ size: x.object({ g: x.number() }) }), "<tin><g>1</g></tin>", { size: { g: 1 } });
  });

  it("names an array's items by its key; with no key either, the item's path does", async () => {
    await reads(x.object({ tin: x.string("./tea").array() }), SHELF, { tin: ["Assam", "Sencha"] });
    await reads(x.string("//tea").array(), SHELF, ["Assam", "Sencha", "Bag"]);
    await reads(x.string("@k").array(), '<a k="1"/><b k="2"/>', ["1", "2"]);
  });

  it("may have any key", () => {
    const odd = x.object({ ["__proto__"]: x.string(), constructor: x.string(), "*": x.string(), "a b": x.string() });
    const data = odd.parseSync("<r><__proto__>p</__proto__><constructor>c</constructor></r>");
    assertEquals(Object.entries(data), [["__proto__", "p"], ["constructor", "c"], ["*", ""], ["a b", ""]]);
    assertEquals(Object.getPrototypeOf(data), Object.prototype);
  });
});

describe("a path from the root", () => {
  it("is read from the item that it names", async () => {
    const tin = x.object({ tea: x.string("/tin/tea"), in: x.object({ id: x.number("/tin/@id") }, "./g") });
    await reads(tin.array("/shelf/tin"), SHELF, [{ tea: "Assam", in: { id: 1 } }, { tea: "Sencha", in: { id: 2 } }]);
    await reads(x.string("/b/@k").array("/r/*"), '<r><a k="1"/><b k="2"/><b k="3"/></r>', ["2", "2", "3"]);
  });

  it("is read from inside a root that it does not name, unless strict is set", async () => {
    await reads(x.number("/g"), "<tin><g>25</g></tin>", 25);
    await reads(x.number("g"), "<tin><g>25</g></tin>", 25);
    await reads(x.string("/@room"), SHELF, "hall");
    await reads(x.string().array("/g"), "<g>1<g>2</g></g><tin><g>3</g></tin>", ["12", "3"]);
    await reads(x.string().array("/*/g"), "<r><s><g>1</g></s></r>", []);
    await refuses(x.number("/g"), "<tin><g>25</g></tin>", ["missing"], { strict: true });
  });
});

describe("the options of reading", () => {
  it("trimText trims each value", async () => {
    await reads(x.string("/a"), "<a> x <b> y </b></a>", " x  y ");
    await reads(x.string("/a").max(4), "<a> x <b> y </b></a>", "x  y", { trimText: true });
  });

  it("decodeEntities: false leaves references as written", async () => {
    await reads(x.string("/a"), "<a>&lt;&#65;</a>", "<A");
    await reads(x.string("/a"), "<a>&lt;&#65;</a>", "&lt;&#65;", { decodeEntities: false });
  });

  it("strict makes each required scalar and object necessary", async () => {
    const tin = x.object({ a: x.string(), b: x.object({}, "./b"), c: x.string().optional(), d: x.string().array() });
    await refuses(tin, "<tin/>", ["a missing", "b missing"], { strict: true });
  });

  it("documentMode is fragment unless it is given", async () => {
    await reads(x.string().array("/p:a"), "<p:a>1</p:a> and <p:a>2</p:a>", ["1", "2"]);
    assertEquals(x.string("/a").safeParseSync("<a/><a/>", { documentMode: "document" }).success, false);
  });

  it("maxDepth, maxEvents and maxTokenLength give an issue with the limit as its cause", async () => {
    const xml = "<a><b>123456</b><b>123456</b></a>";
    await reads(x.string("/a"), xml, "123456123456", { maxDepth: 2, maxEvents: 8, maxTokenLength: 12 });
    for (const [limit, value] of Object.entries({ maxDepth: 1, maxEvents: 7, maxTokenLength: 11 })) {
      for (const schema of [x.string("/a"), x.string("/a/b/..")]) {
        const [{ cause }] = (await refuses(schema, xml, ["limit_exceeded"], { [limit]: value })).issues;
        assertInstanceOf(cause, XmlLimitError);
        assertEquals(cause.limit, limit);
      }
    }
  });

  it("xpathNamespaces makes names match by URI", async () => {
    const xml = '<feed xmlns="urn:f" xmlns:d="urn:d"><title>T</title><d:by d:role="r">B</d:by></feed>';
    await reads(x.object({ title: x.string(), "d:by": x.string() }), xml, { title: "T", "d:by": "B" });
    const byUri = x.object({ a: x.string("/f:feed/f:title"), b: x.string("//e:by/@e:role"), c: x.string("//title") });
    await reads(byUri, xml, { a: "T", b: "r", c: "" }, { xpathNamespaces: { f: "urn:f", e: "urn:d" } });
    await reads(x.string("/feed/title"), xml, "T", { xpathNamespaces: { "": "urn:f" } });
    assertThrows(() => byUri.parseSync(xml, { xpathNamespaces: { f: "urn:f" } }), XPathError, '"e"');
  });
});

describe("a strict object", () => {
  it("reports the children and attributes that no field names", async () => {
    const tin = x.object({ id: x.number(), size: x.object({ g: x.number("./net/g") }) }, { strict: true });
    await reads(tin, '<tin xmlns="urn:t" id="1"><net/></tin>', { id: 1, size: { g: NaN } });
    const error = await refuses(tin.array("//tin"), '<r><tin id="1" lid="2">\n<net/><spoon/></tin></r>', [
      "0 unknown_attribute",
      "0 unknown_element",
    ]);
    assertStringIncludes(error.message, '"spoon" (line 2)');
  });

  it("counts absolute and searching paths as names", async () => {
    const shelf = x.object({ room: x.string("/shelf/@room"), teas: x.string().array("//tea") }, { strict: true });
    await reads(shelf, SHELF, { room: "hall", teas: ["Assam", "Sencha", "Bag"] });
    await refuses(shelf, "<shelf><jar/></shelf>", ["unknown_element"]);
  });
});

describe("a lazy schema", () => {
  const box = x.object({ n: x.number("@n"), boxes: x.lazy(() => box).array("./box") }).compile();
  const link = x.object({ next: x.lazy(() => link, "./box").optional() });

  it("contains itself", async () => {
    await reads(box, '<box n="1"><box n="2"/></box>', { n: 1, boxes: [{ n: 2, boxes: [] }] });
    await reads(link, "<box><box/></box>", { next: { next: undefined } });
  });

  it("reads a very deep document by every route without overflowing the stack", () => {
    const depth = 30_000;
    const xml = "<box>".repeat(depth) + "</box>".repeat(depth);
    for (const [schema, inner] of [[box, (each) => each.boxes[0]], [link, (each) => each.next]]) {
      let count = 0;
      for (let each = schema.parseSync(xml, { maxDepth: depth }); each; each = inner(each)) count++;
      assertEquals(count, depth);
    }
  });

  it("is refused where it could never end", async () => {
    const must = x.object({ next: x.lazy(() => must, "./box") });
    await refuses(must, "<box/>", ["next.next.next missing"]);
    const loop = x.object({ again: x.lazy(() => loop) });
    assertThrows(() => loop.parseSync("<a/>"), TypeError, "never ends");
  });
});

describe("issues", () => {
  const tins = x.object({ tins: x.object({ id: x.number("@id").int(), g: x.number().min(1) }).array("//tin") });

  it("list every fault with its path, selector and line", async () => {
    const xml = '<r>\n<tin id="1.5">\n<g>lots</g></tin>\n<tin id="2"><g>1</g></tin>\n<tin id="3">\n</tin></r>';
    const error = await refuses(tins, xml, ["tins.0.id not_integer", "tins.0.g invalid_number", "tins.2.g missing"]);
    assertEquals(error.issues.map(({ xpath, line }) => [xpath, line]), [["@id", 2], ["g", 3], ["g", 5]]);
    assertEquals(error.issues[0].path, ["tins", "0", "id"]);
    assertThrows(() => tins.parseSync(xml), XmlParseError, 'tins.0.g: Expected a number, but got "lots" (line 3)');
    await assertRejects(() => tins.parse(xml), XmlParseError, "3 issues");
  });

  it("are capped, and the error says so", () => {
    const { error } = tins.safeParseSync(`<r>${'<tin id="x"/>'.repeat(500)}</r>`);
    assertEquals([error.issues.length, error.omitted, error.issues[99].path[1]], [100, 900, "49"]);
    assertStringIncludes(error.message, "capped at the first 100");
  });

  it("include a syntax error, with its cause", async () => {
    const { issues: [issue] } = await refuses(tins, "<r>\n<tin></r>", ["mismatched_tag"]);
    assertInstanceOf(issue.cause, XmlSyntaxError);
    assertEquals(issue.line, 2);
    for (const bad of ["", "{}", undefined, null, 5, {}]) assertEquals(tins.safeParseSync(bad).success, false);
  });

  it("do not include a source's own failure or an abort", async () => {
    const failure = new XmlSyntaxError("upstream", "In another document", { line: 1, column: 1, offset: 0 });
    assertEquals(await assertRejects(() => tins.safeParse(watch(["<r>"], failure).stream)), failure);
    const stalled = watch(["<r>"], "stall");
    const control = new AbortController();
    const result = tins.safeParse(stalled.stream, { signal: control.signal });
    control.abort(failure);
    assertEquals(await assertRejects(() => result), failure);
    assert(stalled.cancelled && !stalled.stream.locked);
  });
});

describe("input", () => {
  const teas = x.string().array("//tea");
  const all = ["Assam", "Sencha", "Bag"];

  it("is text, bytes, chunks or any source", async () => {
    const bytes = utf8(SHELF);
    for (const input of [bytes, bytes.buffer, utf16(`\uFEFF${SHELF}`, "be"), cut(bytes, 5), cut(SHELF, 5).values()]) {
      assertEquals(teas.parseSync(input), all);
    }
    const generated = (async function* () {
      yield* cut(bytes, 9);
    })();
    for (const source of [new Blob([bytes]), new Response(bytes), generated, cut(SHELF, 5)]) {
      assertEquals(await teas.parse(source), all);
    }
    assertThrows(() => teas.parseSync(new Blob([bytes])), TypeError, "asynchronous");
  });

  it("is the events of a pull parser", async () => {
    const events = [...new StaxXmlParserSync(SHELF)];
    const source = events.values();
    for (const input of [new StaxXmlParserSync(SHELF), events, { next: () => source.next() }]) {
      assertEquals(teas.parseSync(input), all);
    }
    assertEquals(await teas.parse(new StaxXmlParser(new Response(SHELF))), all);
    assertEquals(await teas.parse(new StaxXmlParserSync(SHELF)), all);
    assertEquals(
      x.string().parseSync(new StaxXmlParserSync("<a>&amp;lt;&#13;</a>"), { decodeEntities: false }),
      "&lt;\r",
    );
  });

  it("is the rest of the element that a parser stands in", () => {
    const parser = new StaxXmlParserSync('<r xmlns:p="urn:p"><s><p:a>1</p:a><p:a>2</p:a></s><t/></r>');
    for (const event of parser) if (event.name === "s") break;
    assertEquals(x.number().array("/q:a").parseSync(parser, { xpathNamespaces: { q: "urn:p" } }), [1, 2]);
    assertEquals(parser.next().value.name, "t");
  });

  it("gives the faults of events, with no lines but the parser's", () => {
    assertEquals(codesOf(teas.safeParseSync(new StaxXmlParserSync("<a><b></a>")).error), ["mismatched_tag"]);
    assertEquals(teas.safeParseSync([...new StaxXmlParserSync(SHELF)].slice(0, 6)).success, false);
    assertEquals(x.number("//tea").safeParseSync(new StaxXmlParserSync(SHELF)).error.issues[0].line, undefined);
  });
});

describe("an array with no path of its own", () => {
  it("takes its item's path from the document, unless that starts with the key", async () => {
    const shelf = x.object({
      tags: x.string("//tag").array(),
      books: x.object({ id: x.string() }, "/shelf/book").array(),
      book: x.string("/book/@id").array(),
    });
    const xml = '<shelf><book id="1"><tag>a</tag></book><book id="2"><tag>b</tag></book></shelf>';
    await reads(shelf, xml, { tags: ["a", "b"], books: [{ id: "1" }, { id: "2" }], book: ["1", "2"] });
  });
});

describe("an issue of an item with no path of its own", () => {
  it("names the array's path, on reading and on writing", async () => {
    const shoe = x.object({ sizes: x.number().array("./size"), width: x.number().array() });
    const read = await refuses(shoe, "<shoe><size>x</size><width>y</width></shoe>", [
      "sizes.0 invalid_number",
      "width.0 invalid_number",
    ]);
    const written = assertThrows(() => shoe.writeSync({ sizes: [NaN], width: [NaN] }));
    for (const { issues } of [read, written]) assertEquals(issues.map(({ xpath }) => xpath), ["./size", "width"]);
  });
});

describe("an iterator that goes wrong", () => {
  const codeOf = (result) => result.error.issues.map(({ code }) => code).join();

  it("is an issue if it gives neither chunks nor well-formed events", async () => {
    const events = [{ type: "START_ELEMENT", name: "a", attributes: {} }, { type: "CHARACTERS", value: "\0" }];
    for (const [input, code] of [[[1, 2], "invalid_type"], [["<a>", null], "invalid_type"], [events, "invalid_xml"]]) {
      assertEquals([codeOf(x.string().safeParseSync(input)), codeOf(await x.string().safeParse(input))], [code, code]);
    }
    assertEquals(x.string()["~standard"].validate(new URLSearchParams("a=1")).issues[0].code, "invalid_type");
  });

  it("gives the items before an ERROR event", () => {
    const items = x.string().array("//@k").streamSync(new StaxXmlParserSync('<a k="1"><b k="2"><'));
    assertEquals([items.next().value, items.next().value], ["1", "2"]);
    assertThrows(() => items.next(), Error, "line 1, column 20");
  });
});
