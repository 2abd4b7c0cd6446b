/**
 * Finds out why paths match nothing. A near miss is a name in the input that a step was probably meant to match, such
 * as `<Title>`, `<titel>`, `<dc:title>` or `@title` for the step `title`, or else a root that no path starts with.
 */
import type { Consumer } from "../reading/read_all.ts";
import { printable, quote } from "../syntax/fault.ts";
import { slipBetween } from "../syntax/spelling.ts";
import { type Name, NAME_CAPACITY } from "../tokenizer/interned_names.ts";
import type { XmlWarning } from "../tokenizer/options.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { END, START } from "../tokenizer/tape.ts";
import type { Automaton, PathState } from "./automaton.ts";
import { type Edge, forEachReached, type PathNode } from "./node.ts";

/** A name as it is written. `uri` is given where names match by their namespace. */
export interface ShownName {
  readonly qname: string;
  readonly isAttribute?: boolean;
  readonly uri?: string;
}

/** Plain data, which may pass between threads. Its place is that of the start tag that has the name. */
export interface NearMiss {
  /** The path up to the step that found nothing, and that step's name. */
  readonly path: string;
  readonly wanted: ShownName;
  readonly found: ShownName;
  /** `found` is the root element, and no path starts with it. */
  readonly isRoot: boolean;
  /** The two names are alike. They need not be for a root. */
  readonly isAlike: boolean;
  readonly line: number;
  readonly column: number;
}

interface Step extends Edge<unknown>, WantedName {
  readonly from: PathNode<unknown>;
  readonly path: string;
}

type State = PathState<unknown, unknown>;
type Transitions = Pick<Automaton<unknown, unknown>, "child" | "attribute" | "namespaces">;

const NO_NAMES = /* @__PURE__ */ new Uint8Array(0);

/** What `isNearMiss` needs of a step. */
export interface WantedName {
  readonly localName: string;
  readonly isAttribute: boolean;
  readonly isLast: boolean;
}

/**
 * Whether a step probably meant a name that no step reads at that place. `spellings` has the local names of all the
 * caller's steps, none of which is taken for a slip of one letter.
 */
export function isNearMiss(
  wanted: WantedName,
  localName: string,
  isAttribute: boolean,
  spellings: ReadonlySet<string>,
): boolean {
  const slip = slipBetween(wanted.localName, localName);
  // Only a last step can have a wrong "@", and a wrong letter as well would be two slips.
  if (isAttribute !== wanted.isAttribute && (slip === "letter" || !wanted.isLast)) return false;
  return slip === "letter" ? !spellings.has(localName) : slip !== undefined;
}

/** The steps of an automaton's paths. This holds nothing of an input, so it serves any number of them. */
export class WatchedPaths {
  readonly steps: Step[] = [];
  readonly spellings = new Set<string>();
  /** By a name's id: the name, since ids depend on the table, and the steps that it may match or nearly match. */
  readonly #known: [Name, Step[]][] = [];

  constructor(readonly automaton: Transitions, readonly start: State) {
    const paths = new Map<PathNode<unknown>, string>();
    forEachReached(start.nodes[0], (from) =>
      from.edges.forEach((edges, localName) => {
        for (const edge of edges) {
          const path = (paths.get(from) ?? "") + { child: "/", descendant: "//", attribute: "/@" }[edge.axis] +
            edge.test;
          paths.set(edge.target, path);
          const [isAttribute, isLast] = [edge.axis === "attribute", edge.target.edges.size === 0];
          this.steps.push({ ...edge, from, localName, isAttribute, isLast, path });
          this.spellings.add(localName);
        }
      }));
  }

  stepsLike(name: Name): Step[] {
    const known = this.#known[name.id];
    if (known?.[0] === name) return known[1];
    const steps = this.steps.filter(({ localName }) => localName === "*" || slipBetween(localName, name.localName));
    if (name.id >= 0) this.#known[name.id] = [name, steps];
    return steps;
  }
}

