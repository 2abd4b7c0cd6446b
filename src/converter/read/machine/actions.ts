/**
 * The actions that run when a path of the automaton matches a node. A record is the whole result or one item of an
 * array. Its values are gathered in an array of slots, and are put together when the record's element ends.
 */

import type { PathState } from "../../../paths/automaton.ts";
import type { PathNode } from "../../../paths/node.ts";
import type { Gate } from "../../../select/gates.ts";
import type { Paths as LaidPaths } from "../../../select/path_layer.ts";
import type { Tail } from "../../../select/tail.ts";
import { TEXT } from "../exact/marks.ts";
import type { Field } from "../field.ts";
import type { NearPath } from "../near_paths.ts";
import type { RecordPlan } from "./records.ts";

/** The first node's text goes into the slot. */
export const VALUE = 0;
/** Each node's text is an item of the slot's list. */
export const VALUES = 1;
/** The slot's list counts the nodes. */
export const COUNT = 2;
/** Each element starts a record, which becomes an item of the slot's list. */
export const ITEM = 3;
/** Like `ITEM`, but the start tag picks the branch of a choice. Outside an array, only the first element counts. */
export const CHOICE = 4;
/** The first element is the context of an object's paths, and the slot says that there was one. */
export const OBJECT = 5;
/** The element is tested against a step's predicates (a `Gate`), and the paths go on from it if it passes. */
export const GATE = 6;
/**
 * Each element is built as a tree and read from that. The slot gets a list of the results, which has at most one unless
 * the field is an array.
 */
export const CAPTURE = 7;
/** The element's name goes into the slot. */
export const NAME = 8;
/** The node's name nearly fits a field's path. The slot maps the slot of each such field to its `NearMiss`. */
export const NEAR_MISS = 9;
/** Runs only at an element with `xsi:nil="true"`, and puts its `NilTag` into the slot. */
export const NIL_TAG = 10;
/** The element may turn out to be an ancestor that items look back to, so it starts a record of its own. */
export const ANCESTOR = 11;
/** No action has this type: the value comes from an ancestor's record. */
export const LOOK_BACK = 12;
/** Nothing is run: in an exact document, the node counts as read. */
export const PASSED = 13;

export type Slots = unknown[];
export type Node = PathNode<Action[]>;
export type State = PathState<Action[], Actions>;
export type Paths = LaidPaths<Action, Actions>;

/** All types of action share this class, so that the loop that runs them sees one object shape. */
export class Action {
  readonly type: number;
  /** The field whose node this is; for an array that needs no trees, its item. */
  readonly field: Field;
  readonly slot: number;
  /** The nodes are the element's text children, not the element. */
  onText = false;
  /** A text action in a union that also selects elements. It must run after the actions on the element itself. */
  followsElements = false;
  /** Only the first node counts. */
  once = false;
  /** For an `OBJECT` action: the slot changes from `OPEN` to `true` when the element ends. */
  marksEnd = false;
  /** Its nodes are the items of a stream, and read from their ancestors. */
  looksBack = false;
  /** The paths that start here. */
  paths: Paths | undefined = undefined;
  /** The record that starts here; for a choice, one for each branch. */
  records: readonly RecordPlan[] = [];
  /** For a text node that is an item of a choice: that choice. */
  choice: Field | undefined = undefined;
  gate: Gate | undefined = undefined;
  /** For a near miss: the test that it passed, and the slot of the value that it concerns. */
  near: { readonly path: NearPath; readonly valueSlot: number } | undefined = undefined;
  /** What selects the field's nodes in a captured tree. */
  tail: Tail | undefined = undefined;
  /** The slot gets the captured tree and the node in it, from which each item reads the field for itself. */
  keepsTree = false;
  /** The field's nodes lie inside the captured element, which thus counts as read. */
  passesElement = false;
  /** What is read of each node, as `exact/marks.ts` counts it. */
  mark = 0;
  /** Where several paths may lead to one node, the slot for that of the first match, to tell it from a second. */
  nodeSlot = -1;
  /** The `repeatSlot` of its record. It is -1 for a look-back, whose items may be gone when it repeats. */
  repeatSlot = -1;

  constructor(type: number, field: Field, slot: number) {
    this.type = type;
    this.field = field;
    this.slot = slot;
  }
}

/** All that happens in one state. */
export class Actions {
  readonly onNode: readonly Action[];
  readonly onText: readonly Action[];
  readonly onNil: readonly Action[];
  /**
   * The actions for a leaf: an element with text but no attributes or children. Undefined if some action needs more
   * than that text.
   */
  readonly onLeaf: readonly Action[] | undefined;
  /** All actions are in `onLeaf`, so they can run at a leaf that has attributes too. */
  readonly needsOnlyText: boolean;
  /** There are actions, and all are gates. */
  readonly isGated: boolean;
  /** Some action minds `xsi:nil`. */
  readonly mindsNil: boolean;
  /** There is no action, unless the element is nil. */
  readonly isIdle: boolean;
  /** The one action, if it is a `VALUE`. */
  readonly onlyValue: Action | undefined;
  /** The one action, if it starts an object, or a record that reads nothing outside itself. */
  readonly opener: Action | undefined;
  /** An action beside `opener` that only counts the element, in case a later one has an `xsi:type`. */
  readonly tally: Action | undefined;
  /** What the actions read of the node. */
  readonly mark: number;

  constructor(all: readonly Action[], isExact: boolean) {
    const actions = all.filter(({ type }) => type !== PASSED);
    this.mark = all.reduce((sofar, { mark }) => sofar | mark, 0);
    this.onNode = actions.filter((action) => !action.onText && action.type !== NIL_TAG);
    this.onText = actions.filter((action) => action.onText);
    this.onNil = actions.filter((action) => action.type === NIL_TAG);
    // A leaf cannot be nil, since it has no attributes, and it cannot be an item's ancestor.
    const atLeaf = actions.filter(({ type }) => type !== NIL_TAG && type !== ANCESTOR);
    const needsOnlyText = atLeaf.every((action) => action.type <= COUNT && !action.followsElements);
    this.onLeaf = needsOnlyText && (!isExact || this.mark >= TEXT) ? atLeaf : undefined;
    const count = this.onNode.length + this.onText.length;
    this.needsOnlyText = this.onLeaf?.length === count;
    this.mindsNil = actions.some(({ field }) => field.mindsNil);
    this.isGated = count > 0 && actions.every(({ type }) => type === GATE);
    this.isIdle = count === 0;
    const [only] = count === 1 ? [...this.onNode, ...this.onText] : [];
    this.onlyValue = this.needsOnlyText && only?.type === VALUE && only.nodeSlot < 0 ? only : undefined;
    const [other, last] = count === 2 ? this.onNode : [];
    this.tally = other?.type === CHOICE && last?.field.isAside ? last : undefined;
    const first = this.tally ? other : only;
    this.opener = first && first.type >= ITEM && first.type <= OBJECT && !first.looksBack && !first.marksEnd
      ? first
      : undefined;
  }
}
