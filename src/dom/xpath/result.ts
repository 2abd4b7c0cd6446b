import { type WithConstants, withConstants } from "../constants.ts";
import type { Changes } from "../lists/changes.ts";
import type { Node } from "../nodes/node.ts";

/** @internal */
export const RESULT_TYPES = {
  ANY_TYPE: 0,
  NUMBER_TYPE: 1,
  STRING_TYPE: 2,
  BOOLEAN_TYPE: 3,
  UNORDERED_NODE_ITERATOR_TYPE: 4,
  ORDERED_NODE_ITERATOR_TYPE: 5,
  UNORDERED_NODE_SNAPSHOT_TYPE: 6,
  ORDERED_NODE_SNAPSHOT_TYPE: 7,
  ANY_UNORDERED_NODE_TYPE: 8,
  FIRST_ORDERED_NODE_TYPE: 9,
} as const;

/** @internal */
type ResultConstants = WithConstants<typeof RESULT_TYPES>;
const ResultConstants: ResultConstants = /* @__PURE__ */ withConstants(RESULT_TYPES);

/** What each type of result is read as. */
const FORMS = ["", "number", "string", "boolean", "iterator", "iterator", "snapshot", "snapshot", "node", "node"];

/** The value of `document.evaluate`. A member that does not suit `resultType` throws a `TypeError`. */
export class XPathResult extends ResultConstants {
  /** One of the constants, such as `XPathResult.NUMBER_TYPE`. Nodes are in document order whatever it is. */
  readonly resultType: number;
  readonly #value: unknown;
  readonly #changes: Changes;
  readonly #version: number;
  #position = 0;

  /** @internal */
  constructor(type: number, value: number | string | boolean | Node[], changes: Changes) {
    super();
    this.resultType = type;
    this.#value = value;
    this.#changes = changes;
    this.#version = changes.version;
  }

  /** The number. */
  get numberValue(): number {
    return this.#as("number");
  }

  /** The string. */
  get stringValue(): string {
    return this.#as("string");
  }

  /** The boolean. */
  get booleanValue(): boolean {
    return this.#as("boolean");
  }

  /** The first node. */
  get singleNodeValue(): Node | null {
    return this.#as<Node[]>("node")[0] ?? null;
  }

  /** The number of nodes in a snapshot. */
  get snapshotLength(): number {
    return this.#as<Node[]>("snapshot").length;
  }

  /** Whether this is an iterator whose document has changed. */
  get invalidIteratorState(): boolean {
    return FORMS[this.resultType] === "iterator" && this.#changes.version !== this.#version;
  }

  /** A node of a snapshot. */
  snapshotItem(index: number): Node | null {
    return this.#as<Node[]>("snapshot")[index >>> 0] ?? null;
  }

  /** The next node of an iterator, or null after the last. */
  iterateNext(): Node | null {
    const nodes = this.#as<Node[]>("iterator");
    if (!this.invalidIteratorState) return nodes[this.#position++] ?? null;
    throw new DOMException("The document has changed since the query: ask for a snapshot", "InvalidStateError");
  }

  #as<Value>(form: string): Value {
    if (FORMS[this.resultType] === form) return this.#value as Value;
    throw new TypeError(`Cannot read the result as "${form}": it is of the kind "${FORMS[this.resultType]}"`);
  }
}
