import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x, XmlParseError } from "../../converter.ts";
import { codesOf, reads, refuses } from "./support.ts";

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

/**
 * Three schemas with the same fields, one for each route of the converter: the path automaton, a tree of each item, and
 * a tree of the whole document. An extra field forces the route, and is dropped from the result.
 */
function onEachRoute(fields, options) {
  const extras = [{}, { tree: x.number("sum(none)") }, { tree: x.number("count(preceding::none)") }];
  return extras.map((extra) =>
    x.document("r", x.object({ ...fields, ...extra }, "e").transform(({ tree: _, ...rest }) => rest), options)
  );
}

describe("x.document()", () => {
  const shop = x.document("shop", {
    id: x.number(),
    owner: x.object({ name: x.string() }).optional(),
    item: x.object({ name: x.string(), size: x.object({ kg: x.number() }) }).array(),
  });

  it("reads from the root, with an object as the child named as its key", async () => {
    const xml = '<shop id="1"><name>no</name><item name="axe"><kg>0</kg><size><kg>2</kg></size></item></shop>';
    await reads(shop, xml, { id: 1, owner: undefined, item: [{ name: "axe", size: { kg: 2 } }] });
  });

  it("refuses another root and names both, whatever would catch an issue", async () => {
    const error = await refuses(shop.catch(0), "\n<Error><Code>Denied</Code></Error>", ["unexpected_root"]);
    assertEquals(error.message, 'Expected the root "shop", but got "Error" (line 2)');
    const items = x.document("shop", x.string().array("item")).streamSync("<html><p></html>", { onInvalid() {} });
    assertEquals(codesOf(assertThrows(() => [...items], XmlParseError)), ["unexpected_root"]);
    const named = x.document("feed", {}, { namespaces: { "": "urn:new" } });
    assertStringIncludes((await refuses(named, '<feed xmlns="urn:old"/>', ["unexpected_root"])).message, '"urn:old"');
  });

  it("takes one document in any mode", async () => {
    assertEquals(shop.safeParseSync('<shop id="1"/><shop id="2"/>').success, false);
    for (const documentMode of ["fragment", "sequence"]) {
      await refuses(shop, '<shop id="1"/><shop id="2"/>', ["unexpected_root"], { documentMode });
      await refuses(shop, "<!-- none -->", ["no_element"], { documentMode });
    }
  });

  it("needs every required value", async () => {
    await refuses(shop, "<shop><item/></shop>", ["id missing", "item.0.name missing", "item.0.size missing"]);
  });

  it("means plain XPath", async () => {
    const schema = x.document("a", {
      inner: x.string("a"),
      items: x.string("/a/b").array("a"),
      root: x.string("name()"),
    });
    await reads(schema, "<a><b>1</b><a><b>2</b></a></a>", { inner: "2", items: ["1"], root: "a" });
  });

  it("matches names by namespace, or in any", async () => {
    const xml = '<p:a xmlns:p="urn:a"><b xmlns="urn:b">1</b><p:b>2</p:b></p:a>';
    const namespaces = { "": "urn:a", q: "urn:b" };
    await reads(x.document("a", { "b": x.number(), "q:b": x.number() }, { namespaces }), xml, { "b": 2, "q:b": 1 });
    await reads(x.document("*:a", { "*:b": x.number().array() }), xml, { "*:b": [1, 2] });
  });

  it("refuses spellings that could only mislead, and gives the right one", () => {
    const refused = (content, advice) => assertThrows(() => x.document("r", content), TypeError, advice);
    refused({ o: x.object({ tags: x.string("tag").array() }) }, 'x.string().array("tag")');
    refused({ a: x.string("concat(b, /title)") }, "concat(b, /r/title)");
    refused({ a: x.string("b[@k = /@k]") }, "/r/@k");
    refused(x.object({}).array(), "needs a selector");
    const later = x.document("r", { a: x.lazy(() => x.string("/title")) });
    assertThrows(() => later.parseSync("<r/>"), TypeError, "/r/title");
    assertThrows(() => x.document("/r", {}), TypeError, "element's name");
    assertThrows(() => shop.array("shop"), TypeError, "whole input");
  });

  it("refuses a key that is spelled as a selector, unless the field has its own", () => {
    const refused = (content, advice) => assertThrows(() => x.document("r", content), TypeError, advice);
    refused({ "@id": x.string().optional() }, '.xpath("@id")');
    refused({ o: x.object({ "@_id": x.number() }) }, '.xpath("@id")');
    refused({ "#text": x.string() }, '.xpath("text()")');
    refused({ "a/b": x.string().array() }, '.xpath("a/b")');
    const schema = x.document("r", { "@id": x.string("@id"), "#text": x.choice({ "#text": x.string() }).array() });
    assertEquals(schema.parseSync('<r id="1">t</r>'), { "@id": "1", "#text": [{ kind: "#text", value: "t" }] });
  });

  it("names the way out of the slips that only TypeScript would catch", () => {
    const refused = (make, advice) => assertThrows(make, Error, advice);
    refused(() => x.document("r", { a: x.string }), "call it");
    refused(() => x.document("r", { a: { b: x.string() } }), "x.object(");
    refused(() => x.document("r", [x.string()]), "item.array()");
    refused(() => x.document("r", { "~standard": { validate() {} } }), "pipe()");
    refused(() => x.document("r", {}, { xpathNamespaces: {} }), "{ namespaces }");
    refused(() => x.choice({ a: x.string() }, "list/*"), "{ by, xpath }");
    refused(() => x.choice([x.string()]), "by their names");
    refused(() => x.record(x.string(), x.number()), "XPath of each key");
    refused(() => x.document("r", {}).writeSync({}, { namespaces: ["urn:p"] }), "array of objects");
  });
});

