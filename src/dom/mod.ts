/**
 * The DOM of the WHATWG standard, for XML documents, where the platform has none.
 *
 * ```ts
 * import { DOMParser, XMLSerializer } from "@xylem/xml/dom";
 *
 * const shed = new DOMParser().parseFromString(`<shed><tool>axe</tool></shed>`, "text/xml");
 * shed.querySelector("tool")?.setAttribute("kg", "2");
 * console.log(new XMLSerializer().serializeToString(shed)); // <shed><tool kg="2">axe</tool></shed>
 * ```
 *
 * @module
 */

export { XmlLimitError, XmlSyntaxError } from "../syntax/errors.ts";
export type { XmlChunk, XmlInput } from "../tokenizer/input/kinds.ts";
export type { DocumentMode, XmlReadOptions, XmlWarning } from "../tokenizer/options.ts";
export { HTMLCollection } from "./lists/collection.ts";
export { NamedNodeMap } from "./lists/named_node_map.ts";
export { NodeList } from "./lists/node_list.ts";
export { Attr } from "./nodes/attr.ts";
export {
  CDATASection,
  CharacterData,
  Comment,
  DocumentType,
  ProcessingInstruction,
  Text,
} from "./nodes/child_nodes.ts";
export { Document, DocumentFragment, DOMImplementation, XMLDocument } from "./nodes/document.ts";
export { Element } from "./nodes/element.ts";
export { type ChildNode, Node } from "./nodes/node.ts";
export type { ParentNode } from "./nodes/parent_node.ts";
export { DOMParser, type DOMParserOptions } from "./parser.ts";
export { XMLSerializer } from "./serializer.ts";
export type { XPathExpression, XPathNSResolver } from "./xpath/expression.ts";
export { XPathResult } from "./xpath/result.ts";
