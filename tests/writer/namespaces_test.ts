import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { WriterSync, XmlWriteError } from "../../writer.ts";
import { assertRefused, inElement, written } from "./support.ts";

describe("writing namespaces", () => {
  it("declares a prefix only where it is not in scope", () => {
    const p = { prefix: "p", uri: "urn:1" };
    const xml = written((w) =>
      w.writeStartElement("r").writeStartElement("a", p).writeStartElement("b", { ...p, selfClosing: true })
        .writeStartElement("c", { prefix: "p", uri: "urn:2", selfClosing: true })
        .writeStartElement("d", { prefix: "p", selfClosing: true }).writeEndElement()
        .writeStartElement("e", p).writeEndDocument()
    );
    assertEquals(
      xml,
      '<r><p:a xmlns:p="urn:1"><p:b/><p:c xmlns:p="urn:2"/><p:d/></p:a><p:e xmlns:p="urn:1"></p:e></r>',
    );
  });

  it("makes a uri with no prefix the default, and an empty one undo it", () => {
    const xml = written((w) =>
      w.writeStartElement("a", { uri: "u" }).writeElement("b").writeStartElement("c", { uri: "" })
    );
    assertEquals(xml, '<a xmlns="u"><b></b><c xmlns=""');
  });

  it("declares the option namespaces on each root", () => {
    const namespaces = [{ uri: "urn:d" }, { prefix: "p", uri: "urn:p" }];
    const xml = written((w) => w.writeElement("p:a").writeStartElement("b").writeElement("p:c"), { namespaces });
    assertEquals(xml, '<p:a xmlns="urn:d" xmlns:p="urn:p"></p:a><b xmlns="urn:d" xmlns:p="urn:p"><p:c></p:c>');
    assertThrows(() => new WriterSync({ namespaces: [{ prefix: "p", uri: "" }] }), XmlWriteError, "empty URI");
  });

  it("takes declarations from writeNamespace and from attributes, each written once", () => {
    const xml = written((w) =>
      w.writeStartElement("p:a", { attributes: { "p:k": "1", "xmlns:p": "u&" } }).writeNamespace("p", "u&")
        .writeNamespace("q", "v").writeAttribute("k", "2", "q").writeElement("q:b", { "xml:lang": "en" })
    );
    assertEquals(xml, '<p:a p:k="1" xmlns:p="u&amp;" xmlns:q="v" q:k="2"><q:b xml:lang="en"></q:b>');
  });

  it("declares an attribute's namespace, and finds it a prefix if it has none", () => {
    const xml = written((w) =>
      w.writeStartElement("a", { attributes: { k: { value: "1", localName: "k", prefix: "p", uri: "u" } } })
        .writeElement("b", { k: { value: "2", uri: "u" }, j: { value: "3", uri: "v" } })
    );
    assertEquals(xml, '<a xmlns:p="u" p:k="1"><b xmlns:ns1="v" p:k="2" ns1:j="3"></b>');
  });

  it("refuses an unbound prefix, also one that has gone out of scope", () => {
    const writer = inElement().writeElement("a", { "xmlns:p": "u" }).writeStartElement("b");
    assertRefused(writer, (w) => w.writeElement("p:a"), 'the prefix "p" is not bound');
    assertRefused(writer, (w) => w.writeStartElement("a", { prefix: "p" }), "not bound");
    assertRefused(writer, (w) => w.writeAttribute("k", "v", "p"), "not bound");
    assertRefused(writer, (w) => w.writeElement("a", { "xmlns:q": "u", "p:k": "" }), "not bound");
    assertRefused(writer, (w) => w.writeElement("q:a"), "not bound");
  });

  it("refuses one attribute under two prefixes", () => {
    const aliased = () => inElement().writeNamespace("p", "u").writeNamespace("q", "u");
    assertRefused(aliased(), (w) => w.writeElement("a", { "p:k": "", "q:k": "" }), "already");
    assertRefused(
      aliased().writeStartElement("a").writeAttribute("p:k", ""),
      (w) => w.writeAttribute("q:k", ""),
      "already",
    );
  });

  it("refuses a declaration that would change a name of its tag", () => {
    const bound = () => inElement().writeNamespace("p", "u");
    assertRefused(bound(), (w) => w.writeNamespace("p", "v"), 'is already "u"');
    assertRefused(
      bound().writeStartElement("a", { prefix: "p", uri: "u" }),
      (w) => w.writeNamespace("p", "v"),
      "already",
    );
    assertRefused(
      bound().writeStartElement("a").writeAttribute("p:k", ""),
      (w) => w.writeNamespace("p", "v"),
      "already",
    );
  });

  it("refuses the reserved prefixes and namespaces", () => {
    assertRefused(inElement(), (w) => w.writeNamespace("xmlns", "u"), "reserved");
    assertRefused(inElement(), (w) => w.writeNamespace("xml", "u"), "another URI");
    assertRefused(inElement(), (w) => w.writeNamespace("", "http://www.w3.org/2000/xmlns/"), "reserved");
    assertRefused(inElement(), (w) => w.writeElement("xmlns:a"), "reserved");
  });
});
