/** Ties the editor together: finds the targets, plans their changes, and only then makes them. */

import { messageOf, withoutAdvice } from "../syntax/advice.ts";
import { isNode, type XmlInput } from "../tokenizer/input/kinds.ts";
import { misnamedOption } from "../tokenizer/options.ts";
import { nodeObject, type XmlDocument, type XmlNode } from "../tree/node.ts";
import { asText, XmlWriteError } from "../writer/error.ts";
import { Original } from "./bytes/original.ts";
import { planInsert } from "./changes/insert.ts";
import { planRemove } from "./changes/remove.ts";
import { planSet } from "./changes/set.ts";
import { type Change, Style } from "./changes/style.ts";
import { LiveDocument } from "./document/document.ts";
import { textOf } from "./document/node.ts";
import { Snapshots } from "./document/snapshots.ts";
import { spansOf } from "./document/spans.ts";
import { XmlEditError } from "./error.ts";
import { Finder } from "./finder.ts";
import type { EditOptions, EditTarget, InsertOptions, XmlEditor, XmlEditorOptions } from "./types.ts";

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

class Editor implements XmlEditor {
  readonly #original: Original;
  readonly #document: LiveDocument;
  readonly #snapshots: Snapshots;
  readonly #finder: Finder;
  readonly #style: Style;

  constructor(input: XmlInput, options: XmlEditorOptions) {
    const original = this.#original = new Original(input, options);
    const document = this.#document = new LiveDocument(original, original.options);
    this.#snapshots = new Snapshots(document);
    this.#finder = new Finder(document, this.#snapshots, options);
    this.#style = new Style(original, document.store.prolog.declaration);
  }

  get document(): XmlDocument {
    return nodeObject(this.#snapshots.toKeep().tree, 0) as XmlDocument;
  }

  set(target: EditTarget, value: string | number | boolean | bigint, options: EditOptions = {}): XmlEditor {
    return this.#edit(() => {
      const text = asText(value, "the value");
      return planSet(this.#document, this.#style, this.#finder.findForSet(target, options), text);
    });
  }

  remove(target: EditTarget, options: EditOptions = {}): XmlEditor {
    return this.#edit(() => planRemove(this.#document, this.#finder.find(target, options)));
  }

  insert(target: EditTarget, xml: string | XmlNode, options: InsertOptions = {}): XmlEditor {
    if (typeof options === "string") throw new TypeError(`Cannot insert: give the place as { at: "${options}" }`);
    const misnamed = ["position", "where", "place"].find((name) => name in options);
    if (misnamed) throw misnamedOption(misnamed, "at");
    const { at = "end" } = options;
    if (typeof xml !== "string" && (!isNode(xml) || xml.kind === "attribute" || xml.kind === "namespace")) {
      throw new TypeError("Cannot insert: the XML must be a string, or a node that is no attribute");
    }
    if (!["start", "end", "before", "after"].includes(at)) {
      throw new TypeError(`Cannot insert at "${at}": it must be "start", "end", "before" or "after"`);
    }
    return this.#edit(() => planInsert(this.#document, this.#style, this.#finder.find(target, options), xml, at));
  }

  toString(): string {
    return this.#original.byteOrderMark + this.#text();
  }

  toBytes(): Uint8Array {
    const { encoding } = this.#style;
    if (this.#original.isBytes) return this.#original.bytesOf(spansOf(this.#document), encoding);
    return encoding.encodeDocument(this.#original.byteOrderMark, this.#text(), this.#document.store.options);
  }

  #text(): string {
    return spansOf(this.#document).map(textOf).join("");
  }

  /** Everything that can fail happens in `plan`, which may open nodes but does not change the document's text. */
  #edit(plan: () => Change): XmlEditor {
    let change: Change;
    try {
      change = plan();
    } catch (error) {
      if (!(error instanceof XmlWriteError)) throw error;
      // The writers' advice names an option that the editor does not have.
      throw new XmlEditError("invalid_value", withoutAdvice(messageOf(error)), { cause: error });
    }
    change();
    return this;
  }
}
