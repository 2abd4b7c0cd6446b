import { deepStrictEqual, notDeepEqual, notDeepStrictEqual } from "node:assert";
import { describe, it } from "@std/testing/bdd";
import { parseXml, xpath } from "../../mod.ts";

const root = (xml) => parseXml(xml).root;

describe("deep equality of nodes", () => {
  it("fails if a name, a namespace, an attribute or anything inside differs", () => {
    const different = [
      ...["<a>1</a>", "<b>2</b>", "<b>1</b>", "<a>2</a>", "<a/>", '<a k="1"/>', '<a k="2"/>', "<a><!--1--></a>"],
      ...['<a xmlns="urn:1"/>', "<a><b><c>1</c></b></a>", "<a><b><c>2</c></b></a>", "<a><?p 1?></a>"],
    ];
    for (const one of different) {
      for (const other of different.filter((each) => each !== one)) {
        notDeepStrictEqual(root(one), root(other));
        notDeepEqual([parseXml(one)], [parseXml(other)]);
      }
    }
    notDeepStrictEqual(xpath.node(root('<a k="1"/>'), "@k"), xpath.node(root('<a k="2"/>'), "@k"));
  });

  it("holds for equal content, however it is spelled and wherever it stands", () => {
    const element = root('<a k="1" l="2">&lt;<b/></a>');
    deepStrictEqual(element, root("<a l='2' k='1'><![CDATA[<]]><b></b></a>"));
    deepStrictEqual(element, root('<r>text<a k="1" l="2">&#60;<b/></a></r>').children[1]);
  });
});
