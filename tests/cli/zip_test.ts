import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { localPort } from "../../src/cli/parallel/pool.ts";
import { rows, zipOf } from "../archive/support.ts";
import { output, withFiles, xylem } from "./support.ts";

const BOOK = zipOf({
  "[Content_Types].xml": "<t>0</t>",
  "xl/a.xml": '<t k="x">1</t>',
  "xl/deep/B.XML": "<t>2</t>",
  "xl/a.rels": "<t>3</t>",
  "__MACOSX/xl/._a.xml": "\0",
});

describe("the command on a zip file", () => {
  it("reads every .xml entry, or those that --entry names", () =>
    withFiles([BOOK], async (file) => {
      const select = (...globs) => output(["select", "/t", file, ...globs.flatMap((glob) => ["--entry", glob])]);
      assertEquals(await select(), "0\n1\n2\n");
      assertEquals(await select("[Content_Types].xml"), "0\n");
      assertEquals(await select("xl/*"), "1\n3\n");
      assertEquals(await select("xl/**"), "1\n2\n3\n");
      assertEquals(await select("*.rels", "*.xml", "xl/?.xml"), "0\n1\n3\n");
    }));

  it("names each entry as an input, in every command that reads", () =>
    withFiles([BOOK], async (file) => {
      const one = (...args) => output([...args, file, "--entry", "xl/a.xml"]);
      assertEquals(
        await one("select", "/t", "-f", "in=$file", "--all-fields", "--csv"),
        `in,.,@k\n${file}!xl/a.xml,1,x\n`,
      );
      assertEquals(await one("json"), '{"t":{"@k":"x","#text":"1"}}\n');
      assertEquals(await one("format"), '<t k="x">1</t>\n');
      assertEquals(await output(["paths", file]), "3\t/t\n1\t/t/@k\n");
      assertEquals(await output(["check", file]), "");
      assertStringIncludes(await output(["infer", file]), '"@k"');
    }));

  it("lists what is there if no entry fits", () =>
    withFiles([BOOK, zipOf({ "a.txt": "" }), BOOK.subarray(0, 200)], async (book, other, cut) => {
      for (
        const [args, cause] of [
          [[book, "--entry", "xl/b.xml"], /no entry like "xl\/b.xml"; it has "\[Content_Types].xml", "xl\/a.xml"/],
          [[other], /no .xml entry.*--entry; it has "a.txt"/],
          [[cut], /cut short/],
          [[`${book}!xl/a.xml`], /no such file; .*--entry "xl\/a.xml"/],
        ]
      ) {
        for (const command of ["check", "infer"]) {
          const { status, stdout, stderr } = await xylem([command, ...args]);
          assertEquals([status, stdout], [1, ""]);
          assertMatch(stderr, cause);
        }
      }
    }));

  it("reports a faulty entry and goes on, the same with --jobs", () => {
    const many = zipOf({ "a.xml": rows(300), "bad.xml": "<r id='x'></a>", "c.xml": rows(200) });
    return withFiles([many, zipOf({ "sum.xml": rows(2) }, { checksum: 1 }), zipOf({}), rows(400)], async (...files) => {
      const args = ["select", "//r", "-f", "in=$file", "-f", "id=@id", ...files];
      const alone = await xylem(args);
      assertEquals([alone.status, alone.stdout.split("\n").length], [1, 903]);
      assertMatch(alone.stderr, /0.xml!bad.xml:1:11: [^]*1.xml!sum.xml: .*checksum[^]*2.xml: .*no files/);
      let threads = 0;
      const portFor = () => (threads++, localPort());
      assertEquals(await xylem([...args, "--jobs", "3"], "", false, { stretch: 2000, sample: 2000, portFor }), alone);
      assertEquals(threads, 3);
    });
  });

  it("warns that --entry does nothing for other input", () =>
    withFiles([BOOK, "<t>4</t>"], async (book, plain) => {
      const args = ["select", "/t", "--entry", "xl/a.xml"];
      const { status, stdout, stderr } = await xylem([...args, book, plain, "-"], "<t>5</t>");
      assertEquals([status, stdout], [0, "1\n4\n5\n"]);
      assertMatch(stderr, /^.*1.xml: .*--entry is ignored.*not a zip file\n\(stdin\): .*--entry is ignored.*\n$/);
      assertMatch((await xylem(args, BOOK)).stderr, /^\(stdin\): The input is a zip file.*name the file.*\n$/);
    }));

  it("is refused by the edits, by --part and in a pipe", () =>
    withFiles([BOOK], async (file) => {
      for (const args of [["set", "/t", "x", file], ["remove", "/t", "-i", file], ["format", "-i", file], ["check"]]) {
        const { status, stdout, stderr } = await xylem(args, BOOK);
        assertEquals([status, stdout, readFileSync(file).equals(BOOK)], [1, "", true]);
        assertStringIncludes(stderr, "is a zip file");
      }
      assertEquals((await xylem(["check", "--part", "1/2", file])).status, 2);
    }));
});
