/** The compiled selectors of one plan. */

import { NONE, type Tree } from "../../tree/tree.ts";
import { type Expression, readsNode } from "../../xpath/ast.ts";
import { compileXPath, type Query } from "../../xpath/compile.ts";
import type { Field } from "./field.ts";
import { ITEM, keyOf } from "./paths.ts";
import type { Dialect } from "./readings.ts";

interface Compiled {
  readonly query: Query;
  /** What it gave for each tree, where that is the same for every item: asking again would be quadratic. */
  readonly answers: WeakMap<Tree, Answer> | undefined;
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
    const { query, answers } = this.#compile(expression, field.xpath);
    let answer = answers?.get(tree);
    if (answer !== undefined) return answer;
    if (query.type !== "node-set") answer = { value: query[query.type](tree, node) };
    else answer = field.kind === "array" ? query.select(tree, node) : query.first(tree, node);
    answers?.set(tree, answer);
    return answer;
  }

  #compile(expression: Expression, xpath: string): Compiled {
    let compiled = this.#compiled.get(expression);
    if (compiled === undefined) {
      const { xpathNamespaces } = this.dialect;
      const query = compileXPath(expression, xpath, { xpathNamespaces }, { [ITEM]: () => [this.item] });
      const isFixed = !readsNode(expression) && !keyOf(expression).includes('"type":"variable"');
      this.#compiled.set(expression, compiled = { query, answers: isFixed ? new WeakMap() : undefined });
    }
    return compiled;
  }
}
