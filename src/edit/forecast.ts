/** How much heap `editXml` would take for an edit. The command asks first, since an edit cannot be stopped halfway. */

import { TreeNode } from "../tree/node.ts";
import { compileXPath } from "../xpath/compile.ts";
import { variableOperand } from "../xpath/variables.ts";
import { type Addition, type Edit, Edits, type Verb } from "./edit.ts";
import { searchesOf, withLack } from "./searches.ts";
import type { XmlEditor, XmlEdits } from "./types.ts";

/** Bytes for a node that becomes live because its parent is opened. */
const PER_NODE = 150;
/** Bytes for a match. Most edits open it, and inserted XML is parsed inside a wrapper. */
const PER_MATCH: Record<Verb, number> = { remove: 150, rename: 1200, set: 1200, insert: 1800, replace: 1800 };

function heapPerMatch({ verb, given }: Edit, addition?: Addition): number {
  const text = String(given);
  const tags = addition?.elements ? 1 : text.split("<").length - 1;
  return PER_MATCH[addition?.elements ? "insert" : verb] + PER_NODE * tags + 2 * text.length;
}

export function heapForEdits(editor: XmlEditor, makeEdits: (edits: XmlEdits<string>) => unknown): number {
  const tree = TreeNode.treeOf(editor.document as unknown as TreeNode);
  const opened = new Set<number>();
  let bytes = 0;

  function openTo(node: number): void {
    while (node !== 0 && !opened.has(node = tree.parent(node))) {
      opened.add(node);
      bytes += PER_NODE * (tree.attributes(node).length + tree.children(node).length);
    }
  }

  makeEdits(
    new class extends Edits<string> {
      protected override add(xpath: string, edit: Edit): void {
        const scope = { ...edit.scope, toNumber: undefined };
        for (const search of searchesOf(xpath, edit)) {
          const matches = compileXPath(withLack(search), xpath, scope, variableOperand).select(tree, 0);
          bytes += matches.length * heapPerMatch(edit, search.addition);
          matches.forEach(openTo);
        }
      }
    }({}),
  );
  return bytes;
}
