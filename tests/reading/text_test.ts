import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { read, replay, syntaxError, textOf } from "../support/reading.ts";
import { pullTrace } from "../support/trace.ts";

describe("text", () => {
  it("is never trimmed, dropped or turned into a number", () => {
    assertEquals(read("<a n='007'> 1e3 <b>\t</b>\n</a>"), ["<a", "@n=007", "# 1e3 ", "<b", "#\t", "/b", "#\n", "/a"]);
  });

  it("keeps its order among elements", () => {
    assertEquals(read("<p>1<b>2</b>3<br/>4</p>"), ["<p", "#1", "<b", "#2", "/b", "#3", "<br", "/br", "#4", "/p"]);
  });

  it("may hold >, ]] and every legal character", () => {
    const text = "> ]] ]> ]]] \u007f\u0085\u2028\ud7ff\ue000\ufffd\u{10000}\u{10ffff}]]";
    assertEquals(textOf(`<a>${text}</a>`), text);
  });

  it("is not reported outside the root", () => {
    assertEquals(read("\n <!--c--> <a/> <?p?>\n"), ["!c", "<a", "/a", "?p "]);
  });
});

describe("line ends", () => {
  it("become LF in text, CDATA, comments and instructions", () => {
    const [raw, clean] = ["1\r\n2\r3\r\r\n4\n\r", "1\n2\n3\n\n4\n\n"];
    assertEquals(
      read(`<a>${raw}<![CDATA[${raw}]]><!--${raw}--><?p ${raw}?></a>`),
      ["<a", `#${clean}`, `[${clean}`, `!${clean}`, `?p ${clean}`, "/a"],
    );
  });

  it("make a CRLF or CR file read as the clean one does", () => {
    const clean = '<?xml version="1.0"\n?>\n<!DOCTYPE a [\n<!ENTITY e "x\ny">\n]>\n<a\nb="1\n2&e;">\n&e;\n</a\n>\n';
    for (const end of ["\r\n", "\r"]) {
      assertEquals(read(clean.replaceAll("\n", end)), read(clean));
    }
  });

  it("are normalised in a very long value as in a short one", () => {
    const long = (part: string) => part.repeat(20_000);
    const raw = long("1\r\n\r  \t");
    const xml = `<!DOCTYPE a [<!ATTLIST a c ID #IMPLIED>]><a b="${raw}" c="${raw}">${raw}2</a>`;
    const expected = ["<a", `@b=${long("1     ")}`, `@c=${long("1 ").trim()}`, `#${long("1\n\n  \t")}2`, "/a"];
    assertEquals(pullTrace(xml).events, expected);
  });

  it("stay as they are when written as references", () => {
    assertEquals(textOf("<a>&#13;&#10;\r&#10;&#13;\n</a>"), "\r\n\n\n\r\n");
  });
});

describe("attribute values", () => {
  it("get one space for each tab or line end, and are not trimmed", () => {
    assertEquals(read('<a b=" 1\t2\n3\r\n4\r5  "/>')[1], "@b= 1 2 3 4 5  ");
  });

  it("keep white space that is written as references", () => {
    assertEquals(read('<a b="&#9;&#10;&#13;&#32;"/>')[1], "@b=\t\n\r ");
  });

  it("may hold the other quote, > and ]]>", () => {
    assertEquals(read(`<a b='"/>' c = "']]>" d=""/>`), ["<a", '@b="/>', "@c=']]>", "@d=", "/a"]);
  });
});

describe("references", () => {
  it("are decoded in text and attributes", () => {
    const written = "&lt;&gt;&amp;&quot;&apos; &#65;&#x42;&#x1f9ED;&#0000067;&#x96;";
    const decoded = "<>&\"' AB🧭C\u0096";
    assertEquals(read(`<a b="${written}">${written}</a>`), ["<a", `@b=${decoded}`, `#${decoded}`, "/a"]);
  });

  it("are decoded once", () => {
    assertEquals(read('<a b="&amp;lt;">&amp;amp;&#38;#65;</a>'), ["<a", "@b=&lt;", "#&amp;&#65;", "/a"]);
  });

  it("mean nothing in CDATA, comments and instructions", () => {
    assertEquals(read("<a><![CDATA[&lt;<&]]><!--&x;<--><?p &x;<?></a>"), ["<a", "[&lt;<&", "!&x;<", "?p &x;<", "/a"]);
  });

  it("stay as written with autoDecodeEntities: false", () => {
    const xml = '<!DOCTYPE a [<!ENTITY e "<b/>"><!ENTITY f "v">]><a b="&lt;\t&f;">&amp;&#65;&e;\r\n</a>';
    assertEquals(read(xml, { autoDecodeEntities: false }), ["<a", "@b=&lt; &f;", "#&amp;&#65;&e;\n", "/a"]);
  });

  it("stay as written in a default too, but not in a namespace, with autoDecodeEntities: false", () => {
    const xml = '<!DOCTYPE a [<!ENTITY u "urn:1"><!ATTLIST a b CDATA "&lt;&u;">]><a xmlns="&u;&#50;"/>';
    const { events, uris } = replay(xml, { autoDecodeEntities: false });
    assertEquals([events, uris], [["<a", "@xmlns=&u;&#50;", "@b=&lt;&u;", "/a"], ["urn:12", "urn:12"]]);
  });

  it("are still checked with autoDecodeEntities: false", () => {
    for (const text of ["&", "&#0;", "&nope;"]) {
      syntaxError(`<a>${text}</a>`, { autoDecodeEntities: false });
    }
    const subset = '<!ENTITY open "<b>"><!ENTITY self "&self;"><!ENTITY less "&#60;">';
    const roots = [
      "<a>&open;</a>",
      "<a>&self;</a>",
      '<a b="&less;"/>',
      '<a xmlns:p="u" xmlns:q="&#117;" p:b="" q:b=""/>',
    ];
    for (const root of roots) syntaxError(`<!DOCTYPE a [${subset}]>${root}`, { autoDecodeEntities: false });
  });
});

