import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { x } from "../../converter.ts";
import { definitionOf } from "../../src/converter/schema/definition.ts";
import { readSync } from "../../src/converter/read/parse.ts";
import { Plan } from "../../src/converter/read/plan.ts";
import { cut } from "../support/inputs.ts";
import { build, climbing, documents, nodes, often, pick, RUNS, schema, schemas } from "./random.ts";

const dialects = fc.record({
  plain: pick(false, false, false, true),
  strict: pick(false, false, false, true),
  trimText: fc.boolean(),
  xpathNamespaces: pick(undefined, undefined, { p: "urn:p", q: "urn:q" }),
});

function outcome(plan, input) {
  const warnings = new Set();
  const result = readSync(plan, input, { documentMode: "fragment", onWarning: ({ message }) => warnings.add(message) });
  return result.success
    ? { data: result.data, warnings }
    : { issues: result.error.issues, omitted: result.error.omitted };
}

/** Wraps the schema in `x.document`, or gives undefined if `x.document` refuses that schema. */
function asDocument(source) {
  try {
    return x.document("*:a", build(source)).compile();
  } catch (error) {
    assert(error.message.startsWith("Cannot use the"), error.message);
  }
}

/** Gives the number of items, or -1 if the array cannot be streamed. */
function streamsAsItParses(array, xml, size) {
  const parsed = array.safeParseSync(xml);
  const [streamed, issues] = [[], []];
  try {
    streamed.push(...array.streamSync(cut(xml, size), { onInvalid: (error) => issues.push(...error.issues) }));
  } catch (error) {
    assert(error.message.startsWith("Cannot stream"), error.stack);
    return -1;
  }
  assertEquals(parsed.success ? streamed : issues.slice(0, 100), parsed.success ? parsed.data : parsed.error.issues);
  return streamed.length;
}

