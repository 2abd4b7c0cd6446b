import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x, XmlParseError } from "../../converter.ts";
import { cut, endless, settle, streamOf, watch } from "../support/inputs.ts";
import { codesOf, reads, refuses } from "./support.ts";

const textOf = (schema, value) => schema.xpath("/v").writeSync(value).slice(3, -4);
const writeIssues = (schema, value) => codesOf(assertThrows(() => textOf(schema, value), XmlParseError));
const standard = (validate) => ({ "~standard": { version: 1, vendor: "test", validate } });

describe("x.decimal()", () => {
  it("keeps every digit, both ways", async () => {
    for (const text of ["12.50", "-0", "+.5", "007", "12345678901234567890.123456789"]) {
      await reads(x.decimal("/v"), `<v> ${text}\n</v>`, text);
      assertEquals(textOf(x.decimal(), text), text);
    }
  });

  it("refuses what is no decimal", async () => {
    for (const text of ["", "1,5", "1e3", "NaN", "."]) {
      await refuses(x.decimal("/v"), `<v>${text}</v>`, ["invalid_decimal"]);
      assertEquals(writeIssues(x.decimal(), text), ["invalid_decimal"]);
    }
    await refuses(x.decimal("/v/w"), "<v/>", ["missing"]);
    assertEquals(writeIssues(x.decimal(), 12.5), ["invalid_type"]);
  });
});

describe("fixed()", () => {
  it("rounds the decimal digits, half away from zero", () => {
    const cases = [[12.5, "12.50"], [1.005, "1.01"], [-1.005, "-1.01"], [99.999, "100.00"], [-0.001, "0.00"], [
      0.005,
      "0.01",
    ]];
    for (const [value, text] of [...cases, [1e21, "1000000000000000000000.00"], [1e-9, "0.00"], [Infinity, "INF"]]) {
      assertEquals(textOf(x.number().fixed(2), value), text);
    }
    assertEquals(textOf(x.number().fixed(0), 2.5), "3");
    assertEquals(writeIssues(x.number().min(0.001).fixed(2), 0.001), ["too_small"]);
    assertThrows(() => x.number().fixed(-1), TypeError);
  });
});

describe("format()", () => {
  it("writes a day, a time with no zone, or RFC 822", () => {
    const date = new Date("2031-07-04T09:15:00.250Z");
    assertEquals(textOf(x.date().format("date"), new Date("2031-07-04")), "2031-07-04");
    assertEquals(textOf(x.date().format("zoneless"), date), "2031-07-04T09:15:00.250");
    assertEquals(textOf(x.date().format("rfc822"), date), "Fri, 04 Jul 2031 09:15:00 GMT");
    assertEquals(writeIssues(x.date().format("date"), date), ["invalid_date"]);
    assertThrows(() => x.date().format("iso"), TypeError, '"rfc822"');
  });

  it("reads a day whatever zone follows", async () => {
    for (const zone of ["", "Z", "+14:00", "-05:00"]) {
      await reads(x.date("/v").format("date"), `<v>2031-07-04${zone}</v>`, new Date("2031-07-04"));
    }
  });
});

describe("catch()", () => {
  it("stands in for any issue inside, and passes through the methods after it", async () => {
    const item = x.object({ n: x.number() }).catch({ n: 0 }).transform(({ n }) => n + 1);
    await reads(x.document("r", item.array("i")), '<r><i n="1"/><i n="x"/><i/></r>', [2, 1, 1]);
    await refuses(x.number("/v").catch(0).transform(() => JSON.parse("")), "<v/>", ["transform_failed"]);
  });

  it("takes no syntax error and no limit", async () => {
    await refuses(x.number("/v").catch(0), "<v>1</w>", ["mismatched_tag"]);
    await refuses(x.number("/v").catch(0), "<v><w/></v>", ["limit_exceeded"], { maxDepth: 1 });
  });
});

describe("pipe()", () => {
  const even = standard((value) => value % 2 ? { issues: [{ message: "Odd" }] } : { value: value / 2 });

  it("gives the output of a Standard Schema, and keeps the paths of its issues", async () => {
    await reads(x.number("/v").pipe(even), "<v>4</v>", 2);
    const deep = standard(() => ({ issues: [{ message: "No", path: ["a", { key: 0 }] }, { message: "Nor" }] }));
    const error = await refuses(x.object({}).pipe(deep).array("/r/i"), "<r>\n<i/></r>", [
      "0.a.0 invalid_value",
      "0 invalid_value",
    ]);
    assertEquals([error.issues[0].message, error.issues[0].line], ["No", 2]);
  });

  it("writes the value as it was before, which a document checks first", () => {
    assertEquals(textOf(x.number().pipe(even), 3), "3");
    assertEquals(codesOf(assertThrows(() => x.document("v", x.number().pipe(even)).writeSync(3))), ["invalid_value"]);
  });

  it("refuses what is no Standard Schema, or is asynchronous", () => {
    assertThrows(() => x.string().pipe({}), TypeError, "Standard Schema");
    const slow = x.string().pipe(standard(() => Promise.reject(new Error("late")))).catch("");
    assertThrows(() => slow.safeParseSync("<v/>"), TypeError, "asynchronous");
  });
});

describe("transformStream()", () => {
  const numbers = x.document("r", x.number().array("n"));

  it("turns chunks into items", async () => {
    const items = streamOf(cut("<r><n>1</n><n>x</n><n>3</n></r>", 4)).pipeThrough(
      numbers.transformStream({ onInvalid() {} }),
    );
    assertEquals(await Array.fromAsync(items), [1, 3]);
  });

  it("fails after the items before a fault, and cancels the source", async () => {
    const source = watch(["<r><n>1</n><n>2</n></x>"], "stall");
    const seen = [];
    await assertRejects(async () => {
      for await (const n of source.stream.pipeThrough(numbers.transformStream())) seen.push(n);
    }, XmlParseError);
    await settle();
    assertEquals([seen, source.cancelled], [[1, 2], true]);
  });

  it("reads only as far as items are taken, and can be cancelled at any time", async () => {
    for (const [source, count] of [[watch(endless("<r>", "<n>1</n>")), 3], [watch(["<r>"], "stall"), 0]]) {
      const reader = source.stream.pipeThrough(numbers.transformStream()).getReader();
      for (let i = 0; i < count; i++) await reader.read();
      await settle();
      await reader.cancel();
      await settle();
      assert(source.cancelled && source.taken < 12, `${source.taken} chunks`);
    }
  });
});
