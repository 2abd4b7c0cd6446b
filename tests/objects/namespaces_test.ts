import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { fromObject, streamObjectsSync, toObject } from "../../src/objects/mod.ts";

const namespaces = { "": "urn:shed", t: "urn:tools" };
const shed = `<s:shed xmlns:s="urn:shed" xmlns:k="urn:tools"><s:shelf><k:tool>axe</k:tool></s:shelf></s:shed>`;

describe("the options arrays and raw, with namespaces", () => {
  it("match by URI and as written, on every route", () => {
    for (const path of ["t:tool", "t:*", "k:tool", "/shed/shelf/t:tool", "/*/s:shelf/*:tool"]) {
      const options = { namespaces, arrays: [path] };
      assertEquals(toObject(shed, options)["s:shed"]["s:shelf"], { "k:tool": ["axe"] }, path);
      for (const selector of ["//shelf", "//shelf[t:tool]", "/shed[shelf]/shelf"]) {
        assertEquals([...streamObjectsSync(shed, selector, options)], [{ "k:tool": ["axe"] }], selector);
      }
    }
  });

  it("tell one prefix apart in two namespaces", () => {
    const xml = `<r><a xmlns:k="urn:tools"><k:v/></a><a xmlns:k="urn:other"><k:v/></a></r>`;
    const read = (t) => toObject(xml, { namespaces: { t }, arrays: ["t:v"], ignoreAttributes: true }).r.a;
    assertEquals(read("urn:tools"), [{ "k:v": [""] }, { "k:v": "" }]);
    assertEquals(read("urn:other"), [{ "k:v": "" }, { "k:v": [""] }]);
  });

  it("write as raw XML what they read as such", () => {
    for (const [outer, own] of [[` xmlns:k="urn:tools"`, ""], ["", ` xmlns:k="urn:tools"`]]) {
      for (const attributesKey of [undefined, "$"]) {
        const content = `<k:note${own}>Keep <b>dry</b></k:note>`;
        const options = { namespaces: { t: "urn:tools" }, raw: ["t:note"], attributesKey };
        const written = fromObject(toObject(`<r${outer}>${content}</r>`, options), options);
        assertEquals(written.slice(written.indexOf(">") + 1), `${content}</r>`);
      }
    }
  });
});
