import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { gunzipSync, gzipSync } from "node:zlib";
import { replaceFile } from "../../src/cli/io/replace.ts";
import { output, withFiles, xylem } from "./support.ts";
import { COMMAND, FILL_DISK } from "../output/command.ts";

const XML = "<a>\r\n\t<b k='1'>x</b>\r\n</a>";
const INDENTED = "<a>\n  <b/>\n</a>\n";
const read = (path: string) => readFileSync(path, "utf8");

describe("set, remove and insert", () => {
  it("print the result", async () => {
    assertEquals(await output("set //b/@k <", XML), XML.replace("1", "&lt;"));
    assertEquals(await output("remove //b", XML), "<a>\r\n</a>");
    assertEquals(await output("insert //b <c/> --at before", XML), XML.replace("<b", "<c/>\r\n\t<b"));
    assertEquals(await output("set /x:a 1 --ns x=u", "<a xmlns='u'/>"), "<a xmlns='u'>1</a>");
    assertEquals(await output("remove //z --optional", XML), XML);
  });

  it("tell a fault of the input from one of the command line", async () => {
    const faults = [
      ["set //z 1", 1, "Nothing matches //z; --optional"],
      ["insert /a <c>", 1, "Cannot insert"],
      ["remove /a", 1, "root"],
      ["remove count(//a) missing.xml", 2, "node-set"],
      ["insert /a <c/> --at top", 2, "--at top"],
      ["set /a 1 -i", 2, "standard input"],
      ["format -i --check a.xml", 2, "both"],
    ] as const;
    for (const [args, expected, message] of faults) {
      const { status, stdout, stderr } = await xylem(args, XML);
      assertEquals([status, stdout], [expected, ""]);
      assertStringIncludes(stderr, message);
    }
  });
});

describe("format", () => {
  it("indents by the width that is asked for", async () => {
    assertEquals(await output("format --indent 4", INDENTED), "<a>\n    <b/>\n</a>\n");
    assertEquals(await output("format --indent tab", INDENTED), "<a>\n\t<b/>\n</a>\n");
  });

  it("copies a subset that lenient skips", async () => {
    const { stdout } = await xylem("format --lenient", "<!DOCTYPE a [<!oops>]><a><b/></a>");
    assertEquals(stdout, `<!DOCTYPE a [<!oops>]>\n${INDENTED}`);
  });

  it("names the files that would change under --check", () =>
    withFiles([INDENTED, "<a><b/></a>"], async (good, bad) => {
      assertEquals(await output(["format", "--check", good]), "");
      const { status, stdout } = await xylem(["format", "--check", bad, good]);
      assertEquals([status, stdout, read(bad)], [1, `${bad}\n`, "<a><b/></a>"]);
    }));

  it("does not put indented mixed content in a file's place", () => {
    const xml = `<a>${"<b/>".repeat(300_000)}text</a>`;
    return withFiles([xml], async (path) => {
      assertEquals((await xylem(["format", "-i", path])).status, 1);
      assert(read(path) === xml);
    });
  });
});

for (const [args, result] of [[["set", "//b", "1"], "<a><b>1</b></a>"], [["format"], INDENTED]] as const) {
  describe(`${args[0]} -i`, () => {
    const BEFORE = "<a><b/></a>";

    it("keeps the mode, a symbolic link and gzip", () =>
      withFiles([BEFORE, gzipSync(BEFORE)], async (plain, packed) => {
        chmodSync(plain, 0o750);
        symlinkSync(plain, `${plain}.link`);
        assertEquals(await output([...args, "-i", `${plain}.link`, packed]), "");
        assertEquals([read(plain), gunzipSync(readFileSync(packed)).toString()], [result, result]);
        assertEquals([statSync(plain).mode & 0o777, lstatSync(`${plain}.link`).isSymbolicLink()], [0o750, true]);
      }));

    it("handles each file on its own, and touches none that would not change", () =>
      withFiles(["<a><b/><c></a>", BEFORE, result, gzipSync("<a><b/><c></a>")], async (broken, good, done, packed) => {
        utimesSync(done, 1, 1);
        assertEquals((await xylem([...args, "-i", broken, packed, `${good}.missing`, good, done])).status, 1);
        assertEquals([read(broken), read(good), statSync(done).mtimeMs], ["<a><b/><c></a>", result, 1000]);
        assertEquals([readdirSync(dirname(good)).length, gunzipSync(readFileSync(packed)).length], [4, 14]);
      }));

    it("refuses a file whose bytes after the gzip data would be lost", () => {
      const stored = Buffer.concat([gzipSync(BEFORE), Buffer.from("more")]);
      return withFiles([stored], async (path) => {
        assertStringIncludes((await xylem([...args, "-i", path])).stderr, "would be lost");
        assertEquals(readFileSync(path), stored);
      });
    });

    it("leaves the old file when the new one cannot be written whole", () => {
      const xml = `<a>${"<b/>".repeat(50_000)}</a>`;
      return withFiles([xml], (path) => {
        const command = [process.execPath, ...COMMAND, ...args, "-i", path];
        const { status, stderr } = spawnSync("sh", ["-c", `${FILL_DISK}; exec "$@"`, "sh", ...command]);
        assertStringIncludes(String(stderr), "Cannot replace it");
        assertEquals([status, read(path) === xml, readdirSync(dirname(path)).length], [1, true, 1]);
        return Promise.resolve();
      });
    });
  });
}

describe("replacing a file", () => {
  it("is refused if another program has changed it since it was read", () =>
    withFiles(["<a/>"], async (path) => {
      const asRead = statSync(path);
      writeFileSync(path, "<other/>");
      await assertRejects(() => replaceFile({ path }, [Buffer.from("<b/>")], { asRead }), Error, "another program");
      assertEquals(read(path), "<other/>");
    }));
});
