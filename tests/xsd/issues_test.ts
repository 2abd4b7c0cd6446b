import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as libxml2 from "libxml2-wasm";
import { cut, generate, seeded, streamOf } from "../../bench/harness/documents.ts";
import { STATEMENT, STATEMENT_KEYS, statementSchema } from "../../bench/xsd/statement.ts";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { loadWithLibxml2 } from "./libxml2.ts";
import { disagreement, SLIPS, spoiled } from "./spoil.ts";
import { load, restricted, root } from "./support.ts";

const xsd = load(`<element name="order"><complexType><sequence>
    <element name="note" minOccurs="0"/>
    <element name="date" type="xs:date"/>
    <element name="line" maxOccurs="unbounded"><complexType>
      <sequence><element name="code" type="Code"/><element name="price" type="Price" minOccurs="0"/></sequence>
      <attribute name="id" type="xs:ID"/><attribute name="unit" type="Unit"/>
    </complexType></element>
  </sequence></complexType></element>
  ${restricted("Code", "xs:string", '<pattern value="[A-Z]+"/><maxLength value="3"/>')}
  ${restricted("Price", "xs:decimal", '<minInclusive value="0"/><fractionDigits value="2"/>')}
  ${restricted("Unit", "xs:token", '<enumeration value="kg"/><enumeration value="m"/>')}`);

const LINE = "<line><code>A</code></line>";
const order = (lines: string) => `<order><date>2024-01-01</date>${lines}</order>`;
const encode = (text: string) => new TextEncoder().encode(text);

describe("an issue", () => {
  for (
    const [xml, ...expected] of [
      ["<ordr/>", '/ordr: The element "ordr" in no namespace is not in the schema; expected "order" in no namespace'],
      ['<order xmlns="u"/>', '/order: Expected the element "order" in no namespace, but found it in the namespace "u"'],
      ["<order/>", '/order: The element "order" ends too early; expected "date", or before that "note"'],
      [
        `<order>${LINE}${LINE}</order>`,
        '/order/line: The element "line" comes too early; expected "date", or before that "note"',
      ],
      [
        `<order><dat>x</dat>${LINE}</order>`,
        '/order/dat: The element "dat" is not allowed here (did you mean "date"?); expected "date", or before that "note"',
      ],
      [
        order(`${LINE}<note/>${LINE}`),
        '/order/note: The element "note" cannot follow "line"; expected "line" or the end of "order"',
      ],
      [
        order(`${LINE}oops`),
        '/order: The text "oops" is not allowed in "order"; expected "line" or the end of "order"',
      ],
      [
        order("<line><code>a</code></line>"),
        '/order/line/code: Expected a value that matches the pattern [A-Z]+ in the element "code", but found "a"',
      ],
      [
        order("<line><code>ABCD</code></line>"),
        '/order/line/code: Expected at most 3 characters in the element "code", but found 4 in "ABCD"',
      ],
      [
        order(`${LINE}<line unit="g" size=""><code>A</code><price>-1</price></line>`),
        '/order/line[2]/@unit: Expected "kg" or "m" in the attribute "unit", but found "g"',
        '/order/line[2]/@size: The attribute "size" is not allowed on "line"; expected "id" or "unit"',
        '/order/line[2]/price: Expected a value of at least 0 in the element "price", but found "-1"',
      ],
      [
        order(LINE.replace("<line", '<line id="a"').repeat(2)),
        '/order/line[2]/@id: The ID "a" must be unique, but is already used on line 1',
      ],
    ]
  ) {
    it(`says: ${expected[0]}`, () => {
      assertEquals(xsd.validateSync(xml).issues.map(({ path, message }) => `${path}: ${message}`), expected);
    });
  }

  it("has the same place however the input is cut, also for an element that began long before", async () => {
    const lines = `  <line><code>A</code></line> <!-- é -->\n`.repeat(2000);
    const xml = order(
      `\n${lines}<!--é--><line\n unit="é">${"\n".repeat(70_000)}</line>\n<line><code>\né</code></line>`,
    );
    const expected = [
      "invalid_value /order/line[2001]/@unit 2003:8",
      "missing_element /order/line[2001] 2002:9",
      "invalid_value /order/line[2002]/code 72004:7",
    ];
    const results = [
      xsd.validateSync(xml),
      xsd.validateSync(encode(xml)),
      xsd.validateSync(encode(xml), { simd: false }),
    ];
    for (const size of [7, 1000, 65536]) results.push(await xsd.validate(streamOf(cut(encode(xml), size))));
    for (const { issues } of results) {
      assertEquals(issues.map(({ code, path, line, column }) => `${code} ${path} ${line}:${column}`), expected);
    }
  });

  it("counts siblings by name, past a descendant of the same name", () => {
    const nested = load(
      root('<choice minOccurs="0" maxOccurs="unbounded"><element ref="r"/><element name="s"/></choice>'),
    );
    const { issues } = nested.validateSync(`<r>${"<r><r/></r><s/>".repeat(300)}<r><r/><r a=""/></r></r>`);
    assertEquals(issues.map(({ path }) => path), ["/r/r[301]/r[2]/@a"]);
  });
});

