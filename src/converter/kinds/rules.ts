/** What a kind of schema must say about itself. The readers and the writer know no more of a kind than this. */

import type { Invalid } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import type { Namespaces } from "../selectors/dialect.ts";
import type { NodeName } from "../selectors/names.ts";

/** Turns the text of a scalar into its value and back, checking its constraints both ways. */
export interface Codec {
  /** Gives the value or an `Invalid`. */
  read(text: string): unknown;
  write(value: unknown): string | Invalid;
  /** Whether an optional value with this text is absent. By default, blank text is. */
  isEmpty?(text: string): boolean;
  /** Takes the place of `read` for a short decimal, which can be read without making a string. */
  readNumber?(value: number): unknown;
  /** Takes the place of `read` for the value of an expression such as `count(a)`, unless it gives undefined. */
  readComputed?(value: number | boolean): unknown;
  /** The value of a required field that selects nothing, outside `x.document`. If undefined, that is an issue. */
  readonly whenAbsent?: unknown;
  /** `read` gives any text back unchanged, so the call can be skipped. */
  readonly isVerbatim?: boolean;
  /** The text is the element's content as XML. */
  readonly isXml?: boolean;
  /** That XML includes the element's own tags. */
  readonly isOuterXml?: boolean;
  /** `xsi:nil` has no special meaning for this kind. */
  readonly ignoresNil?: boolean;
}

export interface ScalarRules<Kind> {
  readonly shape: "scalar";
  codec(kind: Kind): Codec;
}

/**
 * Where a schema stands:
 * - `"top"`: it is the whole schema, and no document;
 * - `"content"`: it describes an element whose name is settled, as the content of a document or a branch of a choice;
 * - `"field"`: it is under `key` in an object;
 * - `"item"`: it is read from each node of an array or a record.
 */
export interface Position {
  readonly role: "top" | "content" | "field" | "item";
  readonly key?: string;
}

export interface Part extends Position {
  readonly definition: Definition;
}

/** What a schema with no selector reads: its context node, the child named as its key, or children by their names. */
export type Implied = "context" | "key" | readonly string[];

/** Puts the results of the parts together. */
export interface Assembler {
  /** Builds the value when no result is an `Invalid`. It may still give an `Invalid`, as for a duplicate key. */
  sound(results: unknown[]): unknown;
  /** Collects the issues when at least one result is an `Invalid`. */
  faulty(results: unknown[]): Invalid;
}

/** Picks one of several parts for a node. Each method that picks gives the part's index, or -1. */
export interface Chooser {
  /** The index of the `#text` part, or -1. */
  readonly textIndex: number;
  /** `ofValue` needs to know the namespaces in scope. */
  readonly resolvesPrefixes: boolean;
  /** Tests for the attribute whose value picks the part. Undefined unless the choice is made by one attribute. */
  readonly isDeciding: ((name: NodeName, uri: string) => boolean) | undefined;
  ofName(name: NodeName, uri: string, isAttribute: boolean): number;
  ofValue(text: string, inScope?: ReadonlyMap<string, string>): number;
  /** Wraps the result of the chosen part, which may be an `Invalid`, as the result of the choice. */
  chosen(index: number, result: unknown): unknown;
  unknown(found: string): Invalid;
}

/** Takes a value apart for writing. */
export interface Splitter {
  /**
   * Gives an `Invalid`, or the container of the parts' values. For the shape `"object"`, the writer indexes it by each
   * part's key, or by number if the parts have no keys. For `"array"`, the writer iterates over it. With `streamed`,
   * any iterable is accepted as an array.
   */
  split(value: unknown, streamed: boolean): unknown;
  /** The issues for the keys of `value` that belong to no part, as in a strict object. */
  leftover?(value: object): Invalid | undefined;
  /** The key of an item in the paths of issues, if that is not its index. */
  keyOf?(item: unknown): string;
  /** The index of a choice's part. */
  branchOf?(value: unknown): number;
}

interface PartsRules<Kind> {
  splitter(kind: Kind): Splitter;
  parts(kind: Kind): readonly Part[];
  /** By default a field reads the child named as its key, and anything else its context node. */
  implied?(kind: Kind, position: Position, inDocument: boolean): Implied | undefined;
  /** What an array with items of this kind reads, if neither the array nor its item has a selector. */
  impliedForItems?(kind: Kind, position: Position): Implied | undefined;
  /** `xsi:nil` has no special meaning for this kind. */
  readonly ignoresNil?: boolean;
}

/** An `"object"` reads each of its parts from one node. An `"array"` reads its one part from each of many nodes. */
export interface AssembledRules<Kind> extends PartsRules<Kind> {
  readonly shape: "object" | "array";
  /** The first part is the key of the second, as in an entry of `x.record()`. */
  readonly isKeyed?: boolean;
  assembler(kind: Kind): Assembler;
}

/** A `"choice"` reads one of its parts from one node. */
export interface ChoiceRules<Kind> extends PartsRules<Kind> {
  readonly shape: "choice";
  /** The schema of the string that picks the part. Undefined if the node's name picks it. */
  decider(kind: Kind): Definition | undefined;
  chooser(kind: Kind, namespaces: Namespaces | undefined): Chooser;
}

export type Rules<Kind> = ScalarRules<Kind> | AssembledRules<Kind> | ChoiceRules<Kind>;
