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
  /** What a required value is where nothing is selected, outside a document. With none, that is an issue. */
  readonly whenAbsent?: unknown;
  /** Every text is its own value. */
  readonly isVerbatim?: boolean;
  /** The text is the element's content as XML. */
  readonly isXml?: boolean;
  /** That XML includes the element's own tags. */
  readonly isOuterXml?: boolean;
  /** `xsi:nil` is an attribute like any other. */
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
  /** None of the results is invalid, though the whole may be. */
  sound(results: unknown[]): unknown;
  /** Some are. */
  faulty(results: unknown[]): Invalid;
}

/** Picks one of several parts for a node. Each method that picks gives the part's index, or -1. */
export interface Chooser {
  /** The part for text nodes. */
  readonly textIndex: number;
  /** `ofValue` needs to know the namespaces in scope. */
  readonly resolvesPrefixes: boolean;
  /** Tells the attribute that the choice is made by, if the start tag is enough to choose. */
  readonly isDeciding: ((name: NodeName, uri: string) => boolean) | undefined;
  ofName(name: NodeName, uri: string, isAttribute: boolean): number;
  ofValue(text: string, inScope?: ReadonlyMap<string, string>): number;
  /** The value for the result of a part, which may be invalid. */
  chosen(index: number, result: unknown): unknown;
  unknown(found: string): Invalid;
}

/** Takes a value apart for writing. */
export interface Splitter {
  /**
   * Gives an `Invalid`, or what the parts are taken from: an object's by their keys or else by their indices, and an
   * array's by iterating. With `streamed`, any iterable may stand for an array.
   */
  split(value: unknown, streamed: boolean): unknown;
  /** The issues of what no part has taken. */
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
  /** What an array of this kind reads if neither has a selector. */
  impliedForItems?(kind: Kind, position: Position): Implied | undefined;
  /** `xsi:nil` means nothing to it. */
  readonly ignoresNil?: boolean;
}

/** An `"object"` reads each of its parts from one node. An `"array"` reads its one part from each of many nodes. */
export interface AssembledRules<Kind> extends PartsRules<Kind> {
  readonly shape: "object" | "array";
  /** Its first part is a key for the second. */
  readonly isKeyed?: boolean;
  assembler(kind: Kind): Assembler;
}

/** A `"choice"` reads one of its parts from one node. */
export interface ChoiceRules<Kind> extends PartsRules<Kind> {
  readonly shape: "choice";
  /** The string that chooses, if it is not the node's name. */
  decider(kind: Kind): Definition | undefined;
  chooser(kind: Kind, namespaces: Namespaces | undefined): Chooser;
}

export type Rules<Kind> = ScalarRules<Kind> | AssembledRules<Kind> | ChoiceRules<Kind>;
