/** XML that is read with the namespaces of a place in a document. */

import { readSnippet, WRAPPER } from "../reading/snippet.ts";
import { XmlSyntaxError } from "../syntax/errors.ts";
import { inputXml } from "../tree/serialize.ts";
import type { Element } from "./nodes/element.ts";
import { namespacesAt } from "./nodes/namespaces.ts";
import type { Node } from "./nodes/node.ts";
import { serializeInside } from "./serializer.ts";
import { Source } from "./source.ts";

/** The standard's "XML fragment parsing algorithm". */
export function parseFragment(xml: string, context: Node): Node {
  const document = context._document;
  const wrapper = serializeInside(WRAPPER, namespacesAt(context));
  const end = wrapper.lastIndexOf("<");
  const fragment = document.createDocumentFragment();
  try {
    new Source(wrapper.slice(0, end) + xml + wrapper.slice(end), document._options).makeChildren(fragment, 1);
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    const { reason } = readSnippet(xml, { options: document._options }) ?? error;
    throw new DOMException(`Cannot parse the XML: ${reason}`, "SyntaxError");
  }
  return fragment;
}

/** An element as the input of a reader. It goes by way of a tree, which has the rule of what an element takes along. */
export function asInput(element: Element, destination: ReadonlyMap<string, string> | undefined): string {
  const around = element.parentElement === null ? new Map() : namespacesAt(element.parentElement);
  const options = { invalidCharacters: "keep", maxDepth: Infinity, maxAttributes: Infinity } as const;
  // A fragment may have prefixes that nothing declares.
  const { tree } = new Source(serializeInside(WRAPPER, around, element), { ...options, documentMode: "fragment" });
  return inputXml(tree, tree.content(tree.root), destination);
}
