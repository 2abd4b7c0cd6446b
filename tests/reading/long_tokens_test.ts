import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { StaxXmlParserSync } from "../../mod.ts";
import { cut } from "../support/inputs.ts";
import { pullTrace } from "../support/trace.ts";

/** How many chunks have been taken when the last event before the end tag arrives. */
function chunksNeeded(chunks: string[]): number {
  let taken = 0;
  function* source() {
    for (const chunk of [...chunks, "<last/>", "</a>"]) {
      taken++;
      yield chunk;
    }
  }
  for (const event of new StaxXmlParserSync(source())) if (event.name === "a") break;
  return taken;
}

describe("a token that spans many chunks and is full of false ends", () => {
  const subset = `<!ENTITY e "]>'<!--"><!-->'"]>--><?p '"]> ? >?><!ATTLIST a b CDATA '"]>'><!--→-→>]>-->`;
  const tokens = {
    "a tag": [`<a b="${"'/>".repeat(5000)}" c='${'"Ģ>'.repeat(5000)}'>`, 7],
    "a DOCTYPE": [`<!DOCTYPE a SYSTEM "[>" [${subset.repeat(3)}] ><a>`, 1],
  };
  for (const [kind, [xml, size]] of Object.entries(tokens)) {
    it(`is delivered with its last chunk, if it is ${kind}`, () => {
      const chunks = cut(xml, size);
      assertEquals(chunksNeeded(chunks), chunks.length);
    });
  }

  it("is refused for its fault, and not for its length, where a quote is missing", () => {
    const starts = {
      invalid_attribute: `<a b="${">".repeat(5000)}`,
      invalid_doctype: `<!DOCTYPE a [<!ELEMENT a ANY><!ELEMENT b 'ANY>]><a>`,
    };
    function* source(start: string) {
      yield* start;
      for (let taken = 0; taken < 100; taken++) yield "<b/>";
      throw new Error("The fault was not found in time");
    }
    for (const [code, start] of Object.entries(starts)) assertEquals(pullTrace(source(start)).error.code, code);
  });
});
