/** The tree that a function is given has only the start tags of some elements. They must not pass for empty. */

import { TO_XML } from "../../tokenizer/input/kinds.ts";
import { ELEMENT_NODE } from "../../tree/layout.ts";
import { adaptNodes, type XmlNode } from "../../tree/node.ts";
import type { Tree } from "../../tree/tree.ts";

/** Makes it an error to ask for the content of the document, or of an element whose number is below `end`. */
export function guardUnread(tree: Tree, end: number): Tree {
  adaptNodes(tree, (node, number) => {
    if (number >= end || tree.kind(number) > ELEMENT_NODE) return;
    Object.defineProperties(node, {
      text: { get: refuse },
      children: { get: refuse },
      toString: { value: refuse },
      [TO_XML]: { value: refuse },
    });
  });
  return tree;
}

function refuse(this: XmlNode): never {
  const what = this.kind === "document" ? "the document" : `<${this.name}>`;
  throw new TypeError(
    `Cannot read the content of ${what}: in a stream, a function sees only its node and the start tags around it; ` +
      "test the content in the XPath, give the function that element, or use editXml",
  );
}
