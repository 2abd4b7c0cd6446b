import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { x } from "../../converter.ts";
import { emptyXmlEvents, parseXml, StaxXmlParser, StaxXmlParserSync, xmlScanner, xpath } from "../../mod.ts";
import { documentLists } from "../support/documents.ts";
import { bytes, everyChunking, utf16, watch } from "../support/inputs.ts";
import { limitError, read, replay, syntaxError, textOf } from "../support/reading.ts";
import { pullTrace } from "../support/trace.ts";

const sequence = { documentMode: "sequence" } as const;
const DECLARED = '<?xml version="1.0"?>';
const TWICE = `${DECLARED}<s>1</s>\n${DECLARED}<s>2</s>\n`;

/** What a pull parser gives, one by one or in batches, however the input is cut. */
function outline(xml: string, options = {}): string {
  const show = (event) => event.name ?? event.value ?? event.error?.code ?? `${event.type}${event.version ?? ""}`;
  const outlines = new Set();
  for (const [, chunks] of everyChunking(xml)) {
    for (const batched of [false, true]) {
      const parser = new StaxXmlParserSync(chunks, { ...sequence, ...options });
      const seen = [];
      for (const batch of batched ? parser.batches() : parser) {
        const events = [batch].flat();
        seen.push(...events.map(show));
        if (events.at(-1).type === "ERROR") break;
      }
      outlines.add(seen.join(" ").replaceAll("START_DOCUMENT", "(").replaceAll("END_DOCUMENT", ")"));
    }
  }
  return [...outlines].join(" | ");
}

describe("a sequence", () => {
  it("reads as each of its documents does alone", () => {
    fc.assert(
      fc.property(documentLists, fc.constantFrom("", "\r\n", "\uFEFF"), (list, between) => {
        const alone = list.map((xml) => pullTrace(xml));
        const whole = pullTrace(list.join(between), sequence);
        assertEquals(whole.error, undefined);
        for (const key of ["events", "uris", "places"]) assertEquals(whole[key], alone.flatMap((trace) => trace[key]));
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it("gives a pull parser the start and the end of each document", () => {
    assertEquals(outline(`${DECLARED}<a/><b/><?xml version="1.1"?><c/>\n`), "(1.0 a a ) ( b b ) (1.1 c c )");
    assertEquals(outline("<a/><!--1--><b/><!--2-->"), "( a a ) ( b b )");
    assertEquals(outline("<a/><!--1--><b/><!--2-->", { include: ["COMMENT"] }), "( a a 1 ) ( b b 2 )");
    assertEquals(outline("<a/><!DOCTYPE b><b/>", { include: ["DOCTYPE"] }), "( a a ) ( b b b )");
  });

  it("ends each whole document, and no other, before an error", () => {
    for (const include of [[], ["COMMENT"]]) {
      assertEquals(outline("<a/><b>", { include }), "( a a ) ( b unexpected_end");
      assertEquals(outline("<a/><b", { include }), "( a a ) unexpected_end");
      assertEquals(outline(`<a/>${DECLARED}`, { include }), "( a a ) (1.0 no_element");
      assertEquals(outline(`<a>${DECLARED}<a/>`, { include }), "( a misplaced_declaration");
    }
    assertEquals(outline(" "), "( empty_input");
  });

  it("ends a document without waiting for the next", async () => {
    await using parser = new StaxXmlParser(watch(["<ping/>"], "stall").stream, sequence);
    for await (const { type } of parser) if (type === "END_DOCUMENT") return;
    assert(false);
  });

  it("is several roots to the other readers", () => {
    assertEquals(xpath(parseXml(TWICE, sequence), "sum(/s)"), 3);
    assertEquals(parseXml(TWICE, sequence).children.length, 2);
    assertEquals(x.number().array("/s").parseSync(TWICE, sequence), [1, 2]);
    const versions = [];
    const events = { ...emptyXmlEvents(), xmlDeclaration: (version) => versions.push(version) };
    xmlScanner(`${DECLARED}<a/><a/><?xml version="1.1"?><a/>`, events, sequence);
    assertEquals(versions, ["1.0", "1.1"]);
  });

  it("keeps each prolog and namespace to its own document", () => {
    const first = '<?xml version="1.1"?><!DOCTYPE a [<!ENTITY e "1"><!ATTLIST a k CDATA "d">]><a xmlns:p="u">&e;</a>';
    const second = '<!DOCTYPE a [<!ENTITY e "2">]><a>&e;</a>';
    assertEquals(read(first + second, sequence), ["<a", "@xmlns:p=u", "@k=d", "#1", "/a", "<a", "#2", "/a"]);
    const faults = {
      "<a>&e;</a>": "undeclared_entity",
      "<p:a/>": "unbound_prefix",
      "<a>&#1;</a>": "forbidden_character",
    };
    for (const [xml, code] of Object.entries(faults)) assertEquals(pullTrace(first + xml, sequence).error.code, code);
  });

  it("has one budget for all its entities", () => {
    const xml = '<!DOCTYPE a [<!ENTITY e "12345">]><a>&e;</a>';
    const options = { ...sequence, maxEntityExpansion: 12 };
    assertEquals(textOf(xml.repeat(2), options), "1234512345");
    assertEquals(limitError(xml.repeat(3), options).limit, "maxEntityExpansion");
  });

  it("is read in the encoding of its first document, with a warning for one that declares another", () => {
    assertEquals(textOf(utf16("\uFEFF<a>é</a>\uFEFF<a>ж</a>", "be"), sequence), "éж");
    const declaring = (label) => bytes(`<?xml version="1.0" encoding="${label}"?><a>`, [0xe6], "</a>\n");
    const input = bytes(declaring("windows-1251"), declaring("cp1251"), declaring("latin1"));
    const { events, warnings } = replay(input, { ...sequence, onWarning() {} });
    assertEquals(events.filter((event) => event[0] === "#"), ["#ж", "#ж", "#ж"]);
    assertEquals(warnings.map(({ code, line }) => [code, line]), [["encoding_mismatch", 3]]);
  });

  it("is named by the other modes' errors for a second document", () => {
    for (const second of [`${DECLARED}<a/>`, "<!DOCTYPE a><a/>", `\uFEFF${DECLARED}<a/>`]) {
      for (const documentMode of ["document", "fragment"]) {
        for (const lenient of [false, true]) {
          assertStringIncludes(syntaxError(`<a/>${second}`, { documentMode, lenient }).reason, '"sequence"');
        }
      }
    }
    assertStringIncludes(syntaxError("<a/><a/>").reason, '"sequence"');
  });
});
