import { assertEquals } from "@std/assert";
import { parseXml, type XmlReadOptions } from "../../mod.ts";
import { editXml, type XmlEditor, type XmlEditorOptions } from "../../src/edit/mod.ts";

/** The editor never reads its own output, so its tree must be compared with that of a reader that does. */
export function assertTreeIsCurrent(editor: XmlEditor, options?: XmlReadOptions) {
  assertEquals(JSON.stringify(editor.document), JSON.stringify(parseXml(editor.toString(), options)));
}

export function edited(xml: string, edit: (editor: XmlEditor) => unknown, options?: XmlEditorOptions) {
  const editor = editXml(xml, options);
  edit(editor);
  assertTreeIsCurrent(editor, options);
  return editor.toString();
}
