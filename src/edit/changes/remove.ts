/** `remove`: takes nodes out, with their lines. */

import { ATTRIBUTE_NODE, DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import type { LiveDocument } from "../document/document.ts";
import { childrenOf, type LiveNode } from "../document/node.ts";
import { cannot } from "../error.ts";
import type { Match } from "../finder.ts";
import { removeAttribute } from "./attributes.ts";
import { marginAfter, marginBefore, trim } from "./lines.ts";
import type { Change } from "./style.ts";

export function planRemove(document: LiveDocument, matches: readonly Match[]): Change {
  const nodes = matches.flat();
  for (const node of nodes) {
    document.requireWritten(node, "remove");
    if (node.kind === DOCUMENT_NODE) throw cannot("remove the document", "only the nodes in it can be removed");
  }
  checkRoots(document, nodes.filter(({ kind, parent }) => kind === ELEMENT_NODE && parent === document.top));
  return () => {
    // Text nodes are removed first, because removing another node with its line trims the text next to it.
    for (const node of nodes) if (node.kind === TEXT_NODE && node.parent !== undefined) document.remove(node);
    for (const node of nodes) {
      if (node.kind === ATTRIBUTE_NODE) removeAttribute(document, node);
      else if (node.kind !== TEXT_NODE) removeWithLine(document, node);
    }
  };
}

function checkRoots(document: LiveDocument, roots: readonly LiveNode[]): void {
  if (roots.length === 0) return;
  const action = `remove ${document.describe(roots[0])}`;
  if (!document.store.settings.fragment) throw cannot(action, "it is the root element");
  const elements = childrenOf(document.top.inside!).filter(({ kind }) => kind === ELEMENT_NODE);
  if (elements.length === roots.length) throw cannot(action, "no element would be left");
}

/**
 * Removes a node, and its whole line if it stands alone there. If that is the document's last line and has no line end,
 * the line end before it is removed instead.
 */
function removeWithLine(document: LiveDocument, node: LiveNode): void {
  const after = marginAfter(node);
  const before = after && marginBefore(node);
  if (after !== undefined && before !== undefined) {
    const isLastLine = after.lineEnd === "";
    trim(document, node, "previous", before.blanks.length + (isLastLine ? before.lineEnd.length : 0));
    trim(document, node, "next", after.blanks.length + after.lineEnd.length);
  }
  document.remove(node);
}
