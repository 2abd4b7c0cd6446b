/** The grammar of XPath 2.0: an expression's text in, its syntax tree out. */

import { ATTRIBUTE_NODE, ELEMENT_NODE } from "../../tree/tree.ts";
import { AXES, type Axis, type ComparisonOperator, type Expression, type Step } from "../../xpath/ast.ts";
import { anyNode, path, step } from "../../xpath/expressions.ts";
import { junction, MAX_NESTING } from "../../xpath/parser.ts";
import { arithmetic, unary } from "../expressions/arithmetic.ts";
import { generalComparison, nodeComparison, someAsComparison, valueComparison } from "../expressions/comparisons.ts";
import { constant, placed, type Site } from "../expressions/construct.ts";
import { filter, predicate } from "../expressions/filters.ts";
import { condition, ifExpression, range, sequence } from "../expressions/logic.ts";
import { intersectOrExcept, mapping, stepsFrom, union } from "../expressions/paths.ts";
import { giving, itemTypeOf, staticTypeOf } from "../expressions/static_types.ts";
import { castableAs, castAs, instanceOf, treatAs } from "../expressions/types.ts";
import { Binding, forExpression, quantified } from "../expressions/variables.ts";
import type { Operator } from "../values/arithmetic.ts";
import { parseAs } from "../values/cast.ts";
import { BEYOND_LIMIT } from "../values/failure.ts";
import { TypeParser } from "./types.ts";

const VALUE_OPERATORS: Readonly<Record<string, ComparisonOperator>> = {
  eq: "=",
  ne: "!=",
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
};
const RESERVED_NAMES = /^(if|item|empty-sequence|typeswitch)$/;

export class Parser extends TypeParser {
  #nesting = 0;

  /** Throws `XPathError` for every fault that the text alone shows. */
  whole(): Expression {
    const { tokens } = this;
    if (tokens.at("")) throw tokens.error("The expression is empty");
    try {
      const expression = this.#expression();
      if (!tokens.at("")) throw tokens.unexpected("an operator or the end of the expression");
      return expression;
    } catch (error) {
      throw placed(this.site(), error);
    }
  }

  /** Expr ::= ExprSingle (',' ExprSingle)* */
  #expression(): Expression {
    return sequence(this.site(), this.#list(() => this.#single(), ","));
  }

