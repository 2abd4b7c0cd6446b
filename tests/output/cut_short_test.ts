// The editing commands as processes that are killed, or whose files can grow no further.
import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { text } from "node:stream/consumers";
import { parseXml, XmlSyntaxError } from "../../mod.ts";
import { settle, withFiles } from "../cli/support.ts";
import { COMMAND, FILL_DISK, STALLING_COMMAND } from "./command.ts";

const onLinux = process.platform === "linux" ? it : () => {};

const SPLIT = ["split", "//a", "--records", "2", "--out", "part-%d.xml"];
const SET = ["set", "//@k", "2"];
const FULL_DISK = `${FILL_DISK}; exec "$@"`;
const record = (length) => `<a k="1">${"x".repeat(length)}</a>`;

/** Starts the command in the folder of `file`, from a shell script that has it as its arguments. */
function start(file, words, script = `exec "$@"`, command = COMMAND) {
  const child = spawn("bash", [
    "-c",
    script,
    "xylem",
    Deno.execPath(),
    ...command,
    ...words,
  ], { cwd: dirname(file) });
  const ended = Promise.all([
    once(child, "exit"),
    text(child.stderr),
    text(child.stdout),
  ]);
  return {
    child,
    ended: ended.then(([[status, signal], stderr]) => ({
      status,
      signal,
      stderr,
    })),
  };
}

/** The paths of the files that the command has made. */
function madeBeside(file) {
  return readdirSync(dirname(file)).sort().map((name) => join(dirname(file), name)).filter((path) => path !== file);
}

/** Kills the command, with no chance to tidy up, once it has written to this many files. */
async function kill({ child, ended }, file, count) {
  const written = () => madeBeside(file).filter((path) => statSync(path).size > 0);
  while (written().length < count && child.exitCode === null) await settle();
  // Deno's `child.kill` closes the pipes first, so the command could see its input end, and finish.
  process.kill(child.pid, "SIGKILL");
  const { signal } = await ended;
  child.stdin.destroy();
  assertEquals(signal, "SIGKILL");
}

function assertUnfinished(path) {
  assertThrows(() => parseXml(readFileSync(path)), XmlSyntaxError);
}

describe("a full disk", () => {
  onLinux(
    "leaves the finished parts of a split, and the last one without its end",
    () =>
      withFiles(
        [`<r>${record(1).repeat(3)}${record(9000)}${record(1)}</r>`],
        async (file) => {
          const { status, stderr } = await start(
            file,
            [...SPLIT, file],
            FULL_DISK,
          ).ended;
          assertMatch(stderr, /Cannot write part-2\.xml/);
          const parts = madeBeside(file);
          assertEquals([status, parts.length, readFileSync(parts[0], "utf8")], [
            1,
            2,
            `<r>${record(1).repeat(2)}</r>`,
          ]);
          assertUnfinished(parts[1]);
        },
      ),
  );

  onLinux(
    "leaves nothing of a split's first part",
    () =>
      withFiles([`<r>${record(9000)}</r>`], async (file) => {
        const { status, stderr } = await start(
          file,
          [...SPLIT, file],
          FULL_DISK,
        ).ended;
        assertMatch(stderr, /Cannot write part-1\.xml/);
        assertEquals([status, madeBeside(file)], [1, []]);
      }),
  );

  onLinux(
    "leaves only the old file under -i",
    () =>
      withFiles([`<r>${record(9000)}</r>`], async (file) => {
        const { status, stderr } = await start(
          file,
          [...SET, "-i", file],
          FULL_DISK,
        ).ended;
        assertMatch(stderr, /Cannot replace it/);
        assertEquals([status, madeBeside(file), readFileSync(file, "utf8")], [
          1,
          [],
          `<r>${record(9000)}</r>`,
        ]);
      }),
  );
});

describe("a kill", () => {
  // The input has all of its root, but has not ended, so it may still prove broken.
  onLinux(
    "leaves the last part of a split without its end",
    () =>
      withFiles([""], async (file) => {
        const run = start(file, SPLIT);
        run.child.stdin.write(`<r>\n${record(100).repeat(4)}</r>\n`);
        await kill(run, file, 2);
        const parts = madeBeside(file);
        assertEquals([
          parts.length,
          parseXml(readFileSync(parts[0])).root.text.trim().length,
        ], [2, 200]);
        assertUnfinished(parts[1]);
      }),
  );

  onLinux(
    "leaves printed output without its end",
    () =>
      withFiles([""], async (file) => {
        const run = start(file, SET, `exec "$@" > out.xml`);
        await new Promise((resolve) => run.child.stdin.write(`<r>${record(1e5).repeat(170)}</r>\n`, resolve));
        const endsRoot = (path) => readFileSync(path, "latin1").slice(-6).includes("</r");
        while (
          !madeBeside(file).some(endsRoot) && run.child.exitCode === null
        ) await settle();
        await kill(run, file, 1);
        assertUnfinished(madeBeside(file)[0]);
      }),
  );

  onLinux(
    "leaves the old file under -i, and a temporary one without its end",
    () => {
      const old = `<r>${record(1).repeat(1e5)}</r>`;
      return withFiles([old], async (file) => {
        await kill(
          start(
            file,
            ["rename", "//a", "b", "-i", file],
            undefined,
            STALLING_COMMAND,
          ),
          file,
          1,
        );
        assert(readFileSync(file, "utf8") === old);
        assertUnfinished(madeBeside(file)[0]);
      });
    },
  );
});
