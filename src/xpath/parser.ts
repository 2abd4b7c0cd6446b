/** The grammar of XPath 1.0: an expression's text in, its syntax tree out. */

import { AXES, typeOf } from "./ast.ts";
import type { ArithmeticOperator, Axis, ComparisonOperator, Expression, NodeTest, Step } from "./ast.ts";
import { XPathError } from "./error.ts";
import { anyNode, nameTest } from "./expressions.ts";
import { nextToken } from "./lexer.ts";
import type { Token } from "./lexer.ts";
import { FUNCTIONS, isFunctionName } from "./signatures.ts";

/** Parsing recurses on brackets; this keeps it far from the end of the stack. */
export const MAX_NESTING = 200;

const NODE_TYPES = ["node", "text", "comment", "processing-instruction"];

/** Makes the call of a function that the caller knows, or gives undefined. It must know it with no arguments too. */
export type OwnCall = (name: string, args: Expression[], position: number) => Expression | undefined;

/** By name, the variables that are read as if their values had been written in their place. */
export type Constants = ReadonlyMap<string, string>;

/**
 * Parses an expression. Throws `XPathError` for every fault that its text alone shows: syntax, unknown functions, wrong
 * numbers of arguments, and other types where a node-set is needed.
 */
export function parseXPath(source: string, ownCall?: OwnCall, constants?: Constants): Expression {
  if (typeof source !== "string") throw new TypeError(`Cannot parse XPath: expected a string, got ${typeof source}`);
  return new Parser(source, ownCall, constants).whole();
}

class Parser {
  readonly #source: string;
  readonly #ownCall: OwnCall | undefined;
  readonly #constants: Constants | undefined;
  #token: Token;
  #nesting = 0;
  /**
   * Counts the chained comparisons, such as `a = b = c`, in the whole expression. Each one deepens the syntax tree
   * above operands that have already been parsed, which `#nesting` cannot see.
   */
  #links = 0;

  constructor(source: string, ownCall: OwnCall | undefined, constants: Constants | undefined) {
    this.#constants = constants;
    this.#ownCall = ownCall;
    this.#source = source;
    this.#token = nextToken(source);
  }

