import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { Writer, XmlWriteError } from "../../writer.ts";

function writeTo(sink): Promise<void> {
  const writer = new Writer(sink);
  writer.writeElement("a");
  return writer.close();
}

async function withFile(use: (path: string) => Promise<void>): Promise<void> {
  const folder = fs.mkdtempSync(join(tmpdir(), "xylem-"));
  await use(join(folder, "a.xml")).finally(() => fs.rmSync(folder, { recursive: true }));
}

const accept = (_chunk, _encoding, done) => done();

describe("closing a Writer on a Node stream", () => {
  it("waits until the file is closed", () =>
    withFile(async (path) => {
      const stream = fs.createWriteStream(path);
      await writeTo(stream);
      assertEquals([stream.closed, fs.readFileSync(path, "utf8")], [true, "<a></a>"]);
    }));

  it("rejects if closing the file fails", () =>
    withFile(async (path) => {
      const failure = new Error("quota exceeded");
      const close = (file, done) => fs.close(file, () => done(failure));
      assertStrictEquals(
        await assertRejects(() => writeTo(fs.createWriteStream(path, { fs: { ...fs, close } }))),
        failure,
      );
    }));

  it("rejects if the stream's last step fails, at once or later", async () => {
    const failure = new Error("cannot commit");
    for (const when of [(run) => run(), queueMicrotask, setTimeout]) {
      for (const step of ["final", "destroy"]) {
        const stream = new Writable({ write: accept, [step]: (...args) => void when(() => args.at(-1)(failure)) });
        assertStrictEquals(await assertRejects(() => writeTo(stream)), failure);
      }
    }
  });

  it("does not wait for a close that will not come", async () => {
    for (const options of [{ emitClose: false }, { autoDestroy: false }]) {
      const stream = new Writable({ write: accept, ...options });
      await writeTo(stream);
      assert(stream.writableFinished);
    }
    const unread = new PassThrough();
    await writeTo(unread);
    assertEquals(await text(unread), "<a></a>");
  });
});

describe("a Writer on what only holds a stream", () => {
  it("names the property to give", () => {
    assertThrows(() => new Writer({ raw: new PassThrough() }), XmlWriteError, "give its raw");
    assertThrows(() => new Writer(new TransformStream()), XmlWriteError, "give its writable");
  });
});
