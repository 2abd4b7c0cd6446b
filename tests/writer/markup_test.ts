import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { StaxXmlWriter, StaxXmlWriterSync, Writer, WriterSync, XmlWriteError } from "../../writer.ts";
import { assertRefused, inElement, written } from "./support.ts";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

describe("writing elements", () => {
  it("refuses attributes in the place of a start tag's options, but takes a caller's own node there", () => {
    const writer = new WriterSync().writeStartElement("a", {});
    assertThrows(() => writer.writeStartElement("b", { id: "1" }), XmlWriteError, "{ attributes: { … } }");
    for (const node of [{ name: "b", text: "x" }, { children: [] }, { uri: undefined, extra: 1 }]) {
      writer.writeStartElement("b", node).writeEndElement();
    }
    assertEquals(writer.writeEndElement().getXmlString(), "<a><b></b><b></b><b></b></a>");
  });

  it("ignores the index that forEach gives in the place of a start tag's options", () => {
    const writer = new WriterSync();
    ["a", "b"].forEach(writer.writeStartElement, writer);
    writer.writeEndDocument();
    assertEquals(writer.getXmlString(), "<a><b></b></a>");
  });

  it("has the writers under their longer names too", () => {
    assertEquals([StaxXmlWriter, StaxXmlWriterSync], [Writer, WriterSync]);
  });

  it("gives an empty element two tags, unless it is selfClosing", () => {
    const xml = written((w) =>
      w.writeStartElement("a").writeElement("b").writeStartElement("c").writeEndElement()
        .writeStartElement("d", { attributes: { k: "v" }, selfClosing: true }).writeEndElement()
    );
    assertEquals(xml, '<a><b></b><c></c><d k="v"/></a>');
  });

  it("takes attributes as an option and as later calls, in order, and leaves out undefined", () => {
    const writer = inElement().writeStartElement("a", { attributes: { z: "1", none: undefined, y: "" } });
    writer.writeAttribute("none", "2").writeEndDocument();
    assertEquals(writer.getXmlString(), '<r><e><a z="1" y="" none="2"></a></e></r>');
  });

  it("writes the comment option before its element", () => {
    const xml = written((w) => w.writeStartElement("a").writeStartElement("b", { comment: "why", selfClosing: true }));
    assertEquals(xml, "<a><!--why--><b/>");
  });

  it("treats __proto__ and constructor as names like any other", () => {
    const attributes = JSON.parse('{"__proto__":"1","constructor":"2"}');
    const xml = written((w) => w.writeStartElement("constructor").writeElement("__proto__", attributes));
    assertEquals(xml, '<constructor><__proto__ __proto__="1" constructor="2"></__proto__>');
  });

  it("writes names of every length, and more of them than it remembers", () => {
    const names = Array.from({ length: 9000 }, (_, i) => `${"é名n".repeat(i % 70).slice(i % 3)}_${i}`);
    const xml = written((w) =>
      names.reduce((w, name) => w.writeElement(name, { [name]: "" }), w.writeStartElement("r"))
    );
    assertEquals(xml, `<r>${names.map((name) => `<${name} ${name}=""></${name}>`).join("")}`);
  });

  it("nests a million levels deep", () => {
    const writer = new WriterSync();
    for (let i = 0; i < 1e6; i++) writer.writeStartElement("a");
    writer.writeEndDocument();
    assertEquals(writer.getXmlString(), "<a>".repeat(1e6) + "</a>".repeat(1e6));
  });

  it("writes a number's digits, and refuses other values that are not text", () => {
    assertEquals(written((w) => w.writeElement("a", { n: 0 as never }, 1.5 as never)), '<a n="0">1.5</a>');
    for (const value of [null, {}, [1]] as never[]) {
      assertRefused(inElement(), (w) => w.writeCharacters(value), "expected a string");
      assertRefused(inElement(), (w) => w.writeElement("a", { ok: "", k: value }), "expected a string");
    }
    assertRefused(inElement(), (w) => w.writeElement("a", "text" as never), "plain object");
    assertRefused(inElement(), (w) => w.writeElement("a", new Map() as never), "plain object");
  });

  it("refuses what is not a name", () => {
    for (const name of ["", "1a", "a b", "a>", 'a="1" b', ":a", "a:", "a:b:c", "\uD800", undefined as never]) {
      assertRefused(inElement(), (w) => w.writeStartElement(name), "not a valid XML name");
      assertRefused(inElement(), (w) => w.writeAttribute(name, "v"), "not a valid XML name");
    }
    assertRefused(inElement(), (w) => w.writeElement("a", { ok: "1", "not ok": "2" }), 'attribute "not ok"');
  });

  it("refuses a duplicate attribute, however many there are", () => {
    assertRefused(
      inElement().writeStartElement("a", { attributes: { k: "" } }),
      (w) => w.writeAttribute("k", ""),
      "already",
    );
    const writer = inElement();
    for (let i = 0; i < 100; i++) {
      assertRefused(writer.writeAttribute(`k${i}`, ""), (w) => w.writeAttribute(`k${i >> 1}`, ""), "already");
    }
  });

  it("refuses a late attribute and an end with no start", () => {
    assertRefused(inElement().writeCharacters("x"), (w) => w.writeAttribute("k", "v"), "the start tag is closed");
    assertRefused(inElement().writeElement("a"), (w) => w.writeNamespace("p", "u"), "the start tag is closed");
    assertRefused(new WriterSync(), (w) => w.writeAttribute("k", "v"), "no element is open");
    assertRefused(new WriterSync().writeElement("a"), (w) => w.writeEndElement(), "no element is open");
  });

  it("goes on after a refusal as if the call had not been made", () => {
    const writer = inElement();
    assertRefused(writer, (w) => w.writeElement("a", { k: "v" }, "\0"), "U+0000");
    assertRefused(writer, (w) => w.writeStartElement("a", { comment: "fine", attributes: { k: "\0" } }), "U+0000");
    const throwing = {
      ok: "1",
      get k(): string {
        throw new RangeError("getter");
      },
    };
    assertThrows(() => writer.writeElement("a", throwing), RangeError, "getter");
    writer.writeAttribute("k", "v").writeEndDocument();
    assertEquals(writer.getXmlString(), '<r><e k="v"></e></r>');
  });

  it("keeps interleaved writers apart", () => {
    const [a, b] = [inElement(), inElement()];
    for (let i = 0; i < 3; i++) {
      a.writeCharacters("a").getXmlString();
      b.writeCharacters("b");
      written((w) => w.writeElement("other"));
    }
    assertEquals([a.getXmlString(), b.getXmlString()], ["<r><e>aaa", "<r><e>bbb"]);
  });
});

