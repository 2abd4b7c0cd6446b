/** The editor as callers see it. */

import type { XmlReadOptions } from "../tokenizer/options.ts";
import type { XmlDocument, XmlNode } from "../tree/node.ts";
import type { XPathOptions } from "../xpath/options.ts";

/** What an edit applies to: every match of an XPath, or nodes of the editor's `document`, now or from before an edit. */
export type EditTarget = string | XmlNode | readonly XmlNode[];

/** How to read the document, and the prefixes and variables for every XPath of the editor. */
export interface XmlEditorOptions extends XmlReadOptions, XPathOptions {}

/** The options of one edit. Its prefixes and variables are added to the editor's. */
export interface EditOptions extends XPathOptions {
  /** A target with no match changes nothing, instead of throwing. Default `false`. */
  optional?: boolean;
}

/** The options of `insert`. */
export interface InsertOptions extends EditOptions {
  /** Inside the target at its `"start"` or `"end"`, or beside it, `"before"` or `"after"`. Default `"end"`. */
  at?: "start" | "end" | "before" | "after";
}

/** A document that is being edited. An edit that throws `XmlEditError` has changed nothing. */
export interface XmlEditor {
  /** The document as it is now. A tree that was taken earlier stays as it was, and its nodes still serve as targets. */
  readonly document: XmlDocument;
  /**
   * Replaces the text of elements, attributes or text nodes. A path `P/@name` also adds the attribute to each element
   * of `P` that lacks it.
   */
  set(target: EditTarget, value: string | number | boolean | bigint, options?: EditOptions): XmlEditor;
  /** Removes nodes, each with its line if it stands alone there. */
  remove(target: EditTarget, options?: EditOptions): XmlEditor;
  /**
   * Inserts XML, indented as its neighbours are. It may use the namespaces and entities that are declared there. A node
   * is copied, and its names keep their namespaces.
   */
  insert(target: EditTarget, xml: string | XmlNode, options?: InsertOptions): XmlEditor;
  /** The document as text. A byte-order mark is kept, as U+FEFF. */
  toString(): string;
  /** The document in the encoding of its bytes or, if it was given as a string, in the one that it declares. */
  toBytes(): Uint8Array;
}
