import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  fromObject,
  streamObjects,
  toObject,
  toObjectAsync,
  XmlLimitError,
  XmlShapeError,
  XmlSyntaxError,
} from "../../src/objects/mod.ts";
import { everyChunking, utf16, utf8, watch } from "../support/inputs.ts";

/** Compares as JSON too, so that the order of keys counts. */
function check(xml, options, expected) {
  for (const [label, input] of everyChunking(xml)) {
    const object = toObject(input, options);
    assertEquals(object, expected, label);
    assertEquals(JSON.stringify(object), JSON.stringify(expected), label);
  }
}

function warningsOf(xml, options = {}) {
  const heard = [];
  toObject(xml, { ...options, onWarning: (w) => heard.push(`${w.code} ${w.line}:${w.column} ${w.message}`) });
  return heard;
}

describe("toObject", () => {
  it("gives text, objects and arrays", () => {
    check(`<a id="1"><b>x</b><b>y</b><c/></a>`, {}, { a: { "@id": "1", b: ["x", "y"], c: "" } });
    check(`<a><b k="v">x</b><c k="v"/><d k="v"> </d><e> </e></a>`, {}, {
      a: { b: { "@k": "v", "#text": "x" }, c: { "@k": "v" }, d: { "@k": "v", "#text": " " }, e: " " },
    });
    check("<a><b>1</b><c/><b>2</b><c/><b>3</b><b>4</b></a>", {}, { a: { b: ["1", "2", "3", "4"], c: ["", ""] } });
  });

  it("joins text, and leaves out the prolog, comments, instructions and layout", () => {
    const xml = `<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "<c>007</c>">]>\n<a>\n  <b>x<!--n--> <![CDATA[<y>]]>` +
      "<?p?>&amp;</b>\r\n  &e;\n</a>\n";
    check(xml, {}, { a: { b: "x <y>&", c: "007" } });
  });

  it("keeps all own text of mixed content, with its key where the text began", () => {
    check("<p>a <b>1</b> <i>2</i> c</p>", {}, { p: { "#text": "a   c", b: "1", i: "2" } });
    check("<p>\n <b>1</b>c<i/></p>", {}, { p: { b: "1", "#text": "\n c", i: "" } });
  });

  it("takes __proto__ and constructor for names like any other", () => {
    const xml = `<__proto__ __proto__="a"><constructor>1</constructor><toString><__proto__><x>2</x></__proto__>` +
      "<__proto__/></toString><constructor>3</constructor></__proto__>";
    const json = `{"__proto__":{"__proto__":"a","constructor":["1","3"],"toString":{"__proto__":[{"x":"2"},""]}}}`;
    check(xml, { attributePrefix: "" }, JSON.parse(json));
    check(`<a k="1">t</a>`, { textKey: "__proto__" }, JSON.parse(`{"a":{"@k":"1","__proto__":"t"}}`));
    check(`<a k="1"/>`, { attributesKey: "__proto__" }, JSON.parse(`{"a":{"__proto__":{"k":"1"}}}`));
    assertEquals([{}.x, {}.k], [undefined, undefined]);
  });

  it("reads fragments, other encodings and sources", async () => {
    check("<a>1</a>t<p:b/><a>2</a>", { documentMode: "fragment" }, { a: ["1", "2"], "#text": "t", "p:b": "" });
    assertEquals(toObject(utf16("\uFEFF<a>é</a>", "be")), { a: "é" });
    assertEquals(await toObjectAsync(new Blob(["<a>", "1</a>"])), { a: "1" });
  });

  it("throws for bad XML and beyond limits, and cancels the source", async () => {
    assertThrows(() => toObject("<a><b></a>"), XmlSyntaxError);
    assertThrows(() => toObject(`<a>${"1234<!---->".repeat(9)}</a>`, { maxTokenLength: 20 }), XmlLimitError);
    const source = watch([utf8(`<a b="1"><b/>`)], "stall");
    await assertRejects(() => toObjectAsync(source.stream, { attributePrefix: "" }), XmlShapeError);
    assert(!source.stream.locked);
  });

  it("takes any depth and any number of names", () => {
    const depth = 100_000;
    let node = toObject(`${"<a>t".repeat(depth)}${"</a>".repeat(depth)}`, { maxDepth: depth, onWarning() {} });
    for (let level = 0; level < depth; level++) node = node.a;
    assertEquals(node, "t");
    const names = Array.from({ length: 20_000 }, (_, i) => `<n${i} a${i}="${i}"/>`).join("");
    const { r } = toObject(`<r>${names}${names}</r>`);
    assertEquals([Object.keys(r).length, r.n19999], [20_000, [{ "@a19999": "19999" }, { "@a19999": "19999" }]]);
  });
});

