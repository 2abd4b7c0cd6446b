import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { WriterSyncSink, type WriterSyncSinkOptions, XmlWriteError } from "../../writer.ts";

/** The log has each chunk, and the sink's other calls in capitals. */
function logged(options?: WriterSyncSinkOptions): [WriterSyncSink, string[]] {
  const log: string[] = [];
  const sink = {
    write: (chunk: string) => log.push(chunk),
    flush: () => log.push("FLUSH"),
    close: () => log.push("CLOSE"),
    abort: () => log.push("ABORT"),
  };
  return [new WriterSyncSink(sink, options), log];
}

function firstChunkLength(options?: WriterSyncSinkOptions): number {
  const [writer, log] = logged(options);
  while (log.length === 0) writer.writeCharacters("x");
  return log[0].length;
}

describe("WriterSyncSink", () => {
  it("hands on at flushThreshold, a share of bufferSize or a size", () => {
    assertEquals(firstChunkLength(), Math.ceil(0.8 * 16384));
    assertEquals(firstChunkLength({ bufferSize: 100 }), 80);
    assertEquals(firstChunkLength({ bufferSize: 100, flushThreshold: 0.25 }), 25);
    assertEquals(firstChunkLength({ bufferSize: 100, flushThreshold: 1 }), 100);
    assertEquals(firstChunkLength({ flushThreshold: 30 }), 30);
  });

  it("cuts chunks to bufferSize, but never inside a character", () => {
    const text = "a😀é😀😀€\uFEFF".repeat(9);
    for (let bufferSize = 1; bufferSize < 20; bufferSize++) {
      const [writer, log] = logged({ bufferSize });
      writer.writeElement("a", {}, text).writeEndDocument();
      assertEquals(log.join(""), `<a>${text}</a>`);
      assert(log.every((chunk) => chunk.isWellFormed() && chunk !== "" && chunk.length <= Math.max(bufferSize, 2)));
    }
  });

  it("holds everything until flush() under enableAutoFlush: false", () => {
    const [writer, log] = logged({ bufferSize: 4, enableAutoFlush: false });
    writer.writeElement("a", {}, "1");
    assertEquals(log, []);
    writer.flush();
    assertEquals(log, ["<a>1", "</a>", "FLUSH"]);
  });

  it("flushes the sink at the end only under flushOnClose, and closes it once", () => {
    for (const flushOnClose of [false, true]) {
      const [writer, log] = logged({ flushOnClose });
      writer.writeStartElement("a").writeEndDocument();
      writer.close();
      writer.close();
      assertEquals(log, flushOnClose ? ["<a></a>", "FLUSH", "CLOSE"] : ["<a></a>", "CLOSE"]);
      assertThrows(() => writer.writeComment("late"), XmlWriteError, "the writer is closed");
    }
  });

  it("aborts the sink when it is closed with an element open or no root", () => {
    const [open, log] = logged();
    assertThrows(() => open.writeStartElement("a").close(), XmlWriteError, 'element "a" is still open');
    assertEquals(log, ["ABORT"]);
    assertThrows(() => logged()[0].writeStartDocument().close(), XmlWriteError, "no root element");
  });

  it("throws abort()'s reason from then on", () => {
    const [writer, log] = logged();
    const reason = new Error("enough");
    writer.writeElement("a").abort(reason);
    assertStrictEquals(assertThrows(() => writer.writeElement("b")), reason);
    assertStrictEquals(assertThrows(() => writer.close()), reason);
    assertEquals(log, ["ABORT"]);
  });

  it("goes on after a refused call, but not after the sink has failed", () => {
    const full = new Error("disk full");
    let writes = 0;
    const write = () => {
      if (++writes === 2) throw full;
    };
    const writer = new WriterSyncSink({ write }, { flushThreshold: 0 });
    assertThrows(() => writer.writeElement("?"), XmlWriteError);
    writer.writeElement("a");
    for (const call of [() => writer.writeElement("b"), () => writer.writeElement("c"), () => writer.close()]) {
      assertStrictEquals(assertThrows(call), full);
    }
    assertEquals(writes, 2);
  });

  it("names a bad sink or option", () => {
    assertThrows(() => new WriterSyncSink({} as never), XmlWriteError, "write()");
    assertThrows(() => logged({ bufferSize: 0 }), XmlWriteError, "bufferSize");
    assertThrows(() => logged({ flushThreshold: NaN }), XmlWriteError, "flushThreshold");
  });
});
