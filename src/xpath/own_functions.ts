/** Calls of the caller's own functions in XPath 1.0. The type of such a call's value is known only once it returns. */

import { nodeObject } from "../tree/node.ts";
import { released, type Tree } from "../tree/tree.ts";
import { type Comparison, type Expression, type Extension, operandsOf } from "./ast.ts";
import { compare } from "./compare.ts";
import { XPathError } from "./error.ts";
import { mapParts } from "./expressions.ts";
import { asBoolean, asNumber, asString, type Evaluate, nodeSet, type Operand } from "./operand.ts";
import type { XPathFunction, XPathValue } from "./options.ts";
import { type Analysable, ANYWHERE, converted } from "./reads.ts";
import type { Compilable, PathContext } from "./shortcuts.ts";
import { FUNCTIONS, type ValueType } from "./signatures.ts";
import { variableOperand } from "./variables.ts";

/** Gives the value of an expression as an operand whose type is that of this one evaluation. */
type Late = Evaluate<Operand>;

interface OwnCall extends Extension {
  readonly name: string;
  readonly run: XPathFunction;
}

/** Stands for a call until `settleCalls` has seen what its value is needed for. */
export function ownCall(name: string, run: XPathFunction, operands: Expression[], position: number): Expression {
  const call: OwnCall = { type: "extension", result: undefined, name, run, operands, position };
  return call;
}

function isOwnCall(expression: Expression): expression is OwnCall {
  return expression.type === "extension" && expression.result === undefined;
}

/** Gives each call the type that its place needs. A call that is the whole expression gives its value as a sequence. */
export function settleCalls(whole: Expression, source: string): Expression {
  const refuse = ({ name, position }: OwnCall, reason: string): never => {
    throw new XPathError(`The result of ${name}() ${reason}`, source, position, "invalid_type");
  };

  function late(expression: Expression, context: PathContext): Late {
    if (!isOwnCall(expression)) {
      const operand = context.operand(expression);
      return () => operand;
    }
    const args = expression.operands.map((each) => late(each, context));
    return (...focus) => {
      const result = expression.run(...args.map((arg) => valueOf(arg(...focus), ...focus)));
      return variableOperand(result ?? [], (reason) => refuse(expression, reason))!;
    };
  }

  function typed(call: OwnCall, type: ValueType): Expression {
    return extension(type, [call], (context) => {
      const operandAt = late(call, context);
      return (...focus) => {
        const operand = operandAt(...focus);
        if (type === "sequence") return valueOf(operand, ...focus);
        if (type === "string") return asString(operand)(...focus);
        if (type === "boolean") return asBoolean(operand)(...focus);
        if (type === "number") return asNumber(operand, context.toNumber)(...focus);
        const isHere = operand.type === "node-set" && (operand.home ?? focus[0]) === focus[0];
        return isHere ? operand.evaluate(...focus) : refuse(call, "must be nodes of the context's document here");
      };
    });
  }

  function comparison({ operator, left, right }: Comparison): Expression {
    return extension("boolean", [left, right], (context) => {
      const [leftAt, rightAt] = [late(left, context), late(right, context)];
      return (...focus) => compare(operator, leftAt(...focus), rightAt(...focus), context.toNumber)(...focus);
    });
  }

  function predicate(test: Expression): Expression {
    if (!isOwnCall(test)) return test;
    const evaluator = (context: PathContext): Evaluate<boolean> => {
      const operandAt = late(test, context);
      return (...focus) => {
        const operand = operandAt(...focus);
        return operand.type === "number" ? operand.evaluate(...focus) === focus[2] : asBoolean(operand)(...focus);
      };
    };
    return extension("boolean", [test], evaluator, true);
  }

  function settle(expression: Expression): Expression {
    const inner = mapParts(expression, settle, (each) => predicate(settle(each)));
    if (isOwnCall(inner) || !operandsOf(inner).some(isOwnCall)) return inner;
    if (inner.type === "comparison") return comparison(inner);
    return mapParts(inner, (each) => isOwnCall(each) ? typed(each, typeNeededBy(inner, each)) : each, (each) => each);
  }

  const settled = settle(whole);
  return isOwnCall(settled) ? typed(settled, "sequence") : settled;
}

function typeNeededBy(owner: Expression, operand: Expression): ValueType {
  if (owner.type === "and" || owner.type === "or") return "boolean";
  if (owner.type === "arithmetic" || owner.type === "negation") return "number";
  if (owner.type !== "call") return "node-set";
  const { name, args } = owner;
  const [, , , takesNodes] = FUNCTIONS[name];
  if (takesNodes) return "node-set";
  if (name === "not" || name === "boolean") return "boolean";
  return /^(number|floor|ceiling|round)$/.test(name) || (name === "substring" && operand !== args[0])
    ? "number"
    : "string";
}

/** Nothing that calls a function of the caller's is cached, since the function may give another result each time. */
function extension(
  result: ValueType,
  parts: Expression[],
  evaluator: (context: PathContext) => Evaluate<unknown>,
  isPositional = false,
): Analysable & Compilable {
  const plain = (part: Expression): Expression[] => isOwnCall(part) ? part.operands.flatMap(plain) : [part];
  const reads = converted("further", parts.flatMap(plain));
  return {
    type: "extension",
    result,
    operands: [],
    position: parts[0].position,
    reads: () => ({ ...reads, position: reads.position || isPositional, changing: parts, fromContext: ANYWHERE }),
    compile(context) {
      const evaluate = evaluator(context);
      return result === "node-set" ? nodeSet(evaluate as Evaluate<number[]>) : { type: result, evaluate } as Operand;
    },
  };
}

function valueOf(operand: Operand, tree: Tree, node: number, position: number, size: number): XPathValue {
  const value = operand.evaluate(tree, node, position, size);
  if (operand.type === "node-set") return (value as number[]).map((each) => nodeObject(operand.home ?? tree, each));
  return typeof value === "string" ? released(tree, value) : value as XPathValue;
}