describe("the options of toObject", () => {
  it("arrays", () => {
    const xml = "<a><b><c>1</c></b><c>2</c><d/><d/></a>";
    check(xml, { arrays: ["c"] }, { a: { b: { c: ["1"] }, c: ["2"], d: ["", ""] } });
    check(xml, { arrays: ["/a/c", "d"] }, { a: { b: { c: "1" }, c: ["2"], d: ["", ""] } });
    check(xml, { arrays: ["b/*"] }, { a: { b: { c: ["1"] }, c: "2", d: ["", ""] } });
    check(xml, { arrays: true }, { a: { b: [{ c: ["1"] }], c: ["2"], d: ["", ""] } });
  });

  it("the keys of attributes and text", () => {
    const xml = `<a k="1">t</a>`;
    check(xml, { attributePrefix: "@_", textKey: "_" }, { a: { "@_k": "1", _: "t" } });
    check(xml, { attributesKey: "$" }, { a: { $: { k: "1" }, "#text": "t" } });
    check(xml, { ignoreAttributes: true }, { a: "t" });
  });

  it("trimText", () => {
    check(`<a k=" 1 "> t <b> </b><c k=""> </c><d>\u00a0</d></a>`, { trimText: true }, {
      a: { "@k": "1", "#text": "t", b: "", c: { "@k": "" }, d: "\u00a0" },
    });
  });

  it("stripPrefixes", () => {
    const xml = `<p:a xmlns:p="u" xmlns="v"><p:b p:k="1"/><b/><p:c xmlns:q="w">t</p:c></p:a>`;
    check(xml, { stripPrefixes: true, arrays: ["/a/c"] }, { a: { b: [{ "@k": "1" }, ""], c: ["t"] } });
  });

  it("raw", () => {
    const xml = `<a xmlns:p="u"><r> x<p:i k='1'/>&lt;<!--c--><r/></r><r k="2"><b/></r><r/></a>`;
    check(xml, { raw: ["r"], trimText: true }, {
      a: { "@xmlns:p": "u", r: [` x<p:i xmlns:p="u" k="1"/>&lt;<!--c--><r/>`, { "@k": "2", "#text": "<b/>" }, ""] },
    });
  });

  it("convert, whatever it gives", () => {
    check(`<a k="1"><b>2</b><c k="3">4</c><d/></a>`, { convert: (text, name) => `${name}=${text}` }, {
      a: { "@k": "@k=1", b: "b=2", c: { "@k": "@k=3", "#text": "c=4" }, d: "d=" },
    });
    check("<a><b>1 2</b><b>3</b><c>4</c></a>", { convert: (text) => text.split(" ") }, {
      a: { b: [["1", "2"], ["3"]], c: ["4"] },
    });
    check("<a><b/><c/><b/></a>", { convert: () => undefined }, { a: { b: [undefined, undefined], c: undefined } });
  });

  it("never let two values share a key", () => {
    for (
      const [xml, options, words] of [
        [`<a b="1">\n<b/></a>`, { attributePrefix: "" }, `An attribute and a child of /a would share the key "b"`],
        [`<a b="1"><c/><_b/></a>`, { attributePrefix: "_" }, "choose another attributePrefix"],
        [`<a k="1"><at/></a>`, { attributesKey: "at" }, "choose another attributesKey"],
        [`<a xml:lang="1" lang="2"/>`, { stripPrefixes: true }, "Two attributes of /a"],
        [`<a xml:lang="1" lang="2"/>`, { stripPrefixes: true }, `"@lang"; read it without stripPrefixes`],
        [`<a xml:lang="1" lang="2"/>`, { stripPrefixes: true, attributesKey: "$" }, "Two attributes of /a"],
        ["<a>t<_/></a>", { textKey: "_" }, "textKey"],
        ["<a><_/>t</a>", { textKey: "_" }, "textKey"],
        [`<a v="1">t</a>`, { textKey: "v", attributePrefix: "" }, "textKey"],
      ]
    ) {
      for (const [, input] of everyChunking(xml)) assertThrows(() => toObject(input, options), XmlShapeError, words);
    }
    const error = assertThrows(() => toObject(`<a b="1">\n <b/></a>`, { attributePrefix: "" }), XmlShapeError);
    assertEquals([error.code, error.line, error.column], ["duplicate_key", 2, 2]);
    check(`<a k="1"><b/><c/><b/></a>`, { attributePrefix: "" }, { a: { k: "1", b: ["", ""], c: "" } });
  });

  it("are checked", () => {
    for (const options of [{ arrays: "a" }, { arrays: ["a[1]"] }, { raw: ["/a/"] }, { textKey: 1 }, { convert: 1 }]) {
      assertThrows(() => toObject("<a/>", options), TypeError, Object.keys(options)[0]);
    }
  });
});

describe("lost order", () => {
  it("is a warning, once for each path", () => {
    assertEquals(warningsOf("<r><a><x/><y/><x/><y/></a><a><x/><y/><x/></a>\n<b><a>t<i/>u</a></b></r>"), [
      "order_lost 1:15 An object does not keep the order of the children in /r/a",
      "order_lost 2:8 An object does not keep the order of the text and children in /r/b/a",
    ]);
  });

  it("is none for runs of one name, layout, or raw elements", () => {
    assertEquals(warningsOf("<r>\n <a/>\n <a/>\n <b>t<i/>u</b>\n</r>", { raw: ["b"] }), []);
  });
});

describe("an option under another library's name", () => {
  it("is refused with the right name", () => {
    assertThrows(
      () => toObject("<a/>", { array: ["b"] }),
      TypeError,
      "option array: there is no such option; use arrays",
    );
    assertThrows(() => toObject("<a/>", { trimValues: true }), TypeError, "use trimText");
    assertThrows(() => fromObject({ a: "" }, { pretty: true }), TypeError, "use prettyPrint");
    assertThrows(() => streamObjects(new Blob([]), "/a/b", { index: 0, count: 2 }), TypeError, "use part");
    assertThrows(() => toObject("<a/>", "latin1"), TypeError, '{ encoding: "latin1" }');
  });
});
