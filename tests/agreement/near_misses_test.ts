import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { addAttributeEvent, addElement, createXmlScanner, emptyXmlEvents, STOP, xmlScanner } from "../../mod.ts";
import { editXml, rewriteXml, XmlEditError } from "../../src/edit/mod.ts";
import { streamObjects, streamObjectsSync, toObject } from "../../src/objects/mod.ts";
import { slipBetween } from "../../src/syntax/spelling.ts";
import { cut, output, withFiles, xylem } from "../cli/support.ts";

const XML = `<shop xmlns:dc="urn:dc"><name/>
  <item code="1"><title>axe</title><dc:maker/><line1/><Name/></item>
</shop>`;

/** A path, the name that it nearly matches, and the line and column of that name's tag. */
const MISSES = [
  ["/shop/item/Title", '"title"', 2, 18],
  ["/shop/item/titel", '"title"', 2, 18],
  ["/shop/item/tytle", '"title"', 2, 18],
  ["/shop/item/tile", '"title"', 2, 18],
  ["/shop/item/tittle", '"title"', 2, 18],
  ["/shop/itme/title", '"item"', 2, 3],
  ["/shop/item/maker", '"dc:maker"', 2, 36],
  ["/shop/item/name", '"Name"', 2, 55],
  ["/shop/item/code", '"@code"', 2, 3],
  ["/shop/item/@title", 'the element "title"', 2, 18],
  ["/shop/item/@cod", '"code"', 2, 3],
  ["//titel", '"title"', 2, 18],
  ["/Shop/item", '"shop"', 1, 1],
  ["/feed/item", '"shop"', 1, 1],
];
const NO_MISSES = ["/shop/item/title", "/shop/item/line2", "/shop/item/line", "/shop/titel", "/shop/item/cod", "//dc"];

function eventsFor(...paths) {
  const events = emptyXmlEvents();
  for (const [element, attribute] of paths.map((path) => path.split("/@"))) {
    if (attribute) addAttributeEvent(events, element, attribute, () => {});
    else addElement(events, element).text = () => {};
  }
  return events;
}

async function warnings(read, options = {}) {
  const heard = [];
  await read({ ...options, onWarning: (warning) => heard.push(warning) });
  return heard;
}

const READERS = {
  xmlScanner: (path) => (options) => xmlScanner(XML, eventsFor(path), options),
  createXmlScanner: (path) => (options) => {
    const scanner = createXmlScanner(eventsFor(path), options);
    for (const character of XML) scanner.write(character);
    scanner.end();
  },
  streamObjectsSync: (path) => (options) => [...streamObjectsSync(XML, path, options)],
  streamObjects: (path) => (options) => Array.fromAsync(streamObjects(cut(XML, 3), path, options)),
  "an optional edit": (path) => (options) => editXml(XML, options).remove(path, { optional: true }),
};

