/** The rules that a kind of schema carries. The readers and the writer know no more of a kind than this. */

import { isBlank } from "../../syntax/chars.ts";
import type { Invalid } from "../issues.ts";
import type { Composite, Definition } from "../schema/definition.ts";
import type { Namespaces } from "../selectors/dialect.ts";
import type { NodeName } from "../selectors/names.ts";
import type { Collector } from "../write/collector.ts";
import type { Planner } from "../write/planner.ts";
import type { NewElement, WriteScope } from "../write/scope.ts";

export type Kind = ScalarKind | CompositeKind;
export type CompositeKind = AssembledKind | ChoiceKind;

export interface ScalarKind {
  readonly shape: "scalar";
  /** Its method of `x`, for messages. */
  readonly name: string;
  readonly codec: Codec;
}

/** Turns the text of a scalar into its value and back, checking its constraints both ways. */
export interface Codec {
  /** Gives the value or an `Invalid`. */
  read(text: string): unknown;
  write(value: unknown): string | Invalid;
  /** Whether an optional value with this text is absent. By default, blank text is. */
  isEmpty(text: string): boolean;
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

export function scalarKind(name: string, codec: Pick<Codec, "read" | "write"> & Partial<Codec>): ScalarKind {
  return { shape: "scalar", name, codec: { isEmpty: isBlank, ...codec } };
}

/**
 * What a schema is to the one around it:
 * - `"top"`: it is the whole schema, and no document;
 * - `"content"`: it describes an element whose name is settled, as the content of a document or a branch of a choice;
 * - `"field"`: it is under `key` in an object;
 * - `"item"`: it is read from each node of an array or a record.
 */
export interface RoleInParent {
  readonly role: "top" | "content" | "field" | "item";
  readonly key?: string;
}

export interface Part extends RoleInParent {
  readonly definition: Definition;
}

/** What a schema with no selector reads: its context node, the child named as its key, or children by their names. */
export type Implied = "context" | "key" | readonly string[];

interface CompositeRules {
  /** Its method of `x`, for messages. */
  readonly name: string;
  readonly parts: readonly Part[];
  /** By default a field reads the child named as its key, and anything else its context node. */
  implied?(definition: Composite, role: RoleInParent, inDocument: boolean): Implied | undefined;
  /** What an array with items of this kind reads, if neither the array nor its item has a selector. */
  impliedForItems?(role: RoleInParent): Implied | undefined;
  /** `xsi:nil` has no special meaning for this kind. */
  readonly ignoresNil?: boolean;
  /** The children and attributes that no part reads are issues. */
  readonly strict?: boolean;
  /** It is a list of keys with their values, or one such pair, in which the key is the first part. */
  readonly isKeyed?: boolean;

  /**
   * Checks a value that is to be written. Gives an `Invalid`, or what holds the values of the parts. With `streamed`,
   * any iterable may stand for an array.
   */
  split(value: unknown, streamed: boolean): unknown;
  /** Plans where the parts are written, and tells `collector` how to reach their values. */
  plan(planner: Planner, definition: Composite, collector: Collector, scope: WriteScope): void;
  /** Whether the data decides the name of the element that the schema has to itself, or a value that marks it. */
  decides?(definition: Composite, role: RoleInParent): "name" | "value" | undefined;
  /** For a kind that makes that element itself. If it gives undefined, the element is made for it and `plan` is used. */
  planElement?(planner: Planner, definition: Composite, scope: WriteScope, make: NewElement): Collector | undefined;
}

/** The shape `"object"` reads each of its parts from one node. `"array"` reads its one part from each of many nodes. */
export interface AssembledKind extends CompositeRules {
  readonly shape: "object" | "array";
  assembler(): Assembler;
}

/** Puts the results of the parts together. */
export interface Assembler {
  /** Builds the value when no result is an `Invalid`. It may still give an `Invalid`, as for a duplicate key. */
  sound(results: unknown[]): unknown;
  /** Collects the issues when at least one result is an `Invalid`. */
  faulty(results: unknown[]): Invalid;
}

/** Reads one of its parts from one node. */
export interface ChoiceKind extends CompositeRules {
  readonly shape: "choice";
  /** The schema of the string that picks the part. Undefined if the node's name picks it. */
  readonly decider: Definition | undefined;
  chooser(namespaces: Namespaces | undefined): Chooser;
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
