import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { StaxXmlParser, StaxXmlParserSync } from "../../mod.ts";

const CHUNKS = ["<a>", "<b/>", "<c>R & D</c>", "<d/></a>"];

describe("a pull parser that is closed while it reads", () => {
  for (const Parser of [StaxXmlParserSync, StaxXmlParser]) {
    for (const closer of ["onWarning", "its source", "its source at the end"]) {
      for (const inBatches of [false, true]) {
        it(`just ends: ${Parser.name}, from ${closer}${inBatches ? ", in batches" : ""}`, async () => {
          let atClose;
          const close = () => void (atClose = types.length, parser.close());
          function* source() {
            for (const chunk of CHUNKS) {
              if (closer === "its source" && chunk === CHUNKS[2]) close();
              yield chunk;
            }
            if (closer === "its source at the end") close();
          }
          const types = [];
          const input = inBatches && Parser === StaxXmlParser ? ReadableStream.from(source()) : source();
          const parser = new Parser(input, { lenient: true, onWarning: () => closer === "onWarning" && close() });
          for await (const next of inBatches ? parser.batches() : parser) types.push(...[next].flat());
          assertEquals(types.length, atClose);
          assertEquals((await parser.next()).done, true);
        });
      }
    }
  }
});
