import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseXml, type XmlNode, XmlSyntaxError, xpath, XPathError } from "../../mod.ts";
import { editXml, XmlEditError, type XmlEditor } from "../../src/edit/mod.ts";
import { assertTreeIsCurrent, edited } from "./support.ts";

type Edit = (editor: XmlEditor) => unknown;

function gives(cases: [before: string, edit: Edit, after: string][]) {
  for (const [before, edit, after] of cases) {
    it(JSON.stringify(before), () => assertEquals(edited(before, edit), after));
  }
}

function nodes(editor: XmlEditor, path: string) {
  return xpath(editor.document, path) as XmlNode[];
}

const DEFAULTS =
  `<!DOCTYPE a [<!ATTLIST b k CDATA "d" t NMTOKENS #IMPLIED><!ENTITY e "E"><!ENTITY m "x<i/><!--c-->">]>`;

describe("set", () => {
  gives([
    ["<a >1</a >", (e) => e.set("/a", "<&>"), "<a >&lt;&amp;&gt;</a >"],
    ["<a k='1' />", (e) => e.set("/a", 2), "<a k='1'>2</a>"],
    ["<a />", (e) => e.set("/a", ""), "<a />"],
    ["<a>&#49;</a>", (e) => e.set("/a", "1"), "<a>&#49;</a>"],
    ["<a><![CDATA[1]]></a>", (e) => e.set("/a", "<]]>"), "<a><![CDATA[<]]]]><![CDATA[>]]></a>"],
    ["<a><![CDATA[]]></a>", (e) => e.set("/a", "<"), "<a><![CDATA[<]]></a>"],
    ["<a> <!--c-->1<?p?></a>", (e) => e.set("/a", "2"), "<a><!--c-->2<?p?></a>"],
    ["<a>1</a>\r\n", (e) => e.set("/a", "x\ny\r"), "<a>x\r\ny&#13;</a>\r\n"],
    ["<a>x<b/>y</a>", (e) => e.set("/a/text()[2]", "z").set("/a/text()[1]", ""), "<a><b/>z</a>"],
    [`<a k = '1' m="2"/>`, (e) => e.set("//@*", `'"\n`), `<a k = '&apos;"&#10;' m="'&quot;&#10;"/>`],
    ["<a><b k='1'/><b /></a>", (e) => e.set("//b/@k", "2"), `<a><b k='2'/><b k="2" /></a>`],
    ["<a><b k='1'/><b/></a>", (e) => e.set("//@k", "2"), "<a><b k='2'/><b/></a>"],
    ["<a\r\n\tk='1'>x</a>", (e) => e.set("/a/@m | /a/@m | /a", "2"), "<a\r\n\tk='1'\r\n\tm='2'>2</a>"],
    ["<a/>", (e) => e.set("/a/@xmlns:p", "u").set("/a/@p:k", "1"), `<a xmlns:p="u" p:k="1"/>`],
    ["<a xmlns:p='u' xmlns:q='u' p:k='1'/>", (e) => e.set("/a/@q:k", "2"), "<a xmlns:p='u' xmlns:q='u' p:k='2'/>"],
    ["<a xmlns:p='u'/>", (e) => e.set("/a/@x:k", 1, { xpathNamespaces: { x: "u" } }), "<a xmlns:p='u' p:k='1'/>"],
    [
      "<a xmlns:x='v'/>",
      (e) => e.set("/a/@x:k", 1, { xpathNamespaces: { x: "u" } }),
      "<a xmlns:x='v' xmlns:x2='u' x2:k='1'/>",
    ],
    [`${DEFAULTS}<a>&e;</a>`, (e) => e.set("/a", "1"), `${DEFAULTS}<a>1</a>`],
    [`${DEFAULTS}<b/>`, (e) => e.set("/b/@t", " x  y").set("/b/@k", "1"), `${DEFAULTS}<b t=" x  y" k="1"/>`],
  ]);
});

