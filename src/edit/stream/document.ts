/**
 * The part of a document that has been read but not yet written, as live nodes. It has the open elements, and the
 * children of those that some XPath looks into. Any other element is one span.
 */

import type { Name } from "../../tokenizer/interned_names.ts";
import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import type { NodeName } from "../../tree/tree_names.ts";
import { nameTest } from "../../xpath/expressions.ts";
import type { Insertion, Markup } from "../changes/insert.ts";
import { Editable, type Reading } from "../document/editable.ts";
import { Inside, LiveNode, NOTHING, type Span } from "../document/node.ts";
import type { Addition, Edit } from "../edit.ts";
import { LOOKAHEAD } from "./reader.ts";
import type { Units } from "./units.ts";

const NO_NAME = { qname: "", localName: "" };

/** An edit that is due at one node. */
export interface Job {
  readonly edit: Edit;
  /** The rank of the search that found it. Later edits have higher ones. */
  readonly rank: number;
  readonly node: PassingNode;
  readonly value: Markup;
  readonly addition: Addition | undefined;
}

/** Bytes that take the place of some units in a start tag. */
export interface Patch {
  readonly from: number;
  readonly to: number;
  readonly bytes: Uint8Array;
}

export class PassingNode extends LiveNode {
  declare parent: PassingNode | undefined;
  declare previous: PassingNode | undefined;
  declare next: PassingNode | undefined;
  name: Pick<Name, "qname" | "localName"> = NO_NAME;
  uri = "";
  /** Kept only where some edit may need it. */
  value = "";
  /** Its end has not been read. */
  isOpen = false;
  /** How many searches hold it as a tree, and do not know the jobs in it yet. */
  undecided = 0;
  /** An element has those of its attributes too. */
  jobs: Job[] | undefined = undefined;
  /** In the order of their offsets. */
  patches: Patch[] | undefined = undefined;
  /** The offset of its first text that is more than white space, or -1. */
  wordsAt = -1;

  constructor(kind: number, source: Span["source"], from: number, to: number) {
    super(0, kind, source, from, to);
  }
}

/** Forgets the nodes that have been read of an open element, but for those that a search still holds. */
export function dropContent(element: PassingNode): void {
  for (let open: PassingNode | undefined = element; open?.isOpen && open.inside && open.undecided === 0;) {
    open = open.inside.first = open.inside.last as PassingNode | undefined;
    if (open?.previous !== undefined) open.previous = open.previous.next = undefined;
  }
}

export class PassingDocument extends Editable {
  readonly top: PassingNode;
  readonly reading: Reading;
  /** The last child that has had its turn. If an edit removes that node, it is the one before. */
  behind: PassingNode | undefined = undefined;
  /** The offset of the last node that has had its turn. */
  place = 0;

  constructor(units: Units, reading: Reading) {
    super();
    this.reading = reading;
    this.top = new PassingNode(DOCUMENT_NODE, units, 0, 0);
    this.top.inside = new Inside(NOTHING, NOTHING);
    this.top.isOpen = true;
  }

  inside(node: LiveNode): Inside {
    this.requireWritten(node, "edit inside");
    return node.inside!;
  }

  name({ name: { qname, localName }, uri }: PassingNode): Omit<NodeName, "prefix"> {
    return { qname, localName, uri };
  }

  value(node: PassingNode): string {
    return node.value;
  }

  create(kind: number, { source, from, to }: Span, value = "", qname = "", uri = ""): PassingNode {
    const node = new PassingNode(kind, source, from, to);
    this.record(node, value, qname, uri);
    return node;
  }

  isMixed({ wordsAt }: PassingNode): boolean {
    return wordsAt >= 0 && wordsAt < this.place + LOOKAHEAD;
  }

  /** That is known only at the end, and is checked there. */
  hasMoreRootsThan(): boolean {
    return true;
  }

  override remove(node: LiveNode): void {
    if (node === this.behind) this.behind = this.behind.previous;
    super.remove(node);
  }

  /** No XPath sees inserted XML. So only the text at its ends gets nodes, which the rules on lines look at. */
  nodesOf({ snippet, prefixes, lineBreak, step, before, after }: Insertion): LiveNode[] {
    snippet.checkIn(prefixes);
    const text = before + snippet.indented(lineBreak, step) + after;
    const start = text.indexOf("<");
    const cuts = start < 0 ? [0, text.length] : [0, start, text.lastIndexOf(">") + 1, text.length];
    const nodes = [];
    for (let index = 1; index < cuts.length; index++) {
      const kind = index === 2 ? ELEMENT_NODE : TEXT_NODE;
      if (cuts[index - 1] < cuts[index]) nodes.push(new PassingNode(kind, { text }, cuts[index - 1], cuts[index]));
    }
    return nodes;
  }

  protected record(node: PassingNode, value: string, qname: string, uri: string): void {
    if (qname !== node.name.qname) node.name = { qname, localName: nameTest(qname).localName };
    node.uri = uri;
    node.value = value;
  }

  protected changing(): void {}
}
