import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Writer, WriterSync, WriterSyncSink, x, XmlParseError, XmlWriteError } from "../../converter.ts";
import { codesOf, recorder } from "./support.ts";

const rows = x.object({ n: x.number("@n") }).array("//row");
const tick = () => new Promise((resolve) => setTimeout(resolve));

describe("the option writer", () => {
  it("writes at a WriterSync's current place and returns its text", () => {
    const writer = new WriterSync().writeStartElement("log");
    assertEquals(rows.writeSync([{ n: 1 }], { writer }), '<log><row n="1"/>');
    x.string("/s:t").writeSync("v", { writer, namespaces: [{ prefix: "s", uri: "urn:s" }] });
    assertEquals(writer.writeEndElement().getXmlString(), '<log><row n="1"/><s:t xmlns:s="urn:s">v</s:t></log>');
  });

  it("flushes a sink's writer, and does not close it", async () => {
    const calls = [];
    const sink = {
      write: (text) => calls.push(text),
      flush: () => calls.push("flush"),
      close: () => calls.push("close"),
    };
    assertEquals(rows.writeSync([{ n: 1 }], { writer: new WriterSyncSink(sink) }), "");
    assertEquals(calls, ['<row n="1"/>', "flush"]);

    const output = recorder();
    const writer = new Writer(output.stream);
    assertEquals(await rows.write([{ n: 2 }], { writer, rootElement: "log" }), "");
    assertEquals([output.text, output.state], ['<log><row n="2"/></log>', "open"]);
    assertThrows(() => rows.writeSync([], { writer }), TypeError, "write()");
  });

  it("writes none of bad data, so that the writer can go on", () => {
    const writer = new WriterSync().writeStartElement("log");
    assertThrows(() => rows.writeSync([{ n: 1 }, { n: "2" }], { writer, rootElement: "day" }), XmlParseError);
    assertEquals(writer.writeEndElement().getXmlString(), "<log></log>");
  });

  it("is aborted if a record was left half written", () => {
    const writer = new WriterSync();
    assertThrows(() => x.string("/a/b").writeSync("\0", { writer }), XmlWriteError);
    assertThrows(() => writer.writeElement("next"), XmlWriteError);
  });
});

describe("writeToStream()", () => {
  it("takes a sync or async iterable for each array", async () => {
    const log = x.object({ days: x.object({ rows }).array("./day") }, "/log");
    async function* days() {
      yield { rows: new Set([{ n: 1 }, { n: 2 }]) };
      yield { rows: rows.stream('<r><row n="3"/></r>') };
    }
    const output = recorder();
    await log.writeToStream({ days: days() }, output.stream);
    assertEquals(output.text, '<log><day><row n="1"/><row n="2"/></day><day><row n="3"/></day></log>');
  });

  it("waits for a slow sink, and lets go of its source when the sink fails", async () => {
    let [taken, isReleased, fail] = [0, false];
    function* endless() {
      try {
        for (;;) yield { n: taken++ };
      } finally {
        isReleased = true;
      }
    }
    const done = rows.writeToStream(
      endless(),
      new WritableStream({ write: () => new Promise((_, reject) => fail = reject) }),
    );
    await tick();
    assert(taken > 0 && taken < 20_000, `${taken} items`);
    fail(new Error("disk full"));
    await assertRejects(() => done, Error, "disk full");
    assert(isReleased);
  });

  it("aborts the stream on bad data, a failing source or a schema with no names", async () => {
    function* failing() {
      yield { n: 1 };
      throw new RangeError("source");
    }
    const cases = [[rows, [{ n: 1 }, {}], XmlParseError], [rows, failing(), RangeError], [
      x.string(),
      "v",
      XmlWriteError,
    ]];
    for (const [schema, data, type] of cases) {
      const output = recorder();
      const error = await assertRejects(() => schema.writeToStream(data, output.stream), type);
      assertEquals(output.state, "aborted");
      if (type === XmlParseError) assertEquals(codesOf(error), ["1.n missing"]);
    }
  });
});

describe("a writer that is inside an element", () => {
  it("takes attributes on the start tag that it has open", () => {
    const lang = x.string().writer({ attribute: "k", namespace: { prefix: "s", uri: "urn:s" } });
    const boat = x.object({ name: x.string(), id: x.number("@id"), lang });
    const data = { name: "Tern", id: 1, lang: "gd" };
    const writer = new WriterSync().writeStartElement("boat");
    assertEquals(boat.writeSync(data, { writer }), '<boat id="1" xmlns:s="urn:s" s:k="gd"><name>Tern</name>');
    assertThrows(() => boat.writeSync(data, { writer }), XmlWriteError, "the start tag is closed");
    assertThrows(() => boat.writeSync(data), XmlWriteError, "rootElement");
  });

  it("keeps the order of calls that are not awaited", async () => {
    const sink = recorder();
    const writer = new Writer(sink.stream);
    const many = Array(5000).fill(1);
    writer.writeStartElement("r");
    const calls = ["//a", "//b"].map((path) => x.number().array(path).write(many, { writer }));
    await Promise.all([...calls, writer.writeEndElement(), writer.close()]);
    assertEquals(sink.text, `<r>${"<a>1</a>".repeat(5000)}${"<b>1</b>".repeat(5000)}</r>`);
  });
});