describe("addEntities", () => {
  it("adds named entities to text and attributes", () => {
    const addEntities = [{ entity: "mill", value: "Old Mill" }, { entity: "leaf", value: "🍂" }];
    assertEquals(read('<a b="&mill;">&leaf; &amp;</a>', { addEntities }), ["<a", "@b=Old Mill", "#🍂 &", "/a"]);
  });

  it("takes each value as text, never as markup", () => {
    const value = "<b>&amp;&v;$&]]>";
    const addEntities = [{ entity: "v", value }];
    assertEquals(read('<a b="&v;">&v;</a>', { addEntities }), ["<a", `@b=${value}`, `#${value}`, "/a"]);
  });

  it("gives no text event for an empty value", () => {
    assertEquals(read("<a>&v;</a>", { addEntities: [{ entity: "v", value: "" }] }), ["<a", "/a"]);
  });

  it("reaches references inside declared entities", () => {
    assertEquals(
      textOf('<!DOCTYPE a [<!ENTITY e "(&v;)">]><a>&e;</a>', { addEntities: [{ entity: "v", value: "1" }] }),
      "(1)",
    );
  });
});

describe("names", () => {
  it("of Object.prototype's members are like any other", () => {
    assertEquals(
      read('<__proto__ __proto__="1" constructor="2"><toString/></__proto__>'),
      ["<__proto__", "@__proto__=1", "@constructor=2", "<toString", "/toString", "/__proto__"],
    );
    syntaxError('<a __proto__="1" __proto__="2"/>');
    for (const name of ["constructor", "__proto__"]) {
      syntaxError(`<a>&${name};</a>`);
      syntaxError(`<!DOCTYPE a SYSTEM "a.dtd"><a>&${name};</a>`);
      syntaxError(`<${name}:a/>`);
      assertEquals(textOf(`<!DOCTYPE a [<!ENTITY ${name} "v">]><a>&${name};</a>`), "v");
    }
  });

  it("follow the fifth edition", () => {
    for (
      const name of ["_a-1.b", "é·\u0300", "名前", "\u{10000}\u{effff}", "\u2070", "xmlish"]
    ) {
      assertEquals(read(`<${name} ${name}=""></${name}>`), [`<${name}`, `@${name}=`, `/${name}`]);
    }
    for (
      const name of ["1a", "-a", "·a", "a×", "a\u037e", "\u{f0000}", "a\u00a0"]
    ) syntaxError(`<${name}/>`);
  });
});

describe("a fragment", () => {
  const fragment = { documentMode: "fragment" } as const;

  it("may have several roots with text between them", () => {
    assertEquals(read("0<a/>1 &lt;<b/><![CDATA[2]]>3", fragment), ["#0", "<a", "/a", "#1 <", "<b", "/b", "[2", "#3"]);
  });

  it("may have a prolog", () => {
    const xml = '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "v">]><a>&e;</a><a/>';
    assertEquals(read(xml, fragment), ["<a", "#v", "/a", "<a", "/a"]);
  });

  it("may have unbound prefixes", () => {
    assertEquals(read('<p:a q:b="1" r:b="2"/>', fragment), ["<p:a", "@q:b=1", "@r:b=2", "/p:a"]);
  });

  it("needs an element", () => {
    for (const xml of ["", " ", "text", "<!--c-->", '<?xml version="1.0"?>']) {
      syntaxError(xml, fragment);
    }
  });

  it("is otherwise checked like a document", () => {
    const broken = [
      "<a/><b>",
      "<a/></a>",
      "<a/>&",
      "<a/>]]>",
      "<a/><!DOCTYPE a>",
      '<a/><?xml version="1.0"?>',
      "<a/><",
    ];
    for (const xml of broken) syntaxError(xml, fragment);
  });
});
