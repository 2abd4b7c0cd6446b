import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseXml, type XmlNode, xpath, XPathError } from "../../mod.ts";
import { isFunctionName } from "../../src/xpath/signatures.ts";
import { standardNames } from "../../src/xpath2/functions/library.ts";
import { assertRefused, assertValues } from "./support.ts";

const SHED = parseXml(`<shed><axe id="a" kg="9"/><maul id="m" like="a"/></shed>`);
const functions = {
  same: (value: string | number | boolean | XmlNode[]) => value,
  "my:upper": (nodes: XmlNode[]) => nodes[0].text.toUpperCase(),
  elsewhere: () => parseXml("<b>7</b>").root,
  nothing: () => undefined,
  wrong: () => ({}) as string,
};

describe("the option functions of xpath", () => {
  it("converts each result as its own type is converted", () =>
    assertValues(SHED, {
      "same(1)": 1,
      "same(//axe)": ["axe"],
      "nothing()": [],
      "same(same(true())) + same('2')": 3,
      "same('1.0') = 1": true,
      "same('1.0') = same('1')": false,
      "same(//@id) = 'm'": true,
      "/shed/*[same(2)]": ["maul"],
      "/shed/*[same('2')]": ["axe", "maul"],
      "//*[@id][my:upper(@id) = 'M']": ["maul"],
      "same(//axe)/@kg | same(//maul)": ["@kg", "maul"],
      "concat(count(same(//@id)), substring(same('abc'), same(2)), not(same(0)), elsewhere())": "2bctrue7",
    }, { functions }));

  it("calls a function each time, even with the same arguments", () => {
    let calls = 0;
    assertEquals(xpath.nodes(SHED, "//*[next() > 1]", { functions: { next: () => ++calls } }).length, 2);
  });

  it("refuses a result that does not fit", () => {
    assertRefused("1 + wrong()", 4, "The result of wrong() must be a string", { functions });
    assertRefused("same(1)/a", 0, "must be nodes", { functions });
    assertRefused("toString()", 0, "Unknown function", { functions });
  });
});

describe("xpath", () => {
  it("has current(), the node that the evaluation began at", () => {
    const [axe, maul] = SHED.root.children;
    const liked = (tool: XmlNode) => xpath.nodes(tool, "//*[@id = current()/@like]");
    assertEquals([liked(maul), liked(axe)], [[axe], []]);
    assertRefused("current(1)", 0, "takes no arguments");
  });

  it("names xpath2 for a function of 2.0, and for no other", () => {
    const namesXPath2 = (name: string) =>
      assertThrows(() => xpath(SHED, `${name}()`), XPathError).reason.includes("xpath2");
    const added = [...standardNames().filter((name) => !isFunctionName(name)), "xs:date", "year-from-date"];
    assertEquals([...added, "size"].filter((name) => !namesXPath2(name)), ["size"]);
  });
});
