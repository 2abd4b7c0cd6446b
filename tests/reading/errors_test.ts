import { assert, assertEquals, assertInstanceOf, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { gzipSync } from "node:zlib";
import { bytes, cut, utf16, utf8 } from "../support/inputs.ts";
import { replay, syntaxError } from "../support/reading.ts";
import { pullTrace } from "../support/trace.ts";

/** Documents by the code of their error. `§` marks the place of the fault. */
const FAULTS: Record<string, string[]> = {
  bare_ampersand: ["<a>1 §& 2</a>", '<a b="§&c"/>', "<a>§&#;</a>", "<a>§&#X41;</a>"],
  duplicate_attribute: ['<a b="" §b=""/>', '<a xmlns:p="u" xmlns:q="u" p:b="" §q:b=""/>'],
  empty_input: ["§", " \n§"],
  external_entity: ['<!DOCTYPE a [<!ENTITY e SYSTEM "e">]><a>§&e;</a>'],
  forbidden_character: [
    "<a>§\u0001</a>",
    "<a>§&#1;</a>",
    "<a b='§\uffff'/>",
    "<a><!--§\u0000--></a>",
    "<a>§\ud800</a>",
  ],
  invalid_attribute: ["<a b§/>", "<a b=§1/>", '<a b="§<"/>'],
  invalid_comment: ["<a><!-- §-- --></a>", "<!--a§---><a/>"],
  invalid_declaration: ["<?xml §?><a/>", '<?xml version=§"2.0"?><a/>', '<?xml version="1.0" §x="y"?><a/>'],
  invalid_doctype: ["<!DOCTYPE §><a/>", "<!DOCTYPE a [§x]><a/>"],
  invalid_instruction: ["<?§XML a?><a/>", "<?§ p?><a/>", "<?p§=?><a/>"],
  invalid_name: ["<§1/>", "<a>1 <§ 2</a>", "<§a:b:c/>", "<a §-b=''/>", "<a></§>"],
  invalid_namespace: ['<a §xmlns:p=""/>', "<§xmlns:a/>"],
  invalid_reference: ["<a>§&#x110000;</a>", "<a>§&#xD800;</a>"],
  invalid_tag: ["<a b=''§c=''/>", "<a/§ >", "<a></a §b>", "<a><!§x></a>"],
  invalid_text: ["<a>§]]></a>"],
  mismatched_tag: ["<a>§</b>", "<a>§</ab>", "<ab>§</a>", "<a/>§</a>"],
  misplaced_declaration: [' §<?xml version="1.0"?><a/>', '<a>§<?xml version="1.0"?></a>'],
  misplaced_doctype: ["<a/>§<!DOCTYPE a>", "<!DOCTYPE a>§<!DOCTYPE a><a/>"],
  multiple_roots: ["<a/>§<b/>"],
  no_element: ["<!--c-->§"],
  not_xml: ['§{"a": 1}', "§<!doctype html>"],
  recursive_entity: ['<!DOCTYPE a [<!ENTITY e "&e;">]><a>§&e;</a>'],
  text_outside_root: ["§x<a/>", "<a/> §x", "<a/>§<![CDATA[]]>", "<a/>§&#32;"],
  unbalanced_entity: ['<!DOCTYPE a [<!ENTITY e "<b>">]><a>§&e;</b></a>'],
  unbound_prefix: ["<§p:a/>", '<a §p:b=""/>'],
  undeclared_entity: ["<a>§&e;</a>"],
  unexpected_end: ["<a>§", "<a>text§", "<a b='§", "<a><!--§", "<a/><§", "<!DOCTYPE a [§"],
};

describe("the error code", () => {
  for (const [code, marked] of Object.entries(FAULTS)) {
    it(`${code} is given for each fault of its kind, at its place`, () => {
      for (const xml of marked) {
        const error = syntaxError(xml.replace("§", ""));
        assertEquals([error.code, error.offset], [code, xml.indexOf("§")], xml);
      }
    });
  }

  it("is one of three for faults of the encoding", () => {
    const declaring = (label: string) => utf8(`<?xml version="1.0" encoding="${label}"?><a/>`);
    assertEquals(
      [bytes("<a>", [0xff]), declaring("UTF-16"), declaring("x-runes"), bytes([0, 0, 0, 0x3c])]
        .map((input) => syntaxError(input).code),
      ["invalid_bytes", "encoding_mismatch", "unsupported_encoding", "unsupported_encoding"],
    );
  });
});

describe("XmlSyntaxError", () => {
  const placeOf = ({ line, column, offset }) => [line, column, offset];

  it("is a SyntaxError whose message has the cause, the place and an excerpt", () => {
    const { error } = pullTrace("<shelf>\n  <jar>plum</lid>\n</shelf>");
    assertInstanceOf(error, SyntaxError);
    assertEquals(error.name, "XmlSyntaxError");
    for (
      const part of ["jar", "lid", "line 2", `column ${error.column}`, "plum</lid"]
    ) {
      assertStringIncludes(error.message, part);
    }
  });

  it("counts columns and offsets in UTF-16 units of the decoded input", () => {
    const xml = "<a>\né中😀\u0001</a>";
    for (const input of [xml, `\uFEFF${xml}`, utf16(`\uFEFF${xml}`, "be")]) {
      assertEquals(placeOf(syntaxError(input)), [2, 5, 8]);
    }
  });

  it("counts LF, CRLF and CR as one line end each, wherever they stand", () => {
    const xml = '<!DOCTYPE a [\n]><a\r\nb="\r"><!--\r\n--><![CDATA[\n]]><?p\r?>\r\n\n\r12\u0001</a>';
    assertEquals(placeOf(syntaxError(xml)), [10, 3, xml.indexOf("\u0001")]);
  });

  it("has the right place far into a large input", () => {
    const xml = `<a>${"<b c='é'>😀</b>\r\n".repeat(20_000)}${"<b/>".repeat(30_000)}\u0001</a>`;
    for (const input of [xml, utf8(xml), cut(utf8(xml), 1021)]) {
      assertEquals(placeOf(pullTrace(input).error), [20_001, 120_001, xml.indexOf("\u0001")]);
    }
  });

  it("keeps its message short and free of control characters", () => {
    const long = "n".repeat(50_000);
    const inputs = [
      `<a>${long}\u001b[2J${long}</a>`,
      `<${long}></${long}x>`,
      `<a>&${long};</a>`,
      `<${long}:a/>`,
      `<${long}>`,
    ];
    for (
      const xml of [...inputs, `<a ${long}="" ${long}=""/>`, `<a/>${long}`, "<a>\u009b2J&</a>", "<a></\u009b2J>"]
    ) {
      const { message } = pullTrace(xml).error;
      assert(message.length < 500, message.slice(0, 100));
      assert(!/\p{Cc}/u.test(message.replaceAll("\n", "")), JSON.stringify(message));
    }
  });

  it("comes after everything before the fault, and nothing after it", () => {
    const { events } = replay('<a b="1">2<c/><!--3--><d e="4" e="5"/><f/></a>');
    assertEquals(events, ["<a", "@b=1", "#2", "<c", "/c", "!3"]);
  });

  it("comes after the text before any faulty markup, but never after part of a text", () => {
    for (const markup of ["<b", "</b>", "<![CDATA[2", "<!-- -- -->", "<?xml ?>"]) {
      assertEquals(replay(`<a>1${markup}`).events, ["<a", "#1"], markup);
    }
    for (const rest of ["", "&", "<"]) assertEquals(replay(`<a>1${rest}`).events, ["<a"], rest);
  });

  it("names the element that a truncated document leaves open", () => {
    assertStringIncludes(syntaxError("<ledger><entry/>").reason, "ledger");
  });
});

describe("input that is not XML is named:", () => {
  const inputs = {
    "nothing": ["", /empty/i],
    "a byte-order mark alone": ["\uFEFF", /empty/i],
    "gzip": [new Uint8Array(gzipSync("<a/>")), /gzip/i],
    "zip": [bytes("PK", [3, 4, 20, 0, 0, 0, 8, 0, 0xb7, 0xac]), /\bzip/i],
    "a JSON object": ['{"error": "rate limited"}', /JSON/],
    "a JSON array after white space": ["\n  [1, 2]", /JSON/],
    "an HTML page with its lower-case doctype": ["<!doctype html><title>Gone</title>", /HTML/],
    "an HTML page with void elements": ['<!DOCTYPE html>\n<html><head><meta charset="utf-8"></head></html>', /HTML/],
    "an HTML page with no doctype": ["<html>\r\n<body><h1>502</h1><hr></body></html>", /HTML/],
    "an HTML page with unquoted attributes": ["<HTML lang=en><BODY>404</BODY></HTML>", /HTML/],
  };
  for (const [kind, [input, name]] of Object.entries(inputs)) {
    it(kind, () => {
      for (
        const options of [{}, { lenient: true }, { documentMode: "fragment" }]
      ) {
        assertMatch(syntaxError(input, options).reason, name, JSON.stringify(options));
      }
    });
  }

  it("but not XHTML, which is XML", () => {
    assertEquals(replay('<!DOCTYPE html><html xmlns="http://www.w3.org/1999/xhtml"><br/></html>').error, undefined);
  });
});
