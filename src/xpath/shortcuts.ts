/** Compiles a path, with the rewrites that keep it from being quadratic. */

import { NONE } from "../tree/tree.ts";
import type { Expression, Extension, Path } from "./ast.ts";
import { type Evaluate, type NodeSet, nodeSet, type Operand, singleNode } from "./operand.ts";
import { compileSteps, fromEach, path } from "./paths.ts";
import { beforeLookup, firstFromHolder, sidewaysThenDown, upThenDown } from "./rewrites.ts";
import type { StepContext } from "./step.ts";

/** What compiling a path needs from the expression around it. */
export interface PathContext extends StepContext {
  nodes(expression: Expression): NodeSet;
  /** Like `nodes`, but the result is cached for each context node that has a large subtree. */
  nodesKeptByContext(expression: Path): NodeSet;
}

export interface Compilable extends Extension {
  compile(context: PathContext): Operand;
}

export function compilePath(expression: Path, context: PathContext): NodeSet {
  const climb = upThenDown(expression);
  if (climb) return fromEach(context.nodes(climb[0]), context.nodesKeptByContext(climb[1]));
  const lookup = beforeLookup(expression);
  const nodes = lookup
    ? path(context.nodesKeptByContext(lookup[0]), compileSteps(lookup[1], context))
    : path(startOf(expression, context), compileSteps(expression.steps, context));
  const sideways = sidewaysThenDown(expression);
  return sideways ? stoppingEarly(nodes, ...sideways, context) : nodes;
}

function startOf({ start }: Path, context: PathContext): NodeSet | undefined {
  return start === "context" ? undefined : start === "root" ? singleNode(() => 0) : context.nodes(start);
}

/**
 * Makes `first` and `any` of a path such as `following::a/v` stop at the first `a` that has a `v`. The rewritten paths
 * are compiled on first use, since compiling both forms at every level of nested predicates would take exponential
 * time.
 */
function stoppingEarly(whole: NodeSet, sideways: Path, down: Path, context: PathContext): NodeSet {
  let holders: NodeSet | undefined;
  const through = (which: "first" | "any", rest: Path): Evaluate<number> => {
    let inside: NodeSet | undefined;
    return (tree, node, position, size) => {
      const holder = (holders ??= context.nodes(sideways))[which](tree, node, position, size);
      return holder === NONE ? NONE : (inside ??= context.nodes(rest))[which](whole.home ?? tree, holder, 1, 1);
    };
  };
  const toFirst = firstFromHolder(sideways, down);
  const first = toFirst ? through("first", toFirst) : whole.first;
  return nodeSet(whole.evaluate, { ...whole, any: through("any", down), first });
}
