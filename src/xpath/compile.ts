/** Turns a syntax tree into closures that can be run on any tree, any number of times. */

import { type Namespaces, namespacesToMatch } from "../syntax/namespace_options.ts";
import { XML_NAMESPACE } from "../syntax/namespaces.ts";
import type { Tree } from "../tree/tree.ts";
import {
  type Arithmetic,
  type ArithmeticOperator,
  type Call,
  type Comparison,
  type Expression,
  isAtom,
  type NameTest,
  type Path,
  type Variable,
} from "./ast.ts";
import { Cache, type Subject } from "./cache.ts";
import { compare } from "./compare.ts";
import { UnboundNameError, XPathError } from "./error.ts";
import { LIBRARY } from "./functions.ts";
import { asBoolean, asNumber, asString, booleanOperand, chain, nodeSet, numberOperand } from "./operand.ts";
import type { Evaluate, NodeSet, Operand, Run } from "./operand.ts";
import { own, type XPathOptions } from "./options.ts";
import type { Nodes } from "./order.ts";
import { compileSteps, contextNode, filter, path, union } from "./paths.ts";
import { compilePredicate, type Predicate } from "./predicates.ts";
import { isSteady, readsOf } from "./reads.ts";
import { anchorOf, comparisonAsPath, sidewaysEquality } from "./rewrites.ts";
import { sharedByAll, sharedByAnchor } from "./sharing.ts";
import { type Compilable, compilePath, type PathContext } from "./shortcuts.ts";
import { indexedEquality } from "./sideways_index.ts";
import { FUNCTIONS, type ValueType } from "./signatures.ts";
import { stringToNumber, type ToNumber } from "./values.ts";

/** A compiled expression. `string`, `number` and `boolean` convert a value of any type. */
export interface Query {
  readonly type: ValueType;
  readonly string: Run<string>;
  readonly number: Run<number>;
  readonly boolean: Run<boolean>;
  /** The value, with no conversion. */
  readonly sequence: Run<unknown>;
  /** The nodes of a node-set, in document order. */
  readonly select: Run<Nodes>;
  /** The first of them, or `NONE`. */
  readonly first: Run<number>;
  /** The tree that the nodes are in, if they come from a variable. Undefined means the context node's tree. */
  readonly home: Tree | undefined;
}

/**
 * Makes the operand of a variable from the value that the option `variables` has for it. Gives undefined if it has no
 * value. The caller brings this, so that a stream, which has no such option, does not load the classes of nodes.
 */
export type BindVariable = (value: unknown, refuse: (reason: string) => never, name: string) => Operand | undefined;

export interface CompileOptions extends XPathOptions {
  /** Default `stringToNumber`. The command gives one that warns of text that is no number. */
  readonly toNumber?: ToNumber;
}

/** Throws `XPathError` for a prefix or variable that `options` lacks. `source` is for messages only. */
export function compileXPath(
  expression: Expression,
  source: string,
  options: CompileOptions = {},
  bind?: BindVariable,
): Query {
  const compiler = new Compiler(source, options, bind);
  const operand = compiler.operand(expression);
  const { cache, toNumber } = compiler;
  const { evaluate, first, home } = operand.type === "node-set"
    ? operand
    : nodeSet(() => compiler.fail(`Expected a node-set, not a ${operand.type}`, expression));
  return {
    type: operand.type,
    string: cache.enclose(asString(operand)),
    number: cache.enclose(asNumber(operand, toNumber)),
    boolean: cache.enclose(asBoolean(operand)),
    sequence: cache.enclose<unknown>(operand.evaluate),
    select: cache.enclose(evaluate),
    first: cache.enclose(first),
    home,
  };
}

const ARITHMETIC: Record<ArithmeticOperator, (left: number, right: number) => number> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "div": (left, right) => left / right,
  "mod": (left, right) => left % right,
};

/**
 * Guards the stack. The parser limits the nesting of brackets, but each level of brackets can add a level here for
 * every precedence of operator, as in `(a or b and c = d + e)`.
 */
const MAX_DEPTH = 500;

class Compiler implements PathContext {
  readonly cache: Cache;
  readonly toNumber: ToNumber;
  readonly #source: string;
  readonly #options: CompileOptions;
  readonly #namespaces: Namespaces | undefined;
  readonly #bind: BindVariable | undefined;
  #depth = 0;

