import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { x } from "../../converter.ts";
import { StaxXmlParserSync } from "../../mod.ts";
import { readSync } from "../../src/converter/read/parse.ts";
import { Plan } from "../../src/converter/read/plan.ts";
import { definitionOf } from "../../src/converter/schema/definition.ts";
import { cut } from "../support/inputs.ts";
import { build, documents, RUNS, schemas } from "./random.ts";
import { codesOf } from "./support.ts";

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const exact = (content, options?) => x.document("r", content, { exact: true, ...options });

function plansOf(schema, warns = false) {
  const dialect = { plain: false, strict: false, trimText: false, xpathNamespaces: undefined, warns };
  return ["automaton", "item", "document"].map((route) => new Plan(definitionOf(schema), dialect, route));
}

/** Checks the issues, each written as `path code`, on every route and from a pull parser. */
function finds(schema, xml, ...expected) {
  const results = plansOf(schema).flatMap((plan) => [xml, cut(xml, 3)].map((input) => readSync(plan, input, {})));
  for (const result of results) assertEquals(result.error?.issues, results[0].error?.issues, xml);
  for (const { error } of [results[0], schema.safeParseSync(new StaxXmlParserSync(xml))]) {
    assertEquals(error ? codesOf(error) : [], expected, xml);
  }
}

function streamed(schema, xml) {
  const heard = [];
  for (const item of schema.streamSync(xml, { onInvalid: (error) => heard.push(...codesOf(error)) })) heard.push(item);
  return heard;
}

