/** Follows one route through the input, and gives a job to each node that it finds. */

import { Captures } from "../../select/captures.ts";
import { Matcher } from "../../select/matcher.ts";
import type { Capture, Reached } from "../../select/sieve.ts";
import { TreeBuilder } from "../../tree/builder.ts";
import { addTag, addText, keepTag, type KeptTag } from "../../tree/kept_tags.ts";
import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import { nodeObject, type XmlNode } from "../../tree/node.ts";
import { NAMESPACE_NODE, type Tree } from "../../tree/tree.ts";
import { findAttribute } from "../changes/attributes.ts";
import { type LiveNode, walk } from "../document/node.ts";
import { namespaceRefusal } from "../error.ts";
import type { PassingNode, Patch } from "./document.ts";
import type { Passage } from "./passage.ts";
import { Patcher } from "./patches.ts";
import { CHILDREN, type Route, type Stop } from "./route.ts";
import { guardUnread } from "./unread.ts";

const NO_STOPS: readonly Stop[] = [];

export class Seeker {
  readonly route: Route;
  isMatched = false;
  /** The branches that end at the current start tag. */
  stops: readonly Stop[] = NO_STOPS;
  /** What the branches that go on from there need of the element. */
  needsBelow = 0;
  readonly #passage: Passage;
  readonly #rank: number;
  readonly #matcher: Matcher;
  readonly #captures: Captures<PassingNode> | undefined;
  /** The elements of the trees that are not decided yet. */
  readonly #held: { capture: Capture<PassingNode>; node: PassingNode; isTagOnly: boolean }[] = [];
  /** The open elements that no child has disproved so far. */
  readonly #lacking = new Set<PassingNode | undefined>();
  /** By depth, the start tags of the open elements, if the caller's function may look at them. */
  readonly #tags: KeptTag[] = [];
  readonly #patcher: Patcher | undefined;

