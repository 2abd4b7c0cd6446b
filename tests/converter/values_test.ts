import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { codesOf, reads, refuses } from "./support.ts";

function accepts(schema, cases) {
  for (const [text, expected] of cases) assertEquals(schema.parseSync(`<v>${text}</v>`), expected, text);
}

function rejects(schema, code, texts) {
  for (const text of texts) {
    assertEquals(codesOf(schema.safeParseSync(`<v>${text}</v>`).error ?? { issues: [] }), [code], text);
  }
}

describe("a number", () => {
  it("is a decimal with optional sign and exponent, or one of three words", () => {
    const plain = [
      "0",
      "-0",
      "007",
      "+1.5",
      ".5",
      "5.",
      "-1e3",
      "1E-2",
      "0.1",
      "123456.789012",
      "9007199254740991",
      "1e21",
    ];
    accepts(x.number(), plain.map((text) => [text, Number(text)]));
    accepts(x.number(), [["\n 4\t", 4], ["INF", Infinity], ["-INF", -Infinity], ["NaN", NaN], ["1<!---->2", 12], [
      "&#49;",
      1,
    ]]);
    rejects(x.number(), "invalid_number", [
      "1,5",
      "12px",
      "0x10",
      "",
      " ",
      ".",
      "-",
      "1 2",
      "1e",
      "Infinity",
      "1.2.3",
      "1e999",
    ]);
  });

  it("is not an integer too large to be exact", async () => {
    const error = await refuses(x.number(), "<v>9007199254740993</v>", ["unsafe_integer"]);
    assertStringIncludes(error.message, "x.bigint()");
    rejects(x.number(), "unsafe_integer", ["-1234567890123456789", "9007199254740993.0", "100000000000000000001"]);
  });

  it("is read and written with the digits that JavaScript has for it", () => {
    const all = x.number().array("/v/n");
    const numbers = Array.from({ length: 3000 }, (_, i) => [i / 100, i * 6666.67, (i * 7919) / 1000, -i / 7]).flat();
    const xml = `<v>${numbers.map((n) => `<n>${n}</n>`).join("")}</v>`;
    assertEquals(all.writeSync(numbers), xml);
    assertEquals(all.parseSync(xml), numbers.map((n) => n + 0));
  });

  it("keeps to min(), max() and int()", async () => {
    const die = x.number().min(1).max(6).int();
    accepts(die, [["1", 1], ["6.0", 6]]);
    rejects(die, "too_small", ["0"]);
    rejects(die, "too_big", ["7"]);
    rejects(die, "not_integer", ["1.5"]);
    await refuses(die.xpath("/no"), "<v/>", ["missing"]);
  });
});

describe("a string", () => {
  it("keeps to min(), max() and pattern()", async () => {
    const code = x.string().min(2).max(3).pattern(/^[a-z]+$/g);
    accepts(code, [["ab", "ab"], ["ab", "ab"], ["abc", "abc"]]);
    rejects(code, "too_small", ["a"]);
    rejects(code, "too_big", ["abcd"]);
    rejects(code, "invalid_pattern", ["AB"]);
    await refuses(code.xpath("/no"), "<v/>", ["missing"]);
  });
});

describe("the added kinds", () => {
  it("read booleans, big integers and enums", () => {
    accepts(x.boolean(), [["true", true], [" 1 ", true], ["false", false], ["0", false]]);
    rejects(x.boolean(), "invalid_boolean", ["TRUE", "yes", ""]);
    accepts(x.bigint(), [["9007199254740993", 9007199254740993n], [" -5 ", -5n], ["+0", 0n]]);
    rejects(x.bigint(), "invalid_bigint", ["1.0", "0x10", "", "1n"]);
    accepts(x.enum(["on", "off"]), [["on", "on"], [" off\n", "off"]]);
    rejects(x.enum(["on", "off"]), "invalid_enum", ["ON", "", "constructor"]);
    assertThrows(() => x.enum([]), TypeError);
  });

  it("read dates in ISO 8601 and RFC 822 form, in UTC if they have no zone", () => {
    accepts(
      x.date(),
      Object.entries({
        "2024-02-29": "2024-02-29T00:00:00Z",
        "2024-02-29T10:20:30": "2024-02-29T10:20:30Z",
        "2024-02-29T10:20:30.1239+05:30": "2024-02-29T04:50:30.123Z",
        "2024-02-29T10:20:30.045Z": "2024-02-29T10:20:30.045Z",
        "2024-02-29T24:00:00Z": "2024-03-01T00:00:00Z",
        "20240229T1020Z": "2024-02-29T10:20:00Z",
        "2024-02-29-02:00": "2024-02-29T02:00:00Z",
        "2024-W09-4": "2024-02-29T00:00:00Z",
        "2024-060": "2024-02-29T00:00:00Z",
        "2024-02": "2024-02-01T00:00:00Z",
        "0050-01-01": "0050-01-01T00:00:00Z",
        "Thu, 29 Feb 2024 10:20:30 GMT": "2024-02-29T10:20:30Z",
        "1 Mar 99 10:20 EST": "1999-03-01T15:20:00Z",
        "29 Feb 2024 10:20:30 -0130": "2024-02-29T11:50:30Z",
        "29 Feb 2024 10:20:30": "2024-02-29T10:20:30Z",
      }).map(([text, iso]) => [text, new Date(iso)]),
    );
    const others = [
      "2023-02-29",
      "2024-13-01",
      "03/04/2024",
      "March 4, 2024",
      "2024-01-01T25:00:00Z",
      "1700000000",
      "7",
      "",
    ];
    rejects(x.date(), "invalid_date", others);
  });

  it("read raw content with the namespaces that it needs", async () => {
    const xml =
      '<r xmlns:p="urn:p" xmlns:u="urn:u"><s><body>a &amp; <p:b k=\'1\'><![CDATA[<]]></p:b><!--c--></body></s></r>';
    const raw = 'a &amp; <p:b xmlns:p="urn:p" k="1">&lt;</p:b><!--c-->';
    await reads(x.raw("//body"), xml, raw);
    await reads(x.object({ body: x.raw() }).array("/r/s"), xml, [{ body: raw }]);
  });

  it("are missing where nothing is selected", async () => {
    const all = { a: x.boolean(), b: x.bigint(), c: x.date(), d: x.enum(["k"]), e: x.raw() };
    await refuses(x.object(all), "<v/>", Object.keys(all).map((key) => `${key} missing`));
  });
});

describe("a value that would come out wrong", () => {
  it("is an issue: a date with a bare hour or a second 60 that is no leap second, and an inexact sum", async () => {
    for (const text of ["2031-05-04-10", "2031-05-04+0200", "2031-05-04T10:00:60Z", "4 May 2031 10:15:60 GMT"]) {
      await refuses(x.date(), `<d>${text}</d>`, ["invalid_date"]);
    }
    await reads(x.date(), "<d>2031-05-04-10:00</d>", new Date("2031-05-04T10:00Z"));
    await reads(x.date(), "<d>2017-01-01T05:29:60+05:30</d>", new Date("2017-01-01T00:00Z"));
    await refuses(x.bigint("sum(//n)"), "<n>9007199254740993</n>", ["unsafe_integer"]);
  });

  it("is not escaped twice by x.raw() where references stay as written", async () => {
    const content = 'a &amp; &#233;<b k="&lt;"/><!--&amp;lt;-->';
    await reads(x.raw(), `<r>${content}<![CDATA[<& ]]></r>`, `${content}&lt;&amp; `, { decodeEntities: false });
  });
});