describe("remove", () => {
  gives([
    ["<a>\r\n  <b/> \r\n  <b/>\r\n  <c/>\r\n</a>", (e) => e.remove("//b"), "<a>\r\n  <c/>\r\n</a>"],
    ["<a>\n\n  <b><b/></b>\n\n</a>", (e) => e.remove("//b"), "<a>\n\n\n</a>"],
    ["<a>\n  <b/><c/>\n</a>", (e) => e.remove("//b"), "<a>\n  <c/>\n</a>"],
    ["<a>\n  <b/><b/>\n</a>", (e) => e.remove("//b"), "<a>\n</a>"],
    ["<a\n  k='1'\n  m='2'/>", (e) => e.remove("//@k"), "<a\n  m='2'/>"],
    ["<!--c-->\n<a/>\n<?p x?>", (e) => e.remove("/comment() | /processing-instruction()"), "<a/>"],
    ["<a>]]<b/>></a>", (e) => e.remove("//b"), "<a>]]<![CDATA[]]>></a>"],
    ["<a>]<b/>]<b/>></a>", (e) => e.remove("//b"), "<a>]]<![CDATA[]]>></a>"],
    ["<a>x<b/>y</a>", (e) => e.remove("//b").set("/a/text()", "z"), "<a>z</a>"],
    [`${DEFAULTS}<b k="1"/>`, (e) => e.remove("//@k"), `${DEFAULTS}<b/>`],
    [`${DEFAULTS}<a>&m;]]<b/>></a>`, (e) => e.remove("//b"), `${DEFAULTS}<a>&m;]]<![CDATA[]]>></a>`],
    [`${DEFAULTS}<a>&m;<b/></a>`, (e) => e.remove("//b"), `${DEFAULTS}<a>&m;</a>`],
  ]);
});

describe("insert", () => {
  const LIST = "<a>\r\n\t<b/> <!--c-->\r\n</a>";
  gives([
    [LIST, (e) => e.insert("/a", "<n/>"), "<a>\r\n\t<b/> <!--c-->\r\n\t<n/>\r\n</a>"],
    [LIST, (e) => e.insert("/a", "<n/><n/>", { at: "start" }), "<a>\r\n\t<n/>\r\n\t<n/>\r\n\t<b/> <!--c-->\r\n</a>"],
    [
      LIST,
      (e) => e.insert("//b", "\n    <n\n      k='1'>\n      <m>x\n y</m>\n    </n>\n  ", { at: "before" }),
      "<a>\r\n\t<n\r\n\t\tk='1'>\r\n\t\t<m>x\r\n y</m>\r\n\t</n>\r\n\t<b/> <!--c-->\r\n</a>",
    ],
    [
      "<a>\n    <b/>\n</a>",
      (e) => e.insert("/a", "<n>\n  <m k='1'\n     l='2'>\n    <o/>\n  </m>\n</n>"),
      "<a>\n    <b/>\n    <n>\n        <m k='1'\n           l='2'>\n            <o/>\n        </m>\n    </n>\n</a>",
    ],
    [
      "<a>\n  <b/> <!--b-->\n</a>",
      (e) => e.insert("//b", "<n/>", { at: "after" }),
      "<a>\n  <b/> <!--b-->\n  <n/>\n</a>",
    ],
    [
      "<a> <!--a-->\n  <b/>\n</a>",
      (e) => e.insert("/a", "<n/>", { at: "start" }),
      "<a> <!--a-->\n  <n/>\n  <b/>\n</a>",
    ],
    ["<a>\n  <k/><v/>\n</a>", (e) => e.insert("/a", "<n/>"), "<a>\n  <k/><v/>\n  <n/>\n</a>"],
    ["<a>\n  <b/>\n</a>", (e) => e.insert("/a", "\uFEFF<n/>\n"), "<a>\n  <b/>\n  <n/>\n</a>"],
    ["<a>\n    <b/>\n</a>", (e) => e.insert("//b", "<n/>"), "<a>\n    <b>\n        <n/>\n    </b>\n</a>"],
    ["<a>\n</a>", (e) => e.insert("/a", "<n/>").insert("//n", "<m/>", { at: "after" }), "<a>\n  <n/>\n  <m/>\n</a>"],
    ["<a>\n  x\n  <b/>\n</a>", (e) => e.insert("//b", "<n/>", { at: "after" }), "<a>\n  x\n  <b/><n/>\n</a>"],
    [
      "<a xml:space='preserve'>\n <b/>\n</a>",
      (e) => e.insert("/a", "<n/>"),
      "<a xml:space='preserve'>\n <b/>\n<n/></a>",
    ],
    ["<a xmlns='u' xmlns:p='v'/>", (e) => e.insert("/a", "<n p:k='1'/>"), "<a xmlns='u' xmlns:p='v'><n p:k='1'/></a>"],
    [`${DEFAULTS}<a/>`, (e) => e.insert("/a", "<b>&e;&m;</b>"), `${DEFAULTS}<a><b>&e;&m;</b></a>`],
    [
      `<?xml version="1.0"?>\n<a/>\n`,
      (e) => e.insert("/", "<!--c-->", { at: "start" }).insert("/", "<?p?>"),
      `<?xml version="1.0"?>\n<!--c-->\n<a/>\n<?p?>\n`,
    ],
  ]);
});

