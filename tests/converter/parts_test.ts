import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { x, XmlParseError } from "../../converter.ts";
import { often, pick, RUNS } from "./random.ts";
import { codesOf } from "./support.ts";

async function inParts(schema, xml, count, options) {
  const items = [];
  for (let index = 0; index < count; index++) {
    items.push(...await Array.fromAsync(schema.stream(new Blob([xml]), { ...options, part: { index, count } })));
  }
  return items;
}

const record = x.object({ n: x.string("@n").optional(), text: x.string("."), title: x.string("../title").optional() });
const plain = x.object({ n: x.string("@n").optional(), text: x.string(".") });
const refusal = (schema, xml, count) => assertRejects(() => inParts(schema, xml, count), XmlParseError);

describe("stream() with the option part", () => {
  it("either gives the items of one whole read, or fails as unsplittable", async () => {
    const item = fc.tuple(fc.nat(99), pick("", "é", "&e;", "<b/>")).map(([n, text]) => `<i n="${n}">${text}</i>`);
    const decoy = pick(
      "<!--<i/>-->",
      "<![CDATA[<i/>]]>",
      "<?p <i/>?>",
      "<o><i/></o>",
      "<i><i/></i>",
      "</g><g>",
      "<title>U</title>",
    );
    const body = fc.array(fc.oneof(often(12, item), often(3, pick("\n", "<j>1</j>")), often(1, decoy)), {
      maxLength: 12,
      size: "max",
    });
    const schemas = pick(
      x.document("r", plain.array("g/i")),
      x.document("r", record.array("g/i")),
      x.document("r", x.string("concat(/r/@v, ../title, @n)").array("//i[not(b)]")),
      x.document("r", x.choice({ i: plain, j: x.number() }).array("g/i | g/j")),
      plain.array("//i"),
      x.string().array("/r/g/i/@n"),
      x.string().array("//i/text()"),
    );
    const outcomes = { same: 0, refused: 0 };
    await fc.assert(
      fc.asyncProperty(
        schemas,
        pick("", "<title>T</title>"),
        body,
        fc.integer({ min: 1, max: 7 }),
        async (schema, head, all, count) => {
          const xml = `<!DOCTYPE r [<!ENTITY e "E">]><r v="1"><g>${head}${all.join("")}</g></r>`;
          const items = await inParts(schema, xml, count).catch((error) =>
            assertEquals(codesOf(error), ["unsplittable"])
          );
          outcomes[items ? "same" : "refused"]++;
          if (items) assertEquals(items, schema.parseSync(xml));
        },
      ),
      { ...RUNS, numRuns: RUNS.numRuns / 2 },
    );
    assert(outcomes.same > outcomes.refused && outcomes.refused > 0, JSON.stringify(outcomes));
  });

  const many = '<i n="1">é</i>'.repeat(20_000);

  it("gives every part the values of the head", async () => {
    const items = await inParts(x.document("r", record.array("i")), `<r><title>Tö</title>${many}</r>`, 3);
    assertEquals([items.length, items.at(-1)], [20_000, { n: "1", text: "é", title: "Tö" }]);
  });

  it("fails on what a part cannot know, whatever would catch an issue", async () => {
    const late = await refusal(
      x.document("r", record.catch(0).array("i")),
      `<r>${"<i/>".repeat(9)}<title>T</title></r>`,
      2,
    );
    assertEquals(codesOf(late), ["unsplittable"]);
    assert(late.message.includes("../title"), late.message);
    assertEquals(codesOf(await refusal(plain.array("/r/i[2]"), "<r><i/><i/></r>", 2)), ["unsplittable"]);
  });

  it("checks the root, and gives a fault's place in the file", async () => {
    assertEquals(codesOf(await refusal(x.document("r", plain.array("i")), "<s><i/><i/></s>", 2)), ["unexpected_root"]);
    const { issues } = await refusal(plain.array("/r/i"), `<r>${many}</x>`, 2);
    assertEquals(issues[0].cause.byteOffset, 3 + 15 * 20_000);
  });

  it("refuses a wrong argument at the call", () => {
    const [items, part] = [plain.array("/r/i"), { index: 0, count: 2 }];
    assertThrows(() => items.stream("<r/>", { part }), TypeError, "Blob");
    assertThrows(() => items.stream(new Blob([]), { part: { index: 2, count: 2 } }), TypeError, "index");
    assertThrows(() => items.streamSync("<r/>", { part }), TypeError, "stream()");
    assertThrows(() => items.parseSync("<r/>", { part }), TypeError, "stream()");
  });
});