describe("an exact document", () => {
  it("sees a repeat that only a later item has before it", () => {
    const schema = exact({ items: x.object({ head: x.string("preceding-sibling::h") }).array("i") });
    finds(schema, "<r><h>1</h><i/><i/></r>");
    finds(schema, "<r><h>1</h><i/><h>2</h><i/><i/></r>", "items.1.head repeated", "items.2.head repeated");
    const sums = exact({ items: x.object({ sofar: x.number("sum(preceding-sibling::h)") }).array("i") });
    finds(sums, "<r><h>1</h><i/><h>2</h><i/></r>");
  });

  it("reads what only a later item's path finds, however many nodes came before", () => {
    const many = "<h>1</h>".repeat(70);
    const items = (value, path = "i") => exact({ items: x.object({ value }).array(path) });
    const growing = `${many}<i/><h>2</h><i/><h>3</h><i/>`;
    for (const path of ["preceding-sibling::h", "preceding::h", "preceding-sibling::h[position() > 0]"]) {
      finds(items(x.number(`sum(${path})`)), `<r>${growing}</r>`);
      finds(items(x.number(`sum(${path})`)), `<r>${growing}<h>4</h></r>`, "unknown_element");
      finds(items(x.number(`sum(${path})`), "g/i"), `<r><g>${growing}</g><g>${growing}</g></r>`);
    }
    const repeats = [0, 1, 2].map((index) => `items.${index}.value repeated`);
    finds(items(x.string("preceding-sibling::h")), `<r>${growing}</r>`, ...repeats);
    finds(items(x.number("sum(../h | k)")), `<r>${many}${"<i><k>1</k></i>".repeat(3)}</r>`);
    finds(items(x.number("sum(ancestor::*/h)"), "g/i"), `<r>${many}${"<g><h>1</h><i/></g>".repeat(3)}</r>`);
  });

  it("refuses an element, an attribute or text that no field reads", () => {
    const schema = exact({ a: x.string(), o: x.object({ k: x.number() }).optional() });
    finds(schema, '<r><a>1</a><o k="1"/></r>');
    finds(schema, '<r><a>1</a><b k="1">2<c/></b></r>', "unknown_element");
    finds(schema, "<r><a>1</a><b>2</b><c/></r>", "unknown_element", "unknown_element");
    finds(schema, '<r z="1"><a y="1">1</a></r>', "unknown_attribute", "unknown_attribute");
    finds(schema, "<r>one<a>1</a>two<o><k>1</k><![CDATA[3]]></o></r>", "unknown_text", "unknown_text");
    finds(schema, "<r><a>1<b>2</b></a></r>", "unknown_element");
    const [{ message, line, column }] = schema.safeParseSync("<r><a/>\n <b/></r>").error.issues;
    assertEquals([message, line, column], ['No field reads the element "b"', 2, 2]);
  });

  it("takes no comment, instruction, declaration, location or indentation for content", () => {
    const xml = `<?a?><r ${XSI} i:schemaLocation="a b" i:noNamespaceSchemaLocation="c">\r\n <!--c--><?p?>
      <a xmlns:p="urn:p">1</a> <n i:nil="true"/><m i:nil="false">1</m></r>`;
    finds(exact({ a: x.string(), n: x.string().nullable(), m: x.number() }), xml);
  });

  it("passes over no other attribute of xsi", () => {
    finds(exact({ a: x.string() }), `<r ${XSI} i:noSchemaLocation="c"><a/></r>`, "unknown_attribute");
  });

  it("refuses a second match of a field that is no array", () => {
    const twice = "<r><a>1</a><a k='1'>2<b/></a></r>";
    for (const a of [x.string(), x.string("a | *"), x.raw(), x.string(".//a"), x.number("a[. > 0]")]) {
      finds(exact({ a }), twice, "a repeated");
    }
    finds(exact({ a: x.object({ v: x.string(".") }) }), twice, "a repeated");
    finds(exact({ c: x.choice({ a: x.string() }) }), twice, "c repeated");
    finds(exact({ a: x.string("a | *") }), "<r><a>1</a></r>");
    finds(exact({ a: x.string("a[1]"), b: x.string("a[2]") }), "<r><a>1</a><a>2</a></r>");
    finds(exact({ k: x.string("a/@k") }), '<r><a k="1"/><a k="2"/></r>', "k repeated");
    finds(exact({ t: x.string("text()"), b: x.string() }), "<r>one<b/>\n</r>");
    finds(exact({ t: x.string("text()"), b: x.string() }), "<r>one<b/>two</r>", "t repeated");
  });

  it("refuses an attribute that a child of its name hides, unless a field reads it", () => {
    finds(exact({ a: x.string() }), '<r a="1"/>');
    finds(exact({ a: x.string() }), '<r a="1"><a>2</a></r>', "a repeated");
    finds(exact({ a: x.string(), b: x.string("@a") }), '<r a="1"><a>2</a></r>');
  });

  it("counts what a selector passes or tests as read", () => {
    const lines = exact({ all: x.string().array("lines/line[@k='v']") });
    finds(lines, "<r><lines/></r>");
    finds(lines, '<r><lines><line k="v">1</line></lines></r>');
    finds(lines, '<r><lines n="1"><line k="w">1</line></lines></r>', "unknown_attribute", "unknown_element");
    const searched = exact({ all: x.string().array(".//a") });
    finds(searched, "<r><p><q><a>1</a></q></p></r>");
    finds(searched, '<r><p k="1"><q><b/></q><a>1</a></p></r>', "unknown_attribute", "unknown_element");
    finds(exact({ n: x.number("count(a)") }), "<r><a/><a>1</a></r>", "unknown_text");
    finds(exact({ n: x.number("sum(a)") }), "<r><a>2</a><a>1</a></r>");
    finds(exact({ n: x.string("concat(a, @k)") }), '<r k="1"><a>2</a><a>1</a></r>', "unknown_element");
  });

  it("follows choices, records, raw XML and schemas that contain themselves", () => {
    const cell = x.choice({ n: x.number("v"), s: x.object({ k: x.string("@k") }) }, { by: "@t" });
    finds(exact(cell.array("c")), '<r><c t="n"><v>1</v></c><c t="s" k="1"/></r>');
    finds(exact(cell.array("c")), '<r><c t="s" k="1"/><c t="n" k="1"><v>1</v></c></r>', "1 unknown_attribute");
    finds(exact(cell.array("c")), '<r><c t="x"><v/></c></r>', "0 invalid_choice");
    finds(exact({ m: x.record("@k", x.raw(), "e") }), '<r><e k="1">a<b c="1"/></e></r>');
    finds(exact({ e: x.raw() }), '<r><e k="1">a<b c="1"/></e></r>', "unknown_attribute");
    const node = x.object({ k: x.string("@k"), n: x.lazy(() => node).optional() });
    finds(exact({ n: node }), '<r><n k="1"><n k="2"><n k="3"/></n></n></r>');
    finds(exact({ n: node }), '<r><n k="1"><n k="2"><n k="3" j="4"/></n></n></r>', "unknown_attribute");
    finds(exact({ n: node, j: x.string("n/n/@j") }), '<r><n k="1"><n k="2" j="4"/></n></r>');
  });

  it("refuses the attributes of a nil element, which null would lose", () => {
    const schema = exact({ a: x.object({ k: x.string("@k") }).nullable() });
    assertEquals(codesOf(schema.safeParseSync(`<r ${XSI}><a i:nil="true" k="1"/></r>`).error)[0], "a invalid_nil");
  });

  it("needs no tree for names, choices and records, and one of its element alone for xsi:type", () => {
    const item = x.object({
      a: x.string(),
      b: x.choice({ c: x.number() }).array(),
      m: x.record("@k", x.string(), "m"),
    });
    assertEquals(plansOf(exact(item.array("i")))[0].program.captures, false);
    const typed = x.choice({ "p:T": x.string() }, { by: "@xsi:type" });
    assert(plansOf(exact({ a: x.string(), typed }, { namespaces: { p: "urn:p" } }))[0].program);
  });

  it("streams, with the issues between the items as errors of their own", () => {
    const xml = '<r><h>1</h><i>1</i><i k="1">2</i><x/><i>3</i><i>no</i>text</r>';
    for (const path of ["i", "i[. != 9]"]) {
      assertEquals(
        streamed(exact(x.number().array(path)), xml),
        ["unknown_element", 1, "1 unknown_attribute", "unknown_element", 3, "3 invalid_number", "unknown_text"],
      );
    }
  });

  it('minds the items alone with "items"', () => {
    const schema = exact(x.number().array("g/i"), { exact: "items" });
    finds(schema, '<r v="1"><h>1</h><g>text<i>1</i></g></r>');
    finds(schema, '<r v="1"><h>1</h><g><i>1</i><i>2<b/></i></g></r>', "1 unknown_element");
  });

  it("counts what streamed items look back to as read", () => {
    const schema = exact(x.object({ h: x.string("../h") }).array("g/i"));
    assertEquals(streamed(schema, "<r><g><h>1</h><i/></g><g><i k='1'/><h>2</h></g></r>"), [
      { h: "1" },
      "1 unknown_attribute",
    ]);
    assertEquals(streamed(schema, "<r><g><h>1</h><i/><h>2</h></g></r>"), [{ h: "1" }, "repeated"]);
  });

  it("tells of each thing once when a file is read in parts", async () => {
    const file = new Blob([
      `<r v="1"><h/>${"<i>1</i>".repeat(300)}<x/>${"<i>1</i>".repeat(300)}<i k="1">1</i><y/></r>`,
    ]);
    const heard = [];
    let items = 0;
    for (let index = 0; index < 3; index++) {
      const onInvalid = ({ issues }) => heard.push(...issues.map(({ message }) => message.at(-2)));
      for await (const one of exact(x.number().array("i")).stream(file, { part: { index, count: 3 }, onInvalid })) {
        items += one;
      }
    }
    assertEquals([heard.join(""), items], ["vhxky", 600]);
  });

  it("is judged alike on the three routes", () => {
    fc.assert(
      fc.property(schemas, documents, fc.integer({ min: 1, max: 40 }), (source, content, size) => {
        let schema;
        try {
          schema = x.document("*:a", build(source), { exact: true });
          plansOf(schema);
        } catch {
          return;
        }
        const xml = `<a>${content}</a>`;
        const [first, ...others] = plansOf(schema).map((plan) => {
          const { data, error } = readSync(plan, cut(xml, size), { documentMode: "fragment" });
          return error ? "refused" : data;
        });
        for (const other of others) assertEquals(other, first);
      }),
      RUNS,
    );
  });
});

