/**
 * Changes a document and leaves every other byte alone: its encoding, line ends, quotes, comments and spacing.
 *
 * ```ts
 * import { editXml } from "@xylem/xml/edit";
 *
 * const pom = editXml("<project>\n\t<version>1.0.0</version> <!-- keep -->\n</project>\n");
 * console.log(pom.set("/project/version", "2.0.0").toString());
 * ```
 *
 * @module
 */

export { XmlLimitError, type XmlPosition, XmlSyntaxError } from "../syntax/errors.ts";
export type { XmlTemplate } from "../syntax/template.ts";
export type { XmlChunk, XmlInput, XmlSource } from "../tokenizer/input/kinds.ts";
export type { DocumentMode, XmlReadOptions, XmlWarning } from "../tokenizer/options.ts";
export type { XmlDocument, XmlNode } from "../tree/node.ts";
export { XmlWriteError } from "../writer/error.ts";
export { XPathError } from "../xpath/error.ts";
export type { XPathOptions } from "../xpath/options.ts";
export { editXml } from "./editor.ts";
export { XmlEditError } from "./error.ts";
export { rewriteXml } from "./stream/rewriter.ts";
export type {
  EditOptions,
  EditTarget,
  InsertOptions,
  PerNode,
  SetOptions,
  XmlEditor,
  XmlEditorOptions,
  XmlEdits,
  XmlRewriter,
} from "./types.ts";
