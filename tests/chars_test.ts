import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { indexOfForbidden, isChar, isQName, skipNameChars } from "../src/syntax/chars.ts";

describe("character classes", () => {
  it("take a qualified name to have at most one colon, between two names", () => {
    const names = ["a", "a:b", "é.1-x", "\u{10000}", "", "1a", ":a", "a:", "a:b:c", "a:1", "a b"];
    assertEquals(names.filter(isQName), ["a", "a:b", "é.1-x", "\u{10000}"]);
  });

  it("find the end of a name of any length", () => {
    assertEquals(skipNameChars(`<${"é".repeat(10_000)}>`, 1), 10_001);
  });

  it("find a forbidden character exactly where there is one", () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 0x1ffff }), (code) => {
        assertEquals(indexOfForbidden(`😀${String.fromCodePoint(code)}a`), isChar(code) ? -1 : 2);
      }),
      { seed: 1, examples: [[0], [9], [0xd800], [0xdfff], [0xfffe]] },
    );
  });
});