describe("a result", () => {
  it("is valid with no issues", () => {
    assertEquals(xsd.validateSync(order(LINE)), { valid: true, issues: [], omitted: 0 });
  });

  it("holds the first 100 issues, and a syntax error as the last", () => {
    const faulty = order("<line/>".repeat(150));
    const whole = xsd.validateSync(faulty);
    assertEquals([whole.valid, whole.issues.length, whole.omitted, whole.issues[99].path], [
      false,
      100,
      50,
      "/order/line[100]",
    ]);
    const { issues, omitted } = xsd.validateSync(faulty.replace("</order>", "</x>"));
    assertEquals([issues.length, omitted, issues[99].code, issues[99].path], [100, 51, "mismatched_tag", "/order"]);
  });

  it("has a limit as an issue, and takes the options of reading", () => {
    assertEquals(xsd.validateSync(order(LINE), { maxDepth: 2 }).issues[0].code, "limit_exceeded");
    const pieces = order(`<line><code>${"AAAAAAAAAA<!---->".repeat(9)}</code></line>`);
    assertEquals(xsd.validateSync(pieces, { maxTokenLength: 50 }).issues[0].code, "limit_exceeded");
    assertEquals(xsd.validateSync("").issues.map(({ path }) => path), ["/"]);
    assert(xsd.validateSync(order("<line><code>&#65;</code></line>"), { autoDecodeEntities: false }).valid);
  });

  it("is not given for a source that fails, a signal that aborts, or what is no input", async () => {
    const failing = new ReadableStream({ pull: (controller) => controller.error(new RangeError("cut off")) });
    await assertRejects(() => xsd.validate(failing), RangeError, "cut off");
    await assertRejects(
      () => xsd.validate(order(LINE), { signal: AbortSignal.abort(new RangeError("stop")) }),
      RangeError,
      "stop",
    );
    assertThrows(() => xsd.validateSync(7 as never), TypeError);
  });

  it("is its own for each of several documents that are read at once", async () => {
    const documents = [order(LINE.repeat(50)), order(`${LINE.repeat(49)}<line/>`)];
    const results = await Promise.all(documents.map((xml) => xsd.validate(streamOf(cut(encode(xml), 9)))));
    assertEquals(results.map(({ issues }) => issues.map(({ path }) => path)), [[], ["/order/line[50]"]]);
  });
});

describe("beside libxml2", () => {
  for (const slip of Object.keys(SLIPS)) {
    it(`the verdict and the line are the same with an ${slip}`.replace("an text", "a text"), () => {
      const read = () => encode(statementSchema(STATEMENT_KEYS));
      const [ours, peer] = [loadXsdSync("s.xsd", read), loadWithLibxml2(libxml2, "s.xsd", read)];
      const documents = spoiled(generate(STATEMENT, 3000), slip, 40, seeded(3));
      assertEquals(documents.flatMap((xml) => disagreement(ours, peer, xml) ?? []), []);
      assert(documents.some((xml) => !ours.validateSync(xml).valid));
      peer.dispose();
    });
  }
});

describe("a message", () => {
  const latest = restricted("T", "xs:dateTime", '<maxInclusive value="2024-01-01T00:00:00Z"/>');
  const both = root('<all><element name="b"/><element name="c"/></all>');
  for (
    const [body, xml, words] of [
      [both, "<r/>", 'expected "b" and "c"'],
      [both, "<r><b/><c/><b/></r>", '"b" occurs too often'],
      [root('<sequence><element name="a" maxOccurs="2"/></sequence>'), "<r><a/><a/><a/></r>", '"a" occurs too often'],
      ['<element name="r" type="xs:int"/>', "<r>1&#160;</r>", String.raw`"1\u{a0}"`],
      [`${latest}<element name="r" type="T"/>`, "<r>2023-12-31T23:00:00</r>", "whatever zone"],
    ]
  ) {
    it(`says ${words} of ${xml}`, () => assertStringIncludes(load(body).validateSync(xml).issues[0].message, words));
  }

  it("names the schema that could not be read", () => {
    const xsd = load('<include schemaLocation="gone.xsd"/>');
    assertStringIncludes(xsd.validateSync("<r/>").issues[0].message, '"gone.xsd", which could not be read');
  });
});
