import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseXml, xpath, XPathError } from "../../mod.ts";

const shed = parseXml('<shed><tool kg="2">axe</tool><tool kg="5">maul</tool></shed>');

describe("queries with a type", () => {
  it("give all nodes, or the first in document order", () => {
    assertEquals(xpath.nodes(shed, "//tool/@kg").map(({ text }) => text), ["2", "5"]);
    assertStrictEquals(xpath.node(shed, "//tool[2] | //tool[1]"), shed.root.children[0]);
    assertStrictEquals(xpath.node(shed.root.children[1], "ancestor-or-self::*"), shed.root);
    assertEquals([xpath.nodes(shed, "//saw"), xpath.node(shed, "//saw")], [[], undefined]);
  });

  it("give a variable's nodes from their own tree", () => {
    const other = parseXml("<a><b/></a>").root;
    assertStrictEquals(xpath.node(shed, "$v/b", { variables: { v: other } }), other.children[0]);
  });

  it("refuse a value that is no node-set where they give nodes", () => {
    for (const query of [xpath.nodes, xpath.node]) {
      assertThrows(() => query(shed, "count(//tool)"), XPathError, "Expected a node-set, not a number");
      assertThrows(() => query(shed, "$v", { variables: { v: "x" } }), XPathError, "not a string");
    }
  });

  it("convert as XPath does", () => {
    const converted = (path) => [xpath.string, xpath.number, xpath.boolean].map((query) => query(shed, path));
    assertEquals(converted("//@kg"), ["2", 2, true]);
    assertEquals(converted("//saw"), ["", NaN, false]);
    assertEquals(converted("1 = 2"), ["false", 0, false]);
    assertEquals(converted("1 div 4"), ["0.25", 0.25, true]);
  });
});
