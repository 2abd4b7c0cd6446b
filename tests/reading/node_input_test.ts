import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import * as xml from "../../mod.ts";
import { DOMParser } from "../../src/dom/mod.ts";
import { editXml } from "../../src/edit/mod.ts";
import { streamObjects, streamObjectsSync, toObject, toObjectAsync } from "../../src/objects/mod.ts";
import { loadXsd, loadXsdSync } from "../../src/xsd/mod.ts";

const { addElement, emptyXmlEvents, parseXml, xpath } = xml;
const namespaces = { t: "urn:tools" };
const envelope = parseXml(`<e:box xmlns:e="urn:e" xmlns:p="urn:tools"><e:in><p:tool>a &amp; b</p:tool></e:in></e:box>`);
const tool = xpath.node(envelope, "//p:tool");

async function scanned(scan, node) {
  const [events, texts] = [emptyXmlEvents(), []];
  addElement(events, "t:tool").text = (text) => texts.push(text);
  await scan(node, events, { namespaces });
  return texts.join();
}

async function pulled(parser) {
  const events = await Array.fromAsync(parser);
  assertEquals(events.find(xml.isStartElement).uri, "urn:tools");
  return events.find(xml.isCharacters).value;
}

const document = x.document("t:tool", x.string("."), { namespaces });
const list = x.string().array("/t:tool");

/** Each gives the text of a root that is named `tool` in the namespace of tools. */
const READERS = {
  xmlScanner: (node) => scanned(xml.xmlScanner, node),
  xmlScannerAsync: (node) => scanned(xml.xmlScannerAsync, node),
  StaxXmlParser: (node) => pulled(new xml.StaxXmlParser(node)),
  StaxXmlParserSync: (node) => pulled(new xml.StaxXmlParserSync(node)),
  parseXml: (node) => xpath.string(parseXml(node), "/t:tool", { namespaces }),
  parseXmlAsync: async (node) => xpath.string(await xml.parseXmlAsync(node), "/t:tool", { namespaces }),
  parseSync: (node) => document.parseSync(node),
  parse: (node) => document.parse(node),
  "~standard": (node) => document["~standard"].validate(node).value,
  streamSync: (node) => [...list.streamSync(node, { namespaces })].join(),
  stream: async (node) => (await Array.fromAsync(list.stream(node, { namespaces }))).join(),
  toObject: (node) => toObject(node)["p:tool"]["#text"],
  toObjectAsync: async (node) => (await toObjectAsync(node))["p:tool"]["#text"],
  streamObjectsSync: (node) => [...streamObjectsSync(node, "/t:tool/text()", { namespaces })].join(),
  streamObjects: async (node) => (await Array.fromAsync(streamObjects(node, "/t:tool/text()", { namespaces }))).join(),
  editXml: (node) => xpath.string(editXml(node).document, "/t:tool", { namespaces }),
};

