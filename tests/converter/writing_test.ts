import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x, XmlParseError, XmlWriteError } from "../../converter.ts";
import { codesOf, reads, writes } from "./support.ts";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const text = (element, more) => x.string().writer({ element, ...more });

describe("writer()", () => {
  it("names the element of a scalar", async () => {
    await writes(text("call"), "Ahoy", "<call>Ahoy</call>");
    await writes(x.number().writer({ element: "knots" }), 7, "<knots>7</knots>");
    const options = { rootElement: "log", includeDeclaration: true };
    await writes(text("call"), "Ahoy", `${DECLARATION}<log><call>Ahoy</call></log>`, options);
  });

  it("makes an attribute, in both spellings", async () => {
    for (const config of [{ attribute: "id" }, { asAttribute: "id" }, { element: "ignored", asAttribute: "id" }]) {
      await writes(x.number().writer(config), 9, '<buoy id="9"/>', { rootElement: "buoy" });
    }
    assertThrows(() => x.number().writer({ attribute: "id" }).writeSync(9), XmlWriteError, "rootElement");
  });

  it("escapes text, or wraps it in CDATA", async () => {
    await writes(text("t"), 'a <b> & "c"', '<r><t>a &lt;b&gt; &amp; "c"</t></r>', { rootElement: "r" });
    await writes(text("t", { cdata: true }), "a <b> & c", "<t><![CDATA[a <b> & c]]></t>");
  });

  it("gives a namespace, in both spellings", async () => {
    for (const more of [{ namespace: "urn:s", namespacePrefix: "s" }, { namespace: { prefix: "s", uri: "urn:s" } }]) {
      await writes(text("t", more), "v", '<s:t xmlns:s="urn:s">v</s:t>');
    }
    await writes(text("t", { namespace: "urn:s" }), "v", '<t xmlns="urn:s">v</t>');
    const attribute = x.string().writer({ attribute: "k", namespace: { prefix: "s", uri: "urn:s" } });
    await writes(attribute, "v", '<r xmlns:s="urn:s" s:k="v"/>', { rootElement: "r" });
  });

  it("may close an empty element by itself, and put a comment before one", async () => {
    await writes(text("t"), "", "<t></t>");
    await writes(text("t", { selfClosing: true }), "", "<t/>");
    await writes(text("t", { selfClosing: true, comment: "why" }), "v", "<!--why--><t>v</t>");
  });
});