  whole(): Expression {
    if (this.#at("")) throw this.#error("The expression is empty");
    const expression = this.#expression();
    if (!this.#at("")) throw this.#unexpected("an operator or the end of the expression");
    return expression;
  }

  /** Expr ::= AndExpr ('or' AndExpr)* */
  #expression(): Expression {
    if (this.#nesting++ > MAX_NESTING) throw this.#tooDeep();
    const operands = [this.#and()];
    while (this.#takeOperator("or")) operands.push(this.#and());
    this.#nesting--;
    return junction("or", operands);
  }

  /** AndExpr ::= EqualityExpr ('and' EqualityExpr)* */
  #and(): Expression {
    const operands = [this.#equality()];
    while (this.#takeOperator("and")) operands.push(this.#equality());
    return junction("and", operands);
  }

  /** EqualityExpr ::= RelationalExpr (('=' | '!=') RelationalExpr)* */
  #equality(): Expression {
    return this.#comparisons(["=", "!="], this.#relational);
  }

  /** RelationalExpr ::= AdditiveExpr (('<' | '<=' | '>' | '>=') AdditiveExpr)* */
  #relational(): Expression {
    return this.#comparisons(["<", "<=", ">", ">="], this.#additive);
  }

  /** AdditiveExpr ::= MultiplicativeExpr (('+' | '-') MultiplicativeExpr)* */
  #additive(): Expression {
    return this.#arithmetic(["+", "-"], this.#multiplicative);
  }

  /** MultiplicativeExpr ::= UnaryExpr (('*' | 'div' | 'mod') UnaryExpr)* */
  #multiplicative(): Expression {
    return this.#arithmetic(["*", "div", "mod"], this.#unary);
  }

  #comparisons(allowed: ComparisonOperator[], operand: () => Expression): Expression {
    let left = operand.call(this);
    for (let operator, count = 0; (operator = this.#takeOperator(...allowed)); count++) {
      if (count > 0 && ++this.#links > MAX_NESTING) throw this.#tooDeep();
      left = { type: "comparison", operator, left, right: operand.call(this), position: left.position };
    }
    return left;
  }

  #arithmetic(allowed: ArithmeticOperator[], operand: () => Expression): Expression {
    const operands = [operand.call(this)];
    const operators: ArithmeticOperator[] = [];
    for (let operator; (operator = this.#takeOperator(...allowed));) {
      operators.push(operator);
      operands.push(operand.call(this));
    }
    if (operators.length === 0) return operands[0];
    return { type: "arithmetic", operators, operands, position: operands[0].position };
  }

  /** UnaryExpr ::= '-'* UnionExpr */
  #unary(): Expression {
    const { position } = this.#token;
    let signs = 0;
    while (this.#takeOperator("-")) signs++;
    const operand = this.#union();
    if (signs === 0) return operand;
    const negation: Expression = { type: "negation", operand, position };
    return signs % 2 === 1 ? negation : { type: "negation", operand: negation, position };
  }

  /** UnionExpr ::= PathExpr ('|' PathExpr)* */
  #union(): Expression {
    const operands = [this.#path()];
    while (this.#takeOperator("|")) operands.push(this.#path());
    if (operands.length > 1) operands.forEach((operand) => this.#needNodes(operand, `"|"`));
    return junction("union", operands);
  }

  /** PathExpr ::= LocationPath | FilterExpr (('/' | '//') RelativeLocationPath)? */
  #path(): Expression {
    const { position } = this.#token;
    if (this.#startsStep()) return { type: "path", start: "context", steps: this.#steps([this.#step()]), position };
    if (this.#takeOperator("/")) {
      return { type: "path", start: "root", steps: this.#startsStep() ? this.#steps([this.#step()]) : [], position };
    }
    if (this.#at("//")) return { type: "path", start: "root", steps: this.#steps([]), position };
    const start = this.#filter();
    if (!this.#at("/") && !this.#at("//")) return start;
    this.#needNodes(start, `"${this.#token.text}"`);
    return { type: "path", start, steps: this.#steps([]), position };
  }

  #startsStep(): boolean {
    const { type, text } = this.#token;
    if (type === "callee") return NODE_TYPES.includes(text);
    return type === "name" || type === "axis" || text === "." || text === ".." || text === "@";
  }

  /** (('/' | '//') Step)* */
  #steps(steps: Step[]): Step[] {
    for (let slash; (slash = this.#takeOperator("/", "//"));) {
      if (slash === "//") steps.push(anyNode("descendant-or-self"));
      steps.push(this.#step());
    }
    return steps;
  }

  /** Step ::= AxisSpecifier NodeTest Predicate* | '.' | '..' */
  #step(): Step {
    if (!this.#at(".") && !this.#at("..")) {
      return { axis: this.#axis(), test: this.#nodeTest(), predicates: this.#predicates() };
    }
    const { text } = this.#advance();
    const axis = text === "." ? "self" : "parent";
    if (this.#at("[")) throw this.#error(`"${text}" cannot take a predicate in XPath 1.0: write ${axis}::node()[…]`);
    return anyNode(axis);
  }

  /** AxisSpecifier ::= AxisName '::' | '@'? */
  #axis(): Axis {
    if (this.#take("@")) return "attribute";
    if (this.#token.type !== "axis") return "child";
    const axis = AXES.find((name) => this.#at(name));
    if (!axis) throw this.#error(`Unknown axis "${this.#token.text}"`);
    this.#advance();
    this.#expect("::");
    return axis;
  }

  /** NodeTest ::= NameTest | NodeType '(' ')' | 'processing-instruction' '(' Literal ')' */
  #nodeTest(): NodeTest {
    const { type, text, position } = this.#token;
    if (type === "name") return { ...nameTest(this.#advance().text), position };
    if (type !== "callee") throw this.#unexpected("a name or a node test");
    if (!NODE_TYPES.includes(text)) throw this.#error(`A function cannot be a step in XPath 1.0: found ${text}()`);
    this.#advance();
    this.#expect("(");
    const test = text === "processing-instruction" && this.#token.type === "string"
      ? { type: text, target: this.#advance().text.slice(1, -1) }
      : { type: text };
    this.#expect(")");
    return test as NodeTest;
  }

  /** ('[' Expr ']')* */
  #predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.#take("[")) {
      predicates.push(this.#expression());
      this.#expect("]");
    }
    return predicates;
  }

  /** FilterExpr ::= PrimaryExpr Predicate* */
  #filter(): Expression {
    const { position } = this.#token;
    const operand = this.#primary();
    if (!this.#at("[")) return operand;
    this.#needNodes(operand, "A predicate");
    return { type: "filter", operand, predicates: this.#predicates(), position };
  }

  /** PrimaryExpr ::= VariableReference | '(' Expr ')' | Literal | Number | FunctionCall */
  #primary(): Expression {
    const { type, position } = this.#token;
    if (type === "variable") {
      const name = this.#advance().text.slice(1);
      const value = this.#constants?.get(name);
      return value === undefined ? { type, name, position } : { type: "string", value, position };
    }
    if (type === "string") return { type, value: this.#advance().text.slice(1, -1), position };
    if (type === "number") return this.#number();
    if (type === "callee") return this.#call();
    if (!this.#take("(")) throw this.#unexpected("an expression");
    const expression = this.#expression();
    this.#expect(")");
    return expression;
  }

  /** Number ::= Digits ('.' Digits?)? | '.' Digits */
  #number(): Expression {
    const { text, position } = this.#advance();
    const end = position + text.length;
    if (/^e[+-]?\d/i.test(this.#source.slice(end, end + 3))) throw this.#error("A number has no exponent in XPath 1.0");
    return { type: "number", value: Number(text), position };
  }

  /** FunctionCall ::= FunctionName '(' (Expr (',' Expr)*)? ')' */
  #call(): Expression {
    const { text: name, position } = this.#token;
    if (!isFunctionName(name) && !this.#ownCall?.(name, [], position)) {
      throw this.#error(
        `Unknown function ${name}(): it is not part of XPath 1.0`,
        position,
        "unknown_function",
      );
    }
    this.#advance();
    this.#expect("(");
    const args: Expression[] = [];
    if (!this.#at(")")) {
      do args.push(this.#expression()); while (this.#take(","));
    }
    this.#expect(")");
    const own = this.#ownCall?.(name, args, position);
    if (own) return own;
    if (!isFunctionName(name)) throw this.#error(`${name}() takes no arguments`, position, "wrong_arguments");
    const [, least, most, takesNodes] = FUNCTIONS[name];
    if (args.length < least || args.length > most) {
      throw this.#error(
        `${name}() takes ${describeArity(least, most)}, not ${args.length}`,
        position,
        "wrong_arguments",
      );
    }
    if (takesNodes && args.length > 0) this.#needNodes(args[0], `${name}()`);
    return { type: "call", name, args, position };
  }

  #needNodes(operand: Expression, user: string): void {
    const type = typeOf(operand);
    if (type && type !== "node-set") {
      throw this.#error(`${user} needs a node-set, not a ${type}`, operand.position, "invalid_type");
    }
  }

  #tooDeep(): XPathError {
    return this.#error(`The expression is nested more than ${MAX_NESTING} deep`, undefined, "limit_exceeded");
  }

  /** The end of the expression has the text `""`. */
  #at(text: string): boolean {
    return this.#token.text === text;
  }

  #advance(): Token {
    const token = this.#token;
    this.#token = nextToken(this.#source, token);
    return token;
  }

  #take(text: string): boolean {
    if (!this.#at(text)) return false;
    this.#advance();
    return true;
  }

  #takeOperator<T extends string>(...allowed: T[]): T | undefined {
    const { type, text } = this.#token;
    return type === "operator" && allowed.includes(text as T) ? this.#advance().text as T : undefined;
  }

  #expect(text: string): void {
    if (!this.#take(text)) throw this.#unexpected(`"${text}"`);
  }

  #unexpected(expected: string): XPathError {
    const { type, text } = this.#token;
    const found = type === "end" ? "the end of the expression" : type === "string" ? "a string" : `"${text}"`;
    return this.#error(`Expected ${expected}, found ${found}`);
  }

  #error(reason: string, position = this.#token.position, code?: string): XPathError {
    return new XPathError(reason, this.#source, position, code);
  }
}

export function junction(type: "or" | "and" | "union", operands: Expression[]): Expression {
  return operands.length === 1 ? operands[0] : { type, operands, position: operands[0].position };
}

export function describeArity(least: number, most: number): string {
  const count = least === most ? `${least}` : most === Infinity ? `at least ${least}` : `${least} or ${most}`;
  return `${count} argument${count === "1" ? "" : "s"}`;
}
