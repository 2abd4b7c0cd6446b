import { assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { parseXml, type XmlReadOptions } from "../../mod.ts";
import { editXml, type XmlEditor, type XmlEditorOptions } from "../../src/edit/mod.ts";

/** The editor updates its tree without parsing its output again, so this compares the tree with a fresh parse. */
export function assertTreeIsCurrent(editor: XmlEditor, options?: XmlReadOptions) {
  assertEquals(JSON.stringify(editor.document), JSON.stringify(parseXml(editor.toString(), options)));
}

export function edited(xml: string, edit: (editor: XmlEditor) => unknown, options?: XmlEditorOptions) {
  const editor = editXml(xml, options);
  edit(editor);
  assertTreeIsCurrent(editor, options);
  return editor.toString();
}

export function latin1(bytes: Uint8Array) {
  return Buffer.from(bytes).toString("latin1");
}

/** Cuts the bytes into chunks of these sizes, over and over. Each chunk is spoilt once the next is asked for. */
export async function* chunksOf(bytes: Uint8Array, sizes: number[]) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = new Uint8Array(bytes.subarray(at, at += sizes[turn % sizes.length]));
    yield chunk;
    chunk.fill(0);
  }
}

export async function rewritten(chunks: AsyncIterable<Uint8Array>) {
  return Buffer.concat(await Array.fromAsync(chunks));
}
