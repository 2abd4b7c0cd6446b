/** Takes each match apart into the values of its attributes and of its elements with text. */
import type { Collector } from "../../../reading/batches.ts";
import { collectMatches } from "../../../select/collect.ts";
import { addElement, treeBuilderFor } from "../../../select/element_tree.ts";
import type { Selector } from "../../../select/selector.ts";
import type { ElementReader } from "../../../select/walk.ts";
import { isBlank } from "../../../syntax/chars.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import type { TreeBuilder } from "../../../tree/builder.ts";
import { ELEMENT_NODE, TEXT_NODE, type Tree } from "../../../tree/tree.ts";
import type { Speller } from "../../speller.ts";

/** The values by their path from the match, in document order. The match's own text has the path `.`. */
export type Leaves = Map<string, string[]>;

interface TreeReader extends ElementReader {
  readonly builder: TreeBuilder;
}

export function leafCollector(selector: Selector, reader: TapeReader, spell: Speller | undefined): Collector<Leaves> {
  const idle: TreeBuilder[] = [];
  return collectMatches(selector, reader, {
    enter() {},
    leave() {},
    beginElement(): TreeReader {
      const builder = idle.pop() ?? treeBuilderFor(reader);
      builder.begin();
      return { builder, readElement: (from) => addElement(builder, reader, from) };
    },
    endElement({ builder }: TreeReader) {
      idle.push(builder);
      const tree = builder.finish();
      return leavesOf(tree, tree.root, spell);
    },
    beginTree: () => (tree, node) => leavesOf(tree, node, spell),
  });
}

function leavesOf(tree: Tree, match: number, spell: Speller | undefined): Leaves {
  const leaves: Leaves = new Map();
  const add = (path: string, node: number) =>
    leaves.get(path)?.push(tree.text(node)) ?? leaves.set(path, [tree.text(node)]);
  function step(node: number, isAttribute: boolean): string {
    const name = tree.name(node);
    return spell ? spell(name, name.uri, isAttribute) : name.qname;
  }
  const waiting: [path: string, node: number][] = [[".", match]];
  for (let next; (next = waiting.pop());) {
    const [path, node] = next;
    const start = node === match ? "" : `${path}/`;
    const children = tree.children(node);
    const elements = children.filter((child) => tree.kind(child) === ELEMENT_NODE);
    const isText = (child: number) => tree.kind(child) === TEXT_NODE && !isBlank(tree.text(child));
    if (elements.length === 0 || children.some(isText)) add(path, node);
    for (const attribute of tree.attributes(node)) add(`${start}@${step(attribute, true)}`, attribute);
    for (const element of elements.reverse()) waiting.push([start + step(element, false), element]);
  }
  return leaves;
}
