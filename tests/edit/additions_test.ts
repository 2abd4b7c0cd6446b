import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseXml } from "../../mod.ts";
import { editXml, XmlEditError } from "../../src/edit/mod.ts";
import { edited } from "./support.ts";

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

function refusal(xml, edit) {
  const editor = editXml(xml);
  const error = assertThrows(() => edit(editor), XmlEditError);
  assertEquals(editor.toString(), xml);
  return error.code;
}

describe("a nil element", () => {
  const xml = `<r ${XSI}><d i:nil="true" k="1"/><d nil="true" i:nil="false"/></r>`;

  it("loses xsi:nil when it gets content", () => {
    const withContent = (text) => `<r ${XSI}><d k="1">${text}</d><d nil="true" i:nil="false">${text}</d></r>`;
    assertEquals(edited(xml, (e) => e.set("//d", "5")), withContent("5"));
    assertEquals(edited(xml, (e) => e.insert("//d", "<c/>")), withContent("<c/>"));
    assertEquals(edited(xml, (e) => e.set("/r/d/c", 5, { create: true })), withContent("<c>5</c>"));
    assertEquals(edited(xml, (e) => e.set("//d[1]", "")), xml.replace(' i:nil="true"', ""));
  });

  it("stays nil with a comment or another attribute", () => {
    assertEquals(edited(xml, (e) => e.insert("//d[1]", "<!---->").set("//d/@k", 2)).includes('i:nil="true"'), true);
  });
});

describe("white space", () => {
  it("stays where xml:space preserves it", () => {
    const xml = '<r xml:space="preserve"><p>\n  <a/>\n</p><p xml:space="default">\n  <a/>\n</p></r>';
    const expected = '<r xml:space="preserve"><p>\n  \n</p><p xml:space="default">\n</p></r>';
    assertEquals(edited(xml, (e) => e.remove("//a")), expected);
  });

  it("stays at the end of its line when XML follows", () => {
    const expected = "<r>\n  <a/> \t\n  <c/>\n</r>";
    assertEquals(edited("<r>\n  <a/> \t\n</r>", (e) => e.insert("/r", "<c/>")), expected);
    assertEquals(edited("<r>\n  <a/> \t\n</r>", (e) => e.insert("//a", "<c/>", { at: "after" })), expected);
    assertEquals(edited("<r>  \n</r>", (e) => e.insert("/r", "<c/>")), "<r>  \n  <c/>\n</r>");
  });

  it("is not added with indent: false", () => {
    assertEquals(
      edited("<r>\n  <a/>\n</r>", (e) => e.insert("/r", "<c/>", { indent: false })),
      "<r>\n  <a/>\n<c/></r>",
    );
  });

  it("goes with the last node of a line, in any order of removal", () => {
    for (const order of [[1, 2, 3], [3, 2, 1], [2, 3, 1]]) {
      const remove = (e) => order.forEach((k) => e.remove(`//a[@k=${k}]`));
      assertEquals(edited("<r>\n <a k='1'/> <a k='2'/> <a k='3'/> \n</r>", remove), "<r>\n</r>");
    }
  });
});

describe("rename", () => {
  it("changes only the names", () => {
    const xml = "<r><a  k = '1' >x</a\n><a/></r>";
    assertEquals(edited(xml, (e) => e.rename("//a", "b").rename("//b/@k", "m")), "<r><b  m = '1' >x</b\n><b/></r>");
    assertEquals(edited(xml, (e) => e.rename("//a[2]", "é").set("//é", 1)), "<r><a  k = '1' >x</a\n><é>1</é></r>");
  });

  it("uses the document's prefix, or declares one", () => {
    const namespaces = { p: "urn:p", q: "urn:q" };
    const rename = (e) => e.rename("//a", "p:a", { namespaces }).rename("//@k", "q:k", { namespaces });
    assertEquals(
      edited('<r xmlns:o="urn:p"><a k=""/></r>', rename),
      '<r xmlns:o="urn:p"><o:a q:k="" xmlns:q="urn:q"/></r>',
    );
  });

  it("follows the defaults of the DTD", () => {
    const dtd = '<!DOCTYPE a [<!ATTLIST a k CDATA "1"><!ATTLIST b m CDATA "2">]>';
    assertEquals(edited(`${dtd}<a/>`, (e) => e.rename("/a", "b")), `${dtd}<b/>`);
  });

  it("refuses what would not be well-formed", () => {
    const xml = '<a k="" m="">x</a>';
    for (const name of ["a b", "", "xmlns", "xmlns:p"]) {
      assertEquals(refusal(xml, (e) => e.rename("//@k", name)), "invalid_value");
    }
    for (const [path, name] of [["//@k", "m"], ["//@*", "n"], ["/a", "p:a"], ["//text()", "b"]]) {
      assertEquals(refusal(xml, (e) => e.rename(path, name)), "invalid_target");
    }
  });
});

