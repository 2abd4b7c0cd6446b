/** Compiled values, and the variables that hold them. */
import type { Tree } from "../tree/tree.ts";
import type { Expression } from "../xpath/ast.ts";
import { XPathError } from "../xpath/error.ts";
import { readsOf } from "../xpath/reads.ts";
import { isMany, isOne, itemTypeOf, type StaticType, staticTypeOf } from "../xpath2/expressions/static_types.ts";
import { Binding } from "../xpath2/expressions/variables.ts";
import type { Query2 } from "../xpath2/query.ts";
import { fail, Failure } from "../xpath2/values/failure.ts";
import { convertSequence, type SequenceType } from "../xpath2/values/sequence_types.ts";
import type { Sequence } from "../xpath2/values/sequences.ts";
import type { Element } from "./element.ts";

/** Where an expression is evaluated. */
export interface Focus {
  readonly tree: Tree;
  readonly node: number;
  readonly position?: number;
  readonly size?: number;
}

export interface Value {
  readonly type: StaticType;
  /** It is the same for every document. */
  readonly isFixed: boolean;
  at(focus: Focus): Sequence;
}

export function valueOfQuery(query: Query2): Value {
  const type = staticTypeOf(query.expression);
  return {
    type: itemTypeOf(type) + (isMany(type) ? "*" : isOne(type) ? "" : "?"),
    isFixed: isFixed(query.expression),
    at: ({ tree, node, position, size }) => query.items(tree, node, position, size),
  };
}

export function isFixed(expression: Expression): boolean {
  const { node, position, size, paths, variables, changing } = readsOf(expression);
  return !node && !position && !size && paths.length + variables.length + changing.length === 0;
}

/** The value after the conversion that an attribute `as` asks for. `what` names it in a message. */
export function converted(value: Value, type: SequenceType | undefined, what: string): Value {
  if (type === undefined) return value;
  return { ...value, type: staticTypeFor(type), at: (focus) => convertSequence(value.at(focus), type, what) };
}

export function staticTypeFor(type: SequenceType | undefined): StaticType {
  if (type?.item.atomic === undefined) return "item*";
  return type.item.atomic === "boolean" && type.least === 1 && type.most === 1 ? "boolean" : "anyAtomicType*";
}

/** A variable from one of its declarations to the next. */
export interface Cell {
  readonly focus: Focus;
  items?: Sequence;
  isPending?: boolean;
}

/** It is evaluated when it is first read, so bad data only troubles the tests that need it. */
export class Variable {
  readonly binding: Binding;
  cell: Cell | undefined;
  readonly #name: string;
  readonly #value: Value;

  /** `key` tells it from every other variable of the rules. One in a function is not steady, since that may recurse. */
  constructor(name: string, key: string, value: Value, isSteady: boolean) {
    this.#name = name;
    this.#value = value;
    const get = isMany(value.type) ? () => this.#items() : () => this.#items().at(0);
    this.binding = Object.defineProperty(new Binding(key, value.type, isSteady, value.isFixed), "value", { get });
  }

  /** Starts afresh at `focus`, or lets go of the document. A fixed value is kept for good. */
  reset(focus?: Focus): void {
    if (!this.#value.isFixed || this.cell === undefined) this.cell = focus && { focus };
  }

  #items(): Sequence {
    const cell = this.cell!;
    if (cell.items !== undefined) return cell.items;
    if (cell.isPending) fail("XTDE0640", `The variable $${this.#name} depends on itself`);
    cell.isPending = true;
    try {
      return cell.items = this.#value.at(cell.focus);
    } finally {
      cell.isPending = false;
    }
  }
}

/** The cause of an error in evaluating. Any other error is thrown again. */
export function reasonOf(error: unknown): string {
  if (error instanceof XPathError || error instanceof Failure) return error.reason;
  throw error;
}

export function whileLoading<T>(element: Element, evaluate: () => T): T {
  try {
    return evaluate();
  } catch (error) {
    element.fail(reasonOf(error), "invalid_expression", error);
  }
}
