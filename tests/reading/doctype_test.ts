import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { StaxXmlParserSync } from "../../mod.ts";
import { read, replay, syntaxError, textOf } from "../support/reading.ts";

const doc = (subset: string, root = "<a/>") => `<!DOCTYPE a [${subset}]>${root}`;
const STANDALONE = '<?xml version="1.0" standalone="yes"?>';
const EXTERNAL = '<!DOCTYPE a SYSTEM "a.dtd">';
const listening = { onWarning() {} };

describe("the internal subset", () => {
  it("may hold every kind of declaration, and gives no event", () => {
    const subset = "<!ELEMENT a ((b|c)*,d?)+><!ELEMENT b (#PCDATA|c)*><!ELEMENT c EMPTY><!NOTATION n PUBLIC 'p'>" +
      "<!ATTLIST a k (x|1) #IMPLIED m NOTATION (n) #REQUIRED><!ENTITY u SYSTEM 'u' NDATA n><!--c--><?p d?>";
    assertEquals(read(doc(subset)), ["<a", "/a"]);
  });

  it("does not end at a bracket or quote inside a literal, comment or instruction", () => {
    assertEquals(
      textOf(doc(`<!-- ]> ' --><?p ]> "?><!ENTITY e "]>'"><!NOTATION n SYSTEM '"]>'>`, "<a>&e;</a>")),
      "]>'",
    );
  });

  it("is checked", () => {
    const broken = [
      "text",
      "<a/>",
      "<!element a ANY>",
      "<!ELEMENT a>",
      "<!ELEMENT a (b|c,d)>",
      "<!ELEMENT a (#PCDATA|b)>",
      "<!ELEMENT a ()>",
      "<!ATTLIST a b TEXT #IMPLIED>",
      "<!ATTLIST a b CDATA>",
      '<!ATTLIST a b CDATA "<">',
      '<!ATTLIST a b CDATA "&later;"><!ENTITY later "v">',
      "<!ENTITY e v>",
      '<!ENTITY e "&">',
      '<!ENTITY e "&#0;">',
      '<!ENTITY e "\u0001">',
      '<!ENTITY e:f "v">',
      '<!ENTITY e PUBLIC "{" "s">',
      '<!ENTITY % p SYSTEM "s" NDATA n>',
      '<!ENTITY % p "v"><!ENTITY e "%p;">',
      '<!ENTITY % p "<!ELEMENT a"> %p; ANY>',
      '<!ENTITY % p "&#37;p;">%p;',
      "<![INCLUDE[]]>",
      "<!-- -- -->",
      "<?xml version='1.0'?>",
    ];
    for (const subset of broken) syntaxError(doc(subset));
  });
});