describe("a computed value in a document", () => {
  it("is an issue if it is NaN", async () => {
    await refuses(x.document("r", { t: x.number("sum(v)") }), "<r><v>1</v><v>1,5</v></r>", ["t invalid_number"]);
  });

  it("has no binary noise as a decimal", async () => {
    await reads(x.document("r", { t: x.decimal("sum(v)") }), "<r><v>0.10</v><v>0.20</v></r>", { t: "0.3" });
  });
});

describe("a near miss", () => {
  it("is named after parent steps, in a stream as in a whole read", () => {
    const xml = '<a k="1"><g><h>1</h><i/><i/></g></a>';
    for (const [selector, found] of [["../H", 'element "h"'], ["../../@K", 'attribute "k"']]) {
      const items = (value) => x.document("a", x.object({ value }).array("g/i"));
      for (
        const read of [
          (schema, options) => schema.parseSync(xml, options),
          (schema, options) => [...schema.streamSync(xml, options)],
        ]
      ) {
        assertThrows(() => read(items(x.string(selector))), XmlParseError, found);
        const heard = [];
        read(items(x.string(selector).optional()), { onWarning: ({ code }) => heard.push(code) });
        assertEquals(heard, ["near_miss"]);
      }
    }
  });

  const cases = [
    [x.string("Name"), "<name/>", 'the element "name", where the schema says "Name"'],
    [x.string("a/name"), '<a><p:name xmlns:p="urn:p"/></a>', 'the element "p:name"'],
    [x.string("@id"), "", 'the attribute "ID"'],
    [x.string("ID"), "", 'so write "@ID"'],
    [x.string("price/currency"), '<price currency="EUR"/>', 'so write "@currency"'],
    [x.string("name"), '<name xmlns="urn:x"/>', '"name" in the namespace "urn:x"', { namespaces: {} }],
  ];

  it("is named by the issue of a required value", async () => {
    for (const [field, inside, hint, options] of cases) {
      for (const schema of onEachRoute({ field }, options)) {
        assertStringIncludes((await refuses(schema, `<r><e ID="">${inside}</e></r>`, ["field missing"])).message, hint);
      }
    }
    const repeated = await refuses(x.document("r", { a: x.string("r/a") }), "<r><a/></r>", ["a missing"]);
    assertStringIncludes(repeated.message, 'leave out "r"');
  });

  it("is told to onWarning for an optional value or an array, once", () => {
    const heard = [];
    const onWarning = ({ code, line, message }) => heard.push([code, line, message.split(" ")[0]]);
    const items = x.document("r", x.object({ note: x.string().optional(), tags: x.string().array("tag") }).array("e"));
    items.parseSync("<r><e><Tag/><tag/></e><e>\n<Note/></e><e><Note/></e></r>", { onWarning });
    assertEquals([...items.streamSync("<r><E/></r>", { onWarning })], []);
    x.document("r", x.string().array("r/e")).parseSync("<r><e/></r>", { onWarning });
    assertEquals(heard, [["near_miss", 2, "note"], ["near_miss", 1, "e"], ["near_miss", 1, "r/e"]]);
  });

  it("is no name that another field reads", () => {
    const both = x.document("r", { link: x.string().optional(), self: x.string("a:link") });
    const onWarning = ({ message }) => assertEquals(message, "no warning");
    assertEquals(both.parseSync('<r xmlns:a="urn:a"><a:link>1</a:link></r>', { onWarning }).self, "1");
    const kinds = x.document("r", { element: x.string("id").optional(), attribute: x.string("@id").optional() });
    assertEquals(kinds.parseSync('<r id="1"/>', { onWarning }).attribute, "1");
    assertEquals(kinds.parseSync("<r><id>2</id></r>", { onWarning }).element, "2");
  });
});