describe("the three routes", () => {
  it("agree on values, issues and lines, however the input is cut", () => {
    const seen = { automaton: 0, trees: 0, document: 0 };
    const inputs = fc.array(documents, { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(schemas, dialects, inputs, fc.integer({ min: 1, max: 40 }), (source, dialect, all, size) => {
        const framed = !dialect.plain && size % 3 === 0 ? asDocument(source) : undefined;
        const definition = definitionOf(framed ?? build(source));
        const [automaton, item, document] = ["automaton", "item", "document"].map((route) =>
          new Plan(definition, dialect, route)
        );
        seen[!automaton.program ? "document" : automaton.program.captures ? "trees" : "automaton"]++;
        for (const each of all) {
          const xml = framed ? `<a k="1">${each}</a>` : each;
          const expected = outcome(document, xml);
          for (const plan of [automaton, item]) {
            if (plan.program) {
              for (const input of [xml, cut(xml, size)]) assertEquals(outcome(plan, input), expected);
            }
          }
        }
      }),
      RUNS,
    );
    assert(Object.values(seen).every((count) => count > RUNS.numRuns / 20), JSON.stringify(seen));
  });

  it("agree wherever the input is cut inside nested records, and at any depth", () => {
    const cell = x.object({
      at: x.string("@r"),
      value: x.number("v").optional(),
      note: x.string("n/text()").optional(),
    });
    const fields = {
      cells: cell.array("c"),
      second: x.string("c[2]/@r"),
      shared: x.string("c[@t='s']/v"),
      style: x.object({ id: x.number("@id"), name: x.string(".") }, "style").optional(),
    };
    const cells = '<c r="A"><v>1</v><n><![CDATA[]]></n></c><c r="B" t="s"><v><![CDATA[2]]></v></c><c r="C"><v/></c>';
    const deep = `${"<d>".repeat(40)}<leaf>x</leaf>${"</d>".repeat(40)}`;
    const dialect = { plain: false, strict: false, trimText: false, xpathNamespaces: undefined };
    const [row, searching] = [x.object(fields), x.object({ ...fields, deep: x.string(".//leaf").optional() })];
    for (const schema of [row.array("/r/row"), row.array("//row"), searching.array("/r/row")]) {
      const [automaton, document] = ["automaton", "document"].map((route) =>
        new Plan(definitionOf(schema), dialect, route)
      );
      for (const last of ["3", "bad"]) {
        const xml =
          `<r><row>${cells}<style id="1">b</style></row>\n<row>${deep}\n<c r="D"><v>${last}</v></c></row></r>`;
        const expected = outcome(document, xml);
        assertEquals(last === "bad" ? expected.issues[0].line : expected.data[0].shared, last === "bad" ? 3 : "2");
        for (let at = 0; at < xml.length; at++) {
          assertEquals(outcome(automaton, [xml.slice(0, at), xml.slice(at)]), expected);
        }
      }
    }
  });

  it("stream the items that they parse", () => {
    let items = 0;
    fc.assert(
      fc.property(schema(1), nodes, documents, fc.integer({ min: 1, max: 40 }), (source, selector, xml, size) => {
        items += Math.max(0, streamsAsItParses(build(source).array(selector), xml, size));
      }),
      RUNS,
    );
    assert(items > RUNS.numRuns / 8, `${items} items`);
  });

  it("stream items that look back as they parse them", () => {
    let items = 0;
    const field = fc.oneof(
      often(
        6,
        fc.tuple(pick("string", "string", "number"), climbing).map(([kind, p]) => `x.${kind}("${p}").optional()`),
      ),
      often(
        1,
        climbing.filter((p) => !/[(+=]/.test(p)).chain((p) =>
          pick(`x.raw("${p}")`, `x.object({ b: x.string() }, "${p}")`)
        ),
      ),
      often(
        2,
        fc.tuple(pick("..", "../..", "/a", "../b", "parent::a", "ancestor::a[1]"), schema(0), pick("", ".optional()"))
          .map(([p, inner, effect]) => `x.object({ k: ${inner}, a: x.number("@a").optional() }, "${p}")${effect}`),
      ),
      often(1, climbing.map((p) => `x.object({ up: x.string("${p}") }).array("*")`)),
      often(1, climbing.map((p) => `x.choice({ a: x.string("${p}"), b: x.string() }, { xpath: "*" }).catch(0)`)),
    );
    const selector = fc.oneof(
      nodes,
      pick("//a", "//b", "/*/*/b", "./*", "//b[a]", "//a/@k", "//b/text()", "./a | ./*/a"),
    );
    fc.assert(
      fc.property(field, field, selector, documents, fc.integer({ min: 1, max: 40 }), (one, other, path, xml, size) => {
        const array = build(`x.object({ one: ${one}, other: ${other}, own: x.string("@k") })`).array(path);
        items += Math.max(0, streamsAsItParses(array, xml, size));
      }),
      RUNS,
    );
    assert(items > RUNS.numRuns / 4, `${items} items`);
  });

  it("are chosen by what a selector needs", () => {
    const routeOf = (selector, field) => {
      const dialect = { plain: false, strict: false, trimText: false, xpathNamespaces: undefined };
      const { program } = new Plan(definitionOf(x.object({ field: x.string(field) }).array(selector)), dialect);
      return !program ? "document" : program.captures ? "item" : "automaton";
    };
    for (const field of ["b", "./b/@k", ".//b", "b/text()", "*", "b[@k='1']", "b[2]/c", "/a/b", "b | c", "count(b)"]) {
      assertEquals(routeOf("/r//a[@k]", field), "automaton", field);
    }
    for (const field of ["b[c]", "b[last()]", "sum(b)", "b/following-sibling::c", "b/..", "comment()"]) {
      assertEquals(routeOf("//a", field), "item", field);
    }
    assertEquals(routeOf("//a[b > 1]", "b"), "item");
    for (const field of ["../b", "//b", "/r/b", "preceding::b", "id('k')"]) {
      assertEquals(routeOf("//a", field), "document", field);
    }
  });
});