/** Follows paths through one input, for as long as some step may still find its first node. Predicates play no part. */
export class NearMissFinder {
  /** The ends of the steps that have found a node. A caller may add those that no longer interest it. */
  readonly reached: Set<PathNode<unknown>>;
  /** No more input could change the result. */
  isDone = false;
  readonly #paths: WatchedPaths;
  readonly #reader: TapeReader;
  readonly #misses = new Map<Step, NearMiss>();
  /** The states of the document and of the open elements. */
  readonly #open: State[];
  #wrongRoot: [Step, NearMiss] | undefined;
  #depth = 0;
  /** The depth of the innermost open element that some step looks into. */
  #lookedDepth = 0;
  /** By id, 1 for the names that are like no step that is left. A message of one tape does without this. */
  #isIdle = NO_NAMES;
  #hasRoot = false;
  #hasRightRoot = false;

  constructor(paths: WatchedPaths, reader: TapeReader) {
    this.#paths = paths;
    this.#reader = reader;
    this.#open = [paths.start];
    this.reached = new Set(paths.start.nodes);
  }

  /** The first near miss of each step that has found nothing, by the step's end. */
  get misses(): [PathNode<unknown>, NearMiss][] {
    if (this.#misses.size === 0 && this.#wrongRoot === undefined) return [];
    const all = [...this.#misses];
    if (this.#wrongRoot && !this.#hasRightRoot && !all.some(([, miss]) => miss.isRoot)) all.unshift(this.#wrongRoot);
    return all.flatMap(([{ target }, miss]) => this.reached.has(target) ? [] : [[target, miss]]);
  }

  readTape(): void {
    if (this.isDone) return;
    const { tape, settings } = this.#reader;
    const { automaton, steps, start } = this.#paths;
    const { reached } = this;
    const open = this.#open;
    if (this.#hasRoot && this.#isIdle.length === 0) this.#isIdle = new Uint8Array(NAME_CAPACITY);
    const isIdle = this.#isIdle;
    let depth = this.#depth;
    for (let tag = 0; tag < tape.end;) {
      const kind = tape.kind(tag);
      const content = tape.after(tag);
      if (kind === END) depth--;
      else if (kind === START && depth++ === this.#lookedDepth) {
        const parent = open[depth - 1];
        const state = open[depth] = automaton.child(parent, tape, tag);
        const isOfInterest = !state.isLeaf || state.wantsAttributes;
        for (let token = tag, end = isOfInterest ? content : tag + 1; token < end; token = tape.next(token)) {
          if (isIdle[tape.nameReference(token)] !== 1 && this.#tryName(token, tag, depth)) return;
        }
        if (depth === 1) this.#checkRoot(tag);
        if (isOfInterest) this.#lookedDepth = depth;
      }
      if (depth < this.#lookedDepth) this.#lookedDepth = depth;
      tag = content;
    }
    this.#depth = depth;
    const isRootSettled = this.#hasRoot && !settings.fragment && !settings.sequence;
    this.isDone = steps.every(({ from, axis, target }) =>
      reached.has(target) || !reached.has(from) || (isRootSettled && from === start.nodes[0] && axis !== "descendant")
    );
  }

  /** Compares a name with the steps that have found nothing yet. Gives true if there are none left. */
  #tryName(token: number, tag: number, depth: number): boolean {
    const name = this.#reader.tape.name(token);
    let isIdle = 1;
    for (const step of this.#paths.stepsLike(name)) {
      if (this.reached.has(step.target)) continue;
      isIdle = 0;
      this.#compare(step, token, tag, depth);
    }
    if (name.id >= 0 && this.#isIdle.length > 0) this.#isIdle[name.id] = isIdle;
    return this.isDone = this.reached.size > this.#paths.steps.length;
  }

  #compare(step: Step, token: number, tag: number, depth: number): void {
    const isAttribute = token !== tag;
    const parent = this.#open[isAttribute ? depth : depth - 1];
    if (!(step.axis === "descendant" ? parent.searching : parent.nodes).includes(step.from)) return;
    const { tape } = this.#reader;
    const { nodes } = isAttribute ? this.#paths.automaton.attribute(parent, tape, token) : this.#open[depth];
    if (nodes.includes(step.target)) return void this.reached.add(step.target);
    const name = tape.name(token);
    if (this.#misses.has(step) || name.declares) return;
    if (!isNearMiss(step, name.localName, isAttribute, this.#paths.spellings)) return;
    const isRead = ({ localName, target }: Step) => localName === name.localName && nodes.includes(target);
    if (!this.#paths.stepsLike(name).some(isRead)) this.#misses.set(step, this.#missAt(step, token, tag, depth, true));
  }

  #checkRoot(token: number): void {
    if (this.#hasRightRoot) return;
    const { steps, start } = this.#paths;
    const first = steps.filter(({ from, axis }) => from === start.nodes[0] && axis === "child");
    this.#hasRoot = true;
    this.#hasRightRoot = first.length === 0 || first.some(({ target }) => this.reached.has(target));
    if (!this.#hasRightRoot) this.#wrongRoot ??= [first[0], this.#missAt(first[0], token, token, 1, false)];
  }

  #missAt(
    { path, test, axis, isAttribute }: Step,
    token: number,
    tag: number,
    depth: number,
    isAlike: boolean,
  ): NearMiss {
    const { tape } = this.#reader;
    const { line, column } = this.#reader.positionOf(tag);
    const uri = this.#paths.automaton.namespaces && tape.uri(token);
    const wanted = { qname: test, isAttribute };
    const found = { qname: tape.name(token).qname, isAttribute: token !== tag, uri };
    const isRoot = axis === "child" && token === tag && depth === 1;
    return { path, wanted, found, isRoot, isAlike, line, column };
  }
}

/**
 * Tells the reader's `onWarning` of near misses: at the end, or at once if nothing can match under the root. `toWarning`
 * gives undefined for one that is not to be told.
 */
export function nearMissWarner(
  paths: WatchedPaths,
  reader: TapeReader,
  toWarning: (miss: NearMiss) => XmlWarning | undefined = warningOf,
): Consumer<void> {
  let finder: NearMissFinder | undefined = new NearMissFinder(paths, reader);
  function finish(): void {
    for (const [, miss] of finder?.misses ?? []) {
      const warning = toWarning(miss);
      if (warning) reader.settings.onWarning!(warning);
    }
    finder = undefined;
  }
  function readTape(): void {
    finder?.readTape();
    if (finder?.isDone && finder.reached.size === 1) finish();
  }
  return { readTape, finish };
}

export function warningOf(miss: NearMiss, xpath: string = miss.path): XmlWarning {
  const { isRoot, line, column } = miss;
  const message = `${xpath} selects nothing; ${describeNearMiss(miss)}`;
  return { code: isRoot ? "unexpected_root" : "near_miss", message, line, column };
}

export function describeNearMisses(misses: readonly NearMiss[]): string {
  return [...new Set(misses.map(describeNearMiss))].join("; ");
}

function describeNearMiss({ wanted, found, isAlike }: NearMiss): string {
  if (!isAlike) {
    return `a path starts at the root element, which is ${
      showName(found)
    }, and //${wanted.qname} finds it at any depth`;
  }
  const other = found.isAttribute === wanted.isAttribute
    ? showName(found)
    : found.isAttribute
    ? showName({ ...found, qname: `@${found.qname}` })
    : `the element ${showName(found)}`;
  return `no ${wanted.isAttribute ? "attribute" : "element"} is named ${showName(wanted)}, but there is ${other}`;
}

export function showName({ qname, uri }: ShownName): string {
  return quote(qname) +
    (uri === undefined ? "" : ` in ${uri ? `the namespace "${printable(uri)}"` : "no namespace"}`);
}
