/** An expression of XPath 2.0 that is parsed once and evaluated any number of times. */

import { TreeBuilder } from "../tree/builder.ts";
import type { Tree } from "../tree/tree.ts";
import type { Expression } from "../xpath/ast.ts";
import { compileXPath } from "../xpath/compile.ts";
import { XPathError } from "../xpath/error.ts";
import type { Run } from "../xpath/operand.ts";
import type { Nodes } from "../xpath/order.ts";
import { construct, errorAt, placed, type Site } from "./expressions/construct.ts";
import { condition } from "./expressions/logic.ts";
import { itemTypeOf, staticTypeOf } from "./expressions/static_types.ts";
import { Binding, variable } from "./expressions/variables.ts";
import { Parser } from "./grammar/parser.ts";
import { Scope, type Start, type StaticContext, withStandardPrefixes } from "./grammar/scope.ts";
import { TypeParser } from "./grammar/types.ts";
import { type Instant, now } from "./values/calendar.ts";
import { BEYOND_LIMIT } from "./values/failure.ts";
import { NodeItem } from "./values/items.ts";
import type { SequenceType } from "./values/sequence_types.ts";
import type { Sequence } from "./values/sequences.ts";

let emptyTree: Tree | undefined;

/** The tree to evaluate on where there is no context item. */
export function noTree(): Tree {
  if (emptyTree) return emptyTree;
  const builder = new TreeBuilder();
  builder.begin();
  return emptyTree = builder.finish();
}

/** Parses a type such as `xs:decimal?`, for `convertSequence`. */
export function parseSequenceType(source: string, context: StaticContext): SequenceType {
  return new TypeParser(source, new Scope(context, undefined!)).wholeType();
}

/**
 * Set the `value` of each `Binding` that the context gave, and then evaluate. An expression that can be evaluated again
 * in the middle of its own evaluation, as the body of a recursive function is, needs bindings that are not steady.
 */
export class Query2 {
  readonly expression: Expression;
  readonly #site: Site;
  readonly #context: StaticContext;
  #current: Binding | undefined;
  #now: Instant | undefined;
  #items: Run<Sequence> | undefined;
  #truth: Run<boolean> | undefined;
  #nodes: Run<Nodes> | undefined;
  #first: Run<number> | undefined;

  /** Throws `XPathError` for every fault that the text shows. It is compiled when it is first evaluated. */
  constructor(source: string, context: StaticContext = {}, parsed?: Expression) {
    const start: Start = {
      current: (site) => variable(site, this.#current ??= new Binding("current()", "node")),
      now: () => this.#now ??= now(),
    };
    this.expression = parsed ?? new Parser(source, new Scope(context, start)).whole();
    this.#site = { source, position: 0, isCompatible: context.isCompatible === true };
    this.#context = context;
  }

  get readsCurrent(): boolean {
    return this.#current !== undefined;
  }

  /** A query for an expression that is made of parts of this one. */
  part(expression: Expression): Query2 {
    const part = new Query2(this.#site.source, this.#context, expression);
    part.#current = this.#current;
    return part;
  }

  /** The value is sure to be nodes of the context's tree in document order, so `nodes` and `first` may be used. */
  get isNodeSet(): boolean {
    return staticTypeOf(this.expression) === "node-set";
  }

  items(tree: Tree, node: number, position?: number, size?: number): Sequence {
    this.#items ??= this.#compile(asSequence(this.#site, this.expression)).sequence as Run<Sequence>;
    return this.#run(this.#items, tree, node, position, size);
  }

  /** The effective boolean value. `current` is the node that `current()` gives, if that is not the context node. */
  truth(tree: Tree, node: number, position?: number, size?: number, current?: number): boolean {
    return this.#run(
      this.#truth ??= this.#compile(condition(this.#site, this.expression)).boolean,
      tree,
      node,
      position,
      size,
      current,
    );
  }

  nodes(tree: Tree, node: number, current?: number): Nodes {
    return this.#run(this.#nodes ??= this.#compile(this.expression).select, tree, node, 1, 1, current);
  }

  /** The first node, or `NONE`. */
  first(tree: Tree, node: number): number {
    return this.#run(this.#first ??= this.#compile(this.expression).first, tree, node);
  }

  /** Lets go of the compiled code, and so of the values of its constant parts. */
  forget(): void {
    this.#items =
      this.#truth =
      this.#nodes =
      this.#first =
        undefined;
  }

  #compile(expression: Expression) {
    const { namespaces } = this.#context;
    try {
      return compileXPath(expression, this.#site.source, {
        xpathNamespaces: namespaces && withStandardPrefixes(namespaces),
      });
    } catch (error) {
      // The parser has checked all else that the compiler does.
      throw error instanceof XPathError ? errorAt(this.#site, BEYOND_LIMIT, error.reason) : placed(this.#site, error);
    }
  }

  #run<T>(run: Run<T>, tree: Tree, node: number, position?: number, size?: number, currentNode = node): T {
    const current = this.#current;
    const outer = current?.value;
    if (current) current.value = new NodeItem(tree, currentNode);
    try {
      return run(tree, node, position, size);
    } catch (error) {
      throw placed(this.#site, error);
    } finally {
      if (current) current.value = outer;
      this.#now = undefined;
    }
  }
}

function asSequence(site: Site, expression: Expression): Expression {
  const type = staticTypeOf(expression);
  if (type.endsWith("*")) return expression;
  return construct(site, {
    meaning: "sequence",
    gives: `${itemTypeOf(type)}*`,
    operands: [expression],
    uses: "result",
    isAtom: true,
    evaluator: ([term]) => term.items(),
  });
}
