import { runInNewContext } from "node:vm";
import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { WriterSync, x, XmlParseError, XmlWriteError } from "../../converter.ts";
import { codesOf, reads, writes } from "./support.ts";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** Checks that a document with this `content` writes `data` as `<r>inside</r>`, and reads that XML as `back`. */
async function bothWays(content, data, inside, back = data) {
  const schema = x.document("r", content);
  const xml = `${DECLARATION}<r>${inside}</r>`;
  await writes(schema, data, xml);
  await reads(schema, xml, back);
}

const issuesOf = (schema, data, options) => codesOf(assertThrows(() => schema.writeSync(data, options), XmlParseError));

describe("writing an x.document", () => {
  it("gives the declaration, the root with its namespaces, and the defaults", async () => {
    const order = x.document("order", {
      "m:state": x.string().default("new"),
      "home": x.object({ city: x.string() }),
      "work": x.object({ city: x.string() }).optional(),
      "line": x.number().array(),
    }, { namespaces: { "": "urn:o", "m": "urn:m" } });
    const xml = '<order xmlns="urn:o" xmlns:m="urn:m"><m:state>new</m:state><home><city>Oban</city></home></order>';
    await writes(order, { home: { city: "Oban" } }, DECLARATION + xml);
    await writes(order, { home: { city: "Oban" } }, xml, { includeDeclaration: false });
    assertThrows(() => order.writeSync({}, { rootElement: "other" }), XmlWriteError, '"order"');
  });

  it("has no declaration inside a caller's element", () => {
    const writer = new WriterSync().writeStartElement("all");
    x.document("r", { a: x.string() }).writeSync({ a: "1" }, { writer });
    assertEquals(writer.writeEndElement().getXmlString(), "<all><r><a>1</a></r></all>");
  });

  it("writes the attributes that predicates ask for, outside a document too", async () => {
    const names = { de: x.string("name[@lang='de']"), ids: x.number().array("ref[@of='a' and @v='1']/id") };
    const inside = '<name lang="de">Axt</name><ref of="a" v="1"><id>1</id><id>2</id></ref>';
    await bothWays(names, { de: "Axt", ids: [1, 2] }, inside);
    await writes(x.object(names, "/r"), { de: "Axt", ids: [1, 2] }, `<r>${inside}</r>`);
  });

  it("writes null as a nil element", async () => {
    const price = { net: x.number("Amt").nullable(), currency: x.string("Amt/@Ccy") };
    await bothWays(price, { net: null, currency: "EUR" }, `<Amt ${XSI} xsi:nil="true" Ccy="EUR"/>`);
    await writes(x.object({}).nullable().array("/r/a"), [{}, null], `<r><a/><a ${XSI} xsi:nil="true"/></r>`);
    assertEquals(issuesOf(x.document("r", { a: x.string("@a").nullable() }), { a: null }), ["a invalid_type"]);
  });

  it("writes choices and records, outside a document too", async () => {
    const shapes = { dot: x.number("@r"), line: x.object({ to: x.string() }) };
    const all = [{ kind: "line", value: { to: "b" } }, { kind: "dot", value: 1 }];
    const cases = [
      [x.choice(shapes).array(), all, '<line><to>b</to></line><dot r="1"/>'],
      [x.choice(shapes), all[1], '<dot r="1"/>'],
      [x.choice(shapes, { by: "@is" }).array(), all, '<f is="line"><to>b</to></f><f is="dot" r="1"/>'],
      [x.choice(shapes, { by: "@xsi:type" }), all[1], `<f ${XSI} xsi:type="dot" r="1"/>`],
      [x.record("@k", x.string("@v"), "tag"), { a: "1" }, '<tag k="a" v="1"/>'],
      [x.record("name()", x.number(), "all/*"), { a: 1, b: 2 }, "<all><a>1</a><b>2</b></all>"],
      [x.record("name()", x.number(), "all/@*"), { a: 1, b: 2 }, '<all a="1" b="2"/>'],
      [x.record("@id", x.choice(shapes), "*"), { p: all[1] }, '<dot id="p" r="1"/>'],
    ];
    for (const [f, value, inside] of cases) {
      await bothWays({ f }, { f: value }, inside);
      await writes(x.object({ f }, "/r"), { f: value }, `<r>${inside}</r>`);
    }
    await writes(x.choice(shapes), all[1], '<dot r="1"/>');
    await writes(x.choice(shapes, { by: "@is" }), all[1], '<r is="dot" r="1"/>', { rootElement: "r" });
  });

  it("names the key or the kind of bad data", () => {
    const schema = x.document("r", { c: x.choice({ a: x.number() }).array(), m: x.record("@k", x.number(), "m") });
    const data = { c: [{ kind: "b" }, { kind: "a", value: "1" }], m: { key: null } };
    assertEquals(issuesOf(schema, data), ["c.0.kind invalid_choice", "c.1.value invalid_type", "m.key invalid_type"]);
    const odd = x.document("r", x.record("concat(@a, @b)", x.string(), "e"));
    assertThrows(() => odd.writeSync({}), XmlWriteError, "concat(@a, @b)");
  });

  it("adds no white space to mixed content", async () => {
    const p = x.document("p", x.choice({ "#text": x.string(), "b": x.string() }).array());
    const [text, bold] = [{ kind: "#text", value: "a" }, { kind: "b", value: "b" }];
    await writes(p, [bold, text], `${DECLARATION}\n<p><b>b</b>a</p>\n`, { prettyPrint: true });
    assertEquals(issuesOf(p, [text, text]), ["1 invalid_value"]);
  });

  it("lets .writer() say how, but not another place", async () => {
    await bothWays({ e: x.object({ id: x.string().writer({ attribute: "id" }) }) }, { e: { id: "1" } }, '<e id="1"/>');
    const oars = x.string().writer({ element: "oar" }).array("oars/oar").writer({ element: "oars", comment: "c" });
    await bothWays({ oars }, { oars: ["a"] }, "<!--c--><oars><oar>a</oar></oars>");
    const renamed = x.document("r", { id: x.string().writer({ element: "ID" }) });
    assertThrows(() => renamed.writeSync({ id: "1" }), XmlWriteError, 'names "ID"');
  });
});

