/**
 * What a plan does when a path of its automaton ends. The values of one record (the whole result, or an item) are
 * gathered in an array of slots, and put together when the record's element ends.
 */

import type { Automaton, PathState } from "../../../paths/automaton.ts";
import { type Axis, PathNode } from "../../../paths/node.ts";
import type { Expression, NameTest } from "../../../xpath/ast.ts";
import { Invalid } from "../../issues.ts";
import type { Field } from "../field.ts";
import { spelling } from "../../../xpath/streaming/expressions.ts";
import type { Gate } from "../../../xpath/streaming/gates.ts";
import type { List } from "../item_list.ts";

/** The first node's text goes into the slot. */
export const VALUE = 0;
/** Each node's text is an item of the slot's list. */
export const VALUES = 1;
/** The slot's list counts the nodes. */
export const COUNT = 2;
/** Each element starts a record, which becomes an item of the slot's list. */
export const ITEM = 3;
/** The first element is the context of an object's paths, and the slot says that there was one. */
export const OBJECT = 4;
/** The paths go on from each element that passes a gate. */
export const GATE = 5;
/** Each element is built as a tree. The slot gets a list of the results, which is cut at one unless it is an array's. */
export const CAPTURE = 6;

export type Slots = unknown[];
export type Node = PathNode<Action[]>;
export type State = PathState<Action[], Actions>;

/** Paths that start at the same element. */
export class Paths {
  readonly automaton: Automaton<Action[], Actions>;
  readonly root: Node = new PathNode([]);
  /** Set when all paths have been laid. */
  start!: State;

  constructor(automaton: Automaton<Action[], Actions>) {
    this.automaton = automaton;
  }
}

export function stepTo(from: Node, axis: Axis, test: NameTest): Node {
  return from.step(axis, spelling(test), () => new PathNode([]));
}

/** One class for every type, so that the loop that runs them sees one shape. */
export class Action {
  readonly type: number;
  /** The field whose node this is; for `VALUES` and `ITEM`, the array's item. */
  readonly field: Field;
  readonly slot: number;
  /** The nodes are the element's text children, not the element. */
  onText = false;
  /** It is on text, and has to wait for what other paths of its union do at the element. */
  followsElements = false;
  /** The paths that start here. */
  paths: Paths | undefined = undefined;
  record: RecordPlan | undefined = undefined;
  gate: Gate | undefined = undefined;
  /** What selects the field's nodes in a captured tree, if they are not just its root. */
  tail: Expression | undefined = undefined;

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
  /** What to run for an element with nothing but text, if that text is all that they need. */
  readonly onLeaf: readonly Action[] | undefined;
  /** The action of `onLeaf`, if there is just one and it is a `VALUE`. */
  readonly onlyValue: Action | undefined;

  constructor(actions: readonly Action[]) {
    this.onNode = actions.filter((action) => !action.onText);
    this.onText = actions.filter((action) => action.onText);
    this.onLeaf = actions.every((action) => action.type <= COUNT && !action.followsElements) ? actions : undefined;
    this.onlyValue = this.onLeaf?.length === 1 && actions[0].type === VALUE ? actions[0] : undefined;
  }
}

export class RecordPlan {
  readonly paths: Paths;
  size = 0;
  binding!: Binding;

  constructor(paths: Paths) {
    this.paths = paths;
  }

  open(): Slots {
    return new Array(this.size);
  }
}

/** Where in its record a field's value is gathered. */
export class Binding {
  readonly field: Field;
  /** The type of the actions that fill the slot. */
  readonly type: number;
  /** -1 for an object that reads its context node, which is always there. */
  readonly slot: number;
  /** What is in the slot is the result as it stands, if it is a string or a number. */
  readonly isFinal: boolean;
  parts: readonly Binding[] = [];
  /** Used if nothing came to this one's slot. */
  otherwise: Binding | undefined = undefined;

  constructor(field: Field, type: number, slot: number) {
    this.field = field;
    this.type = type;
    this.slot = slot;
    this.isFinal = type === VALUE && !field.transforms;
  }

  resultOf(slots: Slots): unknown {
    const { field, type, parts } = this;
    const found = this.slot < 0 ? true : slots[this.slot];
    if (type === COUNT) return field.computed((found as List | undefined)?.passed ?? 0);
    if (found === undefined) return this.otherwise === undefined ? field.absent() : this.otherwise.resultOf(slots);
    if (type === VALUE) return field.scalar(found);
    if (type !== OBJECT) {
      const { items, isFaulty } = found as List;
      return field.kind === "array" ? field.array(items, isFaulty) : items[0];
    }
    const values = new Array(parts.length);
    let isSound = true;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      let value = part.isFinal ? slots[part.slot] : undefined;
      if (typeof value !== "string" && typeof value !== "number") {
        value = part.resultOf(slots);
        if (typeof value === "object" && value instanceof Invalid) isSound = false;
      }
      values[i] = value;
    }
    return isSound ? field.soundObject(values) : field.object(values);
  }
}
