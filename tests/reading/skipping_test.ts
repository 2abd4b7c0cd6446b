import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { parseXml, StaxXmlParserSync } from "../../mod.ts";
import { documentLists } from "../support/documents.ts";
import { bytes, cut, endless } from "../support/inputs.ts";
import { limitError, read, replay, syntaxError } from "../support/reading.ts";
import { pullTrace } from "../support/trace.ts";

const lenient = { lenient: true };

describe("what follows the root, under lenient,", () => {
  it("is skipped with one warning if it is junk", () => {
    const junk = [
      "0",
      "\0\0\x1a",
      " & <",
      "</body></html>",
      "<br />\n<b>Warning</b>: no key in <b>feed.php</b> on line <b>3</b><br />",
      "<br>Notice: slow<br>",
      "cached <script>run()</script>",
      "<!-- by -- <b/> -->",
      "<![CDATA[<b/>]]>",
      "x<rss2/><?xml-stylesheet?>",
      bytes([0xff, 0xfe]),
    ];
    for (const rest of junk) {
      const { events, warnings, error } = replay(bytes("<rss/>\n", rest), lenient);
      assertEquals([events, error], [["<rss", "/rss"], undefined], String(rest));
      assertEquals(warnings.map(({ line }) => line), [2], String(rest));
    }
  });

  it("stays an error if it may be a second document, whole or not", () => {
    const documents = [
      "<b/>",
      "<b>text</b>\n<c>more</c>",
      "<b>text",
      "<b",
      "<b k='1>2'/>\0\0",
      "<b/>[]",
      "\0<b/>",
      "\uFEFF<b>1</b>",
      "<!-- a -- b --><b/>",
      'x<?xml version="1.0"?>',
      "x<!DOCTYPE b>",
      "x<!doctype html>",
      "x<rss/>",
      "x<b><rss k='1'></b>",
      "x</rss>",
      "x<rss",
      "<!-- cut",
      "<?xml vers",
    ];
    for (const rest of documents) {
      const { reason, offset } = syntaxError(`<rss/>${rest}`, lenient);
      assert(!/lenient|FFFD/.test(reason), reason);
      assert(offset >= 6);
    }
  });

  it("is refused for any second document, whatever stands before it and wherever it is cut after its name", () => {
    const between = fc.constantFrom("", "\n", "\0", "\uFEFF", "junk", "<br>x<br>", "<!--", "<![CDATA[", "<b c='");
    fc.assert(
      fc.property(documentLists, between, fc.nat(), ([first, second], between, at) => {
        const least = second.indexOf("<a xmlns:p") + 2;
        const xml = first + between + second.slice(0, least + at % (second.length - least + 1));
        // An open comment that the second document happens to close makes one well-formed document.
        fc.pre(pullTrace(xml).error !== undefined);
        assert(pullTrace(xml, lenient).error);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it("is refused as soon as a second document shows, on a source that never ends", () => {
    assertThrows(() => parseXml(endless("<a/>x", "<a/>"), lenient), SyntaxError, "second document");
  });

  it("may be longer than a token", () => {
    const { warnings, error } = pullTrace(`<a/>${"junk ".repeat(50_000)}`, { ...lenient, maxTokenLength: 100 });
    assertEquals([warnings.length, error], [1, undefined]);
  });

  it("is an error if the listener refuses it, and END_DOCUMENT does not come", () => {
    const types = [];
    const onWarning = () => {
      throw new Error("no repairs");
    };
    assertThrows(
      () => {
        for (const { type } of new StaxXmlParserSync("<a/>x", { lenient: true, onWarning })) types.push(type);
      },
      Error,
      "no repairs",
    );
    assertEquals(types, ["START_DOCUMENT", "START_ELEMENT", "END_ELEMENT"]);
  });

  it("is not skipped in a sequence, and neither is what precedes the root", () => {
    assertEquals(syntaxError("<a/>x", { ...lenient, documentMode: "sequence" }).code, "text_outside_root");
    assertStringIncludes(syntaxError("\x01<a/>", lenient).reason, "U+0001");
  });
});

describe("an internal subset that is not well-formed", () => {
  it("is named in the strict error", () => {
    assertMatch(syntaxError("<!DOCTYPE a [<!ELEMENT a>]><a/>").reason, /DOCTYPE.*lenient/);
  });

  it("is skipped to its true end under lenient", () => {
    const subsets = [
      "<!ELEMENT a - - (b)>",
      "<![INCLUDE[<!ELEMENT a ANY>]]>",
      '<!ELEMENT><!ENTITY e "]><b/>">',
      "<!ELEMENT><!-- ]><a/> --><?p ]><a/>?>",
      '<!ENTITY e "no end>',
      "it's",
      '<!ENTITY % p "<!ELEMENT">%p;',
    ];
    for (const subset of subsets) {
      const { events, warnings, error } = replay(`<!DOCTYPE a [${subset}] >\n<a v="1"/>`, lenient);
      assertEquals([events, error], [["<a", "@v=1", "/a"], undefined], subset);
      assertEquals(warnings.map(({ line }) => line), [1], subset);
    }
  });

  it("declares nothing, and its entities stay as written", () => {
    const xml = '<!DOCTYPE a SYSTEM "s" [<!ENTITY e "1"><!ATTLIST a k CDATA "d"><!oops>]><a>&e;</a>';
    assertEquals(read(xml, lenient), ["<a", "#&e;", "/a"]);
    const [, doctype] = new StaxXmlParserSync(xml, { lenient: true, include: ["DOCTYPE"] });
    assertEquals(doctype, { type: "DOCTYPE", name: "a", systemId: "s" });
  });

  it("is an error if it has no end, so that no part of the content passes for the document", () => {
    for (const rest of ["", "]", "<a>]><b/>text</a>", "<a><![CDATA[]]><b/>text</a>"]) {
      syntaxError(`<!DOCTYPE a [<!oops>${rest}`, lenient);
    }
  });

  it("is still held to the limits", () => {
    const xml = `<!DOCTYPE a [<!ENTITY % p "          ">%p;%p;<!oops>]><a/>`;
    assertEquals(limitError(xml, { ...lenient, maxEntityExpansion: 15 }).limit, "maxEntityExpansion");
  });

  it("is not read again for each chunk after a false end", () => {
    const xml = `<!DOCTYPE a [<![INCLUDE[]]>${"<!ELEMENT b ANY>".repeat(50_000)}]><a/>`;
    assertEquals(pullTrace(cut(xml, 7), lenient).events, ["<a", "/a"]);
  });
});