describe("writing loses no data", () => {
  const overlapping = [
    [x.string("./a"), x.string().array("./a"), "1", ["2"]],
    [x.string().array("./p"), x.string().array("./p/@k"), ["1"], ["2"]],
    [x.string("./a"), x.number("./a"), "1", 2],
    [x.string("@a"), x.number("@a"), "1", 2],
    [x.raw("."), x.raw("."), "]]", ">"],
    [x.string("./a"), x.record("name()", x.string(), "./*"), "1", { a: "2" }],
  ];

  it("so a document refuses fields that could meet, whatever the data, but reads with them", () => {
    for (
      const [one, other] of [...overlapping, [x.string("."), x.string("./c")], [x.string("a"), x.string("a[@k='1']")]]
    ) {
      const schema = x.document("r", { one: one.optional(), other: other.optional() });
      assertThrows(() => schema.writeSync({}), XmlWriteError, '"one" and "other"');
      assertEquals(schema.safeParseSync("<r/>").success, true);
    }
  });

  it("so any other schema refuses two values for one node, unless .writer() asks for that", async () => {
    const root = { rootElement: "r" };
    for (const [one, other, first, second] of overlapping) {
      const schema = x.object({ one, other: other.optional() });
      assertThrows(() => schema.writeSync({ one: first, other: second }, root), XmlWriteError, '"one" and "other"');
      assertEquals(schema.parseSync(schema.writeSync({ one: first }, root)).one, first);
    }
    const place = x.object({ city: x.string() });
    const data = { home: { city: "a" }, work: { city: "b" } };
    assertThrows(
      () => x.object({ home: place, work: place }).writeSync(data),
      XmlWriteError,
      '"home.city" and "work.city"',
    );
    await writes(
      x.object({ a: x.string(), b: x.string().writer({ element: "a" }) }),
      { a: "1", b: "2" },
      "<a>1</a><a>2</a>",
    );
    await writes(x.object({ all: x.string("."), c: x.string("./c") }), { all: "1", c: "2" }, "<r>1<c>2</c></r>", root);
  });

  it("so a document refuses a gap that would close, or that would be read as a value", async () => {
    const items = x.string().optional().array("./i");
    await writes(items, ["a", undefined, "b"], "<r><i>a</i><i>b</i></r>", { rootElement: "r" });
    assertEquals(issuesOf(x.document("r", items), ["a", undefined, "b"]), ["1 missing"]);
    await bothWays(x.number().optional().array("i"), [undefined, 1], "<i></i><i>1</i>");
    const noted = x.document("r", { note: x.string().optional(), lang: x.string("note/@lang") });
    assertEquals(issuesOf(noted, { lang: "de" }), ["note missing"]);
    assertEquals(issuesOf(x.document("r", { a: x.string().array().default(["x"]) }), { a: [] }), ["a invalid_value"]);
  });

  it("so a promise or a Map is no object", () => {
    for (const data of [Promise.resolve({}), new Map(), new Date(), new Set(), runInNewContext("new Map()")]) {
      assertEquals(issuesOf(x.object({ a: x.string().optional() }), data, { rootElement: "r" }), ["invalid_type"]);
    }
    assertEquals(x.object({ host: x.string() }).writeSync(new URL("http://a.test")), "<host>a.test</host>");
  });

  it("and raw XML stays well-formed beside what surrounds it", async () => {
    const part = x.raw("/r").writer({ element: "r" });
    await writes(x.object({ a: part, b: part }), { a: "]]", b: ">" }, "<r>]]&gt;</r>", { rootElement: "r" });
    const namespaces = ["p", "q"].map((prefix) => ({ prefix, uri: "urn:same" }));
    assertEquals(issuesOf(x.raw("/r"), '<i p:k="1" q:k="2"/>', { namespaces }), ["invalid_xml"]);
  });

  it("takes a date from another realm", () => {
    assertEquals(x.date("/d").writeSync(runInNewContext("new Date(0)")), "<d>1970-01-01T00:00:00.000Z</d>");
  });
});
