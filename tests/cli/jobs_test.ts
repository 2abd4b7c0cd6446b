import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { localPort, portFor } from "../../src/cli/parallel/pool.ts";
import { run } from "../../src/cli/run.ts";
import { laneControl } from "../../src/tokenizer/simd/control.ts";
import { damagedDocuments, documents } from "../parts/documents.ts";
import { utf16, utf8 } from "../support/inputs.ts";
import { cut, Recorder, settle, withFiles, xylem } from "./support.ts";

/** Settings that make `--jobs` split even a small file among workers. `seen` counts what the workers do. */
function settings(stretch, newPort = localPort, sample = 400) {
  const seen = { ports: 0, closed: 0, laterShares: 0, bytes: 0 };
  function countingPort(...where) {
    const port = newPort(...where);
    const terminate = port.terminate.bind(port);
    seen.ports++;
    port.on("message", ({ id, report }) => {
      seen.bytes += report?.output?.length ?? 0;
      if (id > 1 && report.outcome?.type === "read") seen.laterShares++;
    });
    return Object.assign(port, { terminate: () => (seen.closed++, terminate()) });
  }
  return { stretch, sample, portFor: countingPort, seen };
}

/** Asserts that the command gives the same result with `--jobs` as without, and returns that result. */
async function assertAsOneJob(args, jobs, jobSettings, stdin = "") {
  const one = await xylem(args, stdin);
  assertEquals(await xylem([...args, "--jobs", String(jobs)], stdin, false, jobSettings), one);
  return one;
}

const list = (count, item = (i) => `\n  <item id="${i}"><v>жук ${i}</v></item>`) =>
  Array.from({ length: count }, (_, i) => item(i)).join("");

const COMMANDS = [
  "check",
  "paths",
  "select //item/@id",
  "select //v/text()|//title --json",
  "select /r/list/item -f @id -f v[] -f list=../@name --csv",
  "select //item -f @id -f title=../title",
  "select //item -f @id -f last=/r/list/other",
  "select //item[v='x'] --xml",
  "select //item[2]/@id",
  "select //item[matches(@id,'[02]$')] -f v=upper-case(v) -f n[]=string-to-codepoints(@id)",
  "select //Item",
  "select sum(//item/@id)",
  "select count(//v)",
  "json --each //item",
];

