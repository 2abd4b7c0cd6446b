/** Looks past a field's first node in a tree: for a second match, and for all that an exact document reads. */

import { isBlank } from "../../syntax/chars.ts";
import { NONE, TEXT_NODE, type Tree } from "../../tree/tree.ts";
import { type Expression, isCallOf, operandsOf, typeOf } from "../../xpath/ast.ts";
import { FEW } from "../../xpath/cache.ts";
import { isPositional, readsOf } from "../../xpath/reads.ts";
import type { Invalid } from "../issues.ts";
import { MarkedTree } from "./exact/in_tree.ts";
import { NODE, TEXT, WHOLE } from "./exact/marks.ts";
import type { Field } from "./field.ts";
import type { Queries } from "./queries.ts";
import type { Repeats } from "./repeats.ts";
import { withoutContinuations } from "./text_runs.ts";

/** The many nodes that a path had in a context, and what `markAll` gave for them. */
type Crowd = [tree: Tree, context: number, mark: number, nodes: readonly number[], first: number | undefined];

export class TreeMatches {
  readonly repeats: Repeats;
  readonly #queries: Queries;
  /** Set while the tree of an exact document is read. */
  marked: MarkedTree | undefined = undefined;
  /** What each path gave when it last had many nodes. */
  readonly #crowds = new Map<Expression, Crowd>();

  constructor(queries: Queries, repeats: Repeats) {
    this.#queries = queries;
    this.repeats = repeats;
  }

  /** In an exact document, starts to note what is read of a tree. `nodes` are matches of the field that are known. */
  begin(field: Field, tree: Tree, nodes: readonly number[] = []): MarkedTree | undefined {
    if (!field.isExact) return undefined;
    const marked = this.marked = new MarkedTree(tree);
    for (const node of nodes) {
      marked.mark(node, NODE);
      for (const tested of field.tested) this.markAll(tested, field, tree, node, NODE);
    }
    return marked;
  }

  /** Looks for a second match, and gives its issue if it is one. */
  repeatOf(expression: Expression, field: Field, tree: Tree, context: number): Invalid | undefined {
    if (!this.repeats.areOfInterest(field)) return undefined;
    const other = this.markAll(expression, field, tree, context, WHOLE);
    return other === undefined ? other : this.repeats.note(field, tree.tagStart(other) ?? { line: 1, column: 1 });
  }

  /** `count()` reads no text, and a path that is taken as a string or a number has only its first node read. */
  markOperands(expression: Expression, field: Field, tree: Tree, context: number): void {
    const counts = isCallOf(expression, "count");
    const readsAll = counts || isCallOf(expression, "sum") || expression.type === "comparison";
    for (const operand of operandsOf(expression)) {
      if (typeOf(operand) !== "node-set") this.markOperands(operand, field, tree, context);
      else if (readsAll) this.markAll(operand, field, tree, context, counts ? NODE : TEXT);
      else {
        const first = this.#queries.get(operand, field.xpath).first(tree, context);
        if (first !== NONE) this.marked!.mark(first, TEXT);
      }
    }
  }

  /**
   * Marks the nodes of a path, or with `WHOLE` its repeats, and gives the first. Going through many in each item would
   * be quadratic. So a list that XPath shares, as for `../h`, is marked once, and a path that looks sideways is
   * followed only from the first and the last of the siblings that have the same first node.
   */
  markAll(path: Expression, field: Field, tree: Tree, context: number, mark: number): number | undefined {
    const query = this.#queries.get(path, field.xpath);
    const markNodes = (nodes = query.select(tree, context)) => {
      if (mark === WHOLE) return laterMatches(tree, withoutContinuations(field, tree, nodes).slice(1), this.marked)[0];
      for (const node of nodes) this.marked!.mark(node, mark);
      return nodes[0];
    };
    const [knownTree, from, knownMark, known, first] = this.#crowds.get(path) ?? [];
    const isAlike = knownTree === tree && knownMark === mark;
    if (
      isAlike && looksSideways(path) && context >= from! && tree.parent(context) === tree.parent(from!) &&
      known![0] === query.first(tree, context)
    ) {
      this.marked?.putOff.set(known!, markNodes);
      return first;
    }
    const nodes = query.select(tree, context);
    if (isAlike && nodes === known) return first;
    const found = markNodes(nodes);
    if (nodes.length > FEW) this.#crowds.set(path, [tree, context, mark, nodes, found]);
    return found;
  }
}

/** Whether the path's nodes only grow, or only shrink, from one sibling to the next. */
function looksSideways(path: Expression): boolean {
  const step = path.type === "path" && path.start === "context" && path.steps[0];
  return !!step && /^(preceding|following)/.test(step.axis) && !step.predicates.some(isPositional) &&
    !readsOf(path).variables.length;
}

/** Of the nodes after a field's first, those that are repeats. Nothing more is said about what they hold. */
export function laterMatches(tree: Tree, nodes: readonly number[], marked: MarkedTree | undefined): number[] {
  for (const node of nodes) marked?.mark(node, WHOLE);
  return nodes.filter((node) => tree.kind(node) !== TEXT_NODE || !isBlank(tree.text(node)));
}