describe("a declared entity", () => {
  it("is expanded in text and attributes, through other entities", () => {
    const xml = doc('<!ENTITY f "(&e;)"><!ENTITY e "$1 v">', '<a b="&f;">1&f;2</a>');
    assertEquals(read(xml), ["<a", "@b=($1 v)", "#1($1 v)2", "/a"]);
  });

  it("keeps its first declaration", () => {
    assertEquals(textOf(doc('<!ENTITY e "1"><!ENTITY e "2">', "<a>&e;</a>")), "1");
  });

  it("may hold markup, and its text joins the text around it", () => {
    const xml = doc(`<!ENTITY e "2<b c='&f;'>&f;</b><!--c-->4"><!ENTITY f "3">`, "<a>1&e;5&e;</a>");
    const middle = ["<b", "@c=3", "#3", "/b", "!c"];
    assertEquals(read(xml), ["<a", "#12", ...middle, "#452", ...middle, "#4", "/a"]);
  });

  it("gives no text event when it is empty", () => {
    assertEquals(read(doc('<!ENTITY e "">', "<a>&e;&e;</a>")), ["<a", "/a"]);
  });

  it("has its character references replaced when it is declared", () => {
    assertEquals(read(doc('<!ENTITY e "&#60;b/>&#38;#60;&lt;">', "<a>&e;</a>")), ["<a", "<b", "/b", "#<<", "/a"]);
  });

  it("keeps a referenced CR in text, and turns white space into spaces in attributes", () => {
    const xml = doc('<!ENTITY e "&#13;&#10;&#9;&#38;#10;">', '<a b="&e;">&e;</a>');
    assertEquals(read(xml), ["<a", "@b=   \n", "#\r\n\t\n", "/a"]);
  });

  it("may bring a quote into an attribute", () => {
    assertEquals(read(doc(`<!ENTITY e '"'>`, '<a b="&e;"/>'))[1], '@b="');
  });

  it("takes the namespaces of the place where it is used", () => {
    const xml = doc('<!ENTITY e "<p:b/>"><!ENTITY u "urn:2">', '<a xmlns:p="urn:1">&e;<c xmlns:p="&u;">&e;</c></a>');
    const uris = [...new StaxXmlParserSync(xml)].filter((e) => e.type === "START_ELEMENT" && e.name === "p:b");
    assertEquals(uris.map(({ uri }) => uri), ["urn:1", "urn:2"]);
  });

  it("must be well-formed by itself, if it is used", () => {
    const uses = [["<b>", "&e;</b>"], ["</a><a>", "&e;"], ["<b", "&e;/>"], ["&#38;", "&e;amp;"], ["<!--", "&e;-->"]];
    for (
      const [value, content] of [...uses, ["]]>", "&e;"], ["&nope;", "&e;"]]
    ) {
      syntaxError(doc(`<!ENTITY e "${value}">`, `<a>${content}</a>`));
      read(doc(`<!ENTITY e "${value}">`));
    }
  });

  it("may not refer to itself", () => {
    const subset = '<!ENTITY e "&f;"><!ENTITY f "&e;"><!ENTITY m "<b>&m;</b>">';
    for (const root of ["<a>&e;</a>", '<a b="&e;"/>', "<a>&m;</a>"]) {
      syntaxError(doc(subset, root));
    }
  });

  it("may not bring < into an attribute, be unparsed, or stand outside the root", () => {
    syntaxError(doc('<!ENTITY e "&#60;">', '<a b="&e;"/>'));
    syntaxError(doc('<!NOTATION n SYSTEM "n"><!ENTITY e SYSTEM "e" NDATA n>', "<a>&e;</a>"), listening);
    syntaxError(doc('<!ENTITY e "<a/>">', "&e;"));
  });

  it("has its faults reported at the reference", () => {
    const xml = doc('<!ENTITY e "<b></c>">', "\n<a>12&e;</a>");
    const { line, column, offset } = syntaxError(xml);
    assertEquals([line, column, offset], [2, 6, xml.indexOf("&e;")]);
  });
});

describe("a parameter entity", () => {
  it("may hold declarations", () => {
    const subset = `<!ENTITY % p "<!ENTITY e 'v'>&#37;q;"><!ENTITY % q "<!ATTLIST a b CDATA 'd'>">%p;`;
    assertEquals(read(doc(subset, "<a>&e;</a>")), ["<a", "@b=d", "#v", "/a"]);
  });

  it("has names apart from general entities", () => {
    assertEquals(textOf(doc('<!ENTITY % e "p"><!ENTITY e "g">', "<a>&e;%e;</a>")), "g%e;");
  });

  it("that is not read stops later declarations from applying, unless the document is standalone", () => {
    const xml = doc('<!ATTLIST a b CDATA "1"><!ENTITY % p SYSTEM "p">%p;<!ATTLIST a c CDATA "2">');
    assertEquals(read(xml, listening), ["<a", "@b=1", "/a"]);
    assertEquals(read(STANDALONE + xml, listening), ["<a", "@b=1", "@c=2", "/a"]);
  });
});

describe("a declaration after a parameter entity that is not read", () => {
  const skipping = (subset: string, root?: string) => doc(`<!ENTITY % p SYSTEM "p">%p;<!ENTITY e "v">${subset}`, root);

  it("is named as the cause when its entity is used", () => {
    assertStringIncludes(syntaxError(skipping("", "<a>&e;</a>")).reason, "after a parameter entity");
  });

  it("is checked, but needs no entity for a default that will not apply", () => {
    assertEquals(read(skipping('<!ATTLIST a b CDATA "&e;">')), ["<a", "/a"]);
    syntaxError(skipping('<!ATTLIST a b CDATA "&">'));
  });

  it("does not make an unreadable entity pass later", () => {
    syntaxError(doc('<!ENTITY w "&x;">%p;<!ATTLIST a b CDATA "&w;">', '<a c="&w;"/>'));
  });
});

