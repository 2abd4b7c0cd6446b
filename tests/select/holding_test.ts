import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { x } from "../../converter.ts";
import { parseXml, xpath } from "../../mod.ts";
import { streamObjects, streamObjectsSync } from "../../src/objects/mod.ts";
import { Selector } from "../../src/select/selector.ts";
import { xylem } from "../cli/support.ts";
import { cut, utf8 } from "../support/inputs.ts";

const HELD = {
  nothing: [
    "/r/g",
    "//g[@k][2]/i",
    "//@k",
    "//text()",
    "/r/text() | /r/@k | //i",
  ],
  element: [
    ...[
      "//g[i > 1]/i",
      "/r/g/comment()",
      "/r/g/i[last() div 2]",
      "/r[i]",
      "/r/g[i][1]",
      "/r/g[last()]",
      "//g[last()]/i",
    ],
    ...[
      "/r/g[position() = last()]/@k",
      "/r/g[position() < last() - 2]",
      "/r/g[position() = 1 or last() = position()]",
    ],
  ],
  root: [
    "/r[i]/g",
    "/r/comment()",
    "/r/g[last() div 2]",
    "/r/g[last()]/following-sibling::i",
    "//@k | //g[i]",
  ],
  document: [
    "/",
    "//g/..",
    "(//g)[last()]",
    "/r/g[../@k]",
    "//comment()",
    "/descendant::g[last()]",
    "//g[last() > 1]",
  ],
};

function accepts(start) {
  try {
    return Boolean(start());
  } catch (error) {
    assert(
      error instanceof TypeError &&
        error.message.includes("needs the whole document"),
      error.message,
    );
    return false;
  }
}

describe("what an XPath holds", () => {
  for (const [held, paths] of Object.entries(HELD)) {
    it(`is ${held}, for every caller`, async () => {
      for (const path of paths) {
        assertEquals(new Selector(path, undefined).held, held, path);
        assertEquals(
          accepts(() => streamObjectsSync("<r/>", path)),
          held !== "document",
          path,
        );
        assertEquals(
          accepts(() => x.string().array(path).streamSync("<r/>")),
          held !== "document",
          path,
        );
        for (const words of [["select", path], ["json", "--each", path]]) {
          const tells = async (...more) =>
            (await xylem([...words, ...more], "<r/>", true)).stderr.includes(
              "is held",
            );
          assertEquals(
            await tells(),
            held === "root" || held === "document",
            words.join(" "),
          );
          assertEquals(
            await tells("--sequence"),
            held === "document",
            words.join(" "),
          );
        }
      }
    });
  }
});

describe("predicates that count from the end", () => {
  const streams = {
    objects: (input, path, options) => streamObjectsSync(input, path, options),
    converter: (input, path, options) => x.string().array(path).streamSync(input, options),
  };

  it("give a match as soon as enough siblings have followed, or its parent has ended", () => {
    const cases = [
      ["/r/g[position() < last()]/@n", `<g n="#"/>`, 2],
      ["/r/g[position() < last() - 2]/@n", `<g n="#"/>`, 4],
      ["/r/g[i][2]/@n", `<g n="#"><i/></g>`, 2],
      ["//g[last()]/@n", `<d><g/><g n="#"/></d>`, 1],
    ];
    for (const [path, record, needed] of cases) {
      for (const stream of Object.values(streams)) {
        let taken = 0;
        const chunks = function* () {
          yield "<r>";
          while (taken < 100) yield record.replace("#", ++taken);
        };
        assertEquals([stream(chunks(), path).next().value, taken], [
          path.includes("[2]") ? "2" : "1",
          needed,
        ], path);
      }
    }
  });

  it("give the nodes that XPath selects in the whole tree", () => {
    const pick = fc.constantFrom;
    const joined = (...parts) => fc.tuple(...parts).map((all) => all.flat().join(""));
    const content = (depth) =>
      depth === 0 ? pick("", "t") : joined(
        fc.array(
          fc.oneof(
            pick("t", "<![CDATA[c]]>"),
            element(depth),
            element(depth),
          ),
          { maxLength: 5 },
        ),
      );
    const element = (depth) =>
      fc.tuple(pick("g", "g", "i"), pick("", ' k="1"'), content(depth - 1))
        .map(([name, k, inside]) => `<${name} n="#"${k}>${inside}</${name}>`);
    const predicate = pick(
      ...[
        "[last()]",
        "[last() - 1]",
        "[position() = last()]",
        "[position() < last()]",
        "[last() - 2 < position()]",
      ],
      ...[
        "[position() != last() and @k]",
        "[position() = 1 or position() = last()]",
        "[@k]",
        "[i]",
        "[2]",
        "[count(*)]",
      ],
    );
    const path = joined(
      pick("/r/", "/r/*/", "//", "//*[@k]//"),
      pick("g", "*"),
      fc.array(predicate, { minLength: 1, maxLength: 3 }),
      pick("/@n", "/@n", "/*[last()]/@n", "//@n", "/text()"),
    );
    const paths = fc.oneof(
      path,
      joined(path, pick(" | "), fc.oneof(path, pick("/r//text()", "//i/@n"))),
    );
    let matches = 0;
    fc.assert(
      fc.property(
        content(3),
        paths,
        fc.integer({ min: 1, max: 300 }),
        (inside, path, size) => {
          let count = 0;
          const xml = `<r n="#">${inside}</r>`.replaceAll("#", () => count++);
          const expected = xpath.nodes(parseXml(xml), path).map(({ text }) => text);
          for (const stream of Object.values(streams)) {
            assertEquals([
              ...stream(cut(utf8(xml), size), path),
            ], expected);
          }
          matches += expected.length;
        },
      ),
      {
        seed: Number(process.env.SEED ?? 1),
        numRuns: Number(process.env.RUNS ?? 300),
      },
    );
    assert(matches > 100, `only ${matches} nodes matched`);
  });

  it("count the roots of a fragment", () => {
    for (const stream of Object.values(streams)) {
      assertEquals([
        ...stream("<g>1</g><g>2</g>", "//g[last()]", {
          documentMode: "fragment",
        }),
      ], ["2"]);
    }
  });

  it("leave an item the values of its ancestors", () => {
    const item = x.object({
      own: x.string("."),
      day: x.string("../@on"),
      end: x.string("concat(., ../end)"),
    });
    const xml = `<r><d on="mo"><g>1</g><g>2</g><end>!</end></d><d on="tu"><g>3</g></d></r>`;
    assertEquals([...item.array("/r/d/g[last()]").streamSync(xml)], [
      { own: "2", day: "mo", end: "2!" },
      { own: "3", day: "tu", end: "3" },
    ]);
  });

  it("keep the siblings that they count in one part", async () => {
    const file = new Blob([
      `<r>${"<d><g>1</g><g>2</g><g>3</g></d>".repeat(9)}</r>`,
    ]);
    for (
      const stream of [
        (options) => streamObjects(file, "/r/d/g[last()]", options),
        (options) => x.string().array("/r/d/g[last()]").stream(file, options),
      ]
    ) {
      const parts = await Promise.all(
        [0, 1, 2, 3].map((index) => Array.fromAsync(stream({ part: { index, count: 4 } }))),
      );
      assertEquals(parts.flat(), Array(9).fill("3"));
    }
  });
});