describe("--jobs", () => {
  it("gives the output, the messages and the status of one job, whatever the document", async () => {
    const withoutEntities = (xml) => xml.replace(/<!DOCTYPE.*?\]>/, "").replace(/&e;|&record;/g, "&#233;");
    const inputs = fc.tuple(
      fc.oneof({ weight: 2, arbitrary: documents }, damagedDocuments),
      fc.constantFrom(withoutEntities, withoutEntities, withoutEntities, withoutEntities, String),
      fc.constantFrom(utf8, utf8, utf8, (xml) => utf16(`\ufeff${xml}`, "le")),
    ).map(([xml, change, encode]) => encode(change(xml)));
    const flags = fc.constantFrom([], [], ["--lenient"], ["--fragment"], ["--sequence"]);
    let shared = 0;
    await fc.assert(
      fc.asyncProperty(
        inputs,
        fc.constantFrom(...COMMANDS),
        flags,
        fc.integer({ min: 20, max: 200 }),
        fc.boolean(),
        (input, command, flags, stretch, eager) =>
          withFiles([input], async (file) => {
            const small = settings(stretch, localPort, 4 * stretch);
            laneControl.eager = eager;
            await assertAsOneJob([...command.split(" "), ...flags, file], 3, small).finally(() =>
              laneControl.eager = false
            );
            if (small.seen.laterShares > 0) shared++;
          }),
      ),
      { numRuns: 300, seed: 16 },
    );
    assert(shared > 50, `only ${shared} documents were shared out`);
  });

  it("goes on in parallel after a false cut", async () => {
    const decoys = `<!--${list(100)}-->`;
    await withFiles([`<r>${list(100)}${decoys}${list(1000)}</r>`], async (file) => {
      const small = settings(1000);
      await assertAsOneJob(["select", "//v", file], 2, small);
      assert(small.seen.laterShares > 40);
    });
  });

  it("cuts between the items of a feed, also for what lies inside them or comes late", async () => {
    const feed = `<rss><channel><title>T</title>${list(500)}${
      list(200, (i) => `\n  <late>${i}</late>`)
    }</channel></rss>`;
    await withFiles([feed], async (file) => {
      for (const command of ["check", "paths", "select //v", "select //late", "select //item -f t=../title"]) {
        const small = settings(1000);
        await assertAsOneJob([...command.split(" "), file], 2, small);
        assert(small.seen.laterShares > 15, command);
      }
    });
  });

  it("finds a value that a field looks back to, though it comes late", async () => {
    const grouped = `<r>${list(200, () => "<box><item>&</item><h>own</h></box>")}<item/><h>late</h></r>`;
    const waiting = `<r><item/><list>${list(200, () => "<other/>")}</list><h>late</h></r>`;
    await withFiles([grouped, waiting], async (...files) => {
      for (const file of files) {
        const { stdout } = await assertAsOneJob(
          ["select", "//item", "-f", "h=../h", "--lenient", file],
          2,
          settings(300),
        );
        assertMatch(stdout, /"late"}\n$/);
      }
    });
  });

  it("counts warnings over the whole file, and gives one about the order of children once", async () => {
    await withFiles([`<r>${list(300, () => "\n<item><a/><b>&</b><a/></item>")}</r>`], async (file) => {
      const { stderr } = await assertAsOneJob(["json", "--each", "//item", "--lenient", file], 2, settings(4000));
      assertMatch(stderr, /: 201 more warnings\n$/);
    });
  });

  it("counts lines in a fragment whose head is only white space", async () => {
    const xml = `${list(99, () => "\n   <item>x</item>")}<`;
    await withFiles([xml, utf16(`\ufeff${xml}`, "be")], async (...files) => {
      for (const file of files) {
        assertMatch((await assertAsOneJob(["check", "--fragment", file], 2, settings(100))).stdout, /:100:\d+: /);
      }
    });
  });

  it("rounds a sum as one job does", async () => {
    await withFiles([`<r>${list(999, (i) => `<v>${i}.${i * 7}</v>`)}</r>`], async (file) => {
      await assertAsOneJob(["select", "sum(//v)", file], 3, settings(500));
    });
  });

  it("keeps the order of many files on real threads, with gzip, faults and standard input among them", async () => {
    const xml = (count) => Buffer.from(`<r>${list(count)}</r>`);
    const contents = [
      xml(3000),
      gzipSync(xml(900)),
      "",
      xml(2000).subarray(0, -99),
      xml(1),
      gzipSync(xml(50)).subarray(0, -9),
    ];
    await withFiles(contents, async (...files) => {
      const threads = settings(5000, portFor);
      const args = ["select", "//item", "-f", "@id", "--csv", "absent.xml", ...files, "-", ...files];
      const { status } = await assertAsOneJob(args, 5, threads, "<item id='in'/>");
      assertEquals([status, threads.seen.ports, threads.seen.closed], [1, 5, 5]);
    });
  });

  it("starts no worker for a small file", async () => {
    await withFiles([`<r>${list(100)}</r>`], async (file) => {
      const large = settings(1 << 20);
      await assertAsOneJob(["select", "//v", file, file], "auto", large);
      assertEquals(large.seen.ports, 0);
    });
  });

  it("reads only a little ahead of a slow reader, and ends the workers when that closes the pipe", async () => {
    const xml = `<r>${list(20_000)}</r>`;
    await withFiles([xml], async (file) => {
      const small = settings(5000);
      const { promise: written, resolve } = Promise.withResolvers();
      const stdout = { write: (_, done) => resolve(done), on() {} };
      const host = { stdin: cut(""), stdout, stderr: new Recorder(), jobSettings: small };
      const status = run(["select", "//item", "--xml", "--jobs", "2", file], host);
      const done = await written;
      for (let turn = 0; turn < 5; turn++) await settle();
      assert(small.seen.bytes < 10 * 5000, `${small.seen.bytes} bytes are waiting`);
      done(Object.assign(new Error(), { code: "EPIPE" }));
      assertEquals([await status, host.stderr.text, small.seen.closed], [0, "", 2]);
    });
  });
});

