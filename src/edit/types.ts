/** The editor as callers see it. */

import type { XmlTemplate } from "../syntax/template.ts";
import type { XmlReadOptions } from "../tokenizer/options.ts";
import type { XmlDocument, XmlNode } from "../tree/node.ts";
import type { XPathOptions } from "../xpath/options.ts";

/** What an edit applies to: every match of an XPath, or nodes of the editor's `document`, now or from before an edit. */
export type EditTarget = string | XmlNode | readonly XmlNode[];

/** How to read the document, and the prefixes and variables for every XPath of the editor. */
export interface XmlEditorOptions extends XmlReadOptions, Omit<XPathOptions, "functions"> {}

/** The options of one edit. Its prefixes and variables are added to the editor's. */
export interface EditOptions extends Omit<XPathOptions, "functions"> {
  /** A target with no match changes nothing, instead of throwing. Default `false`. */
  optional?: boolean;
  /** The edit applies only to the matches for which this is true. */
  where?: (node: XmlNode) => unknown;
}

/** The options of `set`. */
export interface SetOptions extends EditOptions {
  /** Makes the missing elements that the last steps of the path name, as in `/project/build/finalName`. */
  create?: boolean;
}

/** The options of `insert`. */
export interface InsertOptions extends EditOptions {
  /** Inside the target at its `"start"` or `"end"`, or beside it, `"before"` or `"after"`. Default `"end"`. */
  at?: "start" | "end" | "before" | "after";
  /** `false` adds no white space. Default `true`. */
  indent?: boolean;
}

/** A value, or a function that gives one for each match. Where it gives `undefined`, the node is left alone. */
export type PerNode<Value> = Value | ((node: XmlNode) => Value | undefined);

/** The edits that both `editXml` and `rewriteXml` offer. */
export interface XmlEdits<Target> {
  /**
   * Replaces the text of elements, attributes or text nodes. A path `P/@name` also adds the attribute to each element
   * of `P` that lacks it, unless a function is to see the attribute.
   */
  set(target: Target, value: PerNode<string | number | boolean | bigint>, options?: SetOptions): this;
  /** Removes nodes, each with its line if it stands alone there. */
  remove(target: Target, options?: EditOptions): this;
  /**
   * Inserts XML, indented as its neighbours are. It may use the namespaces and entities that are declared there. A node
   * is copied, and its names keep their namespaces.
   */
  insert(target: Target, xml: PerNode<string | XmlNode | XmlTemplate>, options?: InsertOptions): this;
  /** Puts XML in the place of nodes, by the rules of `insert`. */
  replace(target: Target, xml: PerNode<string | XmlNode | XmlTemplate>, options?: Omit<InsertOptions, "at">): this;
  /** Gives elements or attributes another name. */
  rename(target: Target, name: PerNode<string>, options?: EditOptions): this;
}

/** A document that is being edited. An edit that throws `XmlEditError` has changed nothing. */
export interface XmlEditor extends XmlEdits<EditTarget> {
  /** The document as it is now. A tree that was taken earlier stays as it was, and its nodes still serve as targets. */
  readonly document: XmlDocument;
  /** The document as text. A byte-order mark is kept, as U+FEFF. */
  toString(): string;
  /** The document in the encoding of its bytes or, if it was given as a string, in the one that it declares. */
  toBytes(): Uint8Array;
}

/**
 * A document that is edited while its bytes are read, which can be done once. Each XPath sees the document as it came.
 * After an error, the bytes so far are not a well-formed document.
 */
export interface XmlRewriter extends XmlEdits<string>, AsyncIterable<Uint8Array> {
  /** The bytes as a web stream. */
  readonly readable: ReadableStream<Uint8Array>;
}
