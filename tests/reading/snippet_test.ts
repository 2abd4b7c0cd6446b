import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { editXml } from "../../src/edit/mod.ts";
import { fromObject } from "../../src/objects/mod.ts";
import { prefixCheck, readSnippet, WRAPPER } from "../../src/reading/snippet.ts";

const FAULTS = [
  ["<b>", "unexpected_end", 1, 4, 'before the element "b" is closed'],
  ["<a>\n<b></b>", "unexpected_end", 2, 8, 'before the element "a" is closed'],
  ["<b k='", "unexpected_end", 1, 7, "before a tag or other markup is closed"],
  ["<b><!-- c", "unexpected_end", 1, 10, "before a tag or other markup is closed"],
  ["<b/>\r\n</c>", "mismatched_tag", 2, 1, 'The end tag "c" has no start tag'],
  ["<b></c>", "mismatched_tag", 1, 4, 'does not match the start tag "b"'],
  ["a\n <b c></b>", "invalid_attribute", 2, 6, '"=" and a value'],
  ["<b><p:c/></b>", "unbound_prefix", 1, 4, 'prefix "p"'],
] as const;

describe("a snippet", () => {
  for (const [xml, code, line, column, words] of FAULTS) {
    it(`is refused in its own terms by whatever takes one: ${JSON.stringify(xml)}`, () => {
      const error = readSnippet(xml, { checkTag: prefixCheck(() => undefined) });
      assert(error !== undefined && "code" in error);
      assertEquals([error.code, error.line, error.column], [code, line, column]);
      const calls = [
        () => x.raw("/a").writeSync(xml),
        () => fromObject({ a: xml }, { raw: ["a"] }),
        () => editXml("<a/>").insert("/a", xml),
      ];
      for (const call of calls) {
        const { message, cause } = assertThrows(call, Error);
        assertStringIncludes(message, words);
        assert(!/"raw"|xylem\./.test(`${message} ${cause}`), `${message} ${cause}`);
      }
    });
  }

  it("cannot close or reopen the element around it", () => {
    assertEquals(readSnippet(`</${WRAPPER}><${WRAPPER}>`, {})?.reason, `The end tag "${WRAPPER}" has no start tag`);
    assertEquals(readSnippet(`<${WRAPPER}>`, {})?.reason, `It ends before the element "${WRAPPER}" is closed`);
    assertEquals(readSnippet(`<${WRAPPER}/>`, {}), undefined);
  });

  it("may be as deep as the limit, and is told of that very limit", () => {
    const editor = editXml("<a/>", { maxDepth: 2 });
    assertThrows(() => editor.insert("/a", "<b><c><d/></c></b>"), Error, "more than 2 deep");
    assertEquals(readSnippet("<b><c/></b>", { options: { maxDepth: 2 } }), undefined);
  });
});
