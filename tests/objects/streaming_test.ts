import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { XPathError } from "../../mod.ts";
import { streamObjects, streamObjectsSync, XmlShapeError, XmlSyntaxError } from "../../src/objects/mod.ts";
import { endless, everyChunking, utf8, watch } from "../support/inputs.ts";

function check(xml, xpath, expected, options = {}) {
  for (const [label, input] of everyChunking(xml)) {
    assertEquals([...streamObjectsSync(input, xpath, options)], expected, `${xpath}, ${label}`);
  }
}

describe("streamObjects", () => {
  const xml = `<r xml:lang="en" xmlns:p="u"><a k="1"><v>5</v></a><p:a>n</p:a><g><a k="2"><v>9</v><a/></a></g></r>`;
  const first = { "@k": "1", v: "5" };
  const second = { "@k": "2", v: "9", a: "" };

  it("gives each match in document order", () => {
    check(xml, "/r/a", [first]);
    check(xml, "//a", [first, second, ""]);
    check(xml, "//a[@k = 2] | /r/*[2]", ["n", second]);
    check(xml, "//a[v > 6]", [second]);
    check(xml, "//a[lang('en')]/v", ["5", "9"]);
    check(xml, "//@k", ["1", "2"]);
    check(xml, "//v/text()", ["v 5", "v 9"], { convert: (text, name) => `${name} ${text}` });
    check(xml, "/r/q:a", ["n"], { xpathNamespaces: { q: "u" } });
    check(xml, "/r/*:a", [first, "n"]);
  });

  it("takes the paths of the options from the root, and never wraps an item", () => {
    for (const xpath of ["/r/a", "/r/a[v]"]) {
      check(xml, xpath, [{ "@k": "1", v: ["5"] }], { arrays: ["/r/a/v", "a"] });
      check(xml, xpath, [{ "@k": "1", v: ["5"] }], { arrays: true });
      check(xml, xpath, [{ "@k": "1", "#text": "<v>5</v>" }], { raw: ["/r/a"] });
    }
  });

  it("reads a large input that is not ASCII, whatever needs a tree", () => {
    const bytes = utf8(`<r>${`<a k="жук"><b>é<i j="😀">&amp;</i></b></a>\n`.repeat(3000)}</r>`);
    const item = { "@k": "жук", b: `é<i j="😀">&amp;</i>` };
    for (const xpath of ["/r/a", "//a[starts-with(@k, 'ж')]", "//a[b/i]"]) {
      assertEquals([...streamObjectsSync(bytes, xpath, { raw: ["b"] })], Array(3000).fill(item), xpath);
    }
  });

  it("warns once for each path of the matches, with its place", () => {
    for (const xpath of ["/r/a", "/r/a[i]"]) {
      const heard = [];
      const onWarning = ({ line, column, message }) => heard.push(`${line}:${column} ${message.split(" ").at(-1)}`);
      assertEquals([...streamObjectsSync("<r>t\n<a>t<i/></a><a>t<i/></a></r>", xpath, { onWarning })].length, 2);
      assertEquals(heard, ["2:5 /r/a"], xpath);
    }
  });

  it("refuses a bad expression at once", () => {
    assertThrows(() => streamObjects(xml, "/r/["), XPathError);
    assertThrows(() => streamObjects(xml, "count(//a)"), XPathError, "gives a number");
    assertThrows(() => streamObjects(xml, "//z:a", { xpathNamespaces: {} }), XPathError, "z");
    assertThrows(() => streamObjects(xml, "//a[@k = $v]"), XPathError, "$v has no value in a stream");
    assertThrows(() => streamObjects(xml), TypeError, "XPath");
    for (const xpath of ["(//a)[1]", "//a[../@k]", "/"]) {
      assertThrows(() => streamObjects(xml, xpath), TypeError, "needs the whole document");
    }
  });

  it("gives the items before a fault", async () => {
    for (const [rest, type] of [["<a></b>", XmlSyntaxError], [`<a k=""><k/></a></r>`, XmlShapeError]]) {
      const items = [];
      await assertRejects(async () => {
        for await (const item of streamObjects(`<r><a>1</a>${rest}`, "/r/a", { attributePrefix: "" })) items.push(item);
      }, type);
      assertEquals(items, ["1"]);
    }
  });

  it("reads no further than it is asked, and frees the source", async () => {
    for (const xpath of ["/r/a", "//a", "//a[. = 1]", "//@k"]) {
      const source = watch(endless("<r>", `<a k="1">1</a>`));
      let count = 0;
      for await (const _ of streamObjects(source.stream, xpath)) if (++count === 3) break;
      assert(source.taken < 6 && !source.stream.locked, xpath);
    }
  });

  it("stops at an abort", async () => {
    const controller = new AbortController();
    const items = streamObjects(xml, "//a", { signal: controller.signal });
    await items.next();
    controller.abort(new Error("enough"));
    await assertRejects(() => items.next(), Error, "enough");
  });
});

describe("a path that does not fit the root", () => {
  function warnings(xml, xpath, options = {}) {
    const heard = [];
    const onWarning = ({ code, message }) => heard.push(`${code}: ${message}`);
    assertEquals([...streamObjectsSync(xml, xpath, { ...options, onWarning })], []);
    return heard;
  }

  it("is told to onWarning, with the root's name", () => {
    for (const xpath of ["seed", "/seed/@id", "/Catalog/seed[name]"]) {
      const [warning, ...more] = warnings("<catalog><seed/></catalog>", xpath);
      assertEquals(more, []);
      assert(warning.startsWith(`unexpected_root: ${xpath} selects nothing`) && warning.includes('"catalog"'), warning);
    }
    const [warning] = warnings('<a xmlns="urn:a"/>', "/a/b", { xpathNamespaces: {} });
    assert(warning.includes('"a" in the namespace "urn:a"'), warning);
  });

  it("is not the case of an empty list, a failed predicate, or one of several roots", () => {
    for (const xpath of ["/a/b", "//b", "/a[@k]/b", "/a[c]", "/a/@k", "/z | /a/b"]) {
      assertEquals(warnings("<a/>", xpath), [], xpath);
    }
    assertEquals(warnings("<a/><z/>", "/z/b", { documentMode: "fragment" }), []);
  });
});