  constructor(route: Route, rank: number, passage: Passage) {
    this.route = route;
    this.#passage = passage;
    this.#rank = rank;
    this.#matcher = new Matcher(route, passage.reader);
    if (route.patched !== undefined) this.#patcher = new Patcher(passage, route.edit, route.patched);
    if (!route.needsTrees) return;
    this.#captures = new Captures(
      passage.reader,
      {},
      (capture) => this.#read(capture),
      (capture) => this.#drop(capture),
    );
  }

  /** Takes a start tag, and gives what it needs of the element. The root has the depth 1. */
  look(token: number, depth: number): number {
    const { isLeaf, payload } = this.#matcher.enter(this.#passage.reader.tape, token, depth);
    let stops = payload.tails as readonly Stop[];
    if (stops.length === 1 && stops[0].attribute !== undefined && this.#tokenOf(stops[0].attribute, token) < 0) {
      stops = NO_STOPS;
    }
    const shortcut = stops.length === 1 ? stops[0].shortcut : undefined;
    const passes = shortcut?.test(this.#passage.reader.tape, token);
    if (passes !== undefined) stops = passes ? shortcut!.stops : NO_STOPS;
    this.stops = stops;
    let needs = this.needsBelow = isLeaf ? 0 : CHILDREN;
    for (let index = 0; index < stops.length; index++) needs |= stops[index].needs;
    return needs;
  }

  /** Tries the short way of editing the start tag that was looked at. If that works, no stop is left. */
  patch(token: number): Patch | undefined {
    const patch = this.#patcher?.patch(token, this.#tokenOf(this.route.patched!, token));
    if (patch === undefined) return undefined;
    this.stops = NO_STOPS;
    this.isMatched = true;
    return patch;
  }

  /** Takes the node of the start tag that was looked at. */
  enter(node: PassingNode, token: number, depth: number): void {
    const captures = this.#captures;
    const { stops } = this;
    let isTagOnly = captures?.open.length === 0;
    for (let index = 0; index < stops.length; index++) {
      const stop = stops[index];
      if (stop.disproves) this.#lacking.delete(node.parent);
      else if (this.route.awaitsChild) this.#lacking.add(node);
      else if (stop.needsTree) {
        captures!.reach(captures!.open[0] ?? this.#capture(node, token, depth), token, stop, node);
        isTagOnly &&= stop.finds === "attribute";
      } else if (stop.finds === "element") this.#found(node);
      else if (stop.finds === "attribute") {
        const attribute = node.inside!.attributes.find((each) => (each as PassingNode).name.qname === stop.attribute);
        if (attribute?.kind === ATTRIBUTE_NODE) this.#found(attribute as PassingNode);
      }
    }
    if (isTagOnly && captures!.open.length > 0) {
      this.#held.at(-1)!.isTagOnly = true;
      captures!.end(this.#passage.reader.tape.after(token));
    }
    if (node.inside === undefined) return;
    captures?.enter(token, depth);
    if (this.route.edit.needsNodes) this.#tags[depth] = keepTag(this.#passage.reader.tape, token);
  }

  /** Takes a text node of the element at `depth`. */
  text(node: PassingNode, depth: number): void {
    if (node.value === "" || !this.#matcher.tailsAt(depth).some(({ finds }) => finds === "text")) return;
    if (!this.route.edit.needsNodes) return this.#found(node);
    const builder = new TreeBuilder();
    builder.begin();
    this.#addTags(builder, depth);
    const number = addText(builder, node.value);
    this.#found(node, nodeObject(guardUnread(builder.finish(), number), number));
  }

  /** Takes the end of an element, or with the depth 0 that of the input. `next` is the token after it. */
  leave(node: PassingNode, next: number, depth: number): void {
    this.#captures?.leave(next, depth);
    if (this.route.awaitsChild && this.#lacking.delete(node)) this.#found(node);
  }

  leaveTape(): void {
    this.#captures?.leaveTape(this.#passage.reader.tape.end);
  }

  #tokenOf(qname: string, tag: number): number {
    const { tape } = this.#passage.reader;
    for (let token = tape.next(tag), end = tape.after(tag); token < end; token = tape.next(token)) {
      if (tape.name(token).qname === qname) return token;
    }
    return -1;
  }

  #capture(node: PassingNode, token: number, depth: number): Capture<PassingNode> {
    const capture = this.#captures!.begin(token, depth);
    if (this.route.edit.needsNodes) this.#addTags(capture.builder, depth - 1);
    this.#held.push({ capture, node, isTagOnly: false });
    node.undecided++;
    return capture;
  }

  #addTags(builder: TreeBuilder, depth: number): void {
    for (let level = 1; level <= depth; level++) addTag(builder, this.#tags[level]);
  }

  #read(capture: Capture<PassingNode>): void {
    const tree = capture.builder.finish();
    const { reached } = capture;
    const { needsNodes } = this.route.edit;
    if (needsNodes) {
      const { isTagOnly } = this.#held.findLast((each) => each.capture === capture)!;
      guardUnread(tree, isTagOnly ? tree.size : reached[0].node);
    }
    const found = reached.length === 1
      ? matchesOf(tree, reached[0])
      : united(reached.map((each) => matchesOf(tree, each)));
    for (const { number, node } of found) this.#found(node, needsNodes ? nodeObject(tree, number) : undefined);
    this.#drop(capture);
    // The caller's function may keep the nodes that it was given.
    if (!needsNodes || found.length === 0) this.#captures!.recycle(capture);
  }

  #drop(capture: Capture<PassingNode>): void {
    const held = this.#held;
    const index = held.findIndex((each) => each.capture === capture);
    held[index].node.undecided--;
    if (index === held.length - 1) held.pop();
    else held.splice(index, 1);
  }

  #found(node: PassingNode, xmlNode?: XmlNode): void {
    const { edit, hasManyStops } = this.route;
    const rank = this.#rank;
    let { addition } = this.route;
    if (addition !== undefined && node.kind !== ELEMENT_NODE) return;
    // An attribute that was read is the target, whatever another edit does to its name.
    const present = addition?.attribute && findAttribute(this.#passage.document, node, addition.attribute);
    if (present?.kind === ATTRIBUTE_NODE && present.origin === undefined) {
      [node, addition] = [present as PassingNode, undefined];
    }
    const owner = node.kind === ATTRIBUTE_NODE ? node.parent! : node;
    this.isMatched = true;
    if (hasManyStops && owner.jobs?.some((job) => job.rank === rank && job.node === node)) return;
    const value = edit.valueFor(xmlNode);
    if (value === undefined) return;
    const job = { edit, rank, node, value, addition };
    if (owner.jobs === undefined) owner.jobs = [job];
    else owner.jobs.push(job);
  }
}

/** A node that a branch has found in a tree, by its number there and as a live node. */
interface TreeMatch {
  readonly number: number;
  readonly node: PassingNode;
}

/** Several branches may find one node, and a function is to see the nodes in document order. */
function united(lists: readonly TreeMatch[][]): TreeMatch[] {
  const all = lists.flat().sort((a, b) => a.number - b.number);
  return all.filter(({ number }, index) => number !== all[index - 1]?.number);
}

function matchesOf(tree: Tree, { node, tail, note }: Reached<PassingNode>): TreeMatch[] {
  let all: LiveNode[] | undefined;
  return (tail.query?.select(tree, node) ?? [node]).map((number) => {
    if (number === node) return { number, node: note };
    if (tree.kind(number) === NAMESPACE_NODE) throw namespaceRefusal();
    return { number, node: (all ??= inTreeOrder(note))[number - node] as PassingNode };
  });
}

/** The element and what it holds, as a tree numbers them. */
function inTreeOrder(element: PassingNode): LiveNode[] {
  const nodes: LiveNode[] = [];
  walk(element, (node) => {
    if (node.kind !== TEXT_NODE || (node as PassingNode).value !== "") nodes.push(node);
    for (const attribute of node.inside?.attributes ?? []) nodes.push(attribute);
  }, () => {});
  return nodes;
}
