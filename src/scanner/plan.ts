/** The automaton for one root of handlers, kept from scan to scan. */
import { Automaton, type Namespaces, type PathState } from "../paths/automaton.ts";
import { changes, type PathNode } from "../paths/node.ts";
import { type NameTable, sharedNameTable } from "../tokenizer/names.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { emptyXmlEvents, nodeOf, type Place, type XmlEvents } from "./events.ts";

export type ScanState = PathState<Place, Targets>;

const NO_EVENTS = /* @__PURE__ */ emptyXmlEvents();

/** Where a child of some name led last time. It holds while the parent's `unknownElement` is the same. */
export class Shortcut {
  id = -1;
  unknownElement: XmlEvents | undefined = undefined;
  /** Undefined if nothing can match in that child. */
  target: ScanState | undefined = undefined;
}

/** A state has this many shortcuts, by the low bits of the name's id. */
export const SHORTCUTS = 64;
const NO_SHORTCUT = /* @__PURE__ */ new Shortcut();
const NO_SHORTCUTS: Shortcut[] = /* @__PURE__ */ Array.from({ length: SHORTCUTS }, () => NO_SHORTCUT);
/** A small message is over before shortcuts would pay for themselves. */
const STEPS_BEFORE_SHORTCUTS = 32;

/** What a state fires. Handlers are looked up when they are due, so they may be changed during a scan. */
export class Targets {
  readonly events: readonly XmlEvents[];
  /** Its one set of handlers, or an empty one; undefined where several paths meet. */
  readonly only: XmlEvents | undefined;
  /** The state of a child that no path names, and the `unknownElement` of each of `events` that it was made from. */
  fallback: ScanState | undefined = undefined;
  unknownElements: readonly (XmlEvents | undefined)[] = [];
  shortcuts: Shortcut[] = NO_SHORTCUTS;
  steps = 0;

  constructor(nodes: readonly PathNode<Place>[]) {
    this.events = nodes.map((node) => node.value.events);
    this.only = nodes.length > 1 ? undefined : this.events[0] ?? NO_EVENTS;
  }
}

export class Plan {
  readonly automaton: Automaton<Place, Targets>;
  readonly start: ScanState;
  readonly key: string;
  /** The table whose ids the shortcuts have. */
  readonly table: NameTable = sharedNameTable();
  readonly changes: number = changes.count;

  constructor(events: XmlEvents, namespaces: Namespaces | undefined, key: string) {
    this.automaton = new Automaton<Place, Targets>((nodes) => new Targets(nodes), namespaces && { ...namespaces });
    if (namespaces !== undefined) this.automaton.checkPrefixes(nodeOf(events));
    this.start = this.automaton.stateOf([nodeOf(events)]);
    this.key = key;
  }

  /** The state of the element whose START is `token`; undefined if nothing can match in it. */
  child(parent: ScanState, tape: Tape, token: number): ScanState | undefined {
    let child = this.automaton.child(parent, tape, token);
    if (child.nodes.length === 0) child = this.#fallback(parent);
    const target = child.isLeaf && child.nodes.length === 0 ? undefined : child;
    const targets = parent.payload;
    const id = parent.isLeaf ? 0 : tape.name(token).id;
    const byNameAlone = (this.key === "" || parent.isLeaf) && tape.table === this.table;
    if (id >= 0 && byNameAlone && targets.only !== undefined && ++targets.steps > STEPS_BEFORE_SHORTCUTS) {
      if (targets.shortcuts === NO_SHORTCUTS) targets.shortcuts = NO_SHORTCUTS.slice();
      const slot = id & SHORTCUTS - 1;
      if (targets.shortcuts[slot] === NO_SHORTCUT) targets.shortcuts[slot] = new Shortcut();
      const shortcut = targets.shortcuts[slot];
      shortcut.id = id;
      shortcut.unknownElement = targets.only.unknownElement;
      shortcut.target = target;
    }
    return target;
  }

  #fallback({ payload: targets, searching }: ScanState): ScanState {
    const { fallback, events, unknownElements } = targets;
    let current = fallback !== undefined;
    for (let k = 0; current && k < events.length; k++) current = events[k].unknownElement === unknownElements[k];
    if (current) return fallback!;
    targets.unknownElements = events.map(({ unknownElement }) => unknownElement);
    const nodes = targets.unknownElements.flatMap((events) => events ? [nodeOf(events)] : []);
    return targets.fallback = this.automaton.stateOf(nodes, searching);
  }
}

export function planFor(events: XmlEvents, namespaces: Namespaces | undefined): Plan {
  const key = namespaces === undefined ? "" : JSON.stringify(namespaces);
  const root = nodeOf(events).value;
  const { plan } = root;
  if (plan?.key === key && plan.changes === changes.count && plan.table === sharedNameTable()) return plan;
  return root.plan = new Plan(events, namespaces, key);
}
