/** The compiled selectors of one plan. */

import { NONE, type Tree } from "../../tree/tree.ts";
import type { Expression } from "../../xpath/ast.ts";
import { type BindVariable, compileXPath, type Query } from "../../xpath/compile.ts";
import { ITEM } from "../../xpath/expressions.ts";
import { nodeSet } from "../../xpath/operand.ts";
import type { Dialect } from "../selectors/dialect.ts";
import { allFieldsOf, type Field } from "./field.ts";
import type { LookBack } from "./look_back.ts";

/** An array's nodes, another field's node, or the value of an expression that gives no nodes. */
export type Answer = readonly number[] | number | { readonly value: string | number | boolean };

export class Queries {
  readonly dialect: Dialect;
  readonly fieldCount: number;
  /** The node that `$item` stands for. */
  item = NONE;
  /** The nodes that the variable of each look-back stands for. */
  operands: readonly (readonly number[])[] = [];
  readonly #bind: BindVariable;
  readonly #compiled = new Map<Expression, Query>();

  /** Compiles the selectors now, so that an unbound prefix is reported whatever the route and the input. */
  constructor(top: Field, dialect: Dialect, lookBacks: readonly LookBack[]) {
    this.dialect = dialect;
    this.#bind = (_value, _refuse, name) => {
      const index = lookBacks.findIndex(({ variable }) => variable.name === name);
      return nodeSet(name === ITEM ? () => [this.item] : () => this.operands[index]);
    };
    const all = allFieldsOf(top);
    for (const { expressions, xpath } of all) {
      for (const each of expressions) if (mayBeFaulty(each, dialect)) this.get(each, xpath);
    }
    this.fieldCount = all.size;
  }

  /** `xpath` is for messages only. */
  get(expression: Expression, xpath: string): Query {
    let query = this.#compiled.get(expression);
    if (query === undefined) {
      this.#compiled.set(expression, query = compileXPath(expression, xpath, this.dialect, this.#bind));
    }
    return query;
  }

  ask(expression: Expression, field: Field, tree: Tree, node: number): Answer {
    const query = this.get(expression, field.xpath);
    if (query.type !== "node-set") return { value: query.sequence(tree, node) as string | number | boolean };
    return field.shape === "array" ? query.select(tree, node) : query.first(tree, node);
  }
}

/**
 * Whether compiling might throw. A path of names whose prefixes are bound cannot, and is seldom needed as a query, so not compiling
 * it speeds up a process's first read.
 */
function mayBeFaulty(expression: Expression, { xpathNamespaces = {} }: Dialect): boolean {
  if (expression.type !== "path" || typeof expression.start !== "string") return true;
  return expression.steps.some(({ test, predicates }) =>
    predicates.length > 0 || (test.type === "name" && test.prefix && typeof xpathNamespaces[test.prefix] !== "string")
  );
}