  constructor(source: string, options: CompileOptions, bind: BindVariable | undefined) {
    this.#namespaces = namespacesToMatch(options);
    this.cache = new Cache(this.#namespaces);
    this.toNumber = options.toNumber ?? stringToNumber;
    this.#bind = bind;
    this.#source = source;
    this.#options = options;
  }

  /**
   * Compiles an expression. It may be evaluated for many context nodes, as in a predicate, so its value is cached for
   * all those that must give the same result.
   */
  readonly operand = (expression: Expression): Operand => {
    if (++this.#depth > MAX_DEPTH) {
      this.fail(`The expression is nested more than ${MAX_DEPTH} deep`, expression, "limit_exceeded");
    }
    const operand = this.#compileParts(expression);
    this.#depth--;
    const { position, size, node } = readsOf(expression);
    if (position || size || isAtom(expression) || !isSteady(expression)) return operand;
    if (!node) return sharedByAll(operand, subjectOf("for all", expression), this.cache);
    const anchor = anchorOf(expression);
    if (anchor === undefined) return operand;
    const { first } = path(undefined, compileSteps(anchor, this));
    return sharedByAnchor(operand, first, subjectOf("by anchor", expression), this.cache);
  };

  /** The parser has checked every type but a variable's. */
  nodes(expression: Expression): NodeSet {
    const operand = this.operand(expression);
    return operand.type === "node-set" ? operand : this.fail(`Expected a node-set, not a ${operand.type}`, expression);
  }

  nodesKeptByContext(expression: Path): NodeSet {
    const nodes = this.nodes(expression);
    if (nodes.shared || !isSteady(expression)) return nodes;
    return sharedByAnchor(nodes, contextNode().first, subjectOf("by context", expression), this.cache) as NodeSet;
  }

  predicates(owner: { readonly predicates: readonly Expression[] }): Predicate[] {
    return owner.predicates.map((each) => compilePredicate(each, this.operand(each), this.#constantOf));
  }

  readonly resolve = (test: NameTest): string | undefined => this.#uriOf(test.prefix, test);

  fail(reason: string, where: { readonly position: number }, code = "invalid_type"): never {
    throw new XPathError(reason, this.#source, where.position, code);
  }

  #compileParts(expression: Expression): Operand {
    switch (expression.type) {
      case "string": {
        const { value } = expression;
        return { type: "string", evaluate: () => value, literal: value };
      }
      case "number": {
        const { value } = expression;
        return numberOperand(() => value);
      }
      case "variable":
        return this.#variable(expression);
      case "call":
        return this.#call(expression);
      case "negation":
        return numberOperand(chain(asNumber(this.operand(expression.operand), this.toNumber), (value) => -value));
      case "arithmetic":
        return arithmetic(expression, expression.operands.map((each) => asNumber(this.operand(each), this.toNumber)));
      case "comparison":
        return booleanOperand(this.#comparison(expression));
      case "and":
      case "or":
        return logic(expression.operands.map(this.operand).map(asBoolean), expression.type === "or");
      case "union":
        return union(
          expression.operands.map((operand) => this.nodes(operand)),
          () => this.fail(`"|" cannot join nodes of different documents`, expression),
        );
      case "filter":
        return filter(this.nodes(expression.operand), this.predicates(expression));
      case "path":
        return compilePath(expression, this);
      case "extension":
        return (expression as Compilable).compile(this);
    }
  }

  #comparison(comparison: Comparison): Evaluate<boolean> {
    const asPath = comparisonAsPath(comparison);
    if (asPath && this.operand(asPath[1]).type !== "boolean") return asBoolean(this.operand(asPath[0]));
    const [left, right] = [this.operand(comparison.left), this.operand(comparison.right)];
    const plain = compare(comparison.operator, left, right, this.#toNumberIn(comparison));
    const equality = sidewaysEquality(comparison);
    const wanted = equality?.wanted === comparison.left ? left : right;
    if (equality === undefined || (wanted.type !== "string" && wanted.type !== "node-set")) return plain;
    const path = wanted === left ? comparison.right : comparison.left;
    return indexedEquality(equality, wanted, plain, subjectOf("sideways index", path), this);
  }

  #toNumberIn({ operator, toNumber = this.toNumber }: Comparison): ToNumber {
    const noting = this.#options.toNumber;
    if (noting === undefined || operator === "=" || operator === "!=") return toNumber;
    return (text) => {
      const number = toNumber(text);
      return Number.isNaN(number) ? noting(text, true) : number;
    };
  }

  #call({ name, args }: Call): Operand {
    const [, , , takesNodes] = FUNCTIONS[name];
    const operands = args.map((arg) => takesNodes ? this.nodes(arg) : this.operand(arg));
    return LIBRARY[name](operands.length > 0 ? operands : [contextNode()], this);
  }

  #variable(variable: Variable): Operand {
    const { name } = variable;
    if (name.includes(":")) this.#uriOf(name.slice(0, name.indexOf(":")), variable);
    const refuse = (reason: string) => this.fail(`The variable $${name} ${reason}`, variable);
    const operand = this.#bind?.(own(this.#options.variables, name), refuse, name);
    if (operand !== undefined) return operand;
    const reason = `The variable $${name} has no value: give it one in the option variables`;
    throw new UnboundNameError("variable", name, reason, this.#source, variable.position);
  }

  readonly #constantOf = (expression: Expression): number | undefined => {
    if (expression.type === "number") return expression.value;
    const value = expression.type === "variable" ? own(this.#options.variables, expression.name) : undefined;
    return typeof value === "number" ? value : undefined;
  };

  #uriOf(prefix: string, where: { readonly position: number }): string | undefined {
    const namespaces = this.#namespaces;
    if (!namespaces) return undefined;
    if (prefix === "xml") return XML_NAMESPACE;
    const uri = own(namespaces, prefix);
    if (prefix === "" && uri === undefined) return "";
    if (typeof uri === "string" && (uri !== "" || prefix === "")) return uri;
    const reason = `The prefix "${prefix}" is not bound: give its URI in the option namespaces`;
    throw new UnboundNameError("prefix", prefix, reason, this.#source, where.position);
  }
}

/** An expression with a variable has no subject, so its value is cached for one evaluation only. */
function subjectOf(sharing: string, expression: Expression): Subject | undefined {
  return readsOf(expression).variables.length > 0 ? undefined : [sharing, expression];
}

function arithmetic({ operators }: Arithmetic, operands: Evaluate<number>[]): Operand {
  const operations = operators.map((operator) => ARITHMETIC[operator]);
  return numberOperand((tree, node, position, size) => {
    let value = operands[0](tree, node, position, size);
    for (let index = 0; index < operations.length; index++) {
      value = operations[index](value, operands[index + 1](tree, node, position, size));
    }
    return value;
  });
}

/** Stops at the first operand whose value is `decisive`: true for `or`, false for `and`. */
function logic(operands: Evaluate<boolean>[], decisive: boolean): Operand {
  return booleanOperand((tree, node, position, size) => {
    for (const operand of operands) if (operand(tree, node, position, size) === decisive) return decisive;
    return !decisive;
  });
}