describe("writing an object", () => {
  it("puts attributes and elements on the root element, and reads them back", async () => {
    const boat = x.object({
      name: x.string().xpath("/boat/name").writer({ element: "name" }),
      id: x.number().xpath("/boat/@id").writer({ attribute: "id" }),
      note: x.string().xpath("./note").writer({ element: "note", cdata: true }),
      home: x.object({
        port: x.string().xpath("./port").writer({ element: "port" }),
      }).xpath("/boat/home").writer({ element: "home" }),
    });
    const data = { name: "Tern", id: 4, note: "<new>", home: { port: "Oban" } };
    const xml = '<boat id="4"><name>Tern</name><note><![CDATA[<new>]]></note><home><port>Oban</port></home></boat>';
    await writes(boat, data, xml, { rootElement: "boat" });
    await reads(boat, xml, data);
  });

  it("takes the value before a transform, or after one that goes both ways", async () => {
    const flag = x.string().xpath("/hand/@aboard").writer({ attribute: "aboard" });
    const oneWay = x.object({ aboard: flag.transform((v) => v === "true") });
    await reads(oneWay, '<hand aboard="true"/>', { aboard: true });
    await writes(oneWay, { aboard: "true" }, '<hand aboard="true"/>', { rootElement: "hand" });
    const bothWays = x.object({ aboard: flag.transform((v) => v === "y", (v) => v ? "y" : "n") });
    await writes(bothWays, { aboard: false }, '<hand aboard="n"/>');
  });

  it("serves any root with paths that name none", async () => {
    const mark = x.object({
      id: x.number().xpath("/@id").writer({ attribute: "id" }),
      name: x.string().xpath("/name").writer({ element: "name" }),
      depth: x.number().xpath("/depth"),
    });
    const xml = '<mark id="1"><name>Bell</name><depth>3</depth></mark>';
    await writes(mark, { id: 1, name: "Bell", depth: 3 }, xml, { rootElement: "mark" });
    await reads(mark, xml, { id: 1, name: "Bell", depth: 3 });
  });

  it("leaves out an optional field that is undefined", async () => {
    const pair = x.object({
      must: x.string().xpath("/must").writer({ element: "must" }),
      may: x.string().xpath("/may").optional().writer({ element: "may" }),
    });
    await writes(pair, { must: "v", may: undefined }, "<must>v</must>");
    await writes(x.object({ may: x.string().optional() }), {}, "<r/>", { rootElement: "r" });
  });

  it("prefers writer()'s names to the nesting of the paths", async () => {
    const rig = x.object({
      title: x.string().xpath("/rig/about/name").writer({ element: "name" }),
      mast: x.object({
        feet: x.number().xpath("./feet").writer({ element: "feet" }),
        kind: x.string().xpath("./mast").writer({ element: "mast" }),
      }).xpath("/rig/mast").writer({ element: "mast" }),
      sails: x.array(x.object({ cut: x.string().xpath("./@cut").writer({ attribute: "cut" }) }), "/rig/sails/sail")
        .writer({ element: "sail" }),
    }).xpath("/rig");
    const data = { title: "Sloop", mast: { feet: 30, kind: "deck" }, sails: [{ cut: "main" }, { cut: "jib" }] };
    const lines = [
      DECLARATION,
      "<rig>",
      "  <name>Sloop</name>",
      "  <mast>",
      "    <feet>30</feet>",
      "    <mast>deck</mast>",
    ]
      .concat("  </mast>", '  <sail cut="main"/>', '  <sail cut="jib"/>', "</rig>", "");
    await writes(rig, data, lines.join("\n"), { rootElement: "rig", includeDeclaration: true, prettyPrint: true });
  });

  it("makes a feed's channel and a drawing", async () => {
    const channel = x.object({
      title: x.string().xpath("/rss/channel/title").writer({ element: "title" }),
      items: x.array(x.object({ body: x.string().xpath("./body").writer({ element: "body", cdata: true }) }), "//item")
        .writer({ element: "item" }),
    });
    const feed = "<channel><title>Log</title><item><body><![CDATA[<b>]]></body></item></channel>";
    await writes(channel, { title: "Log", items: [{ body: "<b>" }] }, feed, { rootElement: "channel" });
    const drawing = x.object({
      width: x.number().xpath("/svg/@width").writer({ attribute: "width" }),
      dots: x.array(x.object({ r: x.number().xpath("./@r").writer({ attribute: "r" }) }), "//circle").writer({
        element: "circle",
      }),
    });
    const svg = '<svg width="9">\n  <circle r="1"/>\n  <circle r="2"/>\n</svg>\n';
    await writes(drawing, { width: 9, dots: [{ r: 1 }, { r: 2 }] }, svg, { rootElement: "svg", prettyPrint: true });
    await reads(drawing, svg, { width: 9, dots: [{ r: 1 }, { r: 2 }] });
  });
});

describe("writing an array", () => {
  it("names each item by the item's element, or else by the array's", async () => {
    const root = { rootElement: "kit" };
    await writes(x.array(text("oar"), "//oar"), ["a", "b"], "<kit><oar>a</oar><oar>b</oar></kit>", root);
    const item = x.object({ id: x.number().xpath("./@id").writer({ attribute: "id" }), wood: text("wood") });
    const oars = x.array(item, "//oar").writer({ element: "oar" });
    await writes(oars, [{ id: 1, wood: "ash" }], '<kit><oar id="1"><wood>ash</wood></oar></kit>', root);
    await writes(oars, [], "<kit/>", root);
  });

  it("wraps the items if both have an element", async () => {
    await writes(text("oar").array().writer({ element: "oars" }), ["a"], "<oars><oar>a</oar></oars>");
  });
});

