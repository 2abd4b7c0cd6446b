// Archives that Python's zipfile and Info-ZIP's zip write must read as they do with unzip.
import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openZip } from "../../src/archive/mod.ts";
import { output } from "../cli/support.ts";
import { bytesOf, rows } from "./support.ts";

const FILES = { "a.xml": rows(5000), "d/b.xml": rows(1), "d/empty.txt": "", "d/é.xml": rows(2) };
const NAMES = Object.keys(FILES).join(" ");

/** Python's lines write `out.zip`, to which `z` is open. */
const python = (opening: string, each = "z.write(name)", before = "") =>
  `python3 -c '
import sys, zipfile
${before}
with zipfile.ZipFile(${opening}) as z:
  for name in sys.argv[1:]: ${each}' ${NAMES}`;
const DEFLATED = '"out.zip", "w", zipfile.ZIP_DEFLATED';

const WRITERS = {
  "zip": "zip -q out.zip a.xml d/ d/b.xml d/empty.txt d/é.xml",
  "zip, stored": `zip -q0 out.zip ${NAMES}`,
  "zip, Zip64": `zip -q -fz out.zip ${NAMES}`,
  "zip, with descriptors": `zip -q - ${NAMES} | cat > out.zip`,
  "zip, with comments": `yes note | head -4 | zip -qc out.zip ${NAMES} && echo whole | zip -qz out.zip`,
  "zip, after a prefix": `zip -q in.zip ${NAMES} && cat a.xml in.zip > out.zip`,
  "zip, after a prefix that it knows of": `zip -q in.zip ${NAMES} && cat a.xml in.zip > out.zip && zip -qA out.zip`,
  "Python": python(DEFLATED),
  "Python, stored": python('"out.zip", "w"'),
  "Python, Zip64": python(DEFLATED, undefined, "zipfile.ZIP64_LIMIT = 9"),
  "Python, stored with descriptors": `${python('sys.stdout.buffer, "w"')} | cat > out.zip`,
  "Python, with the longest comment": python(DEFLATED, 'z.write(name); z.comment = b"c" * 65535'),
  "Python, names in IBM437": python(
    DEFLATED,
    undefined,
    'zipfile.ZipInfo._encodeFilenameFlags = lambda info: (info.filename.encode("cp437"), info.flag_bits)',
  ),
};

const hasTools = spawnSync("sh", ["-c", "command -v zip && command -v unzip && command -v python3"]).status === 0;
if (!hasTools) console.warn("The archives of other tools are not tried: install zip, unzip and python3");

for (const [name, command] of hasTools ? Object.entries(WRITERS) : []) {
  it(`reads an archive of ${name}`, async () => {
    const cwd = mkdtempSync(join(tmpdir(), "xylem-zip-"));
    try {
      mkdirSync(join(cwd, "d"));
      for (const [path, text] of Object.entries(FILES)) writeFileSync(join(cwd, path), text);
      execFileSync("sh", ["-c", command], { cwd });
      const file = join(cwd, "out.zip");
      const { entries } = await openZip(readFileSync(file));
      const texts = (await Promise.all(entries.map(bytesOf))).map(String);
      assertEquals(Object.fromEntries(entries.map(({ name }, index) => [name, texts[index]])), FILES);
      assertEquals(texts.join(""), String(spawnSync("unzip", ["-pqq", file]).stdout));
      // The command knows a zip file by its first bytes.
      if (!name.includes("prefix")) assertEquals(await output(["select", "count(//r)", file]), "5000\n1\n2\n");
    } finally {
      rmSync(cwd, { recursive: true });
    }
  });
}
