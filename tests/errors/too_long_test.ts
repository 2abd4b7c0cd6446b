// What does not fit in a string or in the heap is refused by name. The `limits` benchmark tries the real sizes.
import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { XmlLimitError, XmlWriteError } from "../../mod.ts";
import { needHeap } from "../../src/cli/io/heap.ts";
import { jsonPieces } from "../../src/cli/commands/json/stringify.ts";
import { toObject } from "../../src/objects/mod.ts";
import { joined } from "../../src/tree/strings.ts";
import { appended } from "../../src/writer/error.ts";
import { output, xylem } from "../cli/support.ts";

/** Runs the command with a heap of 256 MB. `input` is an expression that gives its standard input. */
function inSmallHeap(words, input) {
  const script = `import { run } from "${new URL("../../src/cli/run.ts", import.meta.url)}";
    import process from "node:process";
    async function* stdin() { yield new TextEncoder().encode(${input}); }
    const { stdout, stderr } = process;
    process.exit(await run("${words}".split(" "), { stdin: stdin(), stdout, stderr }));`;
  const args = ["eval", "--no-config", "--v8-flags=--max-old-space-size=256", script];
  return new Deno.Command(Deno.execPath(), { args }).output();
}

describe("a value that is too long", () => {
  it("names the limit on strings", () => {
    const half = "x".repeat(2 ** 28);
    assertEquals(assertThrows(() => joined(half, half), XmlLimitError).limit, "stringLength");
    assertEquals(assertThrows(() => appended(half, half), XmlWriteError).code, "too_long");
  });

  it("is beyond maxTokenLength as raw XML, in objects as in a schema", () => {
    const xml = `<a>${"<b/>".repeat(50_000)}</a>`;
    for (
      const read of [(options) => toObject(xml, { raw: ["a"], ...options }).a, (o) => x.raw("/a").parseSync(xml, o)]
    ) {
      assertEquals(read({ maxTokenLength: 200_000 }).length, 200_000);
      for (const maxTokenLength of [1000, 199_999]) {
        assertThrows(
          () => read({ maxTokenLength }),
          Error,
          "maxTokenLength",
        );
      }
    }
  });
});

describe("the command's memory", () => {
  it("is bounded for rows that wait for a later field", async () => {
    const [select, xml] = ["select //e -f h=../h --max-waiting-items", "<r><e/><e/><e/><h>1</h></r>"];
    assertEquals(await output(`${select} 3`, xml), '{"h":"1"}\n'.repeat(3));
    assertMatch((await xylem(`${select} 2`, xml)).stderr, /More than 2 items are waiting.*raise --max-waiting-items/);
  });

  it("is spared a copy by JSON in pieces", () => {
    const value = { a: [[], {}, "x", 1, true, null], b: { c: "" } };
    for (const indent of [0, 2]) {
      assertEquals([...jsonPieces(value, indent)].join(""), JSON.stringify(value, null, indent));
    }
  });

  for (
    const [words, input] of [
      ["insert /r/a/../a <c/>", '"<r>" + "<a/>".repeat(1e6) + "</r>"'],
      ["select /r/a/../a", '"<r>" + "<a/>".repeat(5e6) + "</r>"'],
      ["from-json", `'{"r":{"a":[' + "{},".repeat(5e6) + "{}]}}"`],
    ]
  ) {
    it(`is not exhausted by ${words}`, async () => {
      const { code, stderr } = await inSmallHeap(words, input);
      assertEquals(code, 1);
      assertMatch(new TextDecoder().decode(stderr), /heap's limit.*--max-old-space-size=\d+/);
    });
  }

  it("is not reckoned by the commas in a string of JSON", async () => {
    const { code, stdout } = await inSmallHeap("from-json", `'{"r":"' + ",".repeat(1e7) + '"}'`);
    assertEquals([code, stdout.length], [0, 1e7 + "<r></r>\n".length]);
  });

  it("is checked against the heap's limit", () => {
    needHeap(1);
    assertMatch(assertThrows(() => needHeap(2 ** 40)).message, /--max-old-space-size=\d+$/);
  });
});