describe("a document that is not exact", () => {
  it("takes no blank text for a second match, however the input is cut", () => {
    const xml = "<r><b>1</b><b> </b></r>";
    for (const input of [xml, cut(xml, 1)]) {
      const heard = [];
      const data = x.document("r", { b: x.string("b/text()") }).parseSync(input, { onWarning: (w) => heard.push(w) });
      assertEquals([data, heard], [{ b: "1" }, []]);
    }
  });

  it("warns once of each field that repeats, and reads the first", () => {
    const schema = x.document("r", x.object({ a: x.number(), o: x.object({}).optional(), x: x.raw("a") }).array("i"));
    for (const plan of plansOf(schema, true)) {
      const heard = [];
      const onWarning = ({ code, message, line }) => heard.push(`${code} ${message.split(" ")[4]} ${line}`);
      const { data } = readSync(plan, "<r><i><a>1</a>\n<a>2</a></i>\n<i><a>3</a><a>4</a><o/><o/></i></r>", {
        onWarning,
      });
      assertEquals([data.map(({ a }) => a), heard], [[1, 3], ["repeated a 2", "repeated a 2", "repeated o 3"]]);
    }
  });
});

describe("a nil element", () => {
  it("is an issue where null would hide its content", () => {
    for (const d of [x.string(), x.object({}), x.raw()]) {
      finds(x.document("r", { d: d.nullable() }), `<r ${XSI}>\n<d i:nil="true">5</d></r>`, "d invalid_nil");
    }
  });

  it("is null under lenient, where its prefix is not declared", () => {
    assertEquals(
      x.document("r", { n: x.string().nullable() }).parseSync('<r><n xsi:nil="true"/></r>', { lenient: true }),
      { n: null },
    );
  });
});