describe("a near miss", () => {
  for (const [name, reader] of Object.entries(READERS)) {
    it(`is told once to onWarning by ${name}, with its place`, async () => {
      for (const [path, found, line, column] of MISSES) {
        const heard = await warnings(reader(path));
        const code = line === 1 ? "unexpected_root" : "near_miss";
        assertEquals(heard.map((each) => [each.code, each.line, each.column]), [[code, line, column]], path);
        assertStringIncludes(heard[0].message, found);
      }
      for (const path of NO_MISSES) assertEquals(await warnings(reader(path)), [], path);
    });
  }

  it("is told by the converter, in a fragment as in a document", async () => {
    for (const [path, , line, column] of MISSES) {
      const fields = [x.string(path), x.string(path).optional(), x.string().array(path)];
      const documents = line === 1 ? [] : fields.slice(1).map((field) => x.document("shop", { field }));
      for (const schema of [...fields, ...documents]) {
        const heard = await warnings((options) => schema.parse(cut(XML, 3), options));
        assertEquals(heard.map((each) => [each.code, each.line, each.column]), [["near_miss", line, column]], path);
      }
      assertThrows(() => x.string(path).parseSync(XML, { strict: true }), Error, "the input has");
    }
    for (const path of NO_MISSES) assertEquals(await warnings((options) => x.string(path).parse(XML, options)), []);
  });

  it("is told by the converter where the step has a wrong @ and a wrong case", () => {
    const read = () => x.string("/shop/item/Code").parseSync(XML, { strict: true });
    assertThrows(read, Error, 'the input has the attribute "code", where the schema says "Code"');
  });

  it("is told for a name in the options arrays and raw", async () => {
    const readers = [(options) => toObject(XML, options), (options) => [...streamObjectsSync(XML, "//item", options)]];
    const matchings = [{}, { stripPrefixes: true }, { namespaces: { d: "urn:dc" } }];
    for (const read of readers) {
      for (const matching of matchings) {
        for (const rules of [{ arrays: ["titel"] }, { raw: ["/shop/item/Title"] }]) {
          const heard = await warnings(read, { ...matching, ...rules });
          assertEquals(heard.map(({ code, line, column }) => [code, line, column]), [["near_miss", 2, 18]]);
          assertStringIncludes(heard[0].message, 'but there is "title"');
        }
        assertEquals(await warnings(read, { ...matching, arrays: ["title", "code", "/feed/entry", "dc:maker"] }), []);
      }
      assertEquals(await warnings(read, { namespaces: { d: "urn:dc" }, arrays: ["d:maker", "d:*"] }), []);
    }
    assertEquals(await warnings((options) => toObject("<items/>", options), { arrays: ["item"] }), []);
  });

  it("is named by the issue of the one item that has it", () => {
    const xml = '<r><e id="1"><id>0</id><kind/></e><e><id>2</id></e><e id="3"/></r>';
    for (const extra of [{}, { tree: x.number("sum(none)") }, { tree: x.number("count(preceding::none)") }]) {
      const { error } = x.document("r", x.object({ id: x.string("@id"), ...extra }).array("e")).safeParseSync(xml);
      assertEquals(error.issues.map(({ path }) => path), [["1", "id"]]);
      assertStringIncludes(error.message, 'an element of that name, so write "id"');
    }
  });

  it("is no spelling that any field of the schema names", async () => {
    const schema = x.object({ a: x.string("/shop/item/titel"), b: x.object({ c: x.string("title") }, "/shop/item") });
    assertEquals(await warnings((options) => schema.parse(XML, options)), []);
  });

  it("is no name that mixed content reads", async () => {
    const content = x.choice({ "#text": x.string(), name: x.string() }).array();
    const schema = x.document("type", { name: x.string("@name").optional(), content });
    assertEquals(await warnings((options) => schema.parse("<type>int <name>size</name></type>", options)), []);
    assertEquals((await warnings((options) => schema.parse('<type Name="size"/>', options))).length, 1);
  });

  it("is found from an item of a fragment by a path that starts with the item's name", async () => {
    for (const extra of [{}, { tree: x.number("sum(none)") }]) {
      const schema = x.object({ title: x.string("/item/titel"), ...extra }).array("//item");
      assertEquals((await warnings((options) => schema.parse(XML, options))).map(({ column }) => column), [18]);
    }
  });

  it("is named by the editor's error, in the document as it has been edited", () => {
    for (const [path, found] of MISSES) assertThrows(() => editXml(XML).remove(path), XmlEditError, found);
    assertThrows(() => editXml("<a/>").insert("/a", "<note/>").set("/a/Note/@k", 1), XmlEditError, '"note"');
    const xpathNamespaces = { "": "urn:new" };
    const edit = () => editXml('<a xmlns="urn:old"/>').set("/a", 1, { xpathNamespaces });
    assertThrows(edit, XmlEditError, '"a" in the namespace "urn:old"');
  });

  it("is told by an edit that matches in spite of it, or because of it", async () => {
    const slip = '//item/titel selects nothing; no element is named "titel", but there is "title"';
    const editors = [
      (path) => (options) => editXml(XML, options).remove(path),
      (path) => (options) => Array.fromAsync(rewriteXml(cut(XML, 3), options).remove(path)),
    ];
    const paths = ["//item[not(#)]", "//item[count(#) = 0]", "//item[# or @code]", "//line1 | //item/#"];
    for (const path of paths) {
      for (const editor of editors) {
        const heard = await warnings(editor(path.replace("#", "titel")));
        assertEquals(heard.map(({ code, message }) => [code, message]), [["near_miss", slip]], path);
      }
      const { status, stderr } = await xylem(["remove", path.replace("#", "titel")], XML);
      assertEquals([status, stderr], [0, `(stdin):2:18: warning: ${slip}\n`]);
    }
    const later = "<shop><item><titles/></item><item/><item><title/></item></shop>";
    await output("remove //item[not(title)]", later);
    for (const editor of editors) assertEquals(await warnings(editor("//item[not(price)]")), []);
  });

  it("is named by each subcommand that takes a path", async () => {
    for (const [path, found] of MISSES) {
      const commands = ["select", "json --each", "remove", "remove --optional"];
      for (const command of path.includes("@") ? commands : [...commands, "infer --each"]) {
        assertStringIncludes((await xylem(`${command} ${path}`, XML)).stderr, found, `${command} ${path}`);
      }
    }
    for (const path of NO_MISSES) await output(`select ${path}`, XML);
  });

  it("is named for a field, unless another file or another field has that spelling", async () => {
    assertStringIncludes((await xylem("select //item -f titel --csv", XML)).stderr, 'but there is "title"');
    await output("select //item -f titel -f title", XML);
    await withFiles(
      [XML, "<item><titel/></item>"],
      (...files) => output(["select", "//item", "-f", "titel", ...files]),
    );
  });

  it("is no spelling that another path names, and not told once anything has matched", async () => {
    assertEquals(await warnings((options) => xmlScanner(XML, eventsFor("//titel", "shop/title"), options)), []);
    assertEquals(await warnings((options) => xmlScanner(XML, eventsFor("feed/entry", "shop/item"), options)), []);
    assertEquals(await warnings(READERS.streamObjects("//item[not(titel)]")), []);
    assertEquals(await warnings((options) => xmlScanner("<a><Note/><note/></a>", eventsFor("a/note"), options)), []);
  });

  it("is looked for in predicates", async () => {
    assertStringIncludes((await warnings(READERS.streamObjects("//item[@Code = 1]")))[0].message, '"code"');
  });

  it("is not told by a scan that was stopped, or that reaches its paths through unknownElement", async () => {
    const stopping = eventsFor("shop/item/titel");
    addElement(stopping, "shop/item/line1").tagopen = () => STOP;
    const anywhere = eventsFor("title");
    anywhere.unknownElement = anywhere;
    for (const events of [stopping, anywhere]) {
      assertEquals(await warnings((options) => xmlScanner(XML, events, options)), []);
    }
  });

  it("is one slip, in a name of three letters or more", () => {
    for (const [typed, meant] of [["x", "y"], ["id", "uid"], ["h1", "h2"], ["lat", "lon"], ["titel", "titles"]]) {
      assertEquals(slipBetween(typed, meant), undefined, typed);
    }
    assertEquals(["idd", "ID", "id"].map((typed) => slipBetween(typed, "id")), ["letter", "case", "none"]);
  });
});
