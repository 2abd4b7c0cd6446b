/** How an expression of XPath 2.0 is offered to code that knows only the types of 1.0. */

import type { Expression } from "./ast.ts";
import type { ToNumber } from "./values.ts";

/** An integer or a decimal keeps all of its digits. A node, a date or any other value is its text. */
export type PrintedValue = string | number | boolean | { readonly digits: string };

export interface SequenceForms {
  /** Gives its nodes as a node-set does, but in their own order. Undefined if it never gives nodes. */
  readonly nodes: Expression | undefined;
  /** The same nodes in document order, each once. */
  readonly nodeSet: Expression | undefined;
  /** Gives an array of `PrintedValue`. */
  readonly values: Expression;
  /** The same, but it fails for more than one. */
  readonly value: Expression;
  /** For a path such as `//a/lower-case(b)`: the nodes before the last step, and the `values` from each of them. */
  readonly forEach: { readonly nodes: Expression; readonly values: Expression } | undefined;
  readonly toNumber: ToNumber;
}