describe("writing documents and fragments", () => {
  it("declares the version, the encoding and standalone", () => {
    assertEquals(written((w) => w.writeStartDocument()), DECLARATION);
    assertEquals(
      written((w) => w.writeStartDocument("1.1", "utf-8", false)),
      '<?xml version="1.1" encoding="UTF-8" standalone="no"?>',
    );
    assertRefused(new WriterSync(), (w) => w.writeStartDocument("2.0"), "version");
    assertEquals(
      written((w) => w.writeStartDocument("1.0", "utf-8", "yes")),
      '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>',
    );
    assertRefused(new WriterSync(), (w) => w.writeStartDocument("1.0", "utf-8", "true" as never), "standalone");
  });

  it("refuses a late declaration", () => {
    for (const writer of [new WriterSync().writeComment("c"), new WriterSync().writeCharacters(" "), inElement()]) {
      assertRefused(writer, (w) => w.writeStartDocument(), "before everything else");
    }
  });

  it("lets a fragment have several roots and text", () => {
    const xml = written((w) => w.writeCharacters("a&").writeElement("b").writeCData("c").writeElement("d"));
    assertEquals(xml, "a&amp;<b></b><![CDATA[c]]><d></d>");
  });

  it("gives a document exactly one root, and only white space around it", () => {
    const writer = new WriterSync().writeStartDocument().writeCharacters("\n");
    assertRefused(writer, (w) => w.writeEndDocument(), "no root element");
    assertRefused(writer, (w) => w.writeCharacters("x"), "outside its root");
    assertRefused(writer, (w) => w.writeCData(""), "outside its root");
    assertRefused(writer.writeElement("a"), (w) => w.writeElement("b"), "only one root");
    assertEquals(writer.writeComment("end").getXmlString(), `${DECLARATION}\n<a></a><!--end-->`);
  });

  it("takes nothing after the end of the document", () => {
    const writer = inElement();
    writer.writeEndDocument();
    assertRefused(writer, (w) => w.writeElement("a"), "has ended");
    assertRefused(writer, (w) => w.writeComment("a"), "has ended");
    assertRefused(writer, (w) => w.writeRaw("a"), "has ended");
  });

  it("writes a DOCTYPE with each kind of identifier and a subset", () => {
    assertEquals(written((w) => w.writeDocType({ name: "a" })), "<!DOCTYPE a>");
    assertEquals(written((w) => w.writeDocType({ name: "a", systemId: 'a"b' })), `<!DOCTYPE a SYSTEM 'a"b'>`);
    assertEquals(
      written((w) =>
        w.writeDocType({ name: "a", publicId: "-//P", systemId: "s", internalSubset: '<!ENTITY e "]>">' })
      ),
      '<!DOCTYPE a PUBLIC "-//P" "s" [<!ENTITY e "]>">]>',
    );
  });

  it("refuses a DOCTYPE that is broken, late or the second", () => {
    const refused = (doctype: object, cause: string) =>
      assertRefused(new WriterSync(), (w) => w.writeDocType({ name: "a", ...doctype }), cause);
    refused({ name: "a b" }, "not a valid XML name");
    refused({ publicId: "p" }, "needs a systemId");
    refused({ publicId: "<", systemId: "s" }, "cannot hold");
    refused({ systemId: `"'` }, "both kinds");
    for (const internalSubset of ["]><b/><!--", "<!ENTITY e", "text"]) refused({ internalSubset }, "internal subset");
    assertRefused(inElement(), (w) => w.writeDocType({ name: "a" }), "before any element");
    assertRefused(new WriterSync().writeDocType({ name: "a" }), (w) => w.writeDocType({ name: "a" }), "one already");
    const standalone = new WriterSync().writeStartDocument("1.0", "utf-8", true);
    assertRefused(standalone, (w) => w.writeDocType({ name: "a", internalSubset: "%p;" }), "not declared");
  });

  it("writes comments and instructions as given, or refuses them", () => {
    const xml = written((w) =>
      w.writeComment("<&-x").writeProcessingInstruction("p").writeProcessingInstruction("q", "a?")
    );
    assertEquals(xml, "<!--<&-x--><?p?><?q a??>");
    assertRefused(inElement(), (w) => w.writeComment("a--b"), '"--"');
    assertRefused(inElement(), (w) => w.writeComment("a-"), '"-"');
    assertRefused(inElement({ invalidCharacters: "remove" }), (w) => w.writeComment("-\0-x"), '"--"');
    assertRefused(inElement(), (w) => w.writeComment("a\rb"), "carriage return");
    assertRefused(inElement(), (w) => w.writeProcessingInstruction("p", "?>"), '"?>"');
    assertRefused(inElement(), (w) => w.writeProcessingInstruction("XmL"), "reserved");
    assertRefused(inElement(), (w) => w.writeProcessingInstruction("a:b"), "not a valid XML name");
  });

  it("writes raw markup as it is, which may be the root", () => {
    const xml = written((w) => w.writeStartDocument().writeRaw("<a>&#65;</a>").writeEndDocument());
    assertEquals(xml, `${DECLARATION}<a>&#65;</a>`);
  });
});

