/** `remove`: takes nodes out, with their lines. */

import { ATTRIBUTE_NODE, DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import type { Editable } from "../document/editable.ts";
import type { LiveNode } from "../document/node.ts";
import { cannot } from "../error.ts";
import { removeAttribute } from "./attributes.ts";
import { marginsOf, trim } from "./lines.ts";
import { scopeIn } from "./scopes.ts";
import type { Change } from "./style.ts";

export function planRemove(document: Editable, nodes: readonly LiveNode[]): Change {
  let roots = 0;
  for (const node of nodes) {
    document.requireWritten(node, "remove");
    if (node.kind === DOCUMENT_NODE) throw cannot("remove the document", "only the nodes in it can be removed");
    if (isRoot(node)) roots++;
  }
  if (roots > 0) {
    const action = `remove ${document.describe(nodes.find(isRoot)!)}`;
    if (!document.reading.settings.fragment) throw cannot(action, "it is the root element");
    if (!document.hasMoreRootsThan(roots)) throw cannot(action, "no element would be left");
  }
  return () => {
    // Text nodes are removed first, because removing another node with its line trims the text next to it.
    for (const node of nodes) if (node.kind === TEXT_NODE && node.parent !== undefined) document.remove(node);
    for (const node of nodes) if (node.kind !== TEXT_NODE && node.kind < ATTRIBUTE_NODE) removeWithLine(document, node);
    // Attributes come last, because one of them may be the `xml:space` that keeps the lines.
    for (const node of nodes) if (node.kind === ATTRIBUTE_NODE) removeAttribute(document, node);
  };
}

export function isRoot({ kind, parent }: LiveNode): boolean {
  return kind === ELEMENT_NODE && parent?.kind === DOCUMENT_NODE;
}

/**
 * Removes a node, and its whole line if it stands alone there. If that is the document's last line and has no line end,
 * the line end before it is removed instead.
 */
function removeWithLine(document: Editable, node: LiveNode): void {
  const margins = marginsOf(node);
  if (margins !== undefined && !scopeIn(document, node.parent!).preservesSpace) {
    const { before, after } = margins;
    const isLastLine = after.lineEnd === "";
    trim(document, node, "previous", before.blanks.length + (isLastLine ? before.lineEnd.length : 0));
    trim(document, node, "next", after.blanks.length + after.lineEnd.length);
  }
  document.remove(node);
}
