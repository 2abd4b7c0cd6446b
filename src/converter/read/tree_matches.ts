/** Looks past a field's first node in a tree: for a second match, and for all that an exact document reads. */

import { isBlank } from "../../syntax/chars.ts";
import { NONE, TEXT_NODE, type Tree } from "../../tree/tree.ts";
import { type Expression, isCallOf, operandsOf, typeOf } from "../../xpath/ast.ts";
import type { Invalid } from "../issues.ts";
import { MarkedTree } from "./exact/in_tree.ts";
import { NODE, TEXT, WHOLE } from "./exact/marks.ts";
import type { Field } from "./field.ts";
import type { Queries } from "./queries.ts";
import type { Repeats } from "./repeats.ts";
import { withoutContinuations } from "./text_runs.ts";

export class TreeMatches {
  readonly repeats: Repeats;
  readonly #queries: Queries;
  /** Set while the tree of an exact document is read. */
  marked: MarkedTree | undefined = undefined;
  /** The first node that each path had when all its nodes were last looked for, in `#tree`. */
  readonly #firsts = new Map<Expression, number>();
  #tree: Tree | undefined = undefined;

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
    const nodes = withoutContinuations(field, tree, this.#freshNodes(expression, field, tree, context));
    const others = laterMatches(tree, nodes.slice(1), this.marked);
    return others.length > 0 ? this.repeats.note(field, tree.tagStart(others[0]) ?? { line: 1, column: 1 }) : undefined;
  }

  /** Tells whether the path has any nodes. */
  markAll(path: Expression, field: Field, tree: Tree, context: number, mark: number): boolean {
    const nodes = this.#freshNodes(path, field, tree, context);
    for (const node of nodes) this.marked!.mark(node, mark);
    return nodes.length > 0;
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
   * The nodes of a path, or none if it leaves its context and finds what it found last time. Going through the
   * parent's children for `../title` in each item would be quadratic.
   */
  #freshNodes(path: Expression, { xpath }: Field, tree: Tree, context: number): readonly number[] {
    const query = this.#queries.get(path, xpath);
    const first = query.first(tree, context);
    if (first === NONE) return [];
    if (first < context || first >= tree.end(context)) {
      if (tree !== this.#tree) this.#firsts.clear();
      this.#tree = tree;
      if (this.#firsts.get(path) === first) return [];
      this.#firsts.set(path, first);
    }
    return query.select(tree, context);
  }
}

/** Of the nodes after a field's first, those that are repeats. Nothing more is said about what they hold. */
export function laterMatches(tree: Tree, nodes: readonly number[], marked: MarkedTree | undefined): number[] {
  for (const node of nodes) marked?.mark(node, WHOLE);
  return nodes.filter((node) => tree.kind(node) !== TEXT_NODE || !isBlank(tree.text(node)));
}
