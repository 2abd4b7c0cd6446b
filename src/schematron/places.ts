/** Says where a node of the document under test is. */
import { detach } from "../syntax/text_builder.ts";
import { ATTRIBUTE_NODE, COMMENT_NODE, ELEMENT_NODE, TEXT_NODE, type Tree } from "../tree/tree.ts";
import { expandedName } from "../tree/tree_names.ts";

export interface Place {
  /** With the document's own prefixes, as the XML Schema validator writes it. */
  readonly path: string;
  /** An XPath that needs no prefixes. */
  readonly location: string;
  readonly line: number;
  readonly column: number;
}

export class Places {
  readonly #tree: Tree;
  /** The position of a node among its siblings of the same name. All siblings are counted at once. */
  readonly #positions = new Map<number, number>();

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  of(node: number): Place {
    const tree = this.#tree;
    let [path, location] = ["", ""];
    for (let at = node; at !== 0; at = tree.parent(at)) {
      const [written, exact] = this.#stepTo(at);
      path = `/${written}${path}`;
      location = `/${exact}${location}`;
    }
    const { line, column } = tree.tagStart(node) ?? { line: 1, column: 1 };
    return { path: detach(path || "/"), location: detach(location || "/"), line, column };
  }

  #stepTo(node: number): [written: string, exact: string] {
    const kind = this.#tree.kind(node);
    const { qname, localName, uri } = this.#tree.name(node);
    const literal = uri.includes("'") ? `"${uri.replaceAll('"', '""')}"` : `'${uri}'`;
    const exactName = uri === "" ? localName : `*[local-name()='${localName}' and namespace-uri()=${literal}]`;
    if (kind >= ATTRIBUTE_NODE) return [`@${qname}`, `@${exactName}`];
    const test = kind === TEXT_NODE
      ? "text()"
      : kind === COMMENT_NODE
      ? "comment()"
      : `processing-instruction('${qname}')`;
    const [written, exact] = kind === ELEMENT_NODE ? [qname, exactName] : [test, test];
    const position = this.#positionOf(node);
    return [position > 1 ? `${written}[${position}]` : written, `${exact}[${position}]`];
  }

  #positionOf(node: number): number {
    const tree = this.#tree;
    if (!this.#positions.has(node)) {
      const counts = new Map<string, number>();
      for (const sibling of tree.children(tree.parent(node))) {
        const { uri, localName } = tree.name(sibling);
        const key = tree.kind(sibling) + expandedName(uri, localName);
        counts.set(key, (counts.get(key) ?? 0) + 1);
        this.#positions.set(sibling, counts.get(key)!);
      }
    }
    return this.#positions.get(node)!;
  }
}