describe("xsi:nil", () => {
  const inside = (xml) => `<r ${XSI}><e>${xml}</e></r>`;
  const address = x.object({ zip: x.number(), city: x.string() });

  it("is null with nullable(), and else absent", async () => {
    const fields = {
      a: x.string().nullable(),
      b: address.transform(String).nullable(),
      c: x.string().optional(),
      d: address.optional(),
      e: x.number().default(7),
      f: x.string().nullable().default("x"),
    };
    const xml = inside(
      [..."abcdef"].map((name) => `<${name} i:nil="true">${name === "d" ? "\n" : ""}</${name}>`).join(""),
    );
    for (const schema of onEachRoute(fields)) {
      await reads(schema, xml, { a: null, b: null, c: undefined, d: undefined, e: 7, f: null });
    }
    await reads(address.xpath("/addr").optional(), '<addr xsi:nil="true"/>', undefined);
    await reads(address.optional(), '<addr xsi:nil="1"/>', undefined);
    await reads(x.string("/addr"), '<addr xsi:nil="true"/>', "");
  });

  it("hides no content, and no attribute that the schema reads", async () => {
    const reason = x.object({ why: x.string("@why"), value: x.number(".").optional() });
    const fields = { a: x.string().optional(), b: reason.optional(), c: reason.optional(), d: x.string().optional() };
    const xml = inside('<a i:nil="true">1</a><b i:nil="true" why="lost"/><c i:nil="true"/><d i:nil="false"/>');
    for (const schema of onEachRoute(fields)) {
      await reads(schema, xml, { a: "1", b: { why: "lost", value: undefined }, c: undefined, d: "" });
    }
  });

  it("keeps an item's place, and is missing where a document requires a value", async () => {
    const xml = inside('<a>1</a><a i:nil="true"/><a>3</a>');
    for (const schema of onEachRoute({ a: x.string().nullable().array(), b: x.string().optional().array("a") })) {
      await reads(schema, xml, { a: ["1", null, "3"], b: ["1", undefined, "3"] });
    }
    for (const schema of onEachRoute({ a: x.string().array() })) await refuses(schema, xml, ["a.1 missing"]);
    assertThrows(() => x.string().array().nullable(), TypeError, "on its items");
  });
});

