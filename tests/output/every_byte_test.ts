// Every writer and every subcommand delivers all of its bytes, or fails.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { COMMANDS } from "../../src/cli/commands/list.ts";
import { wholeWrites } from "../../src/cli/io/files.ts";
import { run } from "../../src/cli/run.ts";
import { writeObjects } from "../../src/objects/mod.ts";
import { Writer, WriterSyncSink } from "../../writer.ts";
import { cut, Recorder } from "../cli/support.ts";
import { BYTE_SINKS, Disk, standardOutputOn } from "./disk.ts";

/** `write` must reject or throw if it fails. */
async function assertEveryByteOrFailure(write) {
  const sound = new Disk();
  await write(sound);
  const { length } = sound.bytes;
  assert(length > 0, "Nothing was written");
  const troubles = [{ most: 1 }, { most: 5 }, { failsAt: length }];
  // A long output is tried at a hundred of its bytes, the last among them.
  for (let failsAt = length - 1; failsAt >= 0; failsAt -= Math.ceil(length / 100)) {
    troubles.push({ failsAt }, { failsAt, recovers: true, most: 7 });
  }
  for (const trouble of troubles) {
    const disk = new Disk(trouble);
    const succeeded = await (async () => await write(disk))().then(() => true, () => false);
    assertEquals(succeeded, !(trouble.failsAt < length), JSON.stringify(trouble));
    assertEquals(disk.bytes, sound.bytes.slice(0, succeeded ? length : trouble.failsAt), JSON.stringify(trouble));
  }
}

const SMALL = { bufferSize: 8 };
const ITEMS = ["é", "2 < 3"];
const schema = x.document("a", x.string().array("b"));

function closed(writer) {
  writer.writeStartElement("a");
  for (const item of ITEMS) writer.writeElement("b", {}, item);
  writer.writeEndElement();
  return writer.close();
}

const TO_BYTES = {
  "Writer": (sink) => closed(new Writer(sink, SMALL)),
  "writeObjects": (sink) => writeObjects(sink, "/a/b", ITEMS, SMALL),
  "a schema's writeToStream": (sink) => schema.writeToStream(ITEMS, sink),
  "a schema's write": async (sink) => {
    const writer = new Writer(sink, SMALL);
    await schema.write(ITEMS, { writer });
    await writer.close();
  },
};

const TO_TEXT = {
  "WriterSyncSink": closed,
  "a schema's writeSync": (writer) => (schema.writeSync(ITEMS, { writer }), writer.close()),
};

describe("every byte or a failure", () => {
  for (const [name, write] of Object.entries(TO_BYTES)) {
    for (const [kind, sinkOn] of Object.entries({ ...BYTE_SINKS, "standard output": standardOutputOn })) {
      it(`${name} on ${kind}`, () => assertEveryByteOrFailure((disk) => write(sinkOn(disk))));
    }
  }

  for (const [name, write] of Object.entries(TO_TEXT)) {
    const writerOn = (disk) => new WriterSyncSink({ write: (chunk) => disk.writeAll(chunk) }, SMALL);
    it(name, () => assertEveryByteOrFailure((disk) => write(writerOn(disk))));
  }
});

const XML = "<a><b>é</b><b>2</b></a>";

/**
 * A subcommand is given XML, and as many of the words `//b` and `c` as it has operands. One that prints nothing for
 * these needs a row here: its other words, its input, and its status.
 */
const CALLS = {
  "check": { input: "<a>", status: 1 },
  "from-json": { input: '{"a":{"b":"é"}}' },
  "generate": { words: ["examples/data/stock.wsdl"] },
  "insert": { words: ["//b", "<c/>"] },
};

describe("every byte or a failure, from the command", () => {
  // `split` prints nothing. Its files have their own tests.
  const calls = Object.keys(COMMANDS).filter((name) => name !== "split").map((name) => [name, CALLS[name] ?? {}]);
  for (const [name, { words, input = XML, status = 0 }] of [...calls, ["--help", { words: [] }]]) {
    it(`xylem ${name}`, async () => {
      const operands = words ?? ["//b", "c"].slice(0, (await COMMANDS[name].load()).command.operands?.length ?? 0);
      const endings = new Set();
      await assertEveryByteOrFailure(async (disk) => {
        const [stdout, stderr] = [wholeWrites((bytes) => disk.write(bytes)), new Recorder()];
        const ended = await run([name, ...operands], { stdin: cut(input), stdout, stderr });
        const isReported = stderr.text.includes("xylem: Cannot write the output: no space left");
        endings.add(isReported ? `reported, ${ended}` : ended);
        if (isReported) throw new Error(stderr.text);
      });
      assertEquals([...endings], [status, "reported, 1"]);
    });
  }
});
