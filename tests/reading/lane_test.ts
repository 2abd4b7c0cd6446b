import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { emptyXmlEvents, StaxXmlParserSync, xmlScanner } from "../../mod.ts";
import { generate, SHAPES } from "../../bench/harness/documents.ts";
import { eagerly, laneTokens } from "../support/lanes.ts";
import { anyOptions, anyText, chunkSizes, damage, damagedBytes, documents, edits } from "../support/documents.ts";
import { cut, utf8 } from "../support/inputs.ts";
import { assertSame } from "../support/reading.ts";
import { pullTrace, recorder, scanTrace } from "../support/trace.ts";

const PLAIN = { simd: false };

function tokensOf(read: () => unknown): number {
  const before = laneTokens();
  read();
  return laneTokens() - before;
}

describe("the SIMD lane", () => {
  it("makes most tokens of an ordinary document unasked, and none with simd: false", () => {
    for (const [name, shape] of Object.entries(SHAPES)) {
      const input = utf8(generate(shape, 200_000));
      let plain, fast;
      assertEquals(tokensOf(() => plain = pullTrace(input, PLAIN)), 0);
      const tokens = tokensOf(() => fast = pullTrace(input));
      assertSame(fast, plain, () => name);
      assert(tokens > plain.events.length / 2, `${name}: ${tokens} of ${plain.events.length}`);
    }
  });

  it("gives the same events, errors and places as the TypeScript tokenizer", () => {
    const inputs = fc.oneof(anyText, anyText.map(utf8), damagedBytes);
    const property = fc.property(inputs, chunkSizes, anyOptions, (input, sizes, options) => {
      for (const read of [pullTrace, scanTrace]) {
        const plain = read(input, { ...options, ...PLAIN });
        for (const chunks of [input, cut(input, ...sizes)]) assertSame(eagerly(() => read(chunks, options)), plain);
      }
    });
    assert(tokensOf(() => fc.assert(property, { seed: 2, numRuns: 1000 })) > 5000);
  });

  it("gives the same for long documents, where it backs off and comes back by itself", () => {
    const part = fc.tuple(documents.filter((xml) => !xml.includes("<!DOCTYPE a [")), fc.nat(300), fc.nat(3))
      .map(([xml, count, kind]) =>
        xml.replace(/^<\?xml .*?\?>/, "").repeat(count) + ["", "<?p?>", "中文字<b/>", "long é"][kind].repeat(count * 40)
      );
    const property = fc.property(fc.array(part, { minLength: 4 }), edits, fc.nat(1e5), (parts, edits, size) => {
      const xml = `<r>${parts.slice(1).join("\r\n")}${damage(parts[0], edits)}</wrong>`;
      const options = { lenient: size % 2 === 0 };
      const plain = pullTrace(xml, { ...options, ...PLAIN });
      for (const input of [xml, utf8(xml), cut(xml, size + 200), cut(utf8(xml), size + 200)]) {
        assertSame(pullTrace(input, options), plain);
      }
    });
    assert(tokensOf(() => fc.assert(property, { seed: 3, numRuns: 3 })) > 10_000);
  });

  it("misses no fault at any place in a vector", () => {
    const faults = ["\u0001", "\uffff", "]]>", "&", "&#0;", "&e;", "<", '"', "--", "\ud800"];
    for (const place of ["<b>%</b>", '<b c="%"/>', "<!--%-->", "<![CDATA[%]]>"]) {
      for (const fault of faults) {
        for (let before = 0; before < 34; before++) {
          const xml = `<a><b c=""/>${
            place.replace("%", () => `${"é".repeat(before % 2)}${"x".repeat(before)}${fault}x`)
          }</a>`;
          assertSame(eagerly(() => pullTrace(xml)), pullTrace(xml, PLAIN), () => xml);
        }
      }
    }
  });

  it("keeps within its memory for wide tags, deep nesting, long tokens and large windows", () => {
    const attributes = (count: number) => Array.from({ length: count }, (_, i) => ` a${i}="${i}"`).join("");
    const contents = [
      [249, 250, 251].map((count) => `${"<b/>".repeat(2040)}t<b${attributes(count)}/>`).join("").repeat(2),
      "<b>".repeat(10_000) + "</b>".repeat(10_000),
      `<b>${"é".repeat(900_000)}</b><b c="${"x".repeat(1_600_000)}"/>\n<b/>`,
      [94, 95, 96, 128, 129].map((length) => `<${"n".repeat(length)}>t</${"n".repeat(length)}>`).join("").repeat(2),
    ];
    for (const content of contents) {
      const xml = `<a>${content}</wrong>`;
      const plain = pullTrace(xml, { maxDepth: 1e5, ...PLAIN });
      for (const [input, maxBufferSize] of [[xml, 1 << 16], [utf8(xml), 1 << 16], [utf8(xml), 1 << 24]]) {
        assertSame(eagerly(() => pullTrace(input, { maxDepth: 1e5, maxBufferSize })), plain);
      }
    }
  });

  it("never touches WebAssembly with simd: false, and does without where it is missing or forbidden", async () => {
    const { spawnSync } = await import("node:child_process");
    const { execPath } = await import("node:process");
    const library = new URL(import.meta.url.replace(/tests\/reading\/lane_test/, "mod")).href;
    const script = `
      const { StaxXmlParserSync } = await import(${JSON.stringify(library)});
      const input = new TextEncoder().encode("<a>" + "<b>text</b>".repeat(20000) + "</a>");
      let touched = 0;
      Object.defineProperty(globalThis, "WebAssembly", { get: () => void touched++ });
      for (const simd of [false, true]) console.log([...new StaxXmlParserSync(input, { simd })].length + " " + touched);`;
    const args = "Deno" in globalThis ? ["eval", script] : ["--input-type=module", "--eval", script];
    assertEquals(spawnSync(execPath, args, { encoding: "utf8" }).stdout, "60004 0\n60004 1\n");
  });
});