describe("a refused edit", () => {
  const XML = `${DEFAULTS}<a xmlns:p="u"><c>1</c><b>&m;</b><!--c--></a>`;
  const refusals: [Edit, string, string][] = [
    [(e) => e.set("//z", "1"), "no_match", "Nothing matches //z"],
    [(e) => e.set("//@z", "1"), "no_match", "Nothing matches"],
    [(e) => e.remove([]), "no_match", "empty"],
    [(e) => e.set("//c | /a", "2"), "invalid_target", "child elements"],
    [(e) => e.set("/a/comment()", "2"), "invalid_target", "only an element"],
    [(e) => e.set("//c", "\0"), "invalid_value", "U+0000"],
    [(e) => e.set("//c/@k", undefined as never), "invalid_value", "undefined"],
    [(e) => e.set("//c/@q:k", "1"), "invalid_target", "not declared"],
    [(e) => e.set("//c/@xmlns:p", "v"), "invalid_target", "namespace"],
    [(e) => e.set("//c/@xmlns", "v"), "invalid_target", "namespace"],
    [(e) => e.set("//@k", "1"), "invalid_target", "default"],
    [(e) => e.remove("//c | //@k"), "invalid_target", "default"],
    [(e) => e.remove("//c | //i"), "invalid_target", "entity"],
    [(e) => e.remove("//b/comment()"), "invalid_target", "entity"],
    [(e) => e.set("//i/@k", "1"), "invalid_target", "entity"],
    [(e) => e.remove("/a"), "invalid_target", "root"],
    [(e) => e.remove("/a/namespace::p"), "invalid_target", "namespace"],
    [(e) => e.remove(parseXml(XML).root), "invalid_target", "another document"],
    [(e) => e.insert("/a", "<n/>", { at: "after" }), "invalid_target", "one root"],
    [(e) => e.insert("//c/text()", "<n/>"), "invalid_target", "children"],
    [(e) => e.insert("//c", "<n>"), "invalid_xml", "closed"],
    [(e) => e.insert("//c", "</c><c>"), "invalid_xml", "no start tag"],
    [(e) => e.insert("//c", "</xylem.inserted><xylem.inserted>"), "invalid_xml", "Cannot insert"],
    [(e) => e.insert("//c", "<q:n/>"), "invalid_xml", "not declared"],
    [(e) => e.insert("//c", "\n&z;"), "invalid_xml", "line 2, column 1"],
    [(e) => e.insert("//c", "<?xml version='1.0'?><n/>"), "invalid_xml", "leave its declaration"],
  ];
  for (const [edit, code, message] of refusals) {
    it(`changes nothing: ${edit}`, () => {
      const editor = editXml(XML);
      assertEquals(assertThrows(() => edit(editor), XmlEditError, message).code, code);
      assertEquals(editor.toString(), XML);
      assertTreeIsCurrent(editor.insert("//c", "<n>2</n>"));
    });
  }

  it("is another error for a wrong XPath or document", () => {
    assertThrows(() => editXml("<a/>").remove("count(//a)"), XPathError);
    assertThrows(() => editXml("<a>"), XmlSyntaxError);
  });
});

