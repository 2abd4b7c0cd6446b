import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pullTrace } from "../support/trace.ts";

const PIECES = [
  "&amp;",
  "&#10;",
  "&e;",
  "&",
  "\r\n",
  "\n",
  "\t",
  "'",
  "]]",
  "]]>",
  "<",
  "\u0001",
  "\uffff",
  "😀",
  "\ud800",
];

describe("a long run of text or a long value", () => {
  it("reads each notable piece as a short one does, wherever it stands", () => {
    for (const [open, close] of [["<a>", "</a>"], ['<a b="', '"/>']]) {
      for (const piece of PIECES) {
        const read = (before, after) => {
          const xml = `<!DOCTYPE a [<!ENTITY e "E">]>${open}${"x".repeat(before)}${piece}${"x".repeat(after)}${close}`;
          const { events, error } = pullTrace(xml, { simd: false });
          return [events.map((event) => event.replace(/x+/g, "x")), error?.code];
        };
        for (const before of [1, 93, 94, 95, 96, 97, 400]) {
          assertEquals(read(before, 400), read(1, 1), `${JSON.stringify(piece)} after ${before}`);
        }
      }
    }
  });
});
