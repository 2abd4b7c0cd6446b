import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { addElement, createXmlScanner, emptyXmlEvents, parseXml, xmlScanner, xpath } from "../../mod.ts";
import { editXml } from "../../src/edit/mod.ts";
import { fromObject, streamObjectsSync } from "../../src/objects/mod.ts";
import { WriterSync, XmlWriteError } from "../../writer.ts";

const XML = '<r xmlns="urn:d" xmlns:q="urn:p" xmlns:p="urn:other"><q:v>by URI</q:v><p:v>as written</p:v></r>';
const namespaces = { "": "urn:d", p: "urn:p" };

function scanned(scan) {
  const [events, texts] = [emptyXmlEvents(), []];
  addElement(events, "r/p:v").text = (text) => texts.push(text);
  scan(events);
  return texts.join();
}

const READERS = {
  xpath: (options) => xpath(parseXml(XML), "string(/r/p:v)", options),
  xmlScanner: (options) => scanned((events) => xmlScanner(XML, events, options)),
  createXmlScanner: (options) => scanned((events) => createXmlScanner(events, options).write(XML)),
  parseSync: (options) => x.string("/r/p:v").parseSync(XML, options),
  streamSync: (options) => [...x.document("r", x.string().array("p:v")).streamSync(XML, options)].join(),
  streamObjectsSync: (options) => [...streamObjectsSync(XML, "/r/p:v", options)].join(),
  editXml: (options) => removed(editXml(XML, options).remove("/r/p:v")),
  "one edit": (options) => removed(editXml(XML).remove("/r/p:v", options)),
};

const removed = (editor) => parseXml(XML).text.replace(editor.document.text, "");

const WRITERS = {
  WriterSync: (options) => new WriterSync(options).writeStartElement("p:v").writeEndElement().getXmlString(),
  fromObject: (options) => fromObject({ "p:v": "1" }, options),
  writeSync: (options) => x.string("/p:v").writeSync("1", options),
  "a document": (options) => x.document("p:v", x.string("."), { namespaces }).writeSync("1", options),
  "a caller's writer": (options) => x.string("/p:v").writeSync("1", { ...options, writer: new WriterSync() }),
};

describe("the option namespaces", () => {
  for (const [name, read] of Object.entries(READERS)) {
    it(`makes ${name} match by URI, unless it is a writer's array`, () => {
      assertEquals(read({ namespaces }), "by URI");
      assertEquals(read({ namespaces: { ...namespaces, p: "urn:x" }, xpathNamespaces: { p: "urn:p" } }), "by URI");
      assertEquals(read({ namespaces: [{ prefix: "p", uri: "urn:p" }] }), "as written");
      assertEquals(read({ namespaces: true }), "as written");
      for (const wrong of [new Map(), "urn:p", { prefix: "p", uri: "urn:p" }]) {
        assertThrows(() => read({ namespaces: wrong }), TypeError, "{ prefix: uri }");
      }
    });
  }

  for (const [name, write] of Object.entries(WRITERS)) {
    it(`is declared by ${name}, as the array is`, () => {
      const xml = write({ namespaces });
      assertEquals(parseXml(xml).root.attributes, { "xmlns": "urn:d", "xmlns:p": "urn:p" });
      assertEquals(xml, write({ namespaces: [{ uri: "urn:d" }, { prefix: "p", uri: "urn:p" }] }));
      for (const wrong of [new Map(), "urn:p", { prefix: "p", uri: "urn:p" }]) {
        assertThrows(() => write({ namespaces: wrong }), XmlWriteError);
      }
    });
  }
});
