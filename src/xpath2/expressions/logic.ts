/** Truth, choice, and the expressions that make sequences. */

import type { Expression } from "../../xpath/ast.ts";
import { combine } from "../../xpath/operand.ts";
import type { Item } from "../values/items.ts";
import { append, EMPTY, Range } from "../values/sequences.ts";
import { argumentAs } from "./arguments.ts";
import { construct, type Site } from "./construct.ts";
import { commonItemType, isMany, isOne, staticTypeOf, valueTypeOf } from "./static_types.ts";

/** An expression that XPath 1.0 converts to the effective boolean value of this one. */
export function condition(site: Site, operand: Expression): Expression {
  if (valueTypeOf(staticTypeOf(operand)) !== "sequence") return operand;
  return construct(site, {
    meaning: "truth",
    gives: "boolean",
    operands: [operand],
    uses: "tag",
    evaluator: ([term]) => term.truth(),
  });
}

export function ifExpression(site: Site, test: Expression, then: Expression, otherwise: Expression): Expression {
  const types = [then, otherwise].map(staticTypeOf);
  const isAlike = types[0] === types[1];
  const gives = isAlike ? types[0] : commonItemType(types) + (types.some(isMany) ? "*" : types.every(isOne) ? "" : "?");
  return construct(site, {
    meaning: "if",
    gives,
    operands: [test, then, otherwise],
    uses: ["tag", "result", "result"],
    evaluator([test, ...branches]) {
      const passes = test.truth();
      const [then, otherwise] = branches.map((branch) =>
        isAlike ? branch.operand.evaluate : isMany(gives) ? branch.items() : branch.onlyItem()
      );
      return (tree, node, position, size) =>
        (passes(tree, node, position, size) ? then : otherwise)(tree, node, position, size);
    },
  });
}

export function sequence(site: Site, operands: readonly Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  return construct(site, {
    meaning: ",",
    gives: `${commonItemType(operands.map(staticTypeOf))}*`,
    operands,
    uses: "result",
    isShort: true,
    evaluator(terms) {
      const parts = terms.map((term) => term.items());
      return (tree, node, position, size) => {
        const items: Item[] = [];
        for (const part of parts) append(items, part(tree, node, position, size));
        return items;
      };
    },
  });
}

export function range(site: Site, first: Expression, last: Expression): Expression {
  return construct(site, {
    meaning: "to",
    gives: "integer*",
    operands: [first, last],
    evaluator(terms) {
      const [first, last] = terms.map((term) =>
        argumentAs<bigint | undefined>("integer?", term, site, `Each side of "to"`)
      );
      return combine(
        first,
        last,
        (from, to) => from === undefined || to === undefined ? EMPTY : new Range(from, Number(to - from + 1n)),
      );
    },
  });
}
