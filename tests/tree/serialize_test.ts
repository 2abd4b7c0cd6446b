import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { inspect } from "node:util";
import fc from "fast-check";
import { parseXml, type XmlNode, type XmlReadOptions, xpath } from "../../mod.ts";
import { documents } from "../support/documents.ts";
import { outline } from "./support.ts";

function written(xml: string, path: string, options?: XmlReadOptions): string[] {
  return (xpath(parseXml(xml, options), path) as XmlNode[]).map(String);
}

describe("a node's XML", () => {
  it("is written for each of the seven kinds", () => {
    const xml = `<?xml version="1.0"?><a xmlns="d" b='"&#9;'><![CDATA[<&>]]>&#13;<!--c--><?p d?><e></e></a>`;
    const root = '<a xmlns="d" b="&quot;&#9;">&lt;&amp;&gt;&#13;<!--c--><?p d?><e/></a>';
    assertEquals(written(xml, "/ | //node() | //@* | /a/namespace::*[not(name())]"), [
      root,
      root,
      'xmlns="d"',
      'b="&quot;&#9;"',
      "&lt;&amp;&gt;&#13;",
      "<!--c-->",
      "<?p d?>",
      '<e xmlns="d"/>',
    ]);
  });

  it("declares the inherited namespaces that it uses, and no others", () => {
    const xml =
      '<r xmlns="d" xmlns:p="1" xmlns:q="2" xmlns:idle="3"><p:a><b q:c="" xml:lang="en"/></p:a><p:z y=""/></r>';
    assertEquals(written(xml, "/r/*"), [
      '<p:a xmlns:p="1" xmlns="d" xmlns:q="2"><b q:c="" xml:lang="en"/></p:a>',
      '<p:z xmlns:p="1" y=""/>',
    ]);
  });

  it("declares a prefix that only a value uses", () => {
    const xml = '<r xmlns:xs="1" xmlns:s="2"><a type="xs:date"/><b> s:Fault </b></r>';
    assertEquals(written(xml, "/r/*"), ['<a xmlns:xs="1" type="xs:date"/>', '<b xmlns:s="2"> s:Fault </b>']);
  });

  it("keeps a prefix that is bound again, and a default that is undeclared", () => {
    const xml = '<r xmlns="d" xmlns:p="1"><p:a xmlns:p="2" xmlns=""><p:b xmlns:p="1"/><c/></p:a></r>';
    assertEquals(written(xml, "/r/*"), ['<p:a xmlns:p="2" xmlns=""><p:b xmlns:p="1"/><c/></p:a>']);
  });

  it("spells out what the DOCTYPE supplied", () => {
    const xml = '<!DOCTYPE a [<!ENTITY e "<b/>"><!ATTLIST b c CDATA "d">]><a>&e;</a>';
    assertEquals(written(xml, "/"), ['<a><b c="d"/></a>']);
  });

  it("has a line feed for a carriage return that an entity put in a comment or an instruction", () => {
    const xml = '<!DOCTYPE a [<!ENTITY e "<!--1&#13;2--><?p 1&#13;&#10;2?>">]><a>&e;</a>';
    assertEquals(written(xml, "/"), ["<a><!--1\n2--><?p 1\n2?></a>"]);
  });

  it("has U+FFFD for a forbidden character from addEntities", () => {
    const addEntities = [{ entity: "e", value: "\0" }];
    assertEquals(written('<a b="&e;">&e;</a>', "/ | //@b", { addEntities }), [
      '<a b="\uFFFD">\uFFFD</a>',
      'b="\uFFFD"',
    ]);
  });

  it("keeps its names' namespaces when the references in their declarations were not decoded", () => {
    const xml = '<!DOCTYPE a [<!ENTITY u "urn:u">]><a xmlns="&u;" xmlns:p="&u;/p" p:k="1"><p:b/></a>';
    assertEquals(written(xml, "//*", { autoDecodeEntities: false }), [
      '<a xmlns="urn:u" xmlns:p="urn:u/p" p:k="1"><p:b/></a>',
      '<p:b xmlns:p="urn:u/p"/>',
    ]);
  });

  it("is a fragment again if a fragment was read", () => {
    const xml = 'one<p:a q:b="1"/> <b/>';
    assertEquals(written(xml, "/", { documentMode: "fragment" }), [xml]);
  });

  it("parses to an equal tree, for any document and each of its elements", () => {
    const property = fc.property(documents, (xml) => {
      const document = parseXml(xml);
      assertEquals(outline(parseXml(String(document))), outline(document));
      for (const element of xpath(document, "//*") as XmlNode[]) {
        assertEquals(outline(parseXml(String(element)).root, false), outline(element, false));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("a node", () => {
  it("gives JSON.stringify all that it holds", () => {
    const document = parseXml('<?p d?><x:a xmlns:x="u" k="1">t<!--c--></x:a>');
    assertEquals(JSON.parse(JSON.stringify([document, xpath(document, "//@k")])), [
      {
        kind: "document",
        children: [{ kind: "processing-instruction", name: "p", text: "d" }, {
          kind: "element",
          name: "x:a",
          uri: "u",
          attributes: { "xmlns:x": "u", k: "1" },
          children: [{ kind: "text", text: "t" }, { kind: "comment", text: "c" }],
        }],
      },
      [{ kind: "attribute", name: "k", text: "1" }],
    ]);
  });

  it("shows a console the start of its XML", () => {
    const { root } = parseXml(`<a>${"<b>1</b>".repeat(1000)}</a>`);
    assertEquals(inspect(root.children[0]), inspect({ kind: "element", name: "b", xml: "<b>1</b>" }));
    assertEquals(inspect(root), inspect({ kind: "element", name: "a", xml: `${String(root).slice(0, 200)}…` }));
  });
});
