/**
 * Matches any number of paths against a stream of tags at the cost of one look-up a tag. A state is the set of nodes that
 * an element has reached; states and their transitions are worked out when a document first needs them, and are kept.
 */
import type { Namespaces } from "../syntax/namespace_options.ts";
import { XML_NAMESPACE } from "../syntax/namespaces.ts";
import type { InternedNames, Name } from "../tokenizer/interned_names.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { type Axis, changes, type Edge, forEachReached, type PathNode } from "./node.ts";

export class PathState<V, P> {
  /** The nodes that this element or attribute matches, oldest first. */
  readonly nodes: readonly PathNode<V>[];
  /** The nodes, matched by this element or by an ancestor, whose `//` steps apply to everything inside it. */
  readonly searching: readonly PathNode<V>[];
  /** No path goes on to an element inside. */
  readonly isLeaf: boolean;
  /** Some path goes on to an attribute. */
  readonly wantsAttributes: boolean;
  readonly payload: P;
  /**
   * The transitions, by symbol. An element's symbol is twice the automaton's number for its name, and an attribute's is
   * one more.
   */
  next: (PathState<V, P> | undefined)[] = [];
  /** The namespace that each entry of `next` was worked out for; `""` where names match as written. */
  uris: string[] = [];

  constructor(nodes: readonly PathNode<V>[], searching: readonly PathNode<V>[], payload: P) {
    this.nodes = nodes;
    this.searching = searching;
    this.isLeaf = searching.length === 0 && !nodes.some((node) => node.hasChildEdges);
    this.wantsAttributes = nodes.some((node) => node.hasAttributeEdges);
    this.payload = payload;
  }
}

/** Once its states and transitions take more bytes than this, an automaton forgets them all and learns them again. */
const MOST_BYTES = 16 << 20;
const BYTES_OF_A_STATE = 1024;
const BYTES_OF_A_TRANSITION = 16;
/** No transition is kept for a name in a longer namespace. */
const LONGEST_URI = 4096;

export class Automaton<V, P> {
  readonly #payloadOf: (nodes: readonly PathNode<V>[]) => P;
  /**
   * The URI of each prefix, where the key `""` gives the namespace of unprefixed elements. An automaton that has these
   * matches names by URI. One that has none matches them as written.
   */
  readonly namespaces: Namespaces | undefined;
  /** It has passed `MOST_BYTES` at some time. Whoever keeps its states between calls should then start anew. */
  hasOverflowed = false;
  #states = new Map<string | number, PathState<V, P>>();
  /** The states that have transitions. */
  #learned: PathState<V, P>[] = [];
  #table: InternedNames | undefined = undefined;
  /**
   * For each name id, the symbol of an element with that name, or a hole. Symbols are numbered densely, so that a
   * state's table stays short. This is a plain array, since making a typed one would take a twentieth of the time of
   * scanning a small message.
   */
  #symbols: (number | undefined)[] = [];
  #symbolCount = 0;
  #bytes = 0;
  #changes = changes.count;

  /** `payloadOf` is called once for each state. */
  constructor(payloadOf: (nodes: readonly PathNode<V>[]) => P, namespaces?: Namespaces) {
    this.#payloadOf = payloadOf;
    this.namespaces = namespaces;
  }

