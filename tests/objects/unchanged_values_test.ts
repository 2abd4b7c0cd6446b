import { assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { fromObject, streamObjectsSync, toObject, writeObjects } from "../../src/objects/mod.ts";
import { output, xylem } from "../cli/support.ts";
import { recorder } from "../converter/support.ts";

describe("white space under xml:space", () => {
  const xml = '<r xml:space="preserve"><p><b>Ada</b> <i>Byron</i></p><q xml:space="default"><b/>\n </q></r>';
  const p = { b: "Ada", "#text": " ", i: "Byron" };

  it("is text, until an element inside says otherwise", () => {
    assertEquals(toObject(xml, { ignoreAttributes: true }), { r: { p, q: { b: "" } } });
    assertEquals(toObject('<p xml:space="preserve">\n  <b/></p>').p["#text"], "\n  ");
    assertEquals(toObject(xml, { trimText: true }).r.p, { b: "Ada", i: "Byron" });
  });

  it("is text in a streamed record too", () => {
    for (const path of ["/r/p", "/r/p[b]", "/r[q]/p"]) assertEquals([...streamObjectsSync(xml, path)], [p], path);
  });
});

describe("writing objects", () => {
  it("refuses an instance that has fields and its own toString", () => {
    class Long {
      low = 1;
      toString = () => "1";
    }
    for (const key of ["id", "@id"]) {
      assertThrows(() => fromObject({ r: { [key]: new Long() } }), Error, "instance of a class");
    }
  });

  it("refuses an instance that has getters alone", () => {
    class Account {
      #number = 7;
      get number() {
        return this.#number;
      }
    }
    assertThrows(() => fromObject({ r: new Account() }), Error, "instance of a class");
    assertEquals(fromObject({ r: new class {}() }), "<r/>");
  });

  it("takes a DOCTYPE, instructions and standalone", () => {
    const instructions = [{ target: "xml-stylesheet", data: 'href="a.xsl"' }];
    assertEquals(
      fromObject({ r: "" }, { standalone: true, instructions, doctype: { name: "r", systemId: "r.dtd" } }),
      '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><?xml-stylesheet href="a.xsl"?><!DOCTYPE r SYSTEM "r.dtd"><r/>',
    );
    assertThrows(() => fromObject({ "?xml-stylesheet": "", r: "" }), Error, "instructions");
    assertThrows(() => fromObject({ "!DOCTYPE": "r", r: "" }), Error, "doctype");
  });

  it("puts the head around the records", async () => {
    const head = { rss: { "@version": "2.0", channel: { title: "T" } } };
    const expected = '<rss version="2.0"><channel><title>T</title><item>a</item></channel></rss>';
    const sink = recorder();
    await writeObjects(sink.stream, "/rss/channel/item", ["a"], { head });
    assertEquals(sink.text, expected);
    assertEquals(
      await output(`from-json --each /rss/channel/item --head ${JSON.stringify(head)}`, '"a"'),
      `${expected}\n`,
    );
    await assertRejects(() => writeObjects(recorder().stream, "/feed/entry", [], { head }), Error, "the root, feed");
    const withValue = { head: { rss: { channel: 0 } } };
    await assertRejects(() => writeObjects(recorder().stream, "/rss/channel/item", [], withValue), Error, "one object");
  });
});

describe("xylem from-json", () => {
  it("refuses a key that is twice in one object", async () => {
    const { status, stdout, stderr } = await xylem("from-json", '{"r":{"a":1,"b":{"a":"\\":"},\n"\\u0061" :2}}');
    assertEquals([status, stdout], [1, ""]);
    assertStringIncludes(stderr, ':2: The key "a" is twice');
    assertEquals(
      await output("from-json", '{"r":{"b":[{"a":"\\":"},{"a":1}]}}'),
      '<r><b><a>":</a></b><b><a>1</a></b></r>\n',
    );
  });
});
