import { assert, assertEquals, assertStrictEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { StaxXmlParserSync, xmlScanner } from "../../mod.ts";
import { bytes, type Chunk, everyChunking } from "../support/inputs.ts";
import { read, replay, syntaxError, textOf } from "../support/reading.ts";
import { recorder } from "../support/trace.ts";

const lenient = { lenient: true };

/** Each case is a mistake's name, a document that has it, the events after the repair, and the number of warnings. */
const SLIPS: [string, Chunk, string[], number][] = [
  ["white space before the declaration", '\r\n <?xml version="1.0"?><a/>', ["<a", "/a"], 1],
  [
    "white space before a declaration that names the encoding",
    bytes('\n<?xml version="1.0" encoding="windows-1251"?><a>', [0xe6], "</a>"),
    ["<a", "#ж", "/a"],
    1,
  ],
  ["a bare & in text", "<a>R & D &amp; Q&A &</a>", ["<a", "#R & D & Q&A &", "/a"], 3],
  ["a bare & in an attribute", '<a b="?x=1&y=2&"/>', ["<a", "@b=?x=1&y=2&", "/a"], 2],
  ["an entity of XHTML", '<a b="&copy;">1&nbsp;kg</a>', ["<a", "@b=©", "#1\u00a0kg", "/a"], 2],
  ["an unknown entity", '<a b="&x;">&y;</a>', ["<a", "@b=&x;", "#&y;", "/a"], 2],
  ["a control character", '<a b="\u0001">1\u000b2\u0000</a>', ["<a", "@b=\ufffd", "#1\ufffd2\ufffd", "/a"], 3],
  [
    "a control character in CDATA, a comment or an instruction",
    "<a><![CDATA[\u001b]]><!--\u0008--><?p \u000c?></a>",
    ["<a", "[\ufffd", "!\ufffd", "?p \ufffd", "/a"],
    3,
  ],
  ["a reference to a control character", '<a b="&#1;">&#x1B;</a>', ["<a", "@b=\ufffd", "#\ufffd", "/a"], 2],
  [
    "a surrogate pair as two references",
    '<a b="&#55357;&#56832;">&#xD83E;&#xDDED;</a>',
    ["<a", "@b=😀", "#🧭", "/a"],
    2,
  ],
  ["an unbound element prefix", "<p:a/>", ["<p:a", "/p:a"], 1],
  ["an unbound attribute prefix", '<a p:b="1"/>', ["<a", "@p:b=1", "/a"], 1],
  ["text after the root", "<rss><title>T</title></rss>[]", ["<rss", "<title", "#T", "/title", "/rss"], 1],
  ["NULs after the root", "<a/>\n\0\0\0", ["<a", "/a"], 1],
  [
    "an internal subset that is not well-formed",
    '<!DOCTYPE l [<!ATTLIST a k CDATA #IMPLIED <!ELEMENT e EMPTY>]><l v="61"/>',
    ["<l", "@v=61", "/l"],
    1,
  ],
  [
    "stray windows-1252 bytes in UTF-8",
    bytes("<a>é ", [0x93], "caf", [0xe9], " ", [0x80], " 😀</a>"),
    ["<a", "#é “café € 😀", "/a"],
    3,
  ],
];

describe("lenient", () => {
  for (const [slip, input, repaired, count] of SLIPS) {
    it(`accepts ${slip}, for which the strict error mentions it`, () => {
      const strict = syntaxError(input);
      assertStringIncludes(strict.message, "lenient");
      const { events, warnings, error } = replay(input, lenient);
      assertEquals([events, error, warnings.length], [repaired, undefined, count]);
      const [{ code, line, column, message }] = warnings;
      assertEquals([code, line, column], [strict.code, strict.line, strict.column]);
      assert(message.length > 0);
    });
  }

  it("repairs any number of slips in one token, and reports the first million", () => {
    let warnings = 0;
    const xml = `<a>${"&".repeat(1_100_000)}</a>`;
    const [, , text] = new StaxXmlParserSync(xml, { lenient: true, onWarning: () => warnings++ });
    assertEquals([text.value.length, warnings], [1_100_000, 2 ** 20]);
  });

  it("repairs a control character in a name alike, whether or not an earlier one was in the same chunk", () => {
    assertEquals(read("<a>\u0001<p:\u0001 xmlns:p='u' b='' b\u0001=''></p:\u0001></a>", lenient).slice(2, -1), [
      "<p:\ufffd",
      "@xmlns:p=u",
      "@b=",
      "@b\ufffd=",
      "/p:\ufffd",
    ]);
    assertEquals(syntaxError("<a>\u0001<1bc\u0001", lenient).code, "unexpected_end");
  });

  it("needs no listener", () => {
    assertEquals([...new StaxXmlParserSync("<a>&</a>", lenient)][2].value, "&");
  });

  it("is not turned on by a listener", () => {
    for (const [, input] of SLIPS) syntaxError(input, { onWarning() {} });
  });

  it("has nothing to say about a well-formed document", () => {
    assertEquals(
      replay('<?xml version="1.0"?><a b="&lt;">\ufffd&#x1F600;</a>', lenient)
        .warnings,
      [],
    );
  });

  it("leaves what only looks like a reference as written", () => {
    assertEquals(textOf("<a>&; &#; &#x; &#12 &amp &1;</a>", lenient), "&; &#; &#x; &#12 &amp &1;");
  });

  it("never repairs structure", () => {
    const broken = [
      "",
      "<a>",
      "<a><b></a>",
      "<a></A>",
      "<a/><b/>",
      "<a b=1/>",
      '<a b="1" b="2"/>',
      "<a>1 < 2</a>",
      "<a/>x<a/>",
    ];
    for (const xml of broken) {
      assert(!syntaxError(xml, lenient).message.includes("lenient"), xml);
    }
  });

  it("delivers all that precedes a repair that the listener refuses, however the input is cut", () => {
    const onWarning = () => {
      throw new Error("no repairs");
    };
    const expected = { '<c d="&"/>': ["<a", "<b", "/b", "#1"], "<c>&</c>": ["<a", "<b", "/b", "#1", "<c"] };
    for (const [slip, events] of Object.entries(expected)) {
      for (const [label, chunks] of everyChunking(`<a><b/>1${slip}<e/></a>`)) {
        const seen = [];
        assertThrows(() => xmlScanner(chunks, recorder(seen), { lenient: true, onWarning }), Error, "no repairs");
        assertEquals(seen, events, label);
      }
    }
  });

  it("lets an error of the listener through unchanged", () => {
    const refusal = new Error("no repairs");
    const onWarning = () => {
      throw refusal;
    };
    assertStrictEquals(
      assertThrows(() => [...new StaxXmlParserSync("<a>&</a>", { lenient: true, onWarning })]),
      refusal,
    );
  });
});
