import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { emptyXmlEvents, xmlScannerAsync } from "../../mod.ts";
import { editXml } from "../../src/edit/mod.ts";
import { streamObjects, toObjectAsync } from "../../src/objects/mod.ts";

function served(xml, charset) {
  const bytes = new TextEncoder().encode(xml);
  const headers = { "content-type": `text/xml; charset=${charset}` };
  return { size: bytes.length, slice: (start, end) => new Response(bytes.slice(start, end), { headers }) };
}

describe("a file whose slices are served with a charset", () => {
  const BODY = "<a><b>é</b><b>é</b></a>";
  const read = (file, index, count, options) =>
    Array.fromAsync(streamObjects(file, "/a/b", { ...options, part: { index, count } }));

  it("is refused by every part if the charset is not the file's own encoding", async () => {
    for (
      const file of [served(BODY, "windows-1251"), served(`<?xml version="1.0" encoding="latin1"?>${BODY}`, "utf-8")]
    ) {
      for (const [index, count] of [[0, 1], [0, 2], [1, 2]]) {
        assertEquals(
          (await assertRejects(() => read(file, index, count), Error, "option encoding")).code,
          "unsplittable",
        );
        const items = x.string().array("/a/b").stream(file, { part: { index, count } });
        assertEquals((await assertRejects(() => Array.fromAsync(items))).issues[0].code, "unsplittable");
      }
    }
  });

  it("is read if they agree, or if a byte-order mark or the option decides", async () => {
    assertEquals(await read(served(BODY, "UTF-8"), 0, 1), ["é", "é"]);
    assertEquals(await read(served(`\uFEFF${BODY}`, "latin1"), 0, 1), ["é", "é"]);
    assertEquals(await read(served(BODY, "latin1"), 0, 1, { encoding: "utf-8" }), ["é", "é"]);
  });
});

describe("the option part", () => {
  const file = new Blob(["<a/>"]);

  it("is refused by the readers that would read the whole file", async () => {
    const options = { part: { index: 0, count: 2 } };
    await assertRejects(async () => await xmlScannerAsync(file, emptyXmlEvents(), options), TypeError, "option part");
    await assertRejects(async () => await toObjectAsync(file, options), TypeError, "option part");
    assertThrows(() => editXml("<a/>", options), TypeError, "option part");
  });

  it("shows that it was given strings", async () => {
    await assertRejects(
      () => streamObjects(file, "/a/b", { part: { index: "1", count: "2" } }).next(),
      TypeError,
      'index: "1"',
    );
  });
});

describe("the parts of an x.document", () => {
  it("refuse a second root, as the whole read does", async () => {
    const schema = x.document("d", x.string("@id").array("/d"));
    const file = new Blob(['<d id="1"/><d id="2"/>']);
    const read = (index) =>
      Array.fromAsync(schema.stream(file, { documentMode: "fragment", part: { index, count: 2 } }));
    assertEquals(await read(0), ["1"]);
    await assertRejects(() => read(1), Error, "second root");
  });
});
