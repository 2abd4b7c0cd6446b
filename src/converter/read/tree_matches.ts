/** Looks past a field's first node in a tree: for a second match, and for all that an exact document reads. */

import { isBlank } from "../../syntax/chars.ts";
import { NONE, TEXT_NODE, type Tree } from "../../tree/tree.ts";
import { type Expression, isCallOf, operandsOf, typeOf } from "../../xpath/ast.ts";
import { FEW } from "../../xpath/cache.ts";
import type { Invalid } from "../issues.ts";
import { MarkedTree } from "./exact/in_tree.ts";
import { NODE, TEXT, WHOLE } from "./exact/marks.ts";
import type { Field } from "./field.ts";
import type { Queries } from "./queries.ts";
import type { Repeats } from "./repeats.ts";
import { withoutContinuations } from "./text_runs.ts";

interface Found {
  readonly nodes: readonly number[];
  isMarked?: boolean;
  /** The nodes that are repeats. */
  others?: readonly number[];
}

export class TreeMatches {
  readonly repeats: Repeats;
  readonly #queries: Queries;
  /** Set while the tree of an exact document is read. */
  marked: MarkedTree | undefined = undefined;
  /** What each path gave in `#tree` when it last led out of its context to many nodes. */
  readonly #crowds = new Map<Expression, Found>();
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
    const found = this.#find(expression, field, tree, context);
    const others = found.others ??= laterMatches(
      tree,
      withoutContinuations(field, tree, found.nodes).slice(1),
      this.marked,
    );
    return others.length > 0 ? this.repeats.note(field, tree.tagStart(others[0]) ?? { line: 1, column: 1 }) : undefined;
  }

  /** Tells whether the path has any nodes. */
  markAll(path: Expression, field: Field, tree: Tree, context: number, mark: number): boolean {
    const found = this.#find(path, field, tree, context);
    if (!found.isMarked) { for (const node of found.nodes) this.marked!.mark(node, mark); }
    found.isMarked = true;
    return found.nodes.length > 0;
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
   * The nodes of a path. If it leaves its context and starts with the same node as the many that it found last time,
   * those stand for it: going through all of `../item` in each item would be quadratic.
   */
  #find(path: Expression, { xpath }: Field, tree: Tree, context: number): Found {
    const query = this.#queries.get(path, xpath);
    if (tree !== this.#tree && this.#crowds.size > 0) this.#crowds.clear();
    this.#tree = tree;
    const crowd = this.#crowds.get(path);
    if (crowd !== undefined && crowd.nodes[0] === query.first(tree, context)) return crowd;
    const nodes = query.select(tree, context);
    const found = { nodes };
    if (nodes.length > FEW && (nodes[0] < context || nodes[0] >= tree.end(context))) this.#crowds.set(path, found);
    return found;
  }
}

/** Of the nodes after a field's first, those that are repeats. Nothing more is said about what they hold. */
export function laterMatches(tree: Tree, nodes: readonly number[], marked: MarkedTree | undefined): number[] {
  for (const node of nodes) marked?.mark(node, WHOLE);
  return nodes.filter((node) => tree.kind(node) !== TEXT_NODE || !isBlank(tree.text(node)));
}