describe("--part", () => {
  const inParts = (args, count) =>
    Promise.all(Array.from({ length: count }, (_, i) => xylem([...args, `--part=${i + 1}/${count}`])));

  it("gives the whole output in shares, with one CSV header", async () => {
    await withFiles([`<r id="head">${list(50)}</r>`], async (file) => {
      for (const command of ["select //item -f @id -f r=../@id --csv", "json --each //item", "select //item --xml"]) {
        const args = [...command.split(" "), file];
        const parts = await inParts(args, 4);
        assert(parts.every(({ status, stdout, stderr }) => status === 0 && stdout !== "" && stderr === ""));
        assertEquals(parts.map(({ stdout }) => stdout).join(""), (await xylem(args)).stdout);
      }
    });
  });

  it("fails at a false cut, and gives a fault's byte in the file", async () => {
    const broken = `<r>${list(50)}\n  <item></oops></r>`;
    await withFiles([`<r><item/><!--${list(50)}--></r>`, broken], async (commented, file) => {
      const [first] = await inParts(["select", "//item", commented], 2);
      assertEquals(first.status, 1);
      assertMatch(first.stderr, /: Cannot read this input in parts: the cut at byte \d+ is inside a comment/);
      const parts = await inParts(["check", file], 2);
      assertEquals(parts.map(({ status }) => status), [0, 1]);
      assertMatch(parts[1].stdout, new RegExp(`at byte ${Buffer.from(broken).indexOf("</oops>")} of the file`));
    });
  });

  it("names a near miss under --jobs only if no share has the name", async () => {
    for (const [last, isNamed] of [["", true], ["<item><nmae/></item>", false]]) {
      await withFiles([`<r>${list(50)}<item><name/></item>${list(50)}${last}</r>`], async (file) => {
        const { stderr } = await assertAsOneJob(["select", "//item", "-f", "nmae", file], 2, settings(500));
        assertEquals(stderr.includes('but there is "name"'), isNamed);
      });
    }
  });

  it("names a near miss of the path in the first part, and only there", async () => {
    await withFiles([`<r>${list(50)}</r>`], async (file) => {
      for (const [path, advice] of [["//Item", /there is "item"/], ["item", /\/\/item finds it at any depth/]]) {
        const [first, second] = await inParts(["json", "--each", path, file], 2);
        assertMatch(first.stderr, /^xylem: nothing matched in this part: /);
        assertMatch(first.stderr, advice);
        assertEquals([first.status, second.status, second.stderr], [0, 0, ""]);
      }
    });
  });

  it("gives the byte of each warning and fault, in every part", async () => {
    const xml = `<r><item>&one;</item>${list(50)}<item>&two;</item></oops>`;
    await withFiles([xml], async (file) => {
      const parts = await inParts(["check", "--lenient", file], 2);
      const bytes = parts.flatMap((
        { stdout, stderr },
      ) => [...(stderr + stdout).matchAll(/at byte (\d+) of the file/g)]);
      const expected = ["&one;", "&two;", "</oops>"].map((text) => Buffer.from(xml).indexOf(text));
      assertEquals(bytes.map(([, byte]) => Number(byte)), expected);
    });
  });

  it("gives the byte of a fault that the command words anew", async () => {
    const xml = `<r>${list(50)}<item a="1"><a/></item></r>`;
    await withFiles([xml], async (file) => {
      const [, { stderr }] = await inParts(["json", "--each", "/r/item", "--attribute-prefix", "", file], 2);
      assertMatch(stderr, new RegExp(`share the key "a".*at byte ${Buffer.from(xml).indexOf("<a/>")} of the file`));
    });
  });

  it("says of a later part's warning that its line is not the file's", async () => {
    await withFiles([`<r>&\n${list(50)}\n&</r>`], async (file) => {
      const parts = await inParts(["check", "--lenient", file], 2);
      assertEquals(parts.map(({ stderr }) => stderr.match(/warning/g).length), [1, 1]);
      assertEquals(parts.map(({ stderr }) => stderr.includes("lines count within this part")), [false, true]);
    });
  });

  it("is bad usage for what cannot be cut", async () => {
    await withFiles(["<r><a/></r>", gzipSync("<r/>")], async (file, packed) => {
      for (
        const [args, cause] of [
          [["check"], /standard input/],
          [["check", file, packed], /gzip/],
          [["select", "count(//a)", file], /one value/],
          [["select", "//a[2]", file], /positions/],
          [["select", "//a[last()]", file], /whole document/],
          [["json", file], /without --each/],
          [["select", "//a", "--limit", "1", file], /--limit/],
          [["paths", file], /does not apply/],
        ]
      ) {
        const { status, stdout, stderr } = await xylem([...args, "--part", "1/2"]);
        assertEquals([status, stdout], [2, ""]);
        assertMatch(stderr, cause);
      }
    });
  });
});
