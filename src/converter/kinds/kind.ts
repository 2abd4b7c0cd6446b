/** The rules that a kind of schema carries. The readers and the writer know no more of a kind than this. */

import type { Namespaces } from "../../syntax/namespace_options.ts";
import type { Invalid } from "../issues.ts";
import type { Composite, Definition } from "../schema/definition.ts";
import type { NodeName } from "../selectors/name_matching.ts";
import type { Range } from "../values/range.ts";
import type { Collector, Split } from "../write/collector.ts";
import type { Planner } from "../write/planner.ts";
import type { NewElement, WriteScope } from "../write/scope.ts";
import type { ScalarKind } from "./scalar.ts";

export type Kind = ScalarKind | CompositeKind;
export type CompositeKind = AssembledKind | ChoiceKind;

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
  /** What it reads with no selector. By default a field reads the child named as its key, and others their context. */
  implied?(definition: Composite, role: RoleInParent, inDocument: boolean): Implied | undefined;
  /** What an array with items of this kind reads, if neither the array nor its item has a selector. */
  impliedForItems?(role: RoleInParent): Implied | undefined;
  /** `xsi:nil` has no special meaning for this kind. */
  readonly ignoresNil?: boolean;
  /** The children and attributes that no part reads are issues. */
  readonly strict?: boolean;
  /** How many items it may have. */
  readonly count?: Range;
  /** It is a list of keys with their values, or one such pair, in which the key is the first part. */
  readonly isKeyed?: boolean;

  readonly split: Split;
  /** Plans where the parts are written, and tells `collector` how to reach their values. */
  plan(planner: Planner, definition: Composite, collector: Collector, scope: WriteScope): void;
  /** What the data decides about the element that the schema has to itself: its name, or a value on it. */
  dataDecides?(definition: Composite, role: RoleInParent): "name" | "value" | undefined;
  /** For a kind that makes that element itself. If it gives undefined, the element is made for it and `plan` is used. */
  planElement?(planner: Planner, definition: Composite, scope: WriteScope, make: NewElement): Collector | undefined;
}

/** The shape `"object"` reads each of its parts from one node. `"array"` reads its one part from each of many nodes. */
export interface AssembledKind extends CompositeRules {
  readonly shape: "object" | "array";
  assembler(namespaces: Namespaces | undefined): Assembler;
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
  /** The key of each part. */
  readonly keys?: readonly string[];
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