describe("prettyPrint", () => {
  const pretty = { prettyPrint: true };

  it("indents by two spaces, with a newline after the declaration and at the end", () => {
    const xml = written(
      (w) =>
        w.writeStartDocument().writeStartElement("a").writeComment("c").writeStartElement("b").writeElement(
          "c",
          {},
          "t",
        )
          .writeElement("d").writeStartElement("e", { selfClosing: true }).writeEndDocument(),
      pretty,
    );
    assertEquals(xml, `${DECLARATION}\n<a>\n  <!--c-->\n  <b>\n    <c>t</c>\n    <d></d>\n    <e/>\n  </b>\n</a>\n`);
  });

  it("adds nothing anywhere inside an element once it holds text", () => {
    const xml = written(
      (w) =>
        w.writeStartElement("a").writeStartElement("p").writeCharacters("x").writeStartElement("b").writeElement("i")
          .writeEndElement().writeEndElement().writeElement("q").writeEndDocument(),
      pretty,
    );
    assertEquals(xml, "<a>\n  <p>x<b><i></i></b></p>\n  <q></q>\n</a>\n");
  });

  it('adds nothing under xml:space="preserve"', () => {
    const xml = written(
      (w) =>
        w.writeStartElement("a").writeStartElement("p", { attributes: { "xml:space": "preserve" } }).writeElement("b")
          .writeEndElement().writeStartElement("q").writeAttribute("space", "preserve", "xml").writeElement("b")
          .writeEndDocument(),
      pretty,
    );
    assertEquals(xml, '<a>\n  <p xml:space="preserve"><b></b></p>\n  <q xml:space="preserve"><b></b></q>\n</a>\n');
  });

  it("indents by indentString at any depth, which must be white space", () => {
    const writer = new WriterSync({ prettyPrint: true, indentString: "\t" });
    for (let i = 0; i < 100; i++) writer.writeStartElement("a");
    assertEquals(writer.getXmlString(), Array.from({ length: 100 }, (_, i) => `${"\t".repeat(i)}<a`).join(">\n"));
    assertThrows(() => new WriterSync({ indentString: "<" }), XmlWriteError, "white space");
  });

  it("follows the setters from where they are called", () => {
    const writer = new WriterSync().writeStartElement("a").writeElement("b");
    assertEquals([writer.isPrettyPrintEnabled(), writer.getIndentString()], [false, "  "]);
    writer.setPrettyPrint(true).writeElement("c").setIndentString("\t").writeElement("d");
    assertEquals([writer.isPrettyPrintEnabled(), writer.getIndentString()], [true, "\t"]);
    writer.setPrettyPrint(false).writeEndDocument();
    assertEquals(writer.getXmlString(), "<a><b></b>\n  <c></c>\n\t<d></d></a>");
  });
});
