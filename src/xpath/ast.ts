/** The syntax tree of an XPath 1.0 expression: plain data, with every abbreviation written out. */

import { FUNCTIONS } from "./signatures.ts";
import type { FunctionName, ValueType } from "./signatures.ts";
import type { ToNumber } from "./values.ts";

export const AXES = [
  "ancestor",
  "ancestor-or-self",
  "attribute",
  "child",
  "descendant",
  "descendant-or-self",
  "following",
  "following-sibling",
  "namespace",
  "parent",
  "preceding",
  "preceding-sibling",
  "self",
] as const;

export type Axis = typeof AXES[number];
export type ComparisonOperator = "=" | "!=" | "<" | "<=" | ">" | ">=";
export type ArithmeticOperator = "+" | "-" | "*" | "div" | "mod";

interface Placed {
  /** The index in the expression's text where this part starts. */
  readonly position: number;
}

/** `name`, `prefix:name`, `prefix:*`, `*:name` or `*`. No prefix is `""`, and a wildcard is `"*"` in either part. */
export interface NameTest extends Placed {
  readonly type: "name";
  readonly prefix: string;
  readonly localName: string;
}

export type NodeTest =
  | NameTest
  | { readonly type: "node" | "text" | "comment" }
  | { readonly type: "processing-instruction"; readonly target?: string };

/** `.` is `self::node()`, `..` is `parent::node()`, and `//` adds the step `descendant-or-self::node()`. */
export interface Step {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
}

/** Steps from the document node, from the context node, or from the nodes of an expression. `/` has no steps. */
export interface Path extends Placed {
  readonly type: "path";
  readonly start: "root" | "context" | Expression;
  readonly steps: readonly Step[];
}

/** Predicates on something other than a step, as in `(//a)[1]`. */
export interface Filter extends Placed {
  readonly type: "filter";
  readonly operand: Expression;
  readonly predicates: readonly Expression[];
}

/** Two or more operands. `a or b or c` is one flat list, so that a long chain does not make a deep syntax tree. */
export interface Junction extends Placed {
  readonly type: "or" | "and" | "union";
  readonly operands: readonly Expression[];
}

/** Worked out from left to right; `operators[i]` stands before `operands[i + 1]`. */
export interface Arithmetic extends Placed {
  readonly type: "arithmetic";
  readonly operators: readonly ArithmeticOperator[];
  readonly operands: readonly Expression[];
}

export interface Comparison extends Placed {
  readonly type: "comparison";
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
  /** Reads texts as numbers, where that is not by the rules of XPath 1.0. */
  readonly toNumber?: ToNumber;
}

export interface Negation extends Placed {
  readonly type: "negation";
  readonly operand: Expression;
}

export interface Call extends Placed {
  readonly type: "call";
  readonly name: FunctionName;
  readonly args: readonly Expression[];
}

export interface Variable extends Placed {
  readonly type: "variable";
  /** As written, without the `$`. */
  readonly name: string;
}

export interface StringLiteral extends Placed {
  readonly type: "string";
  readonly value: string;
}

export interface NumberLiteral extends Placed {
  readonly type: "number";
  readonly value: number;
}

/**
 * A part that XPath 1.0 does not have. It brings its own rules (see `Analysable` and `Compilable`), so a program loads
 * them only with the parser that makes it. Two extensions mean the same if their plain data is equal.
 */
export interface Extension extends Placed {
  readonly type: "extension";
  readonly result: ValueType | undefined;
  /** The parts that are evaluated in the extension's own context. */
  readonly operands: readonly Expression[];
  /** Its value is at hand, so caching it would gain nothing. */
  readonly isAtom?: boolean;
  /**
   * Present if this tests its two operands for equality. Given one of them, it makes a sequence of the strings or
   * numbers to look up in an index of the other, which is undefined where an index cannot serve.
   */
  readonly keysOf?: (wanted: Expression) => Expression;
  readonly toNumber?: ToNumber;
}

/** Parentheses leave no trace. */
export type Expression =
  | Path
  | Filter
  | Junction
  | Arithmetic
  | Comparison
  | Negation
  | Call
  | Variable
  | StringLiteral
  | NumberLiteral
  | Extension;

/** The type of an expression's value. That of a variable, or of a call of the caller's own function, is unknown. */
export function typeOf(expression: Expression): ValueType | undefined {
  switch (expression.type) {
    case "path":
    case "filter":
    case "union":
      return "node-set";
    case "or":
    case "and":
    case "comparison":
      return "boolean";
    case "arithmetic":
    case "negation":
    case "number":
      return "number";
    case "string":
      return "string";
    case "call": {
      const [result] = FUNCTIONS[expression.name];
      return result;
    }
    case "extension":
      return expression.result;
    case "variable":
      return undefined;
  }
}

/** The parts that are evaluated in the same context as the expression itself: all but steps and predicates. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.type) {
    case "path":
      return typeof expression.start === "string" ? [] : [expression.start];
    case "filter":
    case "negation":
      return [expression.operand];
    case "comparison":
      return [expression.left, expression.right];
    case "call":
      return expression.args;
    default:
      return "operands" in expression ? expression.operands : [];
  }
}

/** A literal, a variable, or another value that is at hand. */
export function isAtom(expression: Expression): boolean {
  const { type } = expression;
  return type === "extension" ? !!expression.isAtom : type === "string" || type === "number" || type === "variable";
}

export function isCallOf(expression: Expression, name: FunctionName): boolean {
  return expression.type === "call" && expression.name === name;
}

/** A copy in which each of `operandsOf(expression)` is replaced. */
export function mapOperands(expression: Expression, replace: (operand: Expression) => Expression): Expression {
  switch (expression.type) {
    case "path":
      return typeof expression.start === "string" ? expression : { ...expression, start: replace(expression.start) };
    case "filter":
    case "negation":
      return { ...expression, operand: replace(expression.operand) };
    case "comparison":
      return { ...expression, left: replace(expression.left), right: replace(expression.right) };
    case "call":
      return { ...expression, args: expression.args.map((arg) => replace(arg)) };
    default:
      if (!("operands" in expression)) return expression;
      return { ...expression, operands: expression.operands.map((operand) => replace(operand)) };
  }
}

/** One name, with no wildcard in either part. */
export function isExactName(test: NodeTest): test is NameTest {
  return test.type === "name" && test.localName !== "*" && test.prefix !== "*";
}

/** The step `.` */
export function isStay({ axis, test, predicates }: Step): boolean {
  return axis === "self" && test.type === "node" && predicates.length === 0;
}

/** The step that `//` stands for. */
export function isSearch({ axis, test, predicates }: Step): boolean {
  return axis === "descendant-or-self" && test.type === "node" && predicates.length === 0;
}

/** Equal for parts of expressions that differ only in where they were written. */
export function keyOf(part: unknown): string {
  return JSON.stringify(part, (key, value) => key === "position" ? undefined : value);
}
