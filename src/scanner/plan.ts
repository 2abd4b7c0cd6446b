/** The automaton for one root of handlers, kept from scan to scan. */
import { Automaton, checkPrefixes } from "../paths/automaton.ts";
import { changes, forEachReached, type PathNode } from "../paths/node.ts";
import type { Namespaces } from "../syntax/namespace_options.ts";
import { type InternedNames, sharedNames } from "../tokenizer/interned_names.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { adoptPaths } from "./copies.ts";
import { nodeOf } from "./events.ts";
import type { NodeHandlers, XmlEvents } from "./handlers.ts";
import { type Path, type ScanState, type Shortcut, stateOf } from "./state.ts";

export class Plan {
  readonly start: ScanState;
  /** The namespaces, as text; `""` for none. */
  readonly key: string;
  /** The name table that the ids in the shortcuts belong to. */
  readonly table: InternedNames = sharedNames();
  readonly changes: number;
  readonly automaton: Automaton<NodeHandlers, Path["payload"]>;

  constructor(events: XmlEvents, key: string) {
    // Unlike the caller's URIs, these cannot be slices that keep a document alive.
    const namespaces: Namespaces | undefined = key === "" ? undefined : JSON.parse(key);
    this.automaton = new Automaton<NodeHandlers, Path["payload"]>(
      () => ({ state: undefined }),
      namespaces,
    );
    forEachReached(nodeOf(events), adoptPaths);
    this.changes = changes.count;
    if (namespaces !== undefined) checkPrefixes(nodeOf(events), namespaces);
    this.start = stateOf(this.automaton.stateOf([nodeOf(events)]));
    this.key = key;
  }

  /** The state of the element whose START is `token`; undefined if nothing can match in it. */
  child(parent: ScanState, tape: Tape, token: number): ScanState | undefined {
    const named = this.#mayLead(parent.childMask) ? this.automaton.child(parent.path, tape, token) : undefined;
    const path = named !== undefined && named.nodes.length > 0 ? named : this.#fallback(parent);
    const child = path.isLeaf && path.nodes.length === 0 ? undefined : stateOf(path);
    const shortcut = this.#claim(parent, "children", parent.childMask, tape, token);
    if (shortcut !== undefined) {
      shortcut.child = child;
      shortcut.unknownElement = parent.only!.unknownElement;
    }
    return child;
  }

  /** The nodes whose handlers want the attribute at `token`. */
  attribute(element: ScanState, tape: Tape, token: number): Path["nodes"] {
    const nodes = this.#mayLead(element.attributeMask) ? this.automaton.attribute(element.path, tape, token).nodes : [];
    // A shortcut holds one handler, and both `id` and `*:id` may have one.
    if (nodes.length > 1) return nodes;
    const shortcut = this.#claim(element, "attributes", element.attributeMask, tape, token);
    if (shortcut !== undefined) shortcut.handlers = nodes.length > 0 ? nodes[0].value : undefined;
    return nodes;
  }

  /**
   * Whether some path may go on from a state with this mask. A mask of 0 cannot be trusted once a path has been added.
   */
  #mayLead(mask: number): boolean {
    return mask !== 0 || this.changes !== changes.count;
  }

  /**
   * The shortcut to fill in for the name at `at`. There is none where the outcome depends on more than the name's id.
   */
  #claim(
    state: ScanState,
    kind: "children" | "attributes",
    mask: number,
    tape: Tape,
    at: number,
  ): Shortcut | undefined {
    if (mask !== 0 && (this.key !== "" || tape.name(at).id < 0)) return undefined;
    return tape.table === this.table ? state.claim(kind, tape.nameReference(at) & mask) : undefined;
  }

  #fallback(parent: ScanState): Path {
    const { fallback, events, unknownElements } = parent;
    let current = fallback !== undefined;
    for (let k = 0; current && k < events.length; k++) current = events[k].unknownElement === unknownElements[k];
    if (current) return fallback!;
    parent.unknownElements = events.map(({ unknownElement }) => unknownElement);
    const nodes: PathNode<NodeHandlers>[] = [];
    for (const events of parent.unknownElements) if (events) nodes.push(nodeOf(events));
    return parent.fallback = this.automaton.stateOf(nodes, parent.path.searching);
  }
}

export function planFor(events: XmlEvents, namespaces: Namespaces | undefined): Plan {
  const key = namespaces === undefined ? "" : JSON.stringify(namespaces);
  const root = nodeOf(events).value;
  const plan = root.plan as Plan | undefined;
  const isCurrent = plan?.key === key && plan.changes === changes.count && plan.table === sharedNames();
  // Shortcuts would keep alive the states that the automaton has forgotten.
  if (isCurrent && !plan.automaton.hasOverflowed) return plan;
  return root.plan = new Plan(events, key);
}
