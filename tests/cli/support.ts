// Runs the command in this process, with stand-ins for its standard streams.
import { Buffer } from "node:buffer";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { JobSettings } from "../../src/cli/parallel/jobs.ts";
import { run } from "../../src/cli/run.ts";
import type { Sink } from "../../src/cli/io/terminal.ts";

type Data = string | Uint8Array;

export class Recorder implements Sink {
  readonly chunks: Uint8Array[] = [];

  constructor(readonly isTTY = false) {}

  write(chunk: Data, done: (error?: Error) => void) {
    this.chunks.push(Buffer.from(chunk as string));
    done();
  }

  on() {}

  get bytes() {
    return new Uint8Array(Buffer.concat(this.chunks));
  }

  get text() {
    return Buffer.concat(this.chunks).toString();
  }
}

export async function* cut(data: Data, size = 1 << 16) {
  const bytes = Buffer.from(data as string);
  // Each chunk overwrites the one before in the same buffer, as when the command reads a file.
  const buffer = Buffer.alloc(Math.min(size, bytes.length));
  for (let at = 0; at < bytes.length; at += size) yield buffer.subarray(0, bytes.copy(buffer, 0, at, at + size));
}

/** A stopped clock, so that the command prints no progress report even on a slow machine. */
const now = () => 0;

/** A string of arguments is split at its spaces. */
export async function xylem(
  args: string | string[],
  input: Data | AsyncIterable<Uint8Array> = "",
  isTTY = false,
  jobSettings?: JobSettings,
) {
  const stdin = typeof input === "string" || input instanceof Uint8Array ? cut(input) : input;
  const [stdout, stderr] = [new Recorder(), new Recorder(isTTY)];
  const words = typeof args === "string" ? args.split(" ") : args;
  const status = await run(words, { stdin, stdout, stderr, now, jobSettings });
  return { status, stdout: stdout.text, stderr: stderr.text, bytes: stdout.bytes };
}

/** The standard output of a run that must exit with status 0 and print nothing to standard error. */
export async function output(...parameters: Parameters<typeof xylem>) {
  const { status, stdout, stderr } = await xylem(...parameters);
  if (status !== 0 || stderr !== "") throw new Error(`The command ended with ${status}: ${stdout}${stderr}`);
  return stdout;
}

/** Gives `test` the paths of new files with these contents. */
export async function withFiles(contents: Data[], test: (...paths: string[]) => Promise<void>) {
  const folder = mkdtempSync(join(tmpdir(), "xylem-cli-"));
  try {
    const paths = contents.map((_, index) => join(folder, `${index}.xml`));
    paths.forEach((path, index) => writeFileSync(path, contents[index]));
    await test(...paths);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A document of `<r>` records that is far longer than any test should read, and counts the chunks taken from it. */
export function longFeed() {
  const feed = {
    taken: 0,
    closed: false,
    async *[Symbol.asyncIterator]() {
      try {
        yield Buffer.from("<feed>");
        while (++feed.taken < 5000) yield Buffer.from('<r id="7"><n>name</n></r>'.repeat(2000));
      } finally {
        feed.closed = true;
      }
    },
  };
  return feed;
}

/** Waits long enough for the command to do all that it can without more action from the test. */
export const settle = () => new Promise((resolve) => setTimeout(resolve, 20));
