/** Analyses what an expression reads. All code that caches, streams or rewrites an expression relies on this. */

import { isCallOf, isStay, operandsOf, typeOf } from "./ast.ts";
import type { Axis, Call, Expression, Extension, Path, Step, Variable } from "./ast.ts";
import { type FunctionName, FUNCTIONS } from "./signatures.ts";

/**
 * What becomes of a path's nodes:
 * - `"result"`: they are the value of the whole expression;
 * - `"tag"`: they are tested for, counted or named, and their text is not read;
 * - `"first"`: the text of the first is read;
 * - `"every"`: the text of each is read;
 * - `"further"`: predicates or more steps go on from them.
 */
export type Use = "result" | "tag" | "first" | "every" | "further";

export interface PathUse {
  readonly path: Path;
  readonly use: Use;
}

/** Depths below a starting node: its parent is at -1, and a node that may be anywhere is at `OUTSIDE`. */
export interface Depths {
  /** The least depth of any node that is looked at. */
  readonly visited: number;
  /** The least depth of a node that is selected. */
  readonly selected: number;
}

export interface Reads {
  /** `position()` of the expression's own context. */
  readonly position: boolean;
  /** `last()` of the expression's own context. */
  readonly size: boolean;
  /** The value depends on which node of the document is the context node. */
  readonly node: boolean;
  /** It calls `lang()` on its own context. */
  readonly language: boolean;
  /** Every variable, those in predicates too. */
  readonly variables: readonly Variable[];
  /** Whatever it reads that can change during one evaluation, such as the variable of a `for` around it. */
  readonly changing: readonly unknown[];
  /** The paths that are evaluated in the expression's own context. An omitted argument, as in `name()`, is `.` */
  readonly paths: readonly PathUse[];
  /** The depths that the expression reaches, relative to its context node. */
  readonly fromContext: Depths;
  /** The depths that the expression reaches, relative to the nodes of its variables. */
  readonly fromVariables: Depths;
}

export interface Analysable extends Extension {
  reads(): Reads;
}

/** The depth or level of a node that may be anywhere in the document. */
export const OUTSIDE = -Infinity;

export const NOWHERE: Depths = { visited: Infinity, selected: Infinity };
export const HERE: Depths = { visited: 0, selected: 0 };
export const ANYWHERE: Depths = { visited: OUTSIDE, selected: OUTSIDE };

export const NOTHING: Reads = {
  position: false,
  size: false,
  node: false,
  language: false,
  variables: [],
  changing: [],
  paths: [],
  fromContext: NOWHERE,
  fromVariables: NOWHERE,
};

const CONTEXT_NODE: Path = { type: "path", start: "context", steps: [], position: 0 };
const READ_NO_TEXT: readonly FunctionName[] = ["not", "boolean", "count", "name", "local-name", "namespace-uri"];

const known = /* @__PURE__ */ new WeakMap<Expression, Reads>();

export function readsOf(expression: Expression): Reads {
  let reads = known.get(expression);
  if (reads === undefined) known.set(expression, reads = analyse(expression));
  return reads;
}

/** Whether a value that is worked out for an expression holds until the evaluation ends. */
export function isSteady(expression: Expression): boolean {
  return readsOf(expression).changing.length === 0;
}

/** Whether a predicate depends on a node's position, or on the number of nodes. */
export function isPositional(predicate: Expression): boolean {
  const { position, size } = readsOf(predicate);
  return position || size || typeOf(predicate) === "number";
}

/** The same, allowing for a variable, which may turn out to be a number. */
export function mayBePositional(predicate: Expression): boolean {
  return isPositional(predicate) || predicate.type === "variable";
}

/**
 * How many more nodes must follow a node before a predicate can be decided for it, unless their list ends first. That
 * is 0 for `[2]`, 1 for `[last()]`, 3 for `[position() < last() - 2]`, and `Infinity` for `[last() div 2]`.
 */
export function lookaheadOf(predicate: Expression): number {
  const within = (part: Expression): number => {
    if (!readsOf(part).size) return 0;
    if (isCallOf(part, "last")) return Infinity;
    const operands = operandsOf(part);
    const position = part.type === "comparison" ? operands.findIndex((side) => isCallOf(side, "position")) : -1;
    return (position < 0 ? undefined : lookaheadTo(operands[1 - position])) ?? Math.max(...operands.map(within));
  };
  return lookaheadTo(predicate) ?? within(predicate);
}

/** The lookahead of comparing the position with `last()` or `last() - 2`. Undefined for any other expression. */
function lookaheadTo(expression: Expression): number | undefined {
  if (isCallOf(expression, "last")) return 1;
  if (expression.type !== "arithmetic" || expression.operators.join() !== "-") return undefined;
  const [last, distance] = expression.operands;
  return isCallOf(last, "last") && distance.type === "number" ? Math.floor(distance.value) + 1 : undefined;
}

/** Whether an element's start tag and its position are enough to decide a predicate. */
export function readsOnlyTag(predicate: Expression): boolean {
  const { size, language, variables, paths, fromContext } = readsOf(predicate);
  return !size && !language && variables.length === 0 && fromContext.visited >= 0 && paths.every(staysOnTag);
}

function staysOnTag({ path: { start, steps }, use }: PathUse): boolean {
  if (start !== "context" || use === "further") return false;
  if (steps.some(({ axis, predicates }) => (axis !== "self" && axis !== "attribute") || predicates.length > 0)) {
    return false;
  }
  return use === "tag" || use === "result" || steps.some(({ axis }) => axis === "attribute");
}

