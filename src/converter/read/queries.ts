/** The compiled selectors of one plan. */

import { NONE, type Tree } from "../../tree/tree.ts";
import { type Expression, operandsOf, readsNode } from "../../xpath/ast.ts";
import { compileXPath, type Query } from "../../xpath/compile.ts";
import type { Field } from "./field.ts";
import { isStay, ITEM, keyOf } from "../../xpath/streaming/expressions.ts";
import type { Dialect } from "../selectors/shorthands.ts";

interface Compiled {
  readonly query: Query;
  /** It depends only on the ancestor this far above its context node. */
  readonly height: number;
  /** With a height, the last answer for each tree: asking about `../title` again for each item would be quadratic. */
  readonly answers: WeakMap<Tree, { readonly ancestor: number; readonly answer: Answer }>;
}

/** An array's nodes, another field's node, or the value of an expression that gives no nodes. */
export type Answer = readonly number[] | number | { readonly value: string | number | boolean };

export class Queries {
  readonly dialect: Dialect;
  readonly fieldCount: number;
  /** The node that `$item` stands for. */
  item = NONE;
  readonly #compiled = new Map<Expression, Compiled>();

  /** Compiles every selector, so that an unbound prefix is reported whatever the route and the input. */
  constructor(top: Field, dialect: Dialect) {
    this.dialect = dialect;
    const all = new Set([top]);
    for (const { expression, otherwise, xpath, fields, item } of all) {
      for (const each of [expression, otherwise]) if (each) this.#compile(each, xpath);
      for (const part of item ? [item] : fields) all.add(part);
    }
    this.fieldCount = all.size;
  }

  /** `xpath` is for messages only. */
  get(expression: Expression, xpath: string): Query {
    return this.#compile(expression, xpath).query;
  }

  ask(expression: Expression, field: Field, tree: Tree, node: number): Answer {
    const { query, height, answers } = this.#compile(expression, field.xpath);
    if (height === 0) return answerOf(query, field, tree, node);
    let ancestor = height === Infinity ? NONE : node;
    for (let left = height; left > 0 && ancestor !== NONE; left--) ancestor = tree.parent(ancestor);
    let last = answers.get(tree);
    if (last?.ancestor !== ancestor) answers.set(tree, last = { ancestor, answer: answerOf(query, field, tree, node) });
    return last.answer;
  }

  #compile(expression: Expression, xpath: string): Compiled {
    let compiled = this.#compiled.get(expression);
    if (compiled === undefined) {
      const { xpathNamespaces } = this.dialect;
      const query = compileXPath(expression, xpath, { xpathNamespaces }, { [ITEM]: () => [this.item] });
      const height = keyOf(expression).includes('"type":"variable"') ? 0 : heightOf(expression);
      this.#compiled.set(expression, compiled = { query, height, answers: new WeakMap() });
    }
    return compiled;
  }
}

function answerOf(query: Query, field: Field, tree: Tree, node: number): Answer {
  if (query.type !== "node-set") return { value: query[query.type](tree, node) };
  return field.kind === "array" ? query.select(tree, node) : query.first(tree, node);
}

/** How many `..` every path from the context starts with; infinite if the context does not matter. */
function heightOf(expression: Expression): number {
  if (!readsNode(expression)) return Infinity;
  if (expression.type === "path" && expression.start === "context") {
    const steps = expression.steps.filter((step) => !isStay(step));
    const other = steps.findIndex(({ axis }) => axis !== "parent");
    return other < 0 ? steps.length : other;
  }
  const readsOwnNode = expression.type === "call" && (expression.name === "lang" || expression.args.length === 0);
  return readsOwnNode ? 0 : Math.min(...operandsOf(expression).map(heightOf));
}
