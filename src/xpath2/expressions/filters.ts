/** Predicates, on a step or on any sequence (XPath 2.0, section 3.2.2). */

import type { Expression } from "../../xpath/ast.ts";
import { step } from "../../xpath/expressions.ts";
import type { Evaluate } from "../../xpath/operand.ts";
import { UNLIMITED } from "../../xpath/order.ts";
import { readsOf, withPredicates } from "../../xpath/reads.ts";
import type { Compilable } from "../../xpath/shortcuts.ts";
import { toDouble } from "../values/cast.ts";
import { order } from "../values/compare.ts";
import { type Atom, isNumeric, type Item, NodeItem } from "../values/items.ts";
import { checkLength, EMPTY, type Sequence, truthOf } from "../values/sequences.ts";
import { asDouble } from "./arithmetic.ts";
import { construct, isConstantExpression, type Site } from "./construct.ts";
import { condition } from "./logic.ts";
import { byIndex } from "./indexed_filter.ts";
import { holdsNumbers, isOne, isVague, itemTypeOf, staticTypeOf, valueTypeOf } from "./static_types.ts";
import { Term } from "./term.ts";
import { Binding, readsWithBinding, restoring } from "./variables.ts";

/** The predicate of XPath 1.0 that means the same. */
export function predicate(site: Site, test: Expression): Expression {
  const type = staticTypeOf(test);
  if (valueTypeOf(type) !== "sequence") return test;
  // An index can serve `[@id eq $id]` only if it finds the comparison itself, and nothing counts as false.
  if (test.type === "extension" && test.keysOf) return asTrueOrFalse(test as Compilable);
  if (isOne(type) && holdsNumbers(type)) return asDouble(site, test);
  if (!holdsNumbers(type) && !isVague(type)) return condition(site, test);
  return construct(site, {
    meaning: "predicate",
    gives: "boolean",
    operands: [test],
    uses: "tag",
    alsoReads: (reads) => ({ ...reads, position: true }),
    evaluator([term]) {
      const valueAt = term.items();
      return (tree, node, position, size) => {
        const value = valueAt(tree, node, position, size);
        return isOneNumber(value) ? positionIn(value) === position : truthOf(value);
      };
    },
  });
}

function asTrueOrFalse(test: Compilable): Compilable {
  return {
    ...test,
    result: "boolean",
    compile(context) {
      const { evaluate } = test.compile.call(this, context);
      return {
        type: "boolean",
        evaluate: (tree, node, position, size) => evaluate(tree, node, position, size) === true,
      };
    },
  };
}

/** `focus` holds the context item of the test, unless that is sure to be a node. */
export function filter(site: Site, operand: Expression, test: Expression, focus: Binding | undefined): Expression {
  const type = staticTypeOf(operand);
  const passes = predicate(site, test);
  if (operand.type === "filter") return { ...operand, predicates: [...operand.predicates, passes] };
  if (type === "node-set") return { type: "filter", operand, predicates: [passes], position: operand.position };
  const { node, position, changing, fromContext } = readsOf(test);
  const mayBeIndexed = focus === undefined && isConstantExpression(operand);
  const isSameForAll = !node && !position && changing.every((each) => each instanceof Binding && each !== focus) &&
    fromContext.visited === Infinity;
  return construct(site, {
    meaning: ["filter", test],
    gives: `${itemTypeOf(type)}*`,
    operands: [operand],
    uses: "further",
    followsOperand: true,
    alsoReads(own, [operand]) {
      const reads = withPredicates(own, [test]);
      return focus ? readsWithBinding(reads, focus, operand, test) : reads;
    },
    evaluator([operand], context) {
      if (isSameForAll) return picking(operand.items(), new Term(test, context).items());
      const keyed = mayBeIndexed && byIndex(operand.items(), passes, context);
      const [compiled] = context.predicates(step("self", { type: "node" }, passes));
      const sift = sifting(
        keyed || operand.items(),
        compiled.passes,
        compiled.limit < UNLIMITED ? compiled.limit : Infinity,
        focus,
      );
      return focus ? (tree, node, position, size) => restoring(focus, () => sift(tree, node, position, size)) : sift;
    },
  });
}

/** A test such as `[3]` or `[last()]` is evaluated once, so it takes no longer for a long sequence. */
function picking(itemsAt: Evaluate<Sequence>, testAt: Evaluate<Sequence>): Evaluate<Sequence> {
  return (tree, node, position, size) => {
    const items = itemsAt(tree, node, position, size);
    if (items.length === 0) return items;
    const value = testAt(tree, node, 1, items.length);
    if (!isOneNumber(value)) return truthOf(value) ? items : EMPTY;
    const wanted = positionIn(value);
    return wanted >= 1 && wanted <= items.length ? [items.at(wanted - 1)!] : EMPTY;
  };
}

function sifting(
  itemsAt: Evaluate<Sequence>,
  passes: Evaluate<boolean>,
  limit: number,
  focus?: Binding,
): Evaluate<Sequence> {
  return (tree, node, position, size) => {
    const items = itemsAt(tree, node, position, size);
    const end = Math.min(items.length, limit);
    checkLength(end);
    const passed: Item[] = [];
    for (let at = 1; at <= end; at++) {
      const item = items.at(at - 1)!;
      if (focus) focus.value = item;
      const isKept = item instanceof NodeItem
        ? passes(item.tree, item.node, at, items.length)
        : passes(tree, node, at, items.length);
      if (isKept) passed.push(item);
    }
    return passed;
  };
}

function isOneNumber(value: Sequence): boolean {
  return value.length === 1 && isNumeric(value.at(0)!);
}

/** NaN unless the one number is whole. */
function positionIn(value: Sequence): number {
  const number = value.at(0) as Atom;
  const position = toDouble(number);
  return Number.isInteger(position) && order(number, BigInt(position), false) === 0 ? position : NaN;
}
