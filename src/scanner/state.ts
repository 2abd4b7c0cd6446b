/** What the scanner keeps about a state of the path automaton, laid out for its inner loop. */
import type { PathState } from "../paths/automaton.ts";
import { emptyXmlEvents } from "./events.ts";
import type { NodeHandlers, XmlEvents } from "./handlers.ts";

export type Path = PathState<NodeHandlers, { state: ScanState | undefined }>;

/** Caches what a name led to last time, so that the automaton need not be asked again. */
export class Shortcut {
  id = -1;
  /** For a child: its state, or undefined if nothing can match in it. */
  child: ScanState | undefined = undefined;
  /** The parent's `unknownElement` at the time that `child` was cached. */
  unknownElement: XmlEvents | undefined = undefined;
  /** For an attribute: what holds its own handler, if it has one. */
  handlers: NodeHandlers | undefined = undefined;
}

/** A state has this many shortcuts of each kind, by the low bits of the name's id. */
export const SHORTCUTS = 64;
const SHORTCUT_MASK = SHORTCUTS - 1;
/** A small message is over before shortcuts would pay for themselves. */
const STEPS_BEFORE_SHORTCUTS = 32;

/** Stands for "no limit" in `namedAttributes`, since a step `*:name` can match any number of attributes. */
const ANY_NUMBER = 2 ** 30 - 1;

const NO_EVENTS = /* @__PURE__ */ emptyXmlEvents();
const NO_SHORTCUT = /* @__PURE__ */ new Shortcut();
const NO_SHORTCUTS: Shortcut[] = /* @__PURE__ */ Array.from({ length: SHORTCUTS }, () => NO_SHORTCUT);

/**
 * A state holds the handlers' objects, and each handler is read just before it is called. So handlers may be changed
 * during a scan.
 */
export class ScanState {
  readonly path: Path;
  readonly events: readonly XmlEvents[];
  /** The state's only set of handlers, or an empty set if it has none. Undefined where several paths meet. */
  readonly only: XmlEvents | undefined;
  /**
   * A name's id is masked with this to give the id of its shortcut. The mask is 0 where no path goes on, so that all
   * names share one shortcut.
   */
  readonly childMask: number;
  readonly attributeMask: number;
  /** The most attributes of one tag that can have a handler of their own. */
  readonly namedAttributes: number;
  children: Shortcut[] = NO_SHORTCUTS;
  attributes: Shortcut[] = NO_SHORTCUTS;
  /** The state of a child that no path names, and the `unknownElement` of each of `events` that it was made from. */
  fallback: Path | undefined = undefined;
  unknownElements: readonly (XmlEvents | undefined)[] = [];
  #steps = 0;

  constructor(path: Path) {
    this.path = path;
    this.events = path.nodes.map((node) => node.value.events);
    this.only = this.events.length > 1 ? undefined : this.events[0] ?? NO_EVENTS;
    this.childMask = path.isLeaf ? 0 : -1;
    this.attributeMask = path.wantsAttributes ? -1 : 0;
    this.namedAttributes = path.wantsAttributes ? countAttributeSteps(path) : 0;
  }

  /** The shortcut to fill in for `id`, once this state has been used enough. */
  claim(kind: "children" | "attributes", id: number): Shortcut | undefined {
    if (this.only === undefined) return undefined;
    if (this[kind] === NO_SHORTCUTS) {
      const shared = (kind === "children" ? this.childMask : this.attributeMask) === 0;
      if (!shared && ++this.#steps <= STEPS_BEFORE_SHORTCUTS) return undefined;
      this[kind] = shared ? [NO_SHORTCUT] : NO_SHORTCUTS.slice();
    }
    const slot = id & SHORTCUT_MASK;
    if (this[kind][slot] === NO_SHORTCUT) this[kind][slot] = new Shortcut();
    this[kind][slot].id = id;
    return this[kind][slot];
  }
}

function countAttributeSteps({ nodes }: Path): number {
  let count = 0;
  for (const { edges } of nodes) {
    for (const { axis, prefix } of [...edges.values()].flat()) {
      if (axis === "attribute") count += prefix === undefined ? ANY_NUMBER : 1;
    }
  }
  return Math.min(count, ANY_NUMBER);
}

export function stateOf(path: Path): ScanState {
  return path.payload.state ??= new ScanState(path);
}
