/** Expressions that give node-sets: paths, filters and unions. */

import { NONE, type Tree } from "../tree/tree.ts";
import { isSearch, isStay, type Step } from "./ast.ts";
import { nextInside } from "./axes.ts";
import { compileTest, parentMatcher } from "./matcher.ts";
import { type Evaluate, firstOf, type Next, type NodeSet, nodeSet, singleNode } from "./operand.ts";
import { inDocumentOrder, type Nodes, unite } from "./order.ts";
import { applyPredicates, type Predicate } from "./predicates.ts";
import { CompiledStep, type StepContext } from "./step.ts";

export function compileSteps(steps: readonly Step[], context: StepContext): CompiledStep[] {
  const compiled: CompiledStep[] = [];
  let doubleSlash: Step | undefined;
  for (let step of steps) {
    if (isStay(step)) continue;
    const predicates = context.predicates(step);
    if (doubleSlash && (step.axis === "child" || step.axis === "attribute")) {
      compiled.pop();
      // `//a[@b]` is `descendant::a[@b]`, but `//a[1]` counts among the children of each node.
      const counts = predicates.some(({ positional }) => positional);
      if (step.axis === "child" && !counts) step = { ...step, axis: "descendant" };
      else compiled.push(new CompiledStep(doubleSlash, parentMatcher(), [], context));
    }
    compiled.push(new CompiledStep(step, compileTest(step.axis, step.test, context.resolve), predicates, context));
    doubleSlash = isSearch(step) ? step : undefined;
  }
  return compiled;
}

export function contextNode(): NodeSet {
  return singleNode((_tree, node) => node);
}

/** The steps from the nodes of `start`, or from the context node. */
export function path(start: NodeSet | undefined, steps: readonly CompiledStep[]): NodeSet {
  if (steps.length === 0) return start ?? contextNode();
  if (!start && steps.length === 1) return oneStep(steps[0]);
  const { evaluate: origins, home, single } = start ?? contextNode();
  const leading = steps.slice(0, -1);
  const last = steps[steps.length - 1];

  const finishing = <T>(finish: (tree: Tree, contexts: Nodes) => T): Evaluate<T> => (tree, node, position, size) => {
    let nodes = origins(tree, node, position, size);
    for (const step of leading) nodes = step.select(home ?? tree, nodes);
    return finish(home ?? tree, nodes);
  };
  return nodeSet(finishing((tree, contexts) => last.select(tree, contexts)), {
    first: finishing((tree, contexts) =>
      contexts.length === 1 ? last.firstFrom(tree, contexts[0]) : firstOf(last.select(tree, contexts))
    ),
    any: finishing((tree, contexts) =>
      contexts.length === 1 ? last.nearestFrom(tree, contexts[0]) : firstOf(last.select(tree, contexts))
    ),
    count: finishing((tree, contexts) =>
      contexts.length === 1 ? last.countFrom(tree, contexts[0]) : last.select(tree, contexts).length
    ),
    home,
    single: single && steps.every((step) => step.single),
  });
}

function oneStep(step: CompiledStep): NodeSet {
  const { axis, matcher, predicates, single } = step;
  const evaluate: Evaluate<Nodes> = (tree, node) => step.selectFrom(tree, node);
  if (axis === "child" || axis === "attribute") {
    const attribute = axis === "attribute";
    const first: Evaluate<number> = (tree, node) => nextInside(tree, node, matcher, attribute);
    const next: Next = (tree, node, after) => nextInside(tree, node, matcher, attribute, after);
    if (predicates.length === 0) return nodeSet(evaluate, { first, next, single });
    if (predicates.length === 1 && predicates[0].first) return singleNode(first);
  }
  return nodeSet(evaluate, {
    first: (tree, node) => step.firstFrom(tree, node),
    any: (tree, node) => step.nearestFrom(tree, node),
    count: (tree, node) => step.countFrom(tree, node),
    single,
  });
}

/** The nodes that `then` gives from each node of `start`, which must be few. */
export function fromEach(start: NodeSet, then: NodeSet): NodeSet {
  const evaluate: Evaluate<Nodes> = (tree, node, position, size) => {
    const origins = start.evaluate(tree, node, position, size);
    if (origins.length === 1) return then.evaluate(tree, origins[0], 1, 1);
    return inDocumentOrder(origins.flatMap((origin) => then.evaluate(tree, origin, 1, 1)));
  };
  const first: Evaluate<number> = (tree, node, position, size) => {
    let least = NONE;
    for (const origin of start.evaluate(tree, node, position, size)) {
      const found = then.first(tree, origin, 1, 1);
      if (least === NONE || (found !== NONE && found < least)) least = found;
    }
    return least;
  };
  return nodeSet(evaluate, { first, single: start.single && then.single });
}

/** Positions count in document order here, whatever axis the nodes came by. */
export function filter(operand: NodeSet, predicates: readonly Predicate[]): NodeSet {
  const { home } = operand;
  const { evaluate, single } = predicates[0].limit === 1 ? singleNode(operand.first) : operand;
  return nodeSet(
    (tree, node, position, size) => applyPredicates(predicates, home ?? tree, evaluate(tree, node, position, size)),
    { home, single },
  );
}

/** `refuse` is called when the operands are in different trees, whose nodes have no common order. */
export function union(operands: readonly NodeSet[], refuse: () => never): NodeSet {
  const home = operands.find((operand) => operand.home)?.home;
  const check = (tree: Tree, operand: NodeSet) => home === undefined || (operand.home ?? tree) === home || refuse();
  const evaluate: Evaluate<Nodes> = (tree, node, position, size) => {
    let united: Nodes = [];
    for (const operand of operands) {
      const nodes = operand.evaluate(tree, node, position, size);
      if (nodes.length > 0 && check(tree, operand)) united = unite(united, nodes);
    }
    return united;
  };
  const any: Evaluate<number> = (tree, node, position, size) => {
    for (const operand of operands) {
      const found = operand.any(tree, node, position, size);
      if (found !== NONE) return found;
    }
    return NONE;
  };
  return nodeSet(evaluate, { any, home });
}
