import { assertEquals } from "@std/assert";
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
