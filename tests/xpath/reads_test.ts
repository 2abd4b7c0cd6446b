import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { parseXPath } from "../../src/xpath/parser.ts";
import { isPositional, levelOf, OUTSIDE, readsOf, readsOnlyTag } from "../../src/xpath/reads.ts";

function assertAnswers(ask: (expression: ReturnType<typeof parseXPath>) => unknown, table: Record<string, unknown>) {
  for (const [source, expected] of Object.entries(table)) assertEquals(ask(parseXPath(source)), expected, source);
}

it("tells what becomes of each path's nodes", () => {
  assertAnswers((expression) => readsOf(expression).paths.map(({ use }) => use).join(" "), {
    "a | b[c]": "result result",
    "concat(../a, name(b), sum(c))": "first tag every",
    "a = 1 or b": "every tag",
    "(a)[1]/b": "further result",
    "string-length() + 1": "first",
  });
});

it("finds variables in predicates, and positions only in the expression's own context", () => {
  assertEquals(readsOf(parseXPath("$a/b[c[$d]]")).variables.map(({ name }) => name), ["a", "d"]);
  assertAnswers(isPositional, { "1 + 1": true, "not(position() = 1)": true, "a[last()]": false, "@a": false });
  assertAnswers((each) => readsOf(each).node, {
    "//a[b]": false,
    "name()": true,
    "lang('en')": true,
    "id('a')": false,
  });
});

it("tells which predicates a start tag decides", () => {
  const decided = ["@a = 'x'", "self::a or not(@b)", "position() < 3", "name() = 'a'", "count(@*)"];
  const undecided = [". = 'x'", "a", "last()", "string()", "lang('en')", "id(@a)", "/a", "../@a", "(@a)[1]"];
  for (const source of decided) assertEquals(readsOnlyTag(parseXPath(source)), true, source);
  for (const source of undecided) assertEquals(readsOnlyTag(parseXPath(source)), false, source);
});

it("tells whether an expression leaves an element", () => {
  assertAnswers((expression) => levelOf(expression, 1, 0), {
    "a/b | ..": 0,
    "following-sibling::a/@b": 2,
    "count(a/b)": 1,
    "$item/a[../b]": 1,
    "../..": OUTSIDE,
    "../following-sibling::a": OUTSIDE,
    "a[$item/..]": OUTSIDE,
    "$item/a[/b]": OUTSIDE,
    "string(ancestor::a)": OUTSIDE,
    "id('a')": OUTSIDE,
  });
});