describe("declared attributes", () => {
  it("get their default where they are absent", () => {
    const xml = doc('<!ATTLIST b c CDATA "1" d CDATA #FIXED "&lt;" e CDATA #IMPLIED>', '<a><b/><b c="2"/></a>');
    assertEquals(read(xml), ["<a", "<b", "@c=1", "@d=<", "/b", "<b", "@c=2", "@d=<", "/b", "/a"]);
  });

  it("keep their first declaration", () => {
    const subset = '<!ATTLIST a b CDATA "1" c CDATA #IMPLIED><!ATTLIST a b CDATA "2" c CDATA "3" d CDATA "4">';
    assertEquals(read(doc(subset)), ["<a", "@b=1", "@d=4", "/a"]);
  });

  it("have their spaces collapsed, unless they are CDATA", () => {
    const xml = doc(
      '<!ATTLIST a b NMTOKENS #IMPLIED c CDATA #IMPLIED d (x|y) " x " e ID #IMPLIED>',
      '<a b=" 1 \n&#32;2 " c=" 1  2 " e="&#9;\u00a0 "/>',
    );
    assertEquals(read(xml), ["<a", "@b=1 2", "@c= 1  2 ", "@e=\t\u00a0", "@d=x", "/a"]);
  });

  it("may declare a namespace by default", () => {
    const [, root] = new StaxXmlParserSync(doc('<!ATTLIST p:a xmlns:p CDATA "urn:p">', "<p:a/>"));
    assertEquals(root.uri, "urn:p");
  });

  it("are checked against the namespaces when they are defaults", () => {
    syntaxError(doc('<!ATTLIST a p:b CDATA "1">'));
    syntaxError(doc('<!ATTLIST a p:b CDATA "1">', '<a xmlns:p="u" xmlns:q="u" q:b="2"/>'));
  });
});

describe("an undeclared entity", () => {
  const mayGoUndeclared = [EXTERNAL, '<!DOCTYPE a [<!ENTITY % p "">%p;]>'];

  it("resolves as in XHTML where the specification lets it go undeclared", () => {
    for (const doctype of mayGoUndeclared) {
      const events = ["<a", "@b=é", "#\u00a0€Ωϑ♦\u200dÿ", "/a"];
      assertEquals(read(`${doctype}<a b="&eacute;">&nbsp;&euro;&Omega;&thetasym;&diams;&zwj;&yuml;</a>`), events);
    }
  });

  it("is an error elsewhere, also with a listener", () => {
    for (
      const prolog of ["", "<!DOCTYPE a>", doc('<!ENTITY e "">', ""), STANDALONE + EXTERNAL]
    ) {
      for (const options of [{}, listening]) {
        syntaxError(`${prolog}<a>&nbsp;</a>`, options);
      }
    }
  });

  it("is warned of at each use of an entity that refers to it", () => {
    const subset = '<!ENTITY w "&x;"><!ENTITY n "&w;"><!ENTITY m "<b/>">';
    const { warnings } = replay(`<!DOCTYPE a SYSTEM "a" [${subset}]><a>\n&w;&m;\n&n;\n&n;</a>`, listening);
    assertEquals(warnings.map(({ line }) => line), [2, 3, 4]);
  });

  it("gives way to a declaration", () => {
    assertEquals(textOf('<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY nbsp "_">]><a>&nbsp;</a>'), "_");
  });

  it("that XHTML lacks is an error that names it, or stays as written with a warning", () => {
    for (const doctype of mayGoUndeclared) {
      const xml = `${doctype}\n<a b="&Star;">1&Star;2</a>`;
      assertStringIncludes(syntaxError(xml).reason, "Star");
      for (const options of [listening, { lenient: true }]) {
        const { events, warnings } = replay(xml, options);
        assertEquals(events, ["<a", "@b=&Star;", "#1&Star;2", "/a"]);
        assertEquals(warnings.map(({ line, column }) => [line, column]), [[2, 7], [2, 16]]);
      }
    }
  });
});

describe("an external entity", () => {
  const subset = '<!ENTITY e SYSTEM "notes.txt">';

  it("is never opened: it is an error, or stays as written with a warning", () => {
    syntaxError(doc(subset, "<a>&e;</a>"));
    for (const options of [listening, { lenient: true }]) {
      const { events, warnings } = replay(doc(subset, "<a>&e;</a>"), options);
      assertEquals([events, warnings.length], [["<a", "#&e;", "/a"], 1]);
    }
  });

  it("is harmless while unused", () => {
    assertEquals(read(doc(subset)), ["<a", "/a"]);
  });

  it("is not well-formed in an attribute", () => {
    syntaxError(doc(subset, '<a b="&e;"/>'), listening);
  });
});