describe("a node as the input", () => {
  const whole = parseXml(`<!--c--><p:tool xmlns:p="urn:tools">a &amp; b</p:tool>`);
  const undecoded = xpath.node(parseXml(String(envelope), { autoDecodeEntities: false }), "//p:tool");

  for (const [name, read] of Object.entries(READERS)) {
    it(`is read by ${name}`, async () => {
      for (const node of [tool, whole, undecoded, new Proxy(tool, {})]) assertEquals(await read(node), "a & b");
    });
  }

  it("has every namespace in scope, of which an object shows those that it needs", () => {
    assertEquals(parseXml(tool).root.attributes, { "xmlns:e": "urn:e", "xmlns:p": "urn:tools" });
    const value = { "@xmlns:p": "urn:tools", "#text": "a & b" };
    assertEquals(toObject(tool), { "p:tool": value });
    assertEquals([...streamObjectsSync(tool, "/*")], [value]);
  });

  it("may hold whatever its tree was allowed to", () => {
    const fragment = parseXml("<m:a>\x01</m:a><b/>", { documentMode: "fragment", invalidCharacters: "keep" });
    assertEquals(toObject(fragment), { "m:a": "\x01", b: "" });
    assertEquals(x.document("m:a", x.string(".")).parseSync(fragment.root), "\x01");
    assertEquals(String(editXml(parseXml("<a/><b/>", { documentMode: "fragment" })).remove("/a")), "<b/>");
    assertThrows(() => toObject(fragment, { invalidCharacters: "throw" }), xml.XmlSyntaxError);
  });

  it("is refused if it is neither an element nor a document", () => {
    const [text] = tool.children;
    for (const read of [toObject, parseXml, editXml]) assertThrows(() => read(text), TypeError, 'kind "text"');
    assertStringIncludes(document.safeParseSync(text).error.message, "give an element or a document");
  });

  it("is refused in a list, with the advice to give one", () => {
    const advice = "a list of nodes: give one of them";
    for (const read of [toObject, parseXml, editXml]) assertThrows(() => read([tool]), TypeError, advice);
    assertStringIncludes(document.safeParseSync([tool]).error.message, advice);
  });

  it("keeps in objects the white space that an ancestor preserves", async () => {
    const name = "<p><b>Ada</b> <i>Byron</i></p>";
    for (const [space, text] of [["", { "#text": " " }], [` xml:space="default"`, {}]]) {
      const source = `<r xml:space="preserve"><s${space}>${name}</s></r>`;
      const p = { b: "Ada", ...text, i: "Byron" };
      const dom = new DOMParser().parseFromString(source, "text/xml");
      for (const node of [xpath.node(parseXml(source), "//p"), dom.getElementsByTagName("p")[0]]) {
        assertEquals([toObject(node), await toObjectAsync(node)], [{ p }, { p }]);
        assertEquals([...streamObjectsSync(node, "/p"), ...await Array.fromAsync(streamObjects(node, "/p[b]"))], [
          p,
          p,
        ]);
      }
    }
  });

  it("is a schema, and is validated, with the prefixes that its values use", async () => {
    const wsdl = parseXml(`<d xmlns:s="http://www.w3.org/2001/XMLSchema" xmlns="urn:tools">
      <s:schema targetNamespace="urn:tools">
        <s:element name="tool" type="Kind"/>
        <s:simpleType name="Kind"><s:restriction base="s:QName"><s:enumeration value="axe"/></s:restriction></s:simpleType>
      </s:schema>
      <tool>axe</tool><tool>s:axe</tool>
    </d>`);
    const [schema, good, bad] = xpath.nodes(wsdl, "/*/*");
    for (const xsd of [loadXsdSync("inline", () => schema), await loadXsd("inline", () => schema)]) {
      assertEquals([xsd.validateSync(good).valid, (await xsd.validate(good)).valid], [true, true]);
      assertEquals(xsd.validateSync(bad).issues.map(({ code }) => code), ["invalid_value"]);
    }
  });
});

describe("a node to insert", () => {
  const inserted = (into, node, target = "/*") => String(editXml(into).insert(target, node));

  it("declares what each of its places lacks", () => {
    assertEquals(
      inserted('<r><a/><a xmlns:p="urn:tools"/></r>', tool, "//a"),
      '<r><a><p:tool xmlns:p="urn:tools">a &amp; b</p:tool></a><a xmlns:p="urn:tools"><p:tool>a &amp; b</p:tool></a></r>',
    );
  });

  it("stays out of a default namespace that it was not in", () => {
    assertEquals(inserted('<r xmlns="urn:r"/>', parseXml("<a><b/></a>")), '<r xmlns="urn:r"><a xmlns=""><b/></a></r>');
    const sibling = parseXml('<r xmlns="urn:r"><a/></r>').root.children[0];
    assertEquals(inserted('<r xmlns="urn:r"/>', sibling), '<r xmlns="urn:r"><a/></r>');
  });

  it("may be text, or come from the editor's own document, but may be no attribute", () => {
    assertEquals(inserted("<r/>", tool.children[0]), "<r>a &amp; b</r>");
    const editor = editXml('<r><a n="1"/></r>');
    assertEquals(String(editor.insert("/r", editor.document.root.children[0])), '<r><a n="1"/><a n="1"/></r>');
    assertThrows(() => editor.insert("/r", xpath.node(editor.document, "//@n")), TypeError, "no attribute");
  });
});
