import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { tmpdir } from "node:os";
import { gzipSync } from "node:zlib";
import { crc32InScript } from "../../src/cli/io/gzip.ts";
import { run } from "../../src/cli/run.ts";
import { Terminal } from "../../src/cli/io/terminal.ts";
import { cut, longFeed, output, Recorder, settle, withFiles, xylem } from "./support.ts";

const LIST = "<a><b>1</b><b>é</b></a>";

describe("the command's input", () => {
  it("is unpacked if it is gzip, whatever its name and however it is cut", async () => {
    assertEquals(await output("select //b", cut(gzipSync(LIST), 1)), "1\né\n");
    await withFiles([gzipSync(LIST)], async (file) => assertEquals(await output(["select", "//b", file]), "1\né\n"));
  });

  it("may be several gzip members", async () => {
    const members = Buffer.concat([gzipSync(LIST.slice(0, 12)), gzipSync(LIST.slice(12))]);
    assertEquals(await output("select //b", members), "1\né\n");
  });

  it("keeps its records if junk follows its gzip, with a warning unless that is zeros", async () => {
    const long = `<a>${"<b>1</b>".repeat(100_000)}</a>`;
    for (const size of [3, 1 << 16]) {
      const { status, stdout, stderr } = await xylem(
        "select count(//b)",
        cut(Buffer.concat([gzipSync(long), Buffer.from("<!-- cached -->")]), size),
      );
      assertEquals([status, stdout], [0, "100000\n"]);
      assertMatch(stderr, /^\(stdin\): warning: Other bytes follow the end of the gzip data/);
    }
    assertEquals(await output("select //b", Buffer.concat([gzipSync(LIST), Buffer.alloc(999)])), "1\né\n");
  });

  it("may be gzip with every optional field", async () => {
    const packed = gzipSync(LIST);
    packed[3] = 2 | 4 | 8 | 16;
    const fields = Buffer.from("\x03\x00a\x00cname\x00comment\x00xx");
    const input = Buffer.concat([packed.subarray(0, 10), fields, packed.subarray(10)]);
    for (const size of [1, 99]) assertEquals(await output("select //b", cut(input, size)), "1\né\n");
  });

  it("has the standard checksum where the runtime lacks one", () => {
    assertEquals(crc32InScript(Buffer.from("6789"), crc32InScript(Buffer.from("12345"), 0)), 0xcbf43926);
  });

  it("is a fault wherever its gzip is cut short", async () => {
    const packed = gzipSync(LIST);
    for (let length = 2; length < packed.length; length++) {
      assertMatch((await xylem("check", packed.subarray(0, length))).stderr, /cut short/);
    }
  });

  it("is named with the pipe that unpacks it, if it is packed otherwise", async () => {
    const tar = Buffer.from("feed.xml".padEnd(257, "\0") + "ustar".padEnd(255, "\0") + LIST);
    for (
      const [input, pipe] of [[Buffer.from("\xfd7zXZ\0", "latin1"), /xz -dc/], [tar, /tar -xOf/], [
        gzipSync(tar),
        /tar -xOf/,
      ]] as const
    ) {
      assertMatch((await xylem("paths --lenient", input)).stderr, pipe);
    }
  });

  it("gives its records and then a fault if its gzip is cut short", async () => {
    const { status, stdout, stderr } = await xylem("select //b", gzipSync(LIST).subarray(0, -6));
    assertEquals([status, stdout], [1, "1\né\n"]);
    assertMatch(stderr, /^\(stdin\): .*gzip data is damaged or cut short/);
  });

  it("is a fault if its gzip checksum is wrong", async () => {
    const damaged = gzipSync(LIST);
    damaged[damaged.length - 5] ^= 1;
    assertEquals((await xylem("check", damaged)).status, 1);
  });

  it("is decoded as it declares, or as --encoding says", async () => {
    const latin = Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${LIST}`, "latin1");
    assertEquals(await output("select //b", latin), "1\né\n");
    assertEquals(await output("select //b --encoding windows-1251", latin), "1\nй\n");
    assertEquals(await output("select //b", gzipSync(Buffer.from(`\ufeff${LIST}`, "utf16le"))), "1\né\n");
  });

  it("is reported if it is missing or a folder, and the other files are still read", async () => {
    const { status, stdout, stderr } = await xylem(["select", "//b", "absent.xml", tmpdir(), "-"], LIST);
    assertEquals([status, stdout], [1, "1\né\n"]);
    assertEquals(stderr, `absent.xml: Cannot read: no such file\n${tmpdir()}: Cannot read: it is a folder\n`);
  });

  it("is a fault, not an end, if reading it fails", async () => {
    async function* failing() {
      yield Buffer.from(LIST);
      throw new Error("the disk is gone");
    }
    const { status, stdout, stderr } = await xylem("select //b", failing());
    assertEquals([status, stdout, stderr], [1, "1\né\n", "(stdin): Cannot read: the disk is gone\n"]);
  });

  it("is left unread once --limit is reached", async () => {
    const feed = longFeed();
    assertEquals(await output("select //n --limit 2", feed), "name\nname\n");
    await settle();
    assert(feed.taken < 4 && feed.closed);
  });
});

describe("the command's output", () => {
  const failure = (code: string) => Object.assign(new Error(code), { code });

  for (const args of ["select //n", "select //r -f id=@id -f n=n --csv", "select //r[n='name']/@id", "format"]) {
    it(`holds back the input of ${args} while its reader waits, and ends it quietly by closing`, async () => {
      const [stdin, stderr] = [longFeed(), new Recorder()];
      const { promise: written, resolve } = Promise.withResolvers<(error: Error) => void>();
      let closed = false;
      const write = (_: unknown, done: (error: Error) => void) => closed ? done(failure("EPIPE")) : resolve(done);
      const status = run(args.split(" "), { stdin, stdout: { write, on() {} }, stderr });
      const done = await written;
      await settle();
      // Formatting looks 1 MiB ahead, which is 21 chunks.
      assert(stdin.taken < 25, `${stdin.taken} chunks were read`);
      closed = true;
      done(failure("EPIPE"));
      assertEquals([await status, stderr.text], [0, ""]);
      assert(stdin.taken < 25);
    });
  }

  it("is a fault if the disk is full", async () => {
    const stderr = new Recorder();
    const stdout = { write: (_: unknown, done: (error: Error) => void) => done(failure("ENOSPC")), on() {} };
    assertEquals(await run(["paths"], { stdin: cut(LIST), stdout, stderr }), 1);
    assertEquals(stderr.text, "xylem: Cannot write the output: ENOSPC\n");
  });

  it("shows progress only on a terminal, only after a second, and erases it", async () => {
    const shown = async (isTTY: boolean) => {
      const stderr = new Recorder(isTTY);
      let now = 0;
      const terminal = new Terminal({ stdout: new Recorder(), stderr }, () => now);
      for (now of [900, 1000, 1100]) terminal.progress("big.xml", now * 1000, 4e6);
      await terminal.close();
      return stderr.text;
    };
    assertEquals(await shown(true), "\r\x1b[Kbig.xml: 1.0 MB of 4.0 MB (25%)\r\x1b[K");
    assertEquals(await shown(false), "");
  });
});
