import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { x } from "../../converter.ts";
import { definitionOf } from "../../src/converter/schema/definition.ts";
import { readSync } from "../../src/converter/read/parse.ts";
import { Plan } from "../../src/converter/read/plan.ts";
import { cut } from "../support/inputs.ts";

const RUNS = { seed: Number(Deno.env.get("SEED") ?? 6), numRuns: Number(Deno.env.get("RUNS") ?? 700) };
const pick = (...values) => fc.constantFrom(...values);
const often = (weight, arbitrary) => ({ weight, arbitrary });
const joined = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength, size: "max" }).map((parts) => parts.join(""));

// Few names, so that paths match often, and inside their own matches.
const name = fc.oneof(often(8, pick("a", "b")), often(2, pick("c", "p:a", "q:a")));
const attributes = fc.subarray([' k="1"', ' a="x"', ' p:k="2"', ' xmlns:q="urn:p"', ' xml:lang="de"']).map((all) =>
  all.join("")
);
const text = pick("1", "2", "x", " 7 ", "\n", "&lt;", "<![CDATA[3]]>", "<![CDATA[]]>", "<!--n-->", "<?i j?>");

function element(depth) {
  const content = depth === 0 ? joined(text, 2) : joined(fc.oneof(often(3, element(depth - 1)), often(1, text)), 4);
  return fc.tuple(name, attributes, pick("", "", ' xmlns:p="urn:p"', "\n"), fc.oneof(content, content, text))
    .map(([tag, list, more, inside]) => `<${tag}${list}${more}>${inside}</${tag}>`);
}
const documents = fc.tuple(element(3), joined(fc.oneof(element(1), text), 1)).map((parts) => parts.join(""));

const predicate = pick(
  ...[
    "[@k]",
    "[@k='1']",
    "[@a!='y']",
    "[not(@a) or @k]",
    "[1]",
    "[2]",
    "[@k][2]",
    "[position() mod 2 = 1]",
    "[@*='2']",
  ],
  ...["[local-name()='a']", "[self::a]", "[@k=1]", "[b]", "[.='1']", "[last()]", "[b][1]", "[1][a]", "[lang('de')]"],
  ...["[@k=/a/@k]", "[../@k]", "[count(@*)]"],
);
const step = fc.tuple(
  fc.oneof(often(6, name), often(2, pick("*", "*", "p:*", "descendant::a"))),
  fc.option(predicate, { freq: 2, nil: "" }),
  fc.boolean(),
)
  .map(([test, filter, keep]) => test + (keep ? filter : ""));
const ending = fc.oneof(
  often(12, pick("")),
  often(5, pick("/@k", "/@*", "/@p:k", "//@a", "/text()", "//text()")),
  often(1, pick("/..", "/node()", "/comment()", "/text()[2]", "/following-sibling::*", "/namespace::p")),
);
const path = fc.oneof(
  often(
    8,
    fc.tuple(
      pick("", "", "./", ".//", ".//", "/", "//"),
      step,
      fc.oneof(pick(""), pick(""), fc.tuple(pick("/", "//"), step).map((p) => p.join(""))),
      ending,
    )
      .map((parts) => parts.join("")),
  ),
  often(1, pick(".", "@k", "@*", "text()", ".//text()", ".//@k", "/@k", "../@k")),
);
const nodes = fc.oneof(often(7, path), often(1, fc.tuple(path, path).map((both) => both.join(" | "))));
const value = fc.oneof(
  often(9, nodes),
  often(1, fc.tuple(pick("count", "count", "name", "sum"), nodes).map(([f, p]) => `${f}(${p})`)),
);

// Schemas are made as source text, so that a failure can be read and run.
const quoted = (arbitrary) => fc.oneof(often(5, arbitrary.map(JSON.stringify)), often(1, pick("undefined")));
const effect = pick("", "", "", ".optional()", ".default(9)", ".transform((v) => [v])");
const scalar = fc.oneof(
  often(
    8,
    fc.tuple(pick("string", "string", "string", "string", "number"), quoted(value)).map(([kind, p]) =>
      `x.${kind}(${p})`
    ),
  ),
  often(1, quoted(nodes).map((p) => `x.raw(${p})`)),
);
function schema(depth) {
  if (depth === 0) return fc.tuple(scalar, effect).map((parts) => parts.join(""));
  const inner = schema(depth - 1);
  const object = fc.tuple(
    inner,
    inner,
    fc.oneof(quoted(nodes), pick("undefined", "undefined", "undefined", "{ strict: true }")),
  )
    .map(([a, k, options]) => `x.object({ a: ${a}, k: ${k} }, ${options})`);
  const array = fc.tuple(fc.oneof(inner, object, pick("x.string()")), quoted(nodes)).map(([item, p]) =>
    `x.array(${item}, ${p})`
  );
  return fc.tuple(fc.oneof(scalar, object, array, array), effect).map((parts) => parts.join(""));
}
const recursive = fc.tuple(schema(0), step, pick("", ".//"), pick("array", "optional")).map(([leaf, next, axis, how]) =>
  `((node) => node = x.object({ k: ${leaf}, a: x.lazy(() => node).${how}().xpath(${
    JSON.stringify(`./${axis}${next}`)
  }) }))()`
);
const schemas = fc.oneof(often(4, schema(1)), often(4, schema(2)), often(1, recursive));

const dialects = fc.record({
  plain: pick(false, false, false, true),
  strict: pick(false, false, false, true),
  trimText: fc.boolean(),
  xpathNamespaces: pick(undefined, undefined, { p: "urn:p", q: "urn:q" }),
});

function outcome(plan, input) {
  const result = readSync(plan, input, {});
  return result.success ? result : { issues: result.error.issues, omitted: result.error.omitted };
}

describe("the three routes", () => {
  it("agree on values, issues and lines, however the input is cut", () => {
    const seen = { automaton: 0, trees: 0, document: 0 };
    const inputs = fc.array(documents, { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(schemas, dialects, inputs, fc.integer({ min: 1, max: 40 }), (source, dialect, all, size) => {
        const definition = definitionOf(new Function("x", `return ${source}`)(x));
        const [automaton, item, document] = ["automaton", "item", "document"].map((route) =>
          new Plan(definition, dialect, route)
        );
        seen[!automaton.program ? "document" : automaton.program.captures ? "trees" : "automaton"]++;
        for (const xml of all) {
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

  it("stream the items that they parse", () => {
    let items = 0;
    fc.assert(
      fc.property(schema(1), nodes, documents, fc.integer({ min: 1, max: 40 }), (source, selector, xml, size) => {
        const array = new Function("x", `return ${source}`)(x).array(selector);
        const parsed = array.safeParseSync(xml);
        const [streamed, issues] = [[], []];
        try {
          streamed.push(...array.streamSync(cut(xml, size), { onInvalid: (error) => issues.push(...error.issues) }));
        } catch (error) {
          return assert(error.message.startsWith("Cannot stream"), error.message);
        }
        items += streamed.length;
        assertEquals(
          parsed.success ? streamed : issues.slice(0, 100),
          parsed.success ? parsed.data : parsed.error.issues,
        );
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