describe("the root element", () => {
  it("is not doubled by an object or by items that are the root of their paths", async () => {
    for (const name of [x.string("/boat/name"), text("name").xpath("/boat/name")]) {
      const boat = x.object({ name }).writer({ element: "boat" });
      await writes(boat, { name: "Tern" }, "<boat><name>Tern</name></boat>", { rootElement: "boat" });
    }
    const oars = text("oar").array("/oars/oar").writer({ element: "oars" });
    await writes(oars, ["a"], "<oars><oar>a</oar></oars>", { rootElement: "oars" });
    const logs = x.string().array("/log");
    await writes(logs, ["a", "b"], "<log>a</log><log>b</log>", { rootElement: "log" });
    await reads(logs, "<log>a</log><log>b</log>", ["a", "b"]);
  });

  it("is an object's path, where other fields are read from the root", async () => {
    const boat = x.object({ hull: x.object({ feet: x.number() }, "/boat"), name: x.string(), id: x.string("@id") });
    const data = { hull: { feet: 30 }, name: "Tern", id: "b1" };
    const xml = '<boat id="b1"><feet>30</feet><name>Tern</name></boat>';
    await writes(boat, data, xml);
    await reads(boat, xml, data);
  });

  it("is not made up for fields that name none", async () => {
    await writes(
      x.object({ name: x.string(), port: x.string("./port") }),
      { name: "a", port: "b" },
      "<name>a</name><port>b</port>",
    );
  });
});

describe("a name with no writer()", () => {
  it("gets no indentation where its own text is read, even if that is empty or absent", async () => {
    const log = x.object({
      own: x.string("./text()"),
      a: x.string(),
      rest: x.object({ b: x.string(), own: x.string("text()").optional() }, "rest"),
    }, "/log");
    const data = { own: "", a: "", rest: { b: "1", own: undefined } };
    await reads(log, log.writeSync(data, { prettyPrint: true }), data);
    await reads(log.shape.rest, log.shape.rest.writeSync(data.rest, { prettyPrint: true }), data.rest);
  });

  it("comes from a plain XPath, the last name of a search, or the key", async () => {
    const order = x.object({
      id: x.number("/order/@id"),
      city: x.string("./ship/city"),
      zip: x.string("./ship/@zip"),
      note: x.string("//note"),
      paid: x.boolean(),
      lines: x.string().array("/order/lines/line"),
    });
    const data = { id: 1, city: "Oban", zip: "PA34", note: "n", paid: true, lines: ["a", "b"] };
    const xml = '<order id="1"><ship zip="PA34"><city>Oban</city></ship><note>n</note><paid>true</paid>' +
      "<lines><line>a</line><line>b</line></lines></order>";
    for (const options of [undefined, { rootElement: "order" }]) await writes(order, data, xml, options);
    await reads(order, xml, data);
  });

  it("reads back from attributes of repeated elements, from a search of several steps, and from mixed content", async () => {
    const log = x.object(
      { ids: x.number().array("./row/@id"), deep: x.string("//a/b"), own: x.string("./text()") },
      "/log",
    );
    const data = { ids: [1, 2], deep: "d", own: "t" };
    const xml = '<log><row id="1"/><row id="2"/><a><b>d</b></a>t</log>\n';
    await writes(log, data, xml, { prettyPrint: true });
    await reads(log, xml, data);
  });

  it("is an error that names the field, for any other XPath", () => {
    const odd = x.object({ outer: x.object({ n: x.number("count(a)") }, "./o") });
    assertThrows(() => odd.writeSync({ outer: { n: 1 } }), XmlWriteError, '"outer.n"');
    assertThrows(() => x.string().writeSync("v"), XmlWriteError, ".writer(");
  });

  it("works for a schema that contains itself", async () => {
    const box = x.object({ n: x.number("@n"), boxes: x.lazy(() => box).array("./box") });
    const data = { n: 1, boxes: [{ n: 2, boxes: [{ n: 3, boxes: [] }] }] };
    await writes(box, data, '<box n="1"><box n="2"><box n="3"/></box></box>', { rootElement: "box" });
  });
});