  /** ExprSingle ::= ForExpr | QuantifiedExpr | IfExpr | OrExpr */
  #single(): Expression {
    const { tokens } = this;
    return this.#nested(() => {
      const { text, type } = tokens.token;
      if (text === "if" && type === "callee") return this.#if();
      if (text === "let" && tokens.following === "$") {
        throw tokens.error(`"let" is XPath 3: use "for" to name one item`);
      }
      const binds = (text === "for" || text === "some" || text === "every") && tokens.following === "$";
      return binds ? this.#clauses(this.site(), tokens.advance().text) : this.#or();
    });
  }

  /** '$' VarName 'in' ExprSingle (',' '$' VarName 'in' ExprSingle)* ('return' | 'satisfies') ExprSingle */
  #clauses(site: Site, word: string): Expression {
    const { tokens, scope } = this;
    tokens.expect("$");
    const key = scope.variableKey(this.site(), tokens.name("a variable's name"));
    tokens.expect("in");
    const source = this.#single();
    const binding = Binding.over(key, source);
    scope.locals.push(binding);
    const hasMore = tokens.take(",");
    if (!hasMore) tokens.expect(word === "for" ? "return" : "satisfies");
    const body = hasMore ? this.#nested(() => this.#clauses(site, word)) : this.#single();
    scope.locals.pop();
    if (word === "for") return forExpression(site, binding, source, body);
    return (word === "some" && someAsComparison(site, binding, source, body)) ||
      quantified(site, word, binding, source, body);
  }

  /** IfExpr ::= 'if' '(' Expr ')' 'then' ExprSingle 'else' ExprSingle */
  #if(): Expression {
    const site = this.site();
    this.tokens.advance();
    const test = this.#enclosed("(", ")");
    this.tokens.expect("then");
    const then = this.#single();
    this.tokens.expect("else");
    return ifExpression(site, test, then, this.#single());
  }

  /** OrExpr ::= AndExpr ('or' AndExpr)* */
  #or(): Expression {
    return this.#logic("or", () => this.#and());
  }

  /** AndExpr ::= ComparisonExpr ('and' ComparisonExpr)* */
  #and(): Expression {
    return this.#logic("and", () => this.#comparison());
  }

  #logic(word: "or" | "and", operand: () => Expression): Expression {
    const site = this.site();
    const operands = this.#list(operand, word);
    if (operands.length === 1) return operands[0];
    return junction(word, operands.map((each) => condition({ ...site, position: each.position }, each)));
  }

  /** ComparisonExpr ::= RangeExpr ((GeneralComp | ValueComp | NodeComp) RangeExpr)? */
  #comparison(): Expression {
    const { tokens } = this;
    const site = this.site();
    const left = this.#range();
    const general = tokens.take("=", "!=", "<", "<=", ">", ">=");
    if (general) return generalComparison(site, general, left, this.#range());
    const value = tokens.take("eq", "ne", "lt", "le", "gt", "ge");
    if (value) return valueComparison(site, VALUE_OPERATORS[value], left, this.#range());
    const node = tokens.take("is", "<<", ">>");
    return node ? nodeComparison(site, node, left, this.#range()) : left;
  }

  /** RangeExpr ::= AdditiveExpr ('to' AdditiveExpr)? */
  #range(): Expression {
    const site = this.site();
    const first = this.#additive();
    return this.tokens.take("to") ? range(site, first, this.#additive()) : first;
  }

  /** AdditiveExpr ::= MultiplicativeExpr (('+' | '-') MultiplicativeExpr)* */
  #additive(): Expression {
    return this.#arithmetic(["+", "-"], () => this.#multiplicative());
  }

  /** MultiplicativeExpr ::= UnionExpr (('*' | 'div' | 'idiv' | 'mod') UnionExpr)* */
  #multiplicative(): Expression {
    return this.#arithmetic(["*", "div", "idiv", "mod"], () => this.#union());
  }

  #arithmetic(allowed: Operator[], operand: () => Expression): Expression {
    const site = this.site();
    const operands = [operand()];
    const operators: Operator[] = [];
    for (let operator; (operator = this.tokens.take(...allowed)); operands.push(operand())) operators.push(operator);
    return arithmetic(site, operators, operands);
  }

  /** UnionExpr ::= IntersectExceptExpr (('union' | '|') IntersectExceptExpr)* */
  #union(): Expression {
    return union(this.site(), this.#list(() => this.#intersectExcept(), "|", "union"));
  }

  /** IntersectExceptExpr ::= InstanceofExpr (('intersect' | 'except') InstanceofExpr)* */
  #intersectExcept(left = this.#instanceOf()): Expression {
    const site = this.site();
    const operator = this.tokens.take("intersect", "except");
    if (!operator) return left;
    return this.#nested(() => this.#intersectExcept(intersectOrExcept(site, operator, left, this.#instanceOf())));
  }

  /**
   * InstanceofExpr ::= UnaryExpr ('cast' 'as' SingleType)? ('castable' 'as' SingleType)? ('treat' 'as' SequenceType)?
   * ('instance' 'of' SequenceType)?
   */
  #instanceOf(): Expression {
    const site = this.site();
    let operand = this.#unary();
    if (this.#takeWords("cast", "as")) operand = castAs(site, operand, this.singleType());
    if (this.#takeWords("castable", "as")) operand = castableAs(site, operand, this.singleType());
    if (this.#takeWords("treat", "as")) operand = treatAs(site, operand, this.sequenceType());
    return this.#takeWords("instance", "of") ? instanceOf(site, operand, this.sequenceType()) : operand;
  }

  /** UnaryExpr ::= ('-' | '+')* PathExpr */
  #unary(): Expression {
    const site = this.site();
    let isNegated: boolean | undefined;
    for (let sign; (sign = this.tokens.take("-", "+"));) isNegated = (sign === "-") !== (isNegated === true);
    return isNegated === undefined ? this.#path() : unary(site, this.#path(), isNegated);
  }

  /** PathExpr ::= '/' RelativePathExpr? | '//' RelativePathExpr | RelativePathExpr */
  #path(): Expression {
    const { tokens, scope } = this;
    const site = this.site();
    const { position } = site;
    if (tokens.at("/") || tokens.at("//")) {
      const root = scope.focus === "node" ? { ...path("root"), position } : scope.call(site, "root", []);
      if (tokens.at("//") || /^[^-+|,)\]=!<>?[/]/.test(tokens.following)) return this.#steps(site, root, []);
      tokens.advance();
      return root;
    }
    if (!this.#atAxisStep()) return this.#steps(site, this.#filter(), []);
    const start = scope.focus === "node" ? { ...path("context"), position } : scope.contextItem(site);
    return this.#steps(site, start, [this.#axisStep()], "XPTY0020");
  }

  /** (('/' | '//') (AxisStep | FilterExpr))* */
  #steps(site: Site, start: Expression, steps: Step[], code?: string): Expression {
    for (let slash; (slash = this.tokens.take("/", "//"));) {
      if (slash === "//") steps.push(anyNode("descendant-or-self"));
      if (this.#atAxisStep()) steps.push(this.#axisStep());
      else if (this.tokens.at(".") && this.tokens.following !== "[" && this.tokens.advance()) {
        steps.push(anyNode("self"));
      } else {
        const each = this.scope.withFocus("node", () => this.#filter());
        return this.#nested(() => this.#steps(site, mapping(site, stepsFrom(site, start, steps, code), each), []));
      }
    }
    return stepsFrom(site, start, steps, code);
  }

  #atAxisStep(): boolean {
    const { type, text } = this.tokens.token;
    return type === "name" || type === "axis" || text === ".." || text === "@" || this.atKindTest();
  }

  /** AxisStep ::= ('..' | (Axis '::' | '@')? NodeTest) ('[' Expr ']')* */
  #axisStep(): Step {
    return this.scope.withFocus("node", () => {
      const bare = this.tokens.take("..") ? anyNode("parent") : this.#nodeTest(this.#axis());
      const predicates = [...bare.predicates];
      while (this.tokens.at("[")) predicates.push(predicate(this.site(), this.#enclosed("[", "]")));
      return { ...bare, predicates };
    });
  }

  #axis(): Axis {
    const { tokens } = this;
    const { type, text } = tokens.token;
    if (tokens.take("@") || (type === "callee" && text.endsWith("attribute"))) return "attribute";
    if (type !== "axis") return "child";
    const axis = tokens.take(...AXES);
    if (!axis) throw tokens.error(`Unknown axis "${text}"`);
    tokens.expect("::");
    return axis;
  }

  /** NodeTest ::= KindTest | NameTest */
  #nodeTest(axis: Axis): Step {
    const { tokens } = this;
    const site = this.site();
    if (tokens.token.type === "name") return step(axis, this.nameTest(site, tokens.advance().text));
    if (!this.atKindTest()) throw tokens.unexpected("a name or a node test");
    const item = this.kindTest();
    const principal = axis === "attribute" ? ATTRIBUTE_NODE : axis === "namespace" ? undefined : ELEMENT_NODE;
    if (item.plain && (item.plain.type !== "name" || item.kind === principal)) return step(axis, item.plain);
    const type = { text: tokens.source.slice(site.position, tokens.end), item, least: 1, most: 1 };
    return step(axis, { type: "node" }, instanceOf(site, this.scope.contextItem(site), type));
  }

  /** FilterExpr ::= PrimaryExpr ('[' Expr ']')* */
  #filter(operand = this.#primary()): Expression {
    if (!this.tokens.at("[")) return operand;
    const site = this.site();
    const focus = itemTypeOf(staticTypeOf(operand)) === "node" ? undefined : Binding.over(".", operand);
    const test = this.scope.withFocus(focus ?? "node", () => this.#enclosed("[", "]"));
    return this.#nested(() => this.#filter(filter(site, operand, test, focus)));
  }

  /** PrimaryExpr ::= Literal | '$' VarName | '(' Expr? ')' | '.' | FunctionCall */
  #primary(): Expression {
    const { tokens, scope } = this;
    const site = this.site();
    const { type, position } = tokens.token;
    if (type === "string") return { type, value: tokens.string(), position };
    if (type === "number") return this.#number(site);
    if (type === "callee") return this.#call(site);
    if (tokens.take("$")) return scope.variable(site, tokens.name("a variable's name"));
    if (tokens.take(".")) return scope.contextItem(site);
    if (!tokens.take("(")) throw tokens.unexpected("an expression");
    const inside = tokens.at(")") ? sequence(site, []) : this.#expression();
    tokens.expect(")");
    return inside;
  }

  /** NumericLiteral ::= IntegerLiteral | DecimalLiteral | DoubleLiteral */
  #number(site: Site): Expression {
    const { text, position } = this.tokens.advance();
    if (/^\d{1,9}$/.test(text)) return giving("count", { type: "number", value: Number(text), position });
    const type = /e/i.test(text) ? "double" : text.includes(".") ? "decimal" : "integer";
    return constant(site, type, parseAs(text, type));
  }

  /** FunctionCall ::= QName '(' (ExprSingle (',' ExprSingle)*)? ')' */
  #call(site: Site): Expression {
    const { tokens } = this;
    if (RESERVED_NAMES.test(tokens.token.text)) throw tokens.unexpected("an expression");
    const { text } = tokens.advance();
    tokens.expect("(");
    const args = tokens.at(")") ? [] : this.#list(() => this.#single(), ",");
    tokens.expect(")");
    return this.scope.call(site, text, args);
  }

  #list(item: () => Expression, ...separators: string[]): Expression[] {
    const items = [item()];
    while (this.tokens.take(...separators)) items.push(item());
    return items;
  }

  #enclosed(opener: string, closer: string): Expression {
    this.tokens.expect(opener);
    const inside = this.#expression();
    this.tokens.expect(closer);
    return inside;
  }

  #takeWords(first: string, second: string): boolean {
    if (!this.tokens.take(first)) return false;
    this.tokens.expect(second);
    return true;
  }

  /** Parsing recurses; this keeps it far from the end of the stack. */
  #nested(parse: () => Expression): Expression {
    if (this.#nesting++ > MAX_NESTING) {
      throw this.tokens.error(`The expression is nested more than ${MAX_NESTING} deep`, BEYOND_LIMIT);
    }
    const expression = parse();
    this.#nesting--;
    return expression;
  }
}