describe("the text of a choice", () => {
  it("goes on past comments and instructions", () => {
    const schema = x.document("r", {
      all: x.choice({ "#text": x.string(), b: x.string() }).array(),
      first: x.string("text()"),
    });
    for (const plan of plansOf(schema)) {
      const { all, first } = readSync(plan, "<r>one <!-- c -->two<?p?> <b>x</b><!-- c --></r>", {}).data;
      assertEquals([all.map(({ value }) => value), first], [["one two ", "x"], "one "]);
    }
  });
});

describe("writing an exact document", () => {
  it("refuses a key that no field has, at any depth", () => {
    const content = { items: x.object({ name: x.string().optional() }).array("item") };
    const data = { items: [{ nmae: "Ada" }] };
    const { issues } = assertThrows(() => exact(content).writeSync(data));
    assertEquals(issues.map(({ code, path }) => [code, path]), [["unknown_key", ["items", "0", "nmae"]]]);
    assert(x.document("r", content).writeSync(data).endsWith("<r><item/></r>"));
  });
});

describe("a syntax error", () => {
  it("shows its excerpt on lines of its own", () => {
    const { message, issues } = assertThrows(() => exact({}).parseSync("<r>&</r>"));
    assertEquals(message, issues[0].cause.message);
    assert(message.includes("\n  <r>&"), message);
  });
});

describe("exact among the options of a call", () => {
  it("is refused, since it would guard nothing", () => {
    const schema = x.document("r", x.string().array("a"));
    for (const input of ["<r><b/></r>", new StaxXmlParserSync("<r><b/></r>")]) {
      assertThrows(() => schema.safeParseSync(input, { exact: true }), TypeError, "x.document()");
    }
    assertThrows(() => [...schema.streamSync("<r><b/></r>", { exact: true })], TypeError, "x.document()");
  });
});