  /** The state of an element that matches `nodes`, inside one whose state has `searching`. */
  stateOf(nodes: readonly PathNode<V>[], searching: readonly PathNode<V>[] = []): PathState<V, P> {
    if (this.#changes !== changes.count) this.#forget();
    const matched = inOrder(nodes);
    const search = matched.some(searches) ? inOrder([...searching, ...matched.filter(searches)]) : searching;
    const key = keyOf(matched, search);
    let state = this.#states.get(key);
    if (state === undefined) {
      for (const node of matched) node.used = true;
      this.#states.set(key, state = new PathState(matched, search, this.#payloadOf(matched)));
      this.#bytes += BYTES_OF_A_STATE;
    }
    return state;
  }

  /** The state of the element whose START is `token`, inside one that has `state`. */
  child(state: PathState<V, P>, tape: Tape, token: number): PathState<V, P> {
    return this.#known(state, tape, token, 0) ??
      this.step(state, "child", tape.table, tape.name(token), tape.uri(token));
  }

  /** The state of the attribute at `token`, on an element that has `state`. */
  attribute(state: PathState<V, P>, tape: Tape, token: number): PathState<V, P> {
    return this.#known(state, tape, token, 1) ??
      this.step(state, "attribute", tape.table, tape.name(token), tape.uri(token));
  }

  /**
   * Does what `child` and `attribute` do, for a name that need not be on a tape. The name's id must belong to `table`,
   * or be -1.
   */
  step(
    state: PathState<V, P>,
    axis: "child" | "attribute",
    table: InternedNames,
    name: Name,
    uri: string,
  ): PathState<V, P> {
    if (table !== this.#table || this.#bytes > MOST_BYTES || this.#changes !== changes.count) this.#forget();
    this.#table = table;
    const keptUri = this.namespaces === undefined ? "" : uri;
    const isKept = name.id >= 0 && keptUri.length <= LONGEST_URI;
    const symbol = isKept ? this.#symbolOf(name.id) + (axis === "child" ? 0 : 1) : -1;
    if (isKept && state.uris[symbol] === keptUri) return state.next[symbol]!;
    const targets: PathNode<V>[] = [];
    for (const node of state.nodes) this.#follow(node, axis, name, uri, targets);
    if (axis === "child") {
      for (const node of state.searching) this.#follow(node, "descendant", name, uri, targets);
    }
    const next = this.stateOf(targets, axis === "child" ? state.searching : []);
    if (isKept) this.#learn(state, symbol, keptUri, next);
    return next;
  }

  #known(state: PathState<V, P>, tape: Tape, token: number, ofAttribute: number): PathState<V, P> | undefined {
    const reference = tape.nameReference(token);
    if (reference >= this.#symbols.length || tape.table !== this.#table) return undefined;
    const symbol = (this.#symbols[reference] ?? 0) + ofAttribute;
    if (symbol >= state.next.length || this.#changes !== changes.count) return undefined;
    return this.namespaces === undefined || state.uris[symbol] === tape.uri(token) ? state.next[symbol] : undefined;
  }

  #follow(node: PathNode<V>, axis: Axis, name: Name, uri: string, targets: PathNode<V>[]): void {
    const follow = (edge: Edge<V>): void => {
      if (edge.axis === axis && this.#accepts(edge.prefix, axis, name, uri)) targets.push(edge.target);
    };
    node.edges.get(name.localName)?.forEach(follow);
    node.edges.get("*")?.forEach(follow);
    node.testedEdges?.forEach((edge) => {
      if (edge.axis === axis && edge.accepts(name, uri)) targets.push(edge.target);
    });
  }

  #accepts(prefix: string | undefined, axis: Axis, name: Name, uri: string): boolean {
    const ofAttribute = axis === "attribute";
    if (prefix === undefined) return !(ofAttribute && name.declares);
    if (this.namespaces === undefined || (ofAttribute && (name.declares || prefix === "xmlns"))) {
      return prefix === name.prefix;
    }
    // A prefix that was never declared does not put a name in no namespace.
    if (uri === "" && name.prefix !== "") return false;
    return uri === (prefix === "" && ofAttribute ? "" : uriOf(prefix, this.namespaces));
  }

  #symbolOf(id: number): number {
    if (id >= this.#symbols.length) {
      // The length is a power of two, so it never exceeds NAME_CAPACITY. `#known` relies on that, because a reference
      // from NAME_CAPACITY on is not an id.
      const symbols = new Array<number | undefined>(1 << 32 - Math.clz32(id | 31));
      this.#symbols.forEach((symbol, id) => symbols[id] = symbol);
      this.#symbols = symbols;
    }
    return this.#symbols[id] ??= 2 * ++this.#symbolCount;
  }

  #learn(state: PathState<V, P>, symbol: number, uri: string, next: PathState<V, P>): void {
    if (state.next.length === 0) this.#learned.push(state);
    for (; state.next.length <= symbol; this.#bytes += BYTES_OF_A_TRANSITION) {
      state.next.push(undefined);
      state.uris.push(NOT_A_URI);
    }
    this.#bytes += 2 * (uri.length - state.uris[symbol].length);
    state.next[symbol] = next;
    state.uris[symbol] = uri;
  }

  /** The states that readers still hold stay valid; they only lose their transitions. */
  #forget(): void {
    for (const state of this.#learned) {
      state.next = [];
      state.uris = [];
    }
    this.#learned = [];
    this.#states = new Map();
    this.#symbols = [];
    this.hasOverflowed ||= this.#bytes > MOST_BYTES;
    this.#symbolCount = this.#bytes = 0;
    this.#changes = changes.count;
  }
}

/** Throws if a path from `root` has a prefix that the namespaces lack. */
export function checkPrefixes<V>(root: PathNode<V>, namespaces: Namespaces): void {
  forEachReached(root, (node) => {
    for (const { axis, prefix } of [...node.edges.values()].flat()) {
      if (prefix && !(axis === "attribute" && prefix === "xmlns")) uriOf(prefix, namespaces);
    }
  });
}

function uriOf(prefix: string, namespaces: Namespaces): string {
  if (Object.hasOwn(namespaces, prefix)) return namespaces[prefix];
  if (prefix === "" || prefix === "xml") return prefix && XML_NAMESPACE;
  throw new TypeError(`Cannot match the prefix "${prefix}" of a path: it is not in the option namespaces`);
}

/** No document can hold this character. */
const NOT_A_URI = "\0";

function searches<V>(node: PathNode<V>): boolean {
  return node.hasDescendantEdges;
}

/**
 * The key of a state in `#states`. A state of a plain path has only one node, whose id can be the key. Building strings
 * for such states would take a quarter of the set-up time of a small scan.
 */
function keyOf<V>(matched: readonly PathNode<V>[], searching: readonly PathNode<V>[]): string | number {
  if (matched.length < 2 && searching.length === 0) return matched.length === 0 ? -1 : matched[0].id;
  return `${matched.map(({ id }) => id)} ${searching.map(({ id }) => id)}`;
}

function inOrder<V>(nodes: readonly PathNode<V>[]): readonly PathNode<V>[] {
  return nodes.length < 2 ? nodes : [...new Set(nodes)].sort((a, b) => a.id - b.id);
}
