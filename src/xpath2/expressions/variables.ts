/** Variables, and the expressions that bind them: `for`, `some` and `every`. */

import type { Expression } from "../../xpath/ast.ts";
import { type Depths, HERE, NOWHERE, type Reads, readsOf, sumOfDepths } from "../../xpath/reads.ts";
import type { Item } from "../values/items.ts";
import { append, checkLength, type Sequence } from "../values/sequences.ts";
import { construct, type Site } from "./construct.ts";
import { isMany, itemTypeOf, mayHoldNodes, type StaticType, staticTypeOf } from "./static_types.ts";

/** Holds the value of a variable while expressions are evaluated. */
export class Binding {
  readonly name: string;
  readonly type: StaticType;
  /** It keeps its value during an evaluation, so whatever is worked out from it may be cached for that long. */
  readonly isSteady: boolean;
  /** It keeps its value for good. */
  readonly isConstant: boolean;
  /** Held as `type` says. */
  value: Item | Sequence | undefined = undefined;

  constructor(name: string, type: StaticType = "item*", isSteady = true, isConstant = false) {
    this.name = name;
    this.type = type;
    this.isSteady = isSteady;
    this.isConstant = isConstant;
  }

  /** For the variable that takes each item of `source` in turn. */
  static over(name: string, source: Expression): Binding {
    return new Binding(name, itemTypeOf(staticTypeOf(source)), false);
  }
}

export function variable(site: Site, binding: Binding): Expression {
  const { name, type, isSteady } = binding;
  const own = isSteady
    ? { variables: [{ type: "variable", name, position: site.position } as const] }
    : { changing: [binding] };
  return construct(site, {
    meaning: ["$", name],
    gives: type,
    operands: [],
    isAtom: true,
    isShort: true,
    alsoReads: binding.isConstant
      ? undefined
      : (reads) => ({ ...reads, ...own, fromVariables: mayHoldNodes(type) ? HERE : NOWHERE }),
    evaluator: () => () => binding.value,
  });
}

/** What an expression reads that binds a variable to the items of `source`, and evaluates `body` for each. */
export function readsWithBinding(reads: Reads, binding: Binding, source: Expression, body: Expression): Reads {
  const changing = reads.changing.filter((each) => each !== binding);
  const [origin, inner] = [readsOf(source), readsOf(body).fromVariables];
  const through = (own: Depths, start: Depths): Depths => ({
    visited: Math.min(own.visited, sumOfDepths(start.selected, inner.visited)),
    selected: Math.min(own.selected, sumOfDepths(start.selected, inner.selected)),
  });
  const hasOthers = changing.length > 0 || reads.variables.length > 0;
  const fromVariables = hasOthers ? through(reads.fromVariables, origin.fromVariables) : NOWHERE;
  return { ...reads, changing, fromContext: through(reads.fromContext, origin.fromContext), fromVariables };
}

/** Runs a loop that sets a variable. A function that calls itself may be in the middle of the same loop. */
export function restoring<T>(binding: Binding, loop: () => T): T {
  const { value } = binding;
  try {
    return loop();
  } finally {
    binding.value = value;
  }
}

export function forExpression(site: Site, binding: Binding, source: Expression, body: Expression): Expression {
  return construct(site, {
    meaning: ["for", binding.name],
    gives: `${itemTypeOf(staticTypeOf(body))}*`,
    operands: [source, body],
    uses: ["further", "result"],
    alsoReads: (reads, [source, body]) => readsWithBinding(reads, binding, source, body),
    evaluator([source, body]) {
      const itemsAt = source.items();
      const [one, many] = isMany(body.type) ? [undefined, body.items()] : [body.onlyItem()];
      return (tree, node, position, size) =>
        restoring(binding, () => {
          const results: Item[] = [];
          const items = itemsAt(tree, node, position, size);
          checkLength(items.length);
          for (let index = 0; index < items.length; index++) {
            binding.value = items.at(index);
            const result = one?.(tree, node, position, size);
            if (result !== undefined) results.push(result);
            else if (many) append(results, many(tree, node, position, size));
          }
          return results;
        });
    },
  });
}

export function quantified(
  site: Site,
  word: string,
  binding: Binding,
  source: Expression,
  test: Expression,
): Expression {
  const decisive = word === "some";
  return construct(site, {
    meaning: [word, binding.name],
    gives: "boolean",
    operands: [source, test],
    uses: ["further", "tag"],
    alsoReads: (reads, [source, test]) => readsWithBinding(reads, binding, source, test),
    evaluator([source, test]) {
      const [itemsAt, passes] = [source.items(), test.truth()];
      return (tree, node, position, size) =>
        restoring(binding, () => {
          const items = itemsAt(tree, node, position, size);
          for (let index = 0; index < items.length; index++) {
            checkLength(index);
            binding.value = items.at(index);
            if (passes(tree, node, position, size) === decisive) return decisive;
          }
          return !decisive;
        });
    },
  });
}