describe("the document", () => {
  it("keeps earlier trees as they were, and their nodes as targets", () => {
    const editor = editXml("<a><b>1</b>x<c k='1'/>y</a>");
    const [b, x, c, y] = editor.document.root.children;
    const [k] = nodes(editor, "//@k");
    editor.set(b, "2").set(k, "2").set("//b[. = 2]", "3").set(k, "3");
    const [text] = nodes(editor, "//b[. = 3]/text()");
    editor.set("//b", "4").set("//b[. = 4]", "5").remove("$c", { variables: { c } }).set(y, "z");
    assertEquals([editor.toString(), b.text, x.text, text.text], ["<a><b>5</b>xz</a>", "1", "x", "3"]);
    assertThrows(() => editor.set(k, "4"), XmlEditError, "removed");
    assertTreeIsCurrent(editor.remove(c, { optional: true }));
  });

  it("sees a value that was empty", () => {
    const edit: Edit = (e) => e.set("/a", "2").set("/a", "").set("/a[not(text())]", "3").set("/a[. = 3]", "4");
    assertEquals(edited("<a>1</a>", edit), "<a>4</a>");
  });

  it("follows the options for reading", () => {
    const edit: Edit = (e) => e.set("(//b)[1]", "&").insert("(//b)[last()]", "<n/>", { at: "after" });
    assertEquals(edited(" <b/>x<b/> ", edit, { documentMode: "fragment" }), " <b>&amp;</b>x<b/><n/> ");
    assertEquals(edited("<a><b>&lt;</b></a>", edit, { autoDecodeEntities: false }), "<a><b>&amp;</b><n/></a>");
    const broken = (content: string) => ` <?xml version="1.0"?><!DOCTYPE a [<!oops>]><a>&${content}</a>junk`;
    assertEquals(edited(broken("<b/>"), edit, { lenient: true }), broken("<b>&amp;</b><n/>"));
    const twice = (content: string) => `<?xml version="1.0"?><a>${content}</a>\n`.repeat(2);
    assertEquals(edited(twice(""), (e) => e.insert("/a", "<n/>"), { documentMode: "sequence" }), twice("<n/>"));
    assertEquals(editXml("\n<a/>", { positions: true }).document.root.position?.line, 2);
  });

  it("stays as it reads in a fragment, and around what lenient repairs", () => {
    const [fragment, lenient] = [{ documentMode: "fragment" }, { lenient: true }] as const;
    assertEquals(edited("<a/>]]<b/>>", (e) => e.remove("/b"), fragment), "<a/>]]<![CDATA[]]>>");
    const early = editXml("<!--c--><!DOCTYPE a><a/>", fragment);
    assertThrows(() => early.insert("/comment()", "<n/>", { at: "after" }), XmlEditError, "before the DOCTYPE");
    assertEquals(edited("<a>&<b/>lt;&<b/> </a>", (e) => e.remove("//b"), lenient), "<a>&<![CDATA[]]>lt;& </a>");
    assertEquals(edited("<a/>junk", (e) => e.insert("/", "<!--c-->"), lenient), "<a/><!--c-->junk");
  });

  it("may be very deep", () => {
    const deep = (content: string) => "<a>".repeat(20_000) + content + "</a>".repeat(20_000);
    const editor = editXml(deep("<b/>"), { maxDepth: 30_000 }).insert("//b", "<n/>").set("//n/@k", "1");
    assertEquals(editor.toString(), deep(`<b><n k="1"/></b>`));
  });
});

describe("a slip in the arguments", () => {
  it("is a TypeError that names the way out", () => {
    for (const source of [new Blob(["<a/>"]), new Response("<a/>"), new Blob(["<a/>"]).stream()]) {
      assertThrows(() => editXml(source), TypeError, "give all of its bytes");
    }
    assertThrows(() => editXml("<a><b/></a>").insert("/a/b", "<c/>", { position: "before" }), TypeError, "use at");
  });
});
