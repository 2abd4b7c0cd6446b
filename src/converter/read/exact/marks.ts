/** How much of an element the fields of an exact document read, and the issues for what they leave. */

import { type Invalid, invalid } from "../../issues.ts";
import type { Dialect } from "../../selectors/dialect.ts";
import { isXsi, type NodeName } from "../../selectors/name_matching.ts";
import type { Field } from "../field.ts";

/** The node itself. An element's attributes, text and children must each be read too. */
export const NODE = 1;
/** The element, and the text at any depth inside it. */
export const TEXT = 2 | NODE;
/** The element and all that stands between its tags. */
export const CONTENT = 4 | TEXT;
/** That, and its attributes. */
export const WHOLE = 8 | CONTENT;

/** These attributes of `xsi` only tell how to read the document. */
const HINTS = ["nil", "schemaLocation", "noNamespaceSchemaLocation"];

/** What a field reads of each node that it selects, apart from what its parts read. */
export function markOf({ shape, isXml, isOuterXml }: Field): number {
  return isOuterXml ? WHOLE : isXml ? CONTENT : shape === "scalar" ? TEXT : NODE;
}

/** Whether what stands outside the items of an array at the top may be left unread. */
export function mindsOnlyItems(top: Field, { exact }: Dialect): boolean {
  return exact === "items" && top.shape === "array";
}

/** Whether an attribute must be read. */
export function isContent(name: NodeName, uri: string): boolean {
  return !HINTS.some((hint) => isXsi(name, uri, hint));
}

/** For text, `name` is that of its element. */
export function unread(kind: "element" | "attribute" | "text", name: string): Invalid {
  return invalid(`unknown_${kind}`, `No field reads the ${kind} ${kind === "text" ? "in " : ""}"${name}"`);
}