describe("replace", () => {
  it("indents the XML at the node's place", () => {
    const replace = (e) => e.replace("//a", "<b>\n  <c/>\n</b>");
    assertEquals(edited("<r>\n\t<a><a/></a> <!--a-->\n</r>", replace), "<r>\n\t<b>\n\t\t<c/>\n\t</b> <!--a-->\n</r>");
    assertEquals(edited("<r>x<a/><a/></r>", (e) => e.replace("//a | //text()", "y")), "<r>yyy</r>");
  });

  it("takes just one element for the root", () => {
    assertEquals(edited("<!--c--><r/>", (e) => e.replace("/r", parseXml("<s/>").root)), "<!--c--><s/>");
    for (const xml of ["", "<a/><b/>", "<a/>x"]) {
      assertEquals(refusal("<r/>", (e) => e.replace("/r", xml)), "invalid_target");
    }
  });
});

describe("functions", () => {
  const xml = '<r><a k="1"/><a k="2"/><a/></r>';

  it("get each match, and leave it alone with undefined", () => {
    const double = (k) => k.text === "1" ? undefined : 2 * Number(k.text);
    assertEquals(edited(xml, (e) => e.set("/r/a/@k", double)), '<r><a k="1"/><a k="4"/><a/></r>');
    assertEquals(
      edited(xml, (e) => e.rename("//a[@k]", (a) => `a${a.attributes.k}`)),
      '<r><a1 k="1"/><a2 k="2"/><a/></r>',
    );
    assertEquals(edited(xml, (e) => e.remove("//a", { where: (a) => a.attributes.k })), "<r><a/></r>");
  });

  it("must not be async, or stand in the place of the options", () => {
    assertThrows(() => editXml(xml).remove("//a", { where: () => Promise.resolve(false) }), TypeError, "async");
    assertThrows(() => editXml(xml).set("//a", () => Promise.resolve("x")), TypeError, "async");
    assertThrows(() => editXml(xml).remove("//a", () => false), TypeError, "{ where }");
  });

  it("change nothing if one value is refused", () => {
    assertEquals(refusal(xml, (e) => e.set("//@k", (k) => k.text === "2" ? "\0" : "x")), "invalid_value");
  });
});

describe("set with create", () => {
  const create = { create: true };

  it("makes what each parent lacks", () => {
    assertEquals(
      edited("<r>\n\t<a>\n\t\t<b><c>0</c></b>\n\t</a>\n\t<a/>\n</r>", (e) => e.set("/r/a/b/c", "<", create)),
      "<r>\n\t<a>\n\t\t<b><c>&lt;</c></b>\n\t</a>\n\t<a>\n\t\t<b>\n\t\t\t<c>&lt;</c>\n\t\t</b>\n\t</a>\n</r>",
    );
    assertEquals(edited("<r/>", (e) => e.set("/r/a/b/@k", 1, create)), '<r><a><b k="1"/></a></r>');
    assertEquals(refusal("<r/>", (e) => e.set("/s/a", 1, create)), "no_match");
    assertEquals(edited("<r><a/><a/></r>", (e) => e.set("(//a)[2]/b", 1, create)), "<r><a/><a><b>1</b></a></r>");
    assertEquals(edited("<r><a/><b/></r>", (e) => e.set("(//a | //b)/c", "", create)).match(/<c/g)?.length, 2);
    assertEquals(refusal("<r/>", (e) => e.set("(/)/s", 1, create)), "no_match");
  });

  it("puts the names in their namespaces", () => {
    const namespaces = { p: "urn:p", q: "urn:q" };
    assertEquals(
      edited('<r xmlns="urn:p"/>', (e) => e.set("/p:r/p:a/q:b", 1, { create: true, namespaces })),
      '<r xmlns="urn:p"><a xmlns:q="urn:q"><q:b>1</q:b></a></r>',
    );
  });
});
