/** The compiled selectors of one plan. */

import { NONE, type Tree } from "../../tree/tree.ts";
import type { Expression } from "../../xpath/ast.ts";
import { compileXPath, type Query } from "../../xpath/compile.ts";
import type { Field } from "./field.ts";
import { ITEM } from "../../xpath/streaming/expressions.ts";
import type { Dialect } from "../selectors/shorthands.ts";

/** An array's nodes, another field's node, or the value of an expression that gives no nodes. */
export type Answer = readonly number[] | number | { readonly value: string | number | boolean };

export class Queries {
  readonly dialect: Dialect;
  readonly fieldCount: number;
  /** The node that `$item` stands for. */
  item = NONE;
  readonly #compiled = new Map<Expression, Query>();

  /** Compiles every selector, so that an unbound prefix is reported whatever the route and the input. */
  constructor(top: Field, dialect: Dialect) {
    this.dialect = dialect;
    const all = new Set([top]);
    for (const { expression, otherwise, xpath, fields, item } of all) {
      for (const each of [expression, otherwise]) if (each) this.get(each, xpath);
      for (const part of item ? [item] : fields) all.add(part);
    }
    this.fieldCount = all.size;
  }

  /** `xpath` is for messages only. */
  get(expression: Expression, xpath: string): Query {
    let query = this.#compiled.get(expression);
    if (query === undefined) {
      const { xpathNamespaces } = this.dialect;
      query = compileXPath(expression, xpath, { xpathNamespaces }, { [ITEM]: () => [this.item] });
      this.#compiled.set(expression, query);
    }
    return query;
  }

  ask(expression: Expression, field: Field, tree: Tree, node: number): Answer {
    const query = this.get(expression, field.xpath);
    if (query.type !== "node-set") return { value: query[query.type](tree, node) };
    return field.kind === "array" ? query.select(tree, node) : query.first(tree, node);
  }
}