describe("readers that share the lane", () => {
  const [first, second] = [SHAPES.records, SHAPES["non-ascii"]].map((shape) => utf8(generate(shape, 150_000)));
  const eventsOf = (input, options?) => JSON.stringify([...new StaxXmlParserSync(input, options)]);

  it("may be interleaved, with others abandoned half-way", () => {
    const parsers = [first, second].map((input) => new StaxXmlParserSync(input, { maxBufferSize: 1 << 20 }).batches());
    const events = [[], []];
    const tokens = tokensOf(() => {
      for (let busy = true; busy;) {
        busy = parsers.map((batches, i) => {
          const { done, value = [] } = batches.next();
          events[i].push(...value);
          new StaxXmlParserSync(i ? first : second).next();
          return !done;
        }).includes(true);
      }
    });
    assertEquals(events.map((list) => JSON.stringify(list)), [eventsOf(first, PLAIN), eventsOf(second, PLAIN)]);
    assert(tokens > events.flat().length / 2);
  });

  it("may be nested in a handler, also one whose names fill the table", () => {
    const names = utf8(`<r>${Array.from({ length: 9000 }, (_, i) => `<name${i}/>`).join("")}</r>`);
    const seen = [];
    const events = recorder({
      push(event) {
        if (seen.push(event) % 3000 === 0) xmlScanner(seen.length % 2000 ? second : names, emptyXmlEvents());
      },
    });
    xmlScanner(first, events);
    assertEquals(seen, scanTrace(first, PLAIN).events);
  });

  it("do not see what a handler does to bytes that were already decoded", () => {
    const input = utf8(generate(SHAPES.cells, 60_000));
    const expected = scanTrace(input, PLAIN).events;
    const seen = [];
    xmlScanner(input, recorder({ push: (event) => seen.push(event) === 1 && input.fill(0x20) }));
    assertEquals(seen, expected);
  });
});
