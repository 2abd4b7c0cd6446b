/** The automaton for one root of handlers, kept from scan to scan. */
import { Automaton, type Namespaces, type PathState } from "../paths/automaton.ts";
import { changes, type PathNode } from "../paths/node.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { emptyXmlEvents, nodeOf, type Place, type XmlEvents } from "./events.ts";

export type ScanState = PathState<Place, Targets>;

const NO_EVENTS = /* @__PURE__ */ emptyXmlEvents();

/** What a state fires. Handlers are looked up when they are due, so they may be changed during a scan. */
export class Targets {
  readonly events: readonly XmlEvents[];
  /** Its one set of handlers, or an empty one; undefined where several paths meet. */
  readonly only: XmlEvents | undefined;
  /** The state of a child that no path names, and the `unknownElement` of each of `events` that it was made from. */
  fallback: ScanState | undefined = undefined;
  unknownElements: readonly (XmlEvents | undefined)[] = [];
  firstUnknownElement: XmlEvents | undefined = undefined;

  constructor(nodes: readonly PathNode<Place>[]) {
    this.events = nodes.map((node) => node.value.events);
    this.only = nodes.length > 1 ? undefined : this.events[0] ?? NO_EVENTS;
  }
}

export class Plan {
  readonly automaton: Automaton<Place, Targets>;
  readonly start: ScanState;
  readonly key: string;
  readonly changes: number = changes.count;

  constructor(events: XmlEvents, namespaces: Namespaces | undefined, key: string) {
    this.automaton = new Automaton<Place, Targets>((nodes) => new Targets(nodes), namespaces && { ...namespaces });
    if (namespaces !== undefined) this.automaton.checkPrefixes(nodeOf(events));
    this.start = this.automaton.stateOf([nodeOf(events)]);
    this.key = key;
  }

  /** The state of the element whose START is `token`. */
  child(parent: ScanState, tape: Tape, token: number): ScanState {
    if (!parent.isLeaf || this.changes !== changes.count) {
      const named = this.automaton.child(parent, tape, token);
      if (named.nodes.length > 0) return named;
    }
    const { only, fallback, firstUnknownElement } = parent.payload;
    const current = fallback !== undefined && only !== undefined && only.unknownElement === firstUnknownElement;
    return current ? fallback : this.#fallback(parent);
  }

  #fallback({ payload: targets, searching }: ScanState): ScanState {
    const { fallback, events, unknownElements } = targets;
    if (fallback && events.every(({ unknownElement }, k) => unknownElement === unknownElements[k])) return fallback;
    targets.unknownElements = events.map(({ unknownElement }) => unknownElement);
    targets.firstUnknownElement = targets.unknownElements[0];
    const nodes = targets.unknownElements.flatMap((events) => events ? [nodeOf(events)] : []);
    return targets.fallback = this.automaton.stateOf(nodes, searching);
  }
}

export function planFor(events: XmlEvents, namespaces: Namespaces | undefined): Plan {
  const key = namespaces === undefined ? "" : JSON.stringify(namespaces);
  const root = nodeOf(events).value;
  if (root.plan?.key !== key || root.plan.changes !== changes.count) root.plan = new Plan(events, namespaces, key);
  return root.plan;
}
