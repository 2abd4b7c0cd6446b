/** Raw XML, on the inputs for which the routes could most easily differ. */
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { parseXml } from "../../mod.ts";
import { XSI } from "./documents.ts";
import { innerXml, outerXml } from "./routes.ts";

const TYPED = `xmlns:i="${XSI}"`;

async function assertContent(xml, expected, options = {}) {
  for (const [name, route] of Object.entries(innerXml)) assertEquals(await route(xml, options), [expected], name);
}

describe("raw XML, on every route,", () => {
  const undecoded = { autoDecodeEntities: false };

  it("keeps references that were left as written", async () => {
    const content = 'x &amp; y &#65;<c k="&lt;&e;">&e;</c><!--&amp;amp;-->';
    await assertContent(`<!DOCTYPE r [<!ENTITY e "v">]><r><b n="0">${content}</b></r>`, content, undecoded);
  });

  it("does not take the text of a CDATA section for a reference", async () => {
    const xml = '<r><b n="0">&lt;<![CDATA[&lt; & &]]>amp;<c/><![CDATA[&amp;]]>&amp;</b></r>';
    const expected = "&lt;&amp;lt; &amp; &amp;amp;<c/>&amp;amp;&amp;";
    for (const options of [undecoded, {}]) await assertContent(xml, expected, options);
    await assertContent(xml.replace("<r>", `<r>${" ".repeat(200)}`), expected, undecoded);
  });

  it("keeps a namespace whose declaration has a reference", async () => {
    const xml = '<r xmlns:p="urn:a&amp;b"><b n="0"><c k="p:n"><p:d/></c><p:e k="p:n"/></b></r>';
    for (const [name, route] of Object.entries(innerXml)) {
      const [c, e] = parseXml(`<b>${(await route(xml, undecoded))[0]}</b>`).root.children;
      assertEquals([c.attributes["xmlns:p"], c.children[0].uri, e.uri], Array(3).fill("urn:a&b"), name);
    }
  });

  const AROUND = `xmlns="urn:d" xmlns:e="urn:e" xmlns:t="urn:t" xmlns:u="urn:u" xmlns:idle="urn:idle" ${TYPED}`;
  const CARRIED = [
    ['<e:v i:type="t:A"/>', `${TYPED} xmlns:t="urn:t"`],
    ['<e:v i:type="Plain"/>', `${TYPED} xmlns="urn:d"`],
    ['<e:v memberTypes="t:A  u:B"/>', 'xmlns:t="urn:t" xmlns:u="urn:u"'],
    ['<e:v memberTypes="t:A Plain"/>', 'xmlns:t="urn:t" xmlns="urn:d"'],
    ['<e:v Ignorable="t u"/>', 'xmlns:t="urn:t" xmlns="urn:d" xmlns:u="urn:u"'],
    ['<e:v test="count(child::t:a)-u:*[1]"/>', 'xmlns:t="urn:t" xmlns:u="urn:u"'],
    [`<e:v>${"a ".repeat(3000)}//t:a</e:v>`, 'xmlns:t="urn:t"'],
    ["<e:v> Server </e:v>", 'xmlns="urn:d"'],
    ['<e:v n="1" at="http://t/u:" xml:lang="t">not idle, not-t:a</e:v>', ""],
  ];
  for (const [element, declarations] of CARRIED) {
    it(`declares what a value may name: ${element.slice(0, 60)}`, async () => {
      const xml = `<r ${AROUND}><b n="0">${element}</b></r>`;
      const expected = element.replace("<e:v", `<e:v xmlns:e="urn:e" ${declarations}`.trimEnd());
      await assertContent(xml, expected);
      for (const [name, route] of Object.entries(outerXml)) {
        assertEquals(await route(xml, "//e:v", {}), [expected], name);
      }
    });
  }

  it("takes the nearest declaration, and none from an element that has ended", async () => {
    const xml =
      '<r xmlns:t="urn:far"><a xmlns:u="urn:gone"><c/></a><b n="0" xmlns:t="urn:near"><v k="t:A u:B"/></b></r>';
    await assertContent(xml, '<v xmlns:t="urn:near" k="t:A u:B"/>');
  });

  it("of a text or an attribute keeps its references too", () => {
    const schema = x.object({ text: x.raw("/r/text()"), attribute: x.raw("/r/@k") });
    const { text, attribute } = schema.parseSync('<r k="&lt;">&lt;<![CDATA[&lt;]]></r>', undecoded);
    assertEquals([text, attribute], ["&lt;&amp;lt;", "&lt;"]);
  });
});