describe("the options of writing", () => {
  const pair = x.object({ a: x.string().xpath("/a").writer({ element: "a" }), b: x.number("/b") });
  const data = { a: "é", b: 2 };
  const root = { rootElement: "r" };

  it("indent only with prettyPrint, in both spellings", async () => {
    await writes(pair, data, "<r><a>é</a><b>2</b></r>", { ...root, indent: "\t" });
    for (const more of [{ indent: "\t" }, { indentString: "\t" }]) {
      await writes(pair, data, "<r>\n\t<a>é</a>\n\t<b>2</b>\n</r>\n", { ...root, prettyPrint: true, ...more });
    }
  });

  it("declare the version and encoding when asked to, or when either is given", async () => {
    const body = "<r><a>é</a><b>2</b></r>";
    await writes(pair, data, DECLARATION + body, {
      ...root,
      includeDeclaration: true,
      xmlVersion: "1.0",
      encoding: "UTF-8",
    });
    await writes(pair, data, DECLARATION + body, { ...root, encoding: "utf-8" });
    await writes(pair, data, DECLARATION.replace("1.0", "1.1") + body, { ...root, xmlVersion: "1.1" });
    await writes(pair, data, body.replace("é", "&#233;"), { ...root, encoding: "US-ASCII", includeDeclaration: false });
    assertThrows(() => pair.writeSync(data, { includeDeclaration: true }), XmlWriteError, "one root");
  });

  it("declare namespaces, and deal with forbidden characters", async () => {
    await writes(x.string("/s:t"), "v", '<s:t xmlns:s="urn:s">v</s:t>', {
      namespaces: [{ prefix: "s", uri: "urn:s" }],
    });
    await writes(text("t"), "a\0", "<t>a</t>", { invalidCharacters: "remove" });
    const all = x.object({ list: x.string().array() });
    assertThrows(() => all.writeSync({ list: ["", "\0"] }), XmlWriteError, "(at list.1)");
  });
});

describe("written values", () => {
  it("are plain decimals, ISO dates and checked raw XML", async () => {
    const all = x.object({ n: x.number().array(), d: x.date(), b: x.bigint(), e: x.enum(["k"]), r: x.raw() }, "/v");
    const data = { n: [1e21, 1e-7, -Infinity], d: new Date(0), b: 2n ** 64n, e: "k", r: "a<i>b</i>" };
    const xml = "<v><n>1000000000000000000000</n><n>0.0000001</n><n>-INF</n><d>1970-01-01T00:00:00.000Z</d>" +
      "<b>18446744073709551616</b><e>k</e><r>a<i>b</i></r></v>";
    await writes(all, data, xml);
    await reads(all, xml, data);
    for (const bad of ["<i>", "</r><r>", "</raw><raw>", "&nbsp;", "<p:i/>", "<?xml version='1.0'?>"]) {
      assertEquals(codesOf(assertThrows(() => all.writeSync({ ...data, r: bad }), XmlParseError)), ["r invalid_xml"]);
    }
  });

  it("are validated, and every fault is listed", () => {
    const rows = x.object({ n: x.number().min(0), s: x.string() }, { strict: true }).array("/r/row");
    const error = assertThrows(
      () => rows.writeSync([{ n: NaN, s: "" }, { n: -1, s: 5, z: 1 }, { n: 1 }, null]),
      XmlParseError,
    );
    const codes = [
      "0.n invalid_number",
      "1.n too_small",
      "1.s invalid_type",
      "1.z unknown_key",
      "2.s missing",
      "3 invalid_type",
    ];
    assertEquals(codesOf(error), codes);
    assertStringIncludes(error.message, "NaN cannot be written");
  });
});