describe("x.choice()", () => {
  const shape = { dot: x.number("@r"), line: x.object({ to: x.string() }) };
  const [dot, line] = [{ kind: "dot", value: 1 }, { kind: "line", value: { to: "b" } }];

  it("reads the children that it names, in order", async () => {
    for (const schema of onEachRoute({ all: x.choice(shape).array(), first: x.choice(shape) })) {
      await reads(schema, '<r><e><x/><line to="b"/><dot r="1"/></e></r>', { all: [line, dot], first: line });
      await refuses(schema, '<r><e><dot r="1"/><dot r="x"/></e></r>', ["all.1.value invalid_number"]);
      await refuses(schema, "<r><e/></r>", ["first missing"]);
    }
    await reads(x.choice(shape), '<dot r="1"/>', dot);
  });

  it("refuses a selected node that it does not name", async () => {
    for (const schema of onEachRoute({ all: x.choice(shape).array("*") })) {
      const error = await refuses(schema, '<r><e><dot r="1"/><arc/></e></r>', ["all.1 invalid_choice"]);
      assertStringIncludes(error.message, 'one of "dot", "line", but got "arc"');
    }
  });

  it("says so if only the namespace of a node is wrong", async () => {
    for (const schema of onEachRoute({ all: x.choice(shape).array("*") }, { namespaces: {} })) {
      const xml = '<r><e><dot xmlns="urn:v2" r="1"/><arc/></e></r>';
      const { issues } = await refuses(schema, xml, ["all.0 invalid_choice", "all.1 invalid_choice"]);
      assertEquals(issues.map(({ message }) => message.split("but got ")[1]), ['"dot" in another namespace', '"arc"']);
    }
  });

  it("takes mixed content, also in a stream", async () => {
    const p = x.document("p", x.choice({ "#text": x.string(), "b": x.string() }).array());
    const xml = "<p>a<![CDATA[&]]><b>bold</b> z</p>";
    const parts = [{ kind: "#text", value: "a&" }, { kind: "b", value: "bold" }, { kind: "#text", value: " z" }];
    await reads(p, xml, parts);
    assertEquals([...p.streamSync(xml)], parts);
    await refuses(p, "<p>a<i/></p>", ["1 invalid_choice"]);
  });

  it("chooses by a string", async () => {
    for (const by of ["@is", "is", "concat(@is, '')"]) {
      for (const schema of onEachRoute({ s: x.choice(shape, { by }).array() })) {
        await reads(schema, '<r><e><s is="dot" r="1"><is>dot</is></s></e></r>', { s: [dot] });
        await refuses(schema, "<r><e><s/></e></r>", ["s.0 invalid_choice"]);
      }
    }
    const strict = x.choice({ a: x.object({}, { strict: true }) }, { by: "@is" });
    await refuses(strict, '<r is="a" other=""/>', ["value unknown_attribute"]);
  });

  it("finds xsi:type by its URI, and a type by its local name or its namespace", async () => {
    const typed = x.choice({ "t:int": x.string(), "int": x.number() }, { by: "@xsi:type" }).nullable().array();
    const xml = `<r ${XSI} xmlns:m="urn:t" xmlns:t="urn:other"><e><v i:type="m:int">1</v><v i:type=" t:int">2</v>` +
      '<v i:nil="true"/></e></r>';
    for (const schema of onEachRoute({ v: typed }, { namespaces: { t: "urn:t" } })) {
      await reads(schema, xml, { v: [{ kind: "t:int", value: "1" }, { kind: "int", value: 2 }, null] });
    }
  });
});

describe("x.record()", () => {
  const tags = x.record("@k", x.number("@v"), "tag");

  it("has an entry for each node, whatever its key", async () => {
    for (const schema of onEachRoute({ tags, byName: x.record("name()", x.string(), "all/*") })) {
      const xml = '<r><e><tag k="__proto__" v="1"/><tag k="toString" v="2"/><all><a>x</a><b/></all></e></r>';
      await reads(schema, xml, { tags: JSON.parse('{"__proto__":1,"toString":2}'), byName: { a: "x", b: "" } });
      await reads(schema, "<r><e/></r>", { tags: {}, byName: {} });
    }
  });

  it("names the key of each issue", async () => {
    for (const schema of onEachRoute({ tags })) {
      const xml = '<r><e><tag k="a" v="1"/><tag k="b" v="x"/><tag k="a" v="1"/><tag v="1"/></e></r>';
      await refuses(schema, xml, ["tags.b invalid_number", "tags.a duplicate_key", "tags missing"]);
    }
    await refuses(tags.xpath("./tag"), '<r><tag v="1"/></r>', ["missing"]);
  });
});
