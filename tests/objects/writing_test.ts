import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { fromObject, toObject, writeObjects, XmlWriteError } from "../../src/objects/mod.ts";
import { settle } from "../support/inputs.ts";

function sink() {
  const decoder = new TextDecoder();
  return {
    text: "",
    state: "open",
    write(chunk) {
      this.text += decoder.decode(chunk);
    },
    close() {
      this.state = "closed";
    },
    abort() {
      this.state = "aborted";
    },
  };
}

describe("fromObject", () => {
  it("writes every kind of value", () => {
    const a = { n: [1.5, 1e21, -Infinity], t: true, big: 10n ** 20n, d: new Date(0), nil: null, no: undefined };
    assertEquals(
      fromObject({ a: { ...a, none: [], "@k": 0, "@no": undefined, "#text": "<&" } }),
      `<a k="0"><n>1.5</n><n>1000000000000000000000</n><n>-INF</n><t>true</t><big>100000000000000000000</big>` +
        `<d>1970-01-01T00:00:00.000Z</d><nil/>&lt;&amp;</a>`,
    );
  });

  it("takes declarations wherever they stand, and the writers' options", () => {
    assertEquals(fromObject({ "p:a": { b: "", "@p:k": "1", "@xmlns:p": "u" } }), `<p:a p:k="1" xmlns:p="u"><b/></p:a>`);
    assertEquals(
      fromObject({ a: { "p:b": "é" } }, { encoding: "US-ASCII", namespaces: [{ prefix: "p", uri: "u" }] }),
      `<?xml version="1.0" encoding="US-ASCII"?><a xmlns:p="u"><p:b>&#233;</p:b></a>`,
    );
  });

  it("indents without changing text", () => {
    const object = { a: { b: "1", p: { i: "2", "#text": "t" } } };
    assertEquals(fromObject(object, { prettyPrint: true }), "<a>\n  <b>1</b>\n  <p><i>2</i>t</p>\n</a>\n");
  });

  it("follows the shape options", () => {
    assertEquals(fromObject({ a: { $: { k: 1 }, _: "t" } }, { attributesKey: "$", textKey: "_" }), `<a k="1">t</a>`);
    assertEquals(fromObject({ a: { "@k": 1 } }, { ignoreAttributes: true }), "<a/>");
    assertEquals(fromObject({ a: { k: 1 } }, { attributePrefix: "" }), "<a><k>1</k></a>");
    assertEquals(
      fromObject({ a: { r: "<b>1</b>", s: "<b>" } }, { raw: ["/a/r"] }),
      "<a><r><b>1</b></r><s>&lt;b&gt;</s></a>",
    );
    assertEquals(fromObject({ a: ["", ""], "p:b": "" }, { documentMode: "fragment" }), "<a/><a/><p:b/>");
  });

  it("refuses what is not well-formed, and names the key's path", () => {
    const loop = { b: {} };
    loop.b.c = loop;
    class Money {
      #cents = 1250;
      toJSON = () => this.#cents / 100;
    }
    for (
      const [object, words, options] of [
        [{ a: { b: ["", { "c><d": "" }] } }, "(at a.b[1].c><d)"],
        [{ a: { '@k="1" j': "" } }, '(at a.@k="1" j)'],
        [{ a: { b: { "@k": {} } } }, "(at a.b.@k)"],
        [{ a: { $: { k: "\0" } } }, "(at a.$.k)", { attributesKey: "$" }],
        [{ a: { $: "k" } }, "(at a.$)", { attributesKey: "$" }],
        [{ a: { "#text": "\u0001" } }, "to write the rest (at a.#text)"],
        [{ a: { "p:b": { c: "" } } }, "in the option namespaces (at a.p:b)"],
        [{ a: { b: new Money() } }, "a plain object first (at a.b)"],
        [{
          a: {
            b: new (class {
              toString() {
                return "1.5";
              }
            })(),
          },
        }, "a plain object first (at a.b)"],
        [{ a: { b: [[""]] } }, "(at a.b[0])"],
        [{ a: { b: new Map() } }, "(at a.b)"],
        [{ a: { b: Promise.resolve() } }, "(at a.b)"],
        [{ a: { b() {} } }, "(at a.b)"],
        [{ a: new Date(NaN) }, "(at a)"],
        [{ a: loop }, "contains itself (at a.b.c)"],
        [{ a: { r: "</r><x>" } }, "tags do not match (at a.r)", { raw: ["r"] }],
        [{ a: { r: "</raw><raw>" } }, "tags do not match (at a.r)", { raw: ["r"] }],
        [{ a: { r: "<p:x/>" } }, "(at a.r)", { raw: ["r"] }],
        [{ a: "", b: "" }, "second root"],
        [{ a: ["", ""] }, "second root"],
        [{ "@k": "", a: "" }, '"@k": it is outside the root'],
        [{ "@k": "" }, "outside any element", { documentMode: "fragment" }],
        [{ "#text": "t" }, "outside the root"],
        [{ "?xml": {}, a: "" }, "includeDeclaration"],
        [{}, "no key"],
        ["<a/>", "expected an object"],
        [[{ a: "" }], "expected an object"],
      ]
    ) assertThrows(() => fromObject(object, options), XmlWriteError, words);
  });

  it("takes any depth, and the same object twice", () => {
    const xml = `${"<a>".repeat(100_000)}t${"</a>".repeat(100_000)}`;
    assert(fromObject(toObject(xml, { maxDepth: Infinity })) === xml);
    const shared = { c: "" };
    assertEquals(fromObject({ a: { b: [shared, shared] } }), "<a><b><c/></b><b><c/></b></a>");
  });
});

describe("writeObjects", () => {
  it("writes the items inside the path, and closes the sink", async () => {
    const out = sink();
    async function* items() {
      yield { "@id": 1, "p:n": "x" };
      yield "t";
    }
    await writeObjects(out, "/r/list/item", items(), { namespaces: [{ prefix: "p", uri: "u" }] });
    assertEquals(out.text, `<r xmlns:p="u"><list><item id="1"><p:n>x</p:n></item><item>t</item></list></r>`);
    assertEquals(out.state, "closed");
    const empty = sink();
    await writeObjects(empty, "/r/item", []);
    assertEquals(empty.text, "<r/>");
  });

  it("aborts the sink and ends the items after a fault", async () => {
    let ended = false;
    function* items() {
      try {
        yield* [{}, { "no name": "" }, {}];
      } finally {
        ended = true;
      }
    }
    for (
      const [path, given, words] of [
        ["/r/item", items(), "(at item[1].no name)"],
        ["/item", [], "/urlset/url"],
        ["/r/item[1]", [], "/urlset/url"],
        ["/r/item", "abc", "iterable"],
        ["/p:r/item", [], "not bound"],
      ]
    ) {
      const out = sink();
      await assertRejects(() => writeObjects(out, path, given), XmlWriteError, words);
      assertEquals(out.state, "aborted");
    }
    assert(ended);
  });

  it("is held back by a slow sink", async () => {
    let taken = 0;
    function* items() {
      while (++taken) yield "x".repeat(1000);
    }
    const stalled = Promise.withResolvers();
    const writing = writeObjects({ write: () => stalled.promise, close() {} }, "/r/item", items());
    await settle();
    assert(taken < 200, `${taken} items were taken`);
    stalled.reject(new Error("gone"));
    await assertRejects(() => writing, Error, "gone");
  });
});
