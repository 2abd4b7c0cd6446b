import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { output, withFiles, xylem } from "./support.ts";

describe("xylem check", () => {
  it("says nothing of a well-formed document", async () => {
    assertEquals(await output("check", "<a><b/></a>"), "");
  });

  it("prints file:line:column: cause for each broken file, and goes on to the next", async () => {
    await withFiles(["<a>\n  <b></a>", "<a/>", ""], async (mismatched, good, empty) => {
      const { status, stdout, stderr } = await xylem(["check", mismatched, good, empty]);
      assertEquals([status, stderr], [1, ""]);
      assertMatch(stdout, /^.*0\.xml:2:\d+: .*does not match.*\n.*2\.xml:1:1: .*empty.*\n$/);
    });
  });

  for (
    const [input, flags, advice, mend] of [
      ["<a>R & D</a>", [], "--lenient", ["--lenient"]],
      ["<a/><a/>", [], "--fragment", ["--fragment"]],
      ['<?xml version="1.0"?><a/>'.repeat(2), [], "--sequence", ["--sequence"]],
      ["<a>&#x1b;</a>", [], "--invalid-characters keep", ["--invalid-characters", "keep"]],
      [Uint8Array.of(60, 97, 62, 0xe9, 60, 47, 97, 62), [], "--encoding", ["--encoding", "latin1"]],
      ["<a>".repeat(1001) + "</a>".repeat(1001), [], "--max-depth", ["--max-depth", "1001"]],
      ['<a b="" c=""/>', ["--max-attributes=1"], "--max-attributes", ["--max-attributes=2"]],
      [`<a>${"x".repeat(99)}</a>`, ["--max-token-length=50"], "--max-token-length", ["--max-token-length=200"]],
      [
        '<!DOCTYPE a [<!ENTITY e "0123456789">]><a>&e;&e;</a>',
        ["--max-entity-expansion=15"],
        "--max-entity-expansion",
        ["--max-entity-expansion=999"],
      ],
    ] as const
  ) {
    it(`names ${advice} where that is the mend, and it mends`, async () => {
      const { status, stdout } = await xylem(["check", ...flags], input);
      assertEquals(status, 1);
      assertStringIncludes(stdout, advice);
      assertEquals((await xylem(["check", ...mend], input)).status, 0);
    });
  }
});

describe("the command's warnings", () => {
  it("go to standard error, with their place", async () => {
    const { status, stdout, stderr } = await xylem("select /a --lenient", "<a>\nR & D</a>");
    assertEquals([status, stdout], [0, "\nR & D\n"]);
    assertMatch(stderr, /^\(stdin\):2:3: warning: .*&.*\n$/);
  });

  it("tell of an external entity, which is left as written", async () => {
    const { status, stdout, stderr } = await xylem("select /a", '<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>');
    assertEquals([status, stdout], [0, "&e;\n"]);
    assertMatch(stderr, /warning: .*external/);
  });

  it("stop at a hundred, and the rest are counted", async () => {
    const lines = (await xylem("check --lenient", `<a>${"<b>& </b>".repeat(130)}</a>`)).stderr.trimEnd().split("\n");
    assertEquals([lines.length, lines.at(-1)], [101, "(stdin): 30 more warnings"]);
  });
});
