/** Rewrites each file named in a folder's `expected.json`, and compares the bytes with those of the editor. */
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { editXml, rewriteXml, type XmlEdits } from "../../src/edit/mod.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";

const optional = true;
const EDITS: Record<string, (editor: XmlEdits<string>) => unknown> = {
  "an attribute": (editor) => editor.set("/*/*/@id", "é€<", { optional }),
  "text": (editor) => editor.set("/*/*//*[not(*)]", "é\n€", { optional }),
  "a function": (editor) => editor.set("/*/*/@*", ({ text }) => `${text}!`, { optional }),
  "remove": (editor) => editor.remove("/*/*/*[position() mod 2 = 0]", { optional }),
  "insert": (editor) => editor.insert("/*/*", "<n>\n  <m/>\n</n>", { optional }),
  "replace": (editor) => editor.replace("/*/*[last()]", "<n/>", { optional }),
  "rename": (editor) => editor.rename("/*/*", "n", { optional }),
};

function* chunksOf(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function faultOf(bytes: Uint8Array, edit: typeof EDITS[string]): Promise<string | undefined> {
  const editor = editXml(bytes);
  edit(editor);
  const expected = editor.toBytes();
  for (const size of [251, 1 << 16]) {
    const rewriter = rewriteXml(chunksOf(bytes, size));
    edit(rewriter);
    if (!Buffer.concat(await Array.fromAsync(rewriter)).equals(expected)) return `it differs in chunks of ${size}`;
  }
  return undefined;
}

const [folder] = argumentsOrExit("deno task corpus:rewrite FOLDER");
const checks: Parameters<typeof runChecks>[0] = [];
for (const file of Object.keys(JSON.parse(readFileSync(join(folder, "expected.json"), "utf8")))) {
  const bytes = readFileSync(join(folder, file));
  for (const [name, edit] of Object.entries(EDITS)) {
    const fault = await faultOf(bytes, edit).catch((error) => `crashed: ${error}`);
    checks.push([`${file}, ${name}`, () => fault]);
  }
}
runChecks(checks);
