import { assert, assertEquals, assertInstanceOf, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type AnyXmlEvent, StaxXmlParser, StaxXmlParserSync, XmlSyntaxError, XmlWriteError } from "../../mod.ts";
import { recorded, written } from "./support.ts";

const EVERYTHING = {
  include: ["COMMENT", "PROCESSING_INSTRUCTION", "DOCTYPE"] as ("COMMENT" | "PROCESSING_INSTRUCTION" | "DOCTYPE")[],
};

function copied(xml: string, edit = (events: AnyXmlEvent[]) => events, options = {}): string {
  return written((w) => edit([...new StaxXmlParserSync(xml, EVERYTHING)]).forEach((e) => w.writeEvent(e)), options);
}

describe("writeEvent", () => {
  it("copies a document through Writer with its prolog, and flushes at its end", async () => {
    const xml =
      '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><!DOCTYPE p:a SYSTEM "a.dtd" [<!ENTITY e "x">]>' +
      '<!--c--><p:a k="&#10;" xmlns:p="u" p:k="1" xml:lang="en">\n t&#13;<![CDATA[<]]><?p d?><b xmlns="v"><c xmlns=""></c></b></p:a>';
    const [writer, recorder] = recorded();
    for await (const event of new StaxXmlParser(xml, EVERYTHING)) assert(await writer.writeEvent(event) === writer);
    assertEquals(recorder.text, xml);
  });

  it("declares the writer's encoding, and adds a declaration only where a reader would need it", () => {
    assertEquals(
      copied('<?xml version="1.0" encoding="Shift_JIS"?><a/>'),
      '<?xml version="1.0" encoding="UTF-8"?><a></a>',
    );
    assertEquals(copied("<a/>"), "<a></a>");
    assertEquals(
      copied("<a/>", undefined, { encoding: "iso-8859-1" }),
      '<?xml version="1.0" encoding="ISO-8859-1"?><a></a>',
    );
  });

  it("declares the namespaces that a part had from its ancestors", () => {
    const xml = copied(
      '<r xmlns="d" xmlns:p="u" xmlns:q="v"><a p:k="1"><q:b/></a></r>',
      (events) => events.slice(2, -2),
    );
    assertEquals(xml, '<a xmlns="d" xmlns:p="u" p:k="1"><q:b xmlns:q="v"></q:b></a>');
  });

  it("keeps an element in no namespace when it is copied into a default one", () => {
    const events = [...new StaxXmlParserSync("<a/>")].slice(1, -1);
    const xml = written((w) =>
      events.reduce((w, event) => w.writeEvent(event), w.writeStartElement("r", { uri: "d" }))
    );
    assertEquals(xml, '<r xmlns="d"><a xmlns=""></a>');
  });

  it("keeps references as written, also in namespaces, if nothing decodes or escapes them", () => {
    const xml = '<!DOCTYPE p:a [<!ENTITY u "urn:u?a&amp;b">]><p:a xmlns="&u;" xmlns:p="&u;" xmlns:q="&#113;" q:k="1">' +
      `<p:b q:k='"&lt;'>&u;</p:b><c></c></p:a>`;
    const events = [...new StaxXmlParserSync(xml, { ...EVERYTHING, autoDecodeEntities: false })];
    assertEquals(
      written((w) => events.forEach((event) => w.writeEvent(event)), { autoEncodeEntities: false }),
      xml.replace(`'"&lt;'`, '"&quot;&lt;"'),
    );
  });

  it("takes events that were edited or made by hand", () => {
    const xml = copied('<a xmlns:p="u" p:k="1" old="2"/>', ([, start, end]) => {
      assert(start.type === "START_ELEMENT");
      start.name = "b";
      start.attributes["p:k"] = "new";
      delete start.attributes.old;
      return [start, { type: "START_ELEMENT", name: "p:c", attributes: {} }, { type: "END_ELEMENT", name: "p:c" }, end];
    });
    assertEquals(xml, '<b xmlns:p="u" p:k="new"><p:c></p:c></b>');
  });

  for (
    const [edit, expected] of [
      [(e) => e.localName = "b", '<p:b xmlns:p="u" p:k="1" ssn="2"></p:b>'],
      [(e) => e.prefix = "q", '<q:a xmlns:q="u" xmlns:p="u" p:k="1" ssn="2"></q:a>'],
      [(e) => (e.uri = "v", delete e.attributes["p:k"]), '<p:a xmlns:p="v" ssn="2"></p:a>'],
      [(e) => e.attributesWithPrefix.ssn.value = "", '<p:a xmlns:p="u" p:k="1" ssn=""></p:a>'],
      [(e) => delete e.attributesWithPrefix.ssn, '<p:a xmlns:p="u" p:k="1"></p:a>'],
      [(e) => e.attributesWithPrefix["p:k"].localName = "j", '<p:a xmlns:p="u" p:j="1" ssn="2"></p:a>'],
      [(e) => e.attributesWithPrefix = { n: { localName: "n", value: "3" } }, '<p:a xmlns:p="u" n="3"></p:a>'],
      [(e) => e.attributes.ssn = e.attributesWithPrefix["p:k"].value, '<p:a xmlns:p="u" p:k="1" ssn="1"></p:a>'],
    ]
  ) {
    it(`writes the change of ${edit}`, () => {
      assertEquals(copied('<p:a xmlns:p="u" p:k="1" ssn="2"/>', (events) => (edit(events[1]), events)), expected);
    });
  }

  it("fails on an ERROR event, so that a truncated input gives no whole output", async () => {
    const [writer, recorder] = recorded();
    const copy = async () => {
      for (const event of new StaxXmlParserSync("<a><b/>")) await writer.writeEvent(event);
    };
    const error = await assertRejects(copy, XmlWriteError, "ERROR event");
    assertInstanceOf(error.cause, XmlSyntaxError);
    await assertRejects(() => writer.close());
    assertEquals(recorder.endings, [error]);
  });

  it("refuses what is not an event", () => {
    for (const event of [undefined, {}, { type: "TEXT" }] as never[]) {
      assertThrows(() => written((w) => w.writeEvent(event)), XmlWriteError, "not a type of event");
    }
  });
});
