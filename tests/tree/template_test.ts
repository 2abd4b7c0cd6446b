// deno-fmt-ignore-file
// The formatter would lay out the XML in the templates.
import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { parseXml, WriterSync, xml, XmlWriteError } from "../../mod.ts";
import { editXml, rewriteXml } from "../../src/edit/mod.ts";

describe("the tag xml", () => {
  it("lets no value change the structure", () => {
    const pieces = ["<", ">", "&", '"', "'", "]", "]]", "<b/>", "</a>", "<!--", "&amp;", "\r", "\n", "\t", "\uE000"];
    const value = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string())).map((parts) => parts.join(""));
    const property = fc.property(value, value, value, (a, b, c) => {
      const { root } = parseXml(xml`<a k="${a}" m='${b}-${c}'><b>${a}></b><c>]]${b}${xml`>${[c, a]}`}</c></a>`);
      assertEquals({ ...root.attributes }, { k: a, m: `${b}-${c}` });
      const children = root.children.map(({ name, text, children }) => [name, text, children.length]);
      assertEquals(children, [["b", `${a}>`, 1], ["c", `]]${b}>${c}${a}`, 1]]);
    });
    fc.assert(property, { seed: 1 });
  });

  it("leaves out null and undefined, with an attribute that they are the whole of", () => {
    const result = xml`<a k="${null}"\n m = '${undefined}' n="-${null}" o="${""}">${null}${0}</a>`;
    assertEquals(String(result), '<a n="-" o="">0</a>');
  });

  it("keeps the namespace of a node", () => {
    const { root } = parseXml("<n/>");
    const result = xml`<a>${root}<b xmlns="urn:b">${xml`${root}`}</b></a>`;
    assertEquals(String(result), '<a><n/><b xmlns="urn:b"><n xmlns=""/></b></a>');
  });

  it("refuses a value in any other place, or of any other type", () => {
    const slips = [
      () => xml`<${"a"}/>`,
      () => xml`<a ${"k"}="1"/>`,
      () => xml`<a k=${"1"}/>`,
      () => xml`<a>&${"amp"};</a>`,
      () => xml`<a><!--${"c"}--></a>`,
      () => xml`<a><![CDATA[${"c"}]]></a>`,
      () => xml`<?p ${"c"}?><a/>`,
      () => xml`<!DOCTYPE a [<!ENTITY e "${"c"}">]><a/>`,
      () => xml`<a>${false}</a>`,
      () => xml`<a>${{ toString: () => "<b/>" }}</a>`,
      () => xml`<a k="${xml`<b/>`}"/>`,
      () => xml`<a>${xml`<?xml version="1.0"?><b/>`}</a>`,
      () => xml`<a>`,
      () => xml(["<a/>"]),
    ];
    for (const slip of slips) assertThrows(slip, TypeError);
    const { message } = assertThrows(() => xml`<a>${"\0"}</a>`, XmlWriteError);
    assertEquals(message, "Cannot write text: XML forbids the character U+0000");
  });

  it("is taken wherever XML is", async () => {
    const item = xml`<b>${"&"}</b>`;
    assertEquals(editXml(xml`<a/>`).insert("/a", item).toString(), "<a><b>&amp;</b></a>");
    assertEquals(await new Response(rewriteXml(xml`<a/>`).replace("/a", item).readable).text(), "<b>&amp;</b>");
    assertEquals(new WriterSync().writeRaw(item).getXmlString(), "<b>&amp;</b>");
  });
});
