import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { parseXml, xpath, XPathError } from "../../mod.ts";
import { assertRefused, assertValues } from "./support.ts";

const document = parseXml("<a/>");

describe("XPathError", () => {
  const faults: [string, number, string][] = [
    ["", 0, "empty"],
    ["/a/", 3, "Expected a name or a node test"],
    ["//", 2, "Expected a name or a node test"],
    ["a[1", 3, 'Expected "]"'],
    ["a[]", 2, "Expected an expression"],
    ["a b", 2, "Expected an operator"],
    ["a = 'b", 4, "no closing quote"],
    ["a ! b", 2, 'Unexpected character "!"'],
    ["a == b", 3, "Expected an expression"],
    ["1e3", 1, "no exponent"],
    ["sibling::a", 0, 'Unknown axis "sibling"'],
    ["a[ends-with(., 'x')]", 2, "Unknown function ends-with()"],
    ["constructor()", 0, "Unknown function"],
    ["a/string()", 2, "cannot be a step"],
    [".[1]", 1, "self::node()"],
    ["1 + substring('a')", 4, "takes 2 or 3 arguments, not 1"],
    ["count('a')", 6, "needs a node-set"],
    ["a | 1", 4, "needs a node-set"],
    ["'a'/b", 0, "needs a node-set"],
    ["$ a", 1, "variable's name"],
    ["false() and $toString", 12, "$toString has no value"],
  ];
  for (const [expression, position, cause] of faults) {
    it(`points at the fault in ${JSON.stringify(expression)}`, () => assertRefused(expression, position, cause));
  }

  it("names an unbound prefix, also in a step that no node reaches", () => {
    assertRefused("/none/q:b", 6, 'prefix "q" is not bound', { xpathNamespaces: { p: "u" } });
    assertRefused("@constructor:*", 1, "is not bound", { xpathNamespaces: {} });
  });

  it("names a variable of the wrong type", () => {
    assertRefused("$v/a", 0, "Expected a node-set, not a string", { variables: { v: "a" } });
    assertRefused("1 + $v", 4, "must be a string", { variables: { v: ["a"] as never } });
  });

  it("shows the place under the expression", () => {
    const error = assertThrows(() => xpath(document, "/a[size() = 1]"), XPathError);
    assertEquals(error.message.split("\n").slice(1), ["  /a[size() = 1]", "     ^"]);
  });

  it("is the only error that any run of tokens gives", () => {
    const tokens = [
      ..."()[]/|@*.,-=<$:' 1a",
      "//",
      "::",
      "..",
      "div",
      "or",
      "child",
      "text",
      "count",
      "id",
      "$v",
      "🌲",
    ];
    const expressions = fc.array(fc.constantFrom(...tokens), { maxLength: 9 }).map((list) => list.join(""));
    fc.assert(
      fc.property(expressions, (expression) => {
        try {
          return xpath(document, expression, { variables: { v: 1 } }) !== undefined;
        } catch (error) {
          return error instanceof XPathError && error.position <= expression.length;
        }
      }),
      { seed: 1, numRuns: 5000 },
    );
  });
});

describe("arguments of the wrong type", () => {
  it("are a TypeError", () => {
    assertThrows(() => xpath("<a/>" as never, "/a"), TypeError, "parseXml");
    assertThrows(() => xpath([document] as never, "/a"), TypeError, "one node");
    assertThrows(() => xpath(document, undefined as never), TypeError, "expected a string");
  });
});

describe("a huge expression", () => {
  const nested = (open: string, inner: string, close: string, depth: number) =>
    open.repeat(depth) + inner + close.repeat(depth);

  const level = "0 or 1 and 1 = 1 < 2 + 1 * --none | self::node()[";

  it("is refused if it is nested absurdly", () => {
    for (
      const expression of [
        nested("(", "1", ")", 1e5),
        nested("a[", "1", "]", 1e5),
        nested(level, "1", "]", 200),
        nested("not(", "1", ")", 1e5),
        nested("", "1", "=1", 1e5),
        nested("(", "1", `${"=1".repeat(90)})`, 100),
      ]
    ) assertThrows(() => xpath(document, expression), XPathError, "nested");
  });

  it("is evaluated at the deepest nesting allowed", () => {
    assertValues("<a>1</a>", {
      [nested(level, "1", "]", 49)]: true,
      [nested("/a[", "1", "]", 200)]: ["a"],
      [nested("(", "1", ")", 200)]: 1,
    });
  });

  it("is evaluated if it is only long", () => {
    const long = (part: string) => part.repeat(20_000);
    assertValues(document, {
      [`0${long("+1")}`]: 20_000,
      [`${long("-")}1`]: 1,
      [`${long("1=0 or ")}1`]: true,
      [`a${long("|a")}`]: ["a"],
      [`a${long("/../a")}`]: ["a"],
      [`a${long("[1]")}`]: ["a"],
      [`concat(''${long(",''")})`]: "",
    });
  });
});
