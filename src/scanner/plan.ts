/** The automaton for one root of handlers, kept from scan to scan. */
import { Automaton, type Namespaces, type PathState } from "../paths/automaton.ts";
import { changes, type PathNode } from "../paths/node.ts";
import { nodeOf, type Place, type XmlEvents } from "./events.ts";

export type ScanState = PathState<Place, Targets>;

/** What a state fires. Handlers are looked up when they are due, so they may be changed during a scan. */
export class Targets {
  readonly events: readonly XmlEvents[];
  /** The state of a child that no path names, and the `unknownElement` of each of `events` that it was made from. */
  fallback: ScanState | undefined = undefined;
  unknownElements: readonly (XmlEvents | undefined)[] = [];

  constructor(nodes: readonly PathNode<Place>[]) {
    this.events = nodes.map((node) => node.value.events);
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

  /** The state of a child of `parent` that no path names. */
  fallback(parent: ScanState): ScanState {
    const targets = parent.payload;
    const { events, unknownElements } = targets;
    let current = targets.fallback !== undefined;
    for (let k = 0; current && k < events.length; k++) current = events[k].unknownElement === unknownElements[k];
    return current ? targets.fallback! : this.#newFallback(parent);
  }

  #newFallback({ payload: targets, searching }: ScanState): ScanState {
    targets.unknownElements = targets.events.map((events) => events.unknownElement);
    const nodes = targets.unknownElements.flatMap((events) => events ? [nodeOf(events)] : []);
    return targets.fallback = this.automaton.stateOf(nodes, searching);
  }
}

const plans = /* @__PURE__ */ new WeakMap<XmlEvents, Plan>();

export function planFor(events: XmlEvents, namespaces: Namespaces | undefined): Plan {
  const key = namespaces === undefined ? "" : JSON.stringify(namespaces);
  let plan = plans.get(events);
  if (plan === undefined || plan.key !== key || plan.changes !== changes.count) {
    plans.set(events, plan = new Plan(events, namespaces, key));
  }
  return plan;
}
