/** Drives the object builder with a tree, for the nodes that only an XPath on a tree can find. */
import type { XmlPosition } from "../../syntax/errors.ts";
import { createName } from "../../tokenizer/interned_names.ts";
import type { Settings } from "../../tokenizer/options.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { DOCUMENT_NODE, ELEMENT_NODE, released, TEXT_NODE, type Tree } from "../../tree/tree.ts";
import type { Reading } from "../shape.ts";
import { ObjectBuilder, type Origin } from "./builder.ts";
import { type OpenElement, spaceInTree } from "./paths.ts";

export class TreeObjects implements Origin {
  readonly settings: Settings;
  readonly #reader: TapeReader;
  readonly #reading: Reading;
  readonly #builder: ObjectBuilder;
  #tree!: Tree;

  constructor(reader: TapeReader, reading: Reading) {
    this.settings = reader.settings;
    this.#reader = reader;
    this.#reading = reading;
    this.#builder = new ObjectBuilder(reading, this);
  }

  positionOf(node: number): XmlPosition {
    return this.#tree.position(node)!;
  }

  tooLong(): Error {
    return this.#reader.tooLong(0);
  }

  /** `outer` is the element or document that contains the tree's root in the input. */
  valueAt(tree: Tree, node: number, outer: OpenElement): unknown {
    const builder = this.#builder;
    const kind = tree.kind(node);
    this.#tree = tree;
    if (kind > ELEMENT_NODE) return this.#scalarOf(tree, node, outer);
    builder.begin(this.#parentOf(tree, node, outer));
    this.#walk(tree, Math.max(node, 1), tree.end(node));
    return kind === DOCUMENT_NODE ? builder.takeDocument(node) : builder.takeElement();
  }

  /** An attribute or a text is converted as it would be inside its element. */
  #scalarOf(tree: Tree, node: number, outer: OpenElement): unknown {
    const isText = tree.kind(node) === TEXT_NODE;
    const named = isText ? tree.parent(node) : node;
    const { qname } = named === 0 ? outer : tree.name(named);
    return this.#builder.lone(createName(qname, -1), !isText, released(tree, tree.text(node)));
  }

  #parentOf(tree: Tree, node: number, outer: OpenElement): OpenElement {
    const { rules } = this.#reading.shape;
    const ancestors: number[] = [];
    for (let above = node > 1 ? tree.parent(node) : 0; above > 0; above = tree.parent(above)) {
      ancestors.push(above);
    }
    return ancestors.reduceRight<OpenElement>((parent, element) => {
      const { qname, uri } = tree.name(element);
      const keepsSpace = spaceInTree(tree, element) ?? parent.keepsSpace;
      return { parent, qname, rule: rules?.childNamed(parent.rule!, qname, uri), path: undefined, keepsSpace };
    }, outer);
  }

  #walk(tree: Tree, from: number, to: number): void {
    const builder = this.#builder;
    const open: number[] = [];
    for (let node = from; node < to;) {
      const kind = tree.kind(node);
      if (kind === TEXT_NODE) builder.text(released(tree, tree.text(node)), node);
      const isOpen = kind === ELEMENT_NODE && this.#startTag(tree, node);
      if (isOpen) open.push(node);
      node = isOpen ? tree.content(node) : tree.end(node);
      while (open.length > 0 && tree.end(open[open.length - 1]) === node) builder.close(open.pop()!);
    }
  }

  /** Gives whether the element is left open. An element of the option `raw` is read whole, and closed here. */
  #startTag(tree: Tree, element: number): boolean {
    const builder = this.#builder;
    const { rules, ignoreAttributes } = this.#reading.shape;
    const { qname, uri } = tree.name(element);
    const rule = rules?.childNamed(builder.rule!, qname, uri);
    builder.open(createName(qname, -1), rule, element, spaceInTree(tree, element));
    for (let node = element + 1, end = ignoreAttributes ? 0 : tree.content(element); node < end; node++) {
      builder.attribute(createName(tree.name(node).qname, -1), released(tree, tree.text(node)), element);
    }
    if (rule === undefined || !rule.payload.isRaw) return true;
    builder.closeRaw(tree, element, element);
    return false;
  }
}
