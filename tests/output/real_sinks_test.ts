// Writers on the platform's own sinks, and the command as a process on a real file system.
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync, readFileSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { connect, createServer } from "node:http2";
import { dirname } from "node:path";
import process from "node:process";
import { copyAccessList } from "../../src/cli/io/access.ts";
import { Writer } from "../../writer.ts";
import { settle, withFiles, xylem } from "../cli/support.ts";
import { COMMAND, FILL_DISK, STALLING_COMMAND } from "./command.ts";

const onLinux = process.platform === "linux" ? it : () => {};

async function writeText(sink, length) {
  const writer = new Writer(sink, { bufferSize: length + 7 });
  await writer.writeElement("a", {}, "x".repeat(length));
  await writer.close();
}

describe("Writer on real sinks", () => {
  it("writes a chunk that is larger than a connection takes at once", async () => {
    using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const received = listener.accept().then(({ readable }) => new Response(readable).arrayBuffer());
    await writeText(
      await Deno.connect({ hostname: "127.0.0.1", port: listener.addr.port }),
      16e6,
    );
    assertEquals((await received).byteLength, 16e6 + 7);
  });

  it("ends on an HTTP/2 reply to HEAD", async () => {
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    const client = connect(`http://127.0.0.1:${server.address().port}`);
    const replied = once(
      client.request({ ":method": "HEAD" }).end(),
      "response",
    );
    await writeText((await once(server, "request"))[1], 1e5);
    assertEquals((await replied)[0][":status"], 200);
    client.destroy();
    await new Promise((resolve) => server.close(resolve));
  });

  onLinux("fails on a FileHandle of a full device", async () => {
    const file = await open("/dev/full", "w");
    assertMatch(
      (await assertRejects(() => writeText(file, 1)).finally(() => file.close())).message,
      /no space left/i,
    );
  });
});

describe("the command on real files", () => {
  onLinux(
    "fails when the last write is cut short",
    () =>
      withFiles([`<a>${"x".repeat(9000)}</a>`], (file) => {
        const script = `${FILL_DISK}; exec "$@" > "$0.out"`;
        const { status, stderr } = spawnSync("bash", [
          "-c",
          script,
          file,
          Deno.execPath(),
          ...COMMAND,
          "format",
          file,
        ]);
        assertEquals([status, statSync(`${file}.out`).size], [1, 8192]);
        assertMatch(String(stderr), /Cannot write the output/);
      }),
  );

  for (const signal of ["SIGINT", "SIGTERM"]) {
    onLinux(
      `dies of ${signal} during -i, and leaves only the old file`,
      () =>
        withFiles([`<a>${"<b/>".repeat(1e5)}</a>`], async (file) => {
          const child = spawn(Deno.execPath(), [
            ...STALLING_COMMAND,
            "format",
            "-i",
            file,
          ], { stdio: "ignore" });
          const ended = once(child, "exit");
          const hasBegun = (name) =>
            name.endsWith(".tmp") &&
            statSync(`${dirname(file)}/${name}`).size > 0;
          while (
            !readdirSync(dirname(file)).some(hasBegun) &&
            child.exitCode === null
          ) await settle();
          child.kill(signal);
          assertEquals([await ended, readdirSync(dirname(file))], [[
            null,
            signal,
          ], ["0.xml"]]);
        }),
    );
  }

  it("warns that it replaces a read-only file", () =>
    withFiles(["<a><b/></a>"], async (file) => {
      chmodSync(file, 0o444);
      assertMatch(
        (await xylem(["format", "-i", file])).stderr,
        /warning: The file is read-only/,
      );
      assertEquals(statSync(file).mode & 0o777, 0o444);
    }));

  const withLists = spawnSync("setfacl", ["--version"]).error ? () => {} : it;
  withLists(
    "keeps a file's access control list, and takes none from its folder",
    () =>
      withFiles(["<a><b/></a>", "<a><b/></a>"], async (...files) => {
        chmodSync(files[0], 0o600);
        assertEquals(
          spawnSync("setfacl", ["-m", "u:12345:rw", files[0]]).status,
          0,
        );
        assertEquals(
          spawnSync("setfacl", ["-dm", "u:54321:rw", dirname(files[0])]).status,
          0,
        );
        const lists = () => String(spawnSync("getfacl", files).stdout);
        const before = lists();
        assertEquals((await xylem(["format", "-i", ...files])).status, 0);
        assert(readFileSync(files[0], "utf8").includes("\n"));
        assertEquals(lists(), before);
      }),
  );

  withLists(
    "refuses a file whose list it can see but not copy",
    () =>
      withFiles(["", "", ""], (listed, plain, made) => {
        assertEquals(spawnSync("setfacl", ["-m", "u:12345:rw", listed]).status, 0);
        const programs = { cp: "/bin/false", ls: "/bin/ls" };
        copyAccessList(plain, made, programs);
        assertThrows(() => copyAccessList(listed, made, programs), Error, "access control list");
        assertThrows(() => copyAccessList(plain, listed, programs), Error, "access control list");
      }),
  );
});
