/** Ties the editor together: finds the targets, plans their changes, and only then makes them. */

import type { XmlInput } from "../tokenizer/input/kinds.ts";
import { nodeObject, type XmlDocument } from "../tree/node.ts";
import { Original } from "./bytes/original.ts";
import { Inserter, type Markup } from "./changes/insert.ts";
import { Style } from "./changes/style.ts";
import { LiveDocument } from "./document/document.ts";
import type { Target } from "./document/node.ts";
import { Snapshots } from "./document/snapshots.ts";
import { wholeText } from "./document/spans.ts";
import { type Edit, Edits, type Tools } from "./edit.ts";
import { Finder } from "./finder.ts";
import { readInserted } from "./inserted.ts";
import type { EditTarget, XmlEditor, XmlEditorOptions } from "./types.ts";

/**
 * Reads a document for editing. Give it the bytes of a file, and `toBytes()` keeps their encoding.
 *
 * ```ts
 * import { editXml } from "@xylem/xml/edit";
 *
 * const shed = editXml("<shed>\n  <tool kg='2'>axe</tool>\n</shed>");
 * shed.set("//tool/@kg", 3).insert("/shed", "<tool>maul</tool>");
 * console.log(shed.toString());
 * ```
 *
 * @throws {XmlSyntaxError} If the input is not well-formed.
 * @throws {XmlLimitError} If it is beyond a limit.
 */
export function editXml(input: XmlInput, options: XmlEditorOptions = {}): XmlEditor {
  return new Editor(input, options);
}

class Editor extends Edits<EditTarget> implements XmlEditor {
  readonly #original: Original;
  readonly #document: LiveDocument;
  readonly #snapshots: Snapshots;
  readonly #finder: Finder;
  readonly #tools: Tools;

  constructor(input: XmlInput, options: XmlEditorOptions) {
    super(options);
    const original = this.#original = new Original(input, options);
    const document = this.#document = new LiveDocument(original, original.options);
    this.#snapshots = new Snapshots(document);
    this.#finder = new Finder(document, this.#snapshots, options);
    const style = new Style(original, document.store.prolog.declaration);
    const inserter = new Inserter(document, style, (insertions) => readInserted(document, style, insertions));
    this.#tools = { document, style, inserter };
  }

  get document(): XmlDocument {
    return nodeObject(this.#snapshots.toKeep().tree, 0) as XmlDocument;
  }

  override toString(): string {
    return this.#original.byteOrderMark + wholeText(this.#document);
  }

  toBytes(): Uint8Array {
    const { encoding } = this.#tools.style;
    const original = this.#original;
    if (original.encoding !== undefined) return original.bytesOf(this.#document, encoding);
    return encoding.encodeDocument(original.byteOrderMark, wholeText(this.#document), original.options);
  }

  protected override add(target: EditTarget, edit: Edit): void {
    const changes = this.#finder.find(target, edit).map(({ found, addition }) => {
      for (const each of found) each.value = edit.valueFor(each.node);
      return edit.plan(this.#tools, found.filter(({ value }) => value !== undefined) as Target<Markup>[], addition);
    });
    for (const change of changes) change();
  }
}
