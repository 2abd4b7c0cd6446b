import { assert, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { checkExpression, expressionsOf } from "../fuzz/xpath2.ts";

it("random and damaged expressions give a value or an XPathError", () => {
  const results = expressionsOf(1, 2000).map(checkExpression);
  assertEquals(results.filter(({ difference }) => difference), []);
  assert(results.filter(({ outcome }) => outcome === "XPath value").length > 300);
});
