import { assert, assertEquals, assertInstanceOf, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x, XmlParseError, XmlSyntaxError } from "../../converter.ts";
import { StaxXmlParser } from "../../mod.ts";
import { watch } from "../support/inputs.ts";
import { codesOf } from "./support.ts";

const row = x.object({ n: x.number() });
const rows = row.array("/log/row");

function* endless() {
  yield "<log>";
  for (let n = 0;; n++) yield `<row><n>${n}</n></row>`;
}

describe("stream()", () => {
  it("reads only as far as items are taken, and cancels the source when the loop is left", async () => {
    for (const schema of [rows, row.array("//row[n >= 0]"), x.object({ n: x.number("sum(n)") }).array("row")]) {
      const source = watch(endless());
      for await (const { n } of schema.compile().stream(source.stream)) if (n === 5) break;
      assert(source.taken <= 8 && source.cancelled && !source.stream.locked, `${source.taken} chunks`);
    }
  });

  it("closes a pull parser that it is left on", async () => {
    const source = watch(endless());
    for await (const { n } of rows.stream(new StaxXmlParser(source.stream))) if (n === 2) break;
    await new Promise((resolve) => setTimeout(resolve));
    assert(source.cancelled);
  });

  it("throws at the call, naming a selector that needs the whole document", () => {
    for (const selector of ["..", "/log/title = 1", "count(../row)", "//n", "preceding-sibling::row"]) {
      const schema = x.object({ ok: x.string(), inner: x.object({ far: x.string(selector) }) }).array("/log/row");
      assertThrows(() => schema.stream("<log/>"), TypeError, selector);
      assertThrows(() => schema.streamSync("<log/>"), TypeError, selector);
    }
    for (const selector of ["(//row)[1]", "//n/.."]) {
      assertThrows(() => row.array(selector).stream("<log/>"), TypeError, selector);
    }
  });

  const mixed = "<log><row n='1'/>\n<row n='x'/><row n='3'/></log>";

  it("ends at an invalid item, after those before it", async () => {
    const source = watch([mixed], "stall");
    const seen = [];
    const error = await assertRejects(async () => {
      for await (const { n } of rows.stream(source.stream)) seen.push(n);
    }, XmlParseError);
    assertEquals([seen, codesOf(error), error.issues[0].line], [[1], ["1.n invalid_number"], 2]);
    assert(source.cancelled);
  });

  it("hands each invalid item to onInvalid and goes on", async () => {
    const errors = [];
    const onInvalid = (error) => errors.push(...codesOf(error));
    assertEquals(await Array.fromAsync(rows.stream(mixed, { onInvalid })), [{ n: 1 }, { n: 3 }]);
    assertEquals([...rows.streamSync(`<log>${"<row n='x'/>".repeat(300)}</log>`, { onInvalid })], []);
    assertEquals([errors.length, errors[0], errors[300]], [301, "1.n invalid_number", "299.n invalid_number"]);
  });

  it("gives the items before a syntax error, which onInvalid does not hide", () => {
    const seen = [];
    const error = assertThrows(() => {
      for (const { n } of rows.streamSync("<log><row n='1'/><row n='2'>", { onInvalid() {} })) seen.push(n);
    }, XmlParseError);
    assertEquals(seen, [1]);
    assertInstanceOf(error.cause, XmlSyntaxError);
  });

  it("stops at once when it is aborted", async () => {
    const control = new AbortController();
    const items = rows.stream(mixed, { signal: control.signal });
    await items.next();
    control.abort("enough");
    assertEquals(await assertRejects(() => items.next()), "enough");
  });

  it("answers requests that do not wait for one another in order, as a generator does", async () => {
    const items = rows.stream(watch(["<log><row n='1'/><row n='2'/>", "<row n='3'/><row n='4'/>"], "stall").stream);
    const answers = await Promise.all([items.next(), items.next(), items.next(), items.return(), items.next()]);
    assertEquals(answers.map(({ done, value }) => done || value.n), [1, 2, 3, true, true]);
    const other = rows.stream(mixed);
    await other.next();
    await assertRejects(() => other.throw(new RangeError()), RangeError);
    assertEquals([await other.next(), Symbol.asyncDispose in other], [{ value: undefined, done: true }, true]);
  });

  it("is not disturbed by another use of the same schema", () => {
    const [one, other] = [rows.streamSync(endless()), rows.streamSync(endless())];
    const nested = x.string().transform((xml) => xml.startsWith("<") ? nested.parseSync(xml) : xml).array("/l/i");
    assertEquals([one, other, one, one, other].map((each) => each.next().value.n), [0, 0, 1, 2, 1]);
    assertEquals(nested.parseSync("<l><i><![CDATA[<l><i>a</i></l>]]></i><i>b</i></l>"), [["a"], "b"]);
    for (const each of [one, other]) each.return();
  });
});