/**
 * Tells whether an expression can be evaluated on the tree of one element alone. A level is the least depth of a node
 * below that element. The context node is at `level`, and the nodes of variables are at `variableLevel`.
 *
 * Gives `OUTSIDE` if the expression may leave the element. Otherwise it gives the level of the selected nodes, or
 * `level` if the result is not a node-set.
 */
export function levelOf(expression: Expression, level: number, variableLevel: number): number {
  const { fromContext, fromVariables } = readsOf(expression);
  if (level + fromContext.visited < 0 || variableLevel + fromVariables.visited < 0) return OUTSIDE;
  const selected = Math.min(
    sumOfDepths(level, fromContext.selected),
    sumOfDepths(variableLevel, fromVariables.selected),
  );
  return selected === Infinity ? level : selected;
}

function analyse(expression: Expression): Reads {
  switch (expression.type) {
    case "variable":
      return { ...NOTHING, variables: [expression], fromVariables: HERE };
    case "path":
      return analysePath(expression);
    case "filter":
      return withPredicates(usedAs("further", readsOf(expression.operand)), expression.predicates);
    case "union":
      return together(expression.operands.map(readsOf));
    case "call":
      return analyseCall(expression);
    case "extension":
      return (expression as Analysable).reads();
    case "and":
    case "or":
      return converted("tag", expression.operands);
    case "comparison":
      return converted("every", operandsOf(expression));
    default:
      return converted("first", operandsOf(expression));
  }
}

function analysePath(path: Path): Reads {
  const reads = withSteps(startOf(path), path.steps);
  return { ...reads, paths: [...reads.paths, { path, use: "result" }] };
}

export function withSteps(reads: Reads, steps: readonly Step[]): Reads {
  for (const step of steps) {
    if (isStay(step)) continue;
    const fromContext = moved(reads.fromContext, step.axis);
    const fromVariables = moved(reads.fromVariables, step.axis);
    reads = withPredicates({ ...reads, fromContext, fromVariables }, step.predicates);
  }
  return reads;
}

function startOf({ start }: Path): Reads {
  if (start === "context") return { ...NOTHING, node: true, fromContext: HERE };
  return start === "root" ? { ...NOTHING, fromContext: ANYWHERE } : usedAs("further", readsOf(start));
}

function analyseCall({ name, args }: Call): Reads {
  const use = READ_NO_TEXT.includes(name) ? "tag" : name === "sum" || name === "id" ? "every" : "first";
  const [, , most] = FUNCTIONS[name];
  const reads = converted(use, args.length === 0 && most > 0 ? [CONTEXT_NODE] : args);
  switch (name) {
    case "position":
      return { ...reads, position: true };
    case "last":
      return { ...reads, size: true };
    case "lang":
      // The tree of an element knows the language that it inherits, so this does not leave the element.
      return { ...reads, node: true, language: true };
    case "id":
      return { ...reads, fromContext: ANYWHERE };
    default:
      return reads;
  }
}

function moved(depths: Depths, axis: Axis): Depths {
  const { visited, selected } = depths;
  if (selected === Infinity) return depths;
  switch (axis) {
    case "self":
    case "descendant-or-self":
      return depths;
    case "child":
    case "descendant":
    case "attribute":
    case "namespace":
      return { visited, selected: selected + 1 };
    case "parent":
      return { visited: Math.min(visited, selected - 1), selected: selected - 1 };
    case "following-sibling":
    case "preceding-sibling":
      return { visited: Math.min(visited, selected - 1), selected };
    default:
      return ANYWHERE;
  }
}

/** A predicate has a context of its own: each of the nodes that are selected so far. */
export function withPredicates(reads: Reads, predicates: readonly Expression[]): Reads {
  if (predicates.length === 0) return reads;
  const inner = together(predicates.map(readsOf));
  const alsoVisiting = ({ visited, selected }: Depths, other: number): Depths => ({
    visited: Math.min(visited, other, sumOfDepths(selected, inner.fromContext.visited)),
    selected,
  });
  return {
    ...reads,
    variables: [...reads.variables, ...inner.variables],
    changing: [...reads.changing, ...inner.changing],
    fromContext: alsoVisiting(reads.fromContext, Infinity),
    fromVariables: alsoVisiting(reads.fromVariables, inner.fromVariables.visited),
  };
}

/** Infinity stands for no node at all, and so wins over `OUTSIDE`. */
export function sumOfDepths(first: number, second: number): number {
  return first === Infinity || second === Infinity ? Infinity : first + second;
}

/** What `operands` read when they are converted to a string, a number or a boolean, which selects no nodes. */
export function converted(use: Use, operands: readonly Expression[]): Reads {
  const reads = usedAs(use, together(operands.map(readsOf)));
  return {
    ...reads,
    fromContext: { ...reads.fromContext, selected: Infinity },
    fromVariables: { ...reads.fromVariables, selected: Infinity },
  };
}

export function usedAs(use: Use, reads: Reads): Reads {
  return { ...reads, paths: reads.paths.map((each) => each.use === "result" ? { path: each.path, use } : each) };
}

export function together(parts: readonly Reads[]): Reads {
  return {
    position: parts.some((part) => part.position),
    size: parts.some((part) => part.size),
    node: parts.some((part) => part.node),
    language: parts.some((part) => part.language),
    variables: parts.flatMap((part) => part.variables),
    changing: parts.flatMap((part) => part.changing),
    paths: parts.flatMap((part) => part.paths),
    fromContext: parts.map((part) => part.fromContext).reduce(least, NOWHERE),
    fromVariables: parts.map((part) => part.fromVariables).reduce(least, NOWHERE),
  };
}

function least(one: Depths, other: Depths): Depths {
  return { visited: Math.min(one.visited, other.visited), selected: Math.min(one.selected, other.selected) };
}
