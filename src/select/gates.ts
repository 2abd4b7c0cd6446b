/** Predicates that are decided at a start tag: on its name, its attributes and its position among its siblings. */

import { Automaton } from "../paths/automaton.ts";
import { PathNode } from "../paths/node.ts";
import type { Namespaces } from "../syntax/namespace_options.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { TreeBuilder } from "../tree/builder.ts";
import type { Tree } from "../tree/tree.ts";
import { type Expression, isStay, typeOf } from "../xpath/ast.ts";
import type { Query } from "../xpath/compile.ts";
import { isPositional } from "../xpath/reads.ts";
import { call, spelling } from "../xpath/expressions.ts";

type Test = (tape: Tape, token: number, position: number, keeper: Gatekeeper) => boolean;

export type Compile = (expression: Expression) => Query;

/** What compiling a predicate needs. */
interface GateContext {
  readonly namespaces: Namespaces | undefined;
  readonly compile: Compile;
}

/** Gives the open element at a depth a number that no other element of the input has. The document is at depth 0. */
export interface OpenElements {
  nodeAt(depth: number): number;
}

export class Gate {
  readonly tests: readonly Test[];
  readonly countsSiblings: boolean;

  constructor(predicates: readonly Expression[], context: GateContext) {
    this.countsSiblings = predicates.some(isPositional);
    this.tests = predicates.map((predicate): Test => {
      if (predicate.type === "number") return (_tape, _token, position) => position === predicate.value;
      return compileTest(asCondition(predicate), context);
    });
  }
}

/** A predicate that is a number stands for `position() = number`. */
export function asCondition(predicate: Expression): Expression {
  if (typeOf(predicate) !== "number") return predicate;
  return { type: "comparison", operator: "=", left: call("position"), right: predicate, position: 0 };
}

/** The commonest tests read the tape; any other is left to XPath, on a tree of the tag alone. */
function compileTest(expression: Expression, context: GateContext): Test {
  if (expression.type === "and" || expression.type === "or") {
    const tests = expression.operands.map((operand) => compileTest(operand, context));
    const decisive = expression.type === "or";
    return (tape, token, position, keeper) => {
      for (const test of tests) if (test(tape, token, position, keeper) === decisive) return decisive;
      return !decisive;
    };
  }
  if (expression.type === "call" && expression.name === "not") {
    const test = compileTest(expression.args[0], context);
    return (tape, token, position, keeper) => !test(tape, token, position, keeper);
  }
  const quick = expression.type === "comparison" && expression.right.type === "string"
    ? /^!?=$/.test(expression.operator) &&
      testOnTape(expression.left, context, expression.right.value, expression.operator === "=")
    : testOnTape(expression, context);
  if (quick) return quick;
  const query = context.compile(expression);
  return (_tape, token, position, keeper) => query.boolean(keeper.treeOf(token), 1, position);
}

/**
 * A test that reads `self::name` or `@name` straight from the tape. With a `value`, it tests `@name = value`, or
 * `@name != value` if `equal` is false. Undefined for an expression that is not a single step with a name test.
 */
function testOnTape(expression: Expression, context: GateContext, value?: string, equal = true): Test | undefined {
  const [step, ...more] = expression.type === "path" ? expression.steps.filter((each) => !isStay(each)) : [];
  if (step?.test.type !== "name" || more.length > 0) return undefined;
  const automaton = new Automaton<null, null>(() => null, context.namespaces);
  const root = new PathNode(null);
  root.step(step.axis === "self" ? "child" : "attribute", spelling(step.test), () => new PathNode(null));
  const start = automaton.stateOf([root]);
  if (step.axis === "self") return (tape, token) => automaton.child(start, tape, token).nodes.length > 0;
  return (tape, token) => {
    for (let attribute = tape.next(token), end = tape.after(token); attribute < end; attribute = tape.next(attribute)) {
      if (automaton.attribute(start, tape, attribute).nodes.length === 0 || tape.name(attribute).declares) {
        continue;
      }
      if (value === undefined || (tape.view(attribute) === value) === equal) return true;
    }
    return false;
  };
}

/** How many children of one element have come to each predicate of a gate. */
interface Tally {
  parent: number;
  readonly positions: number[];
  /** The element that was tested last. Several paths may reach the same element, and it must be counted only once. */
  lastNode: number;
  passed: boolean;
}

/** What the gates remember while one input is read. */
export class Gatekeeper {
  readonly #reader: TapeReader;
  readonly #openTags: OpenElements;
  /** By gate, then by depth. */
  #tallies: Map<Gate, Tally[]> | undefined = undefined;
  #builder: TreeBuilder | undefined = undefined;

  constructor(reader: TapeReader, openTags: OpenElements) {
    this.#reader = reader;
    this.#openTags = openTags;
  }

  passes(gate: Gate, token: number, depth: number): boolean {
    const { tests } = gate;
    const { tape } = this.#reader;
    if (!gate.countsSiblings) {
      for (let i = 0; i < tests.length; i++) if (!tests[i](tape, token, 1, this)) return false;
      return true;
    }
    const tally = this.#tally(gate, depth);
    const node = this.#openTags.nodeAt(depth);
    if (tally.lastNode === node) return tally.passed;
    tally.lastNode = node;
    return tally.passed = tests.every((test, i) => test(tape, token, ++tally.positions[i], this));
  }

  /** A tree of only the start tag at `token`, in which the element is node 1. */
  treeOf(token: number): Tree {
    const builder = this.#builder ??= new TreeBuilder();
    builder.begin();
    builder.addTokens(this.#reader, token, this.#reader.tape.after(token));
    return builder.finish();
  }

  #tally(gate: Gate, depth: number): Tally {
    const all = this.#tallies ??= new Map();
    if (!all.has(gate)) all.set(gate, []);
    const parent = this.#openTags.nodeAt(depth - 1);
    const tally = all.get(gate)[depth] ??= { parent, positions: gate.tests.map(() => 0), lastNode: -1, passed: false };
    if (tally.parent !== parent) tally.positions.fill(0);
    tally.parent = parent;
    return tally;
  }
}
