/** The elements that are open, and where each stands in the document. */
import type { XmlPosition } from "../../syntax/errors.ts";
import type { Name } from "../../tokenizer/interned_names.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import type { ValueConstraint } from "../components.ts";
import type { State } from "../content/automaton.ts";
import type { QName } from "../qnames.ts";
import type { Child, TypePlan } from "./plans.ts";

/**
 * A path such as `/a/b[3]` needs a count of the children by name. Most elements never appear in a path, so the names of
 * children are only queued, and are counted when a path is needed or this many are waiting.
 */
const MOST_UNCOUNTED = 256;
/**
 * To bound memory, a frame counts at most this many distinct names, and fewer from the depth 10 on. Children with other
 * names, or with very long ones, get no index in a path.
 */
const MOST_COUNTED_NAMES = 10_000;
const LONGEST_COUNTED_NAME = 256;

export interface PathStep {
  readonly parent: PathStep | undefined;
  readonly name: string;
  /** Among its siblings of that name, from 1. */
  readonly index: number;
}

/** A place in the document, which outlives its element. */
export interface Spot {
  readonly step: PathStep | undefined;
  readonly attribute: string | undefined;
  readonly line: number;
  readonly column: number;
}

/** An open element, or at depth 0 the document. There is one frame for each depth, and its elements all reuse it. */
export class ElementFrame {
  readonly parent: ElementFrame;
  readonly depth: number;
  inner: ElementFrame | undefined = undefined;
  name: QName = undefined!;
  plan: TypePlan;
  state: State<Child>;
  /**
   * What text the element may have. This is `plan.text`, unless the element is nil or fixed, or already has an issue
   * that turns the check off.
   */
  text: number;
  /** `startElement` opened it, so it may have declared prefixes, and its end tag cannot take the fast path. */
  special = false;
  constraint: ValueConstraint | undefined = undefined;
  nil = false;
  /** A child was out of place, and none has fitted since. */
  lost = false;
  /** The token of its start tag; -1 once the reader has moved on from that tape. */
  token = 0;
  position: XmlPosition | undefined = undefined;
  #step: PathStep | undefined = undefined;
  readonly #uncounted: Name[] = [];
  #waiting = 0;
  #counts: Map<string, number> | undefined = undefined;
  #lastChild: Name = undefined!;

  constructor(parent: ElementFrame | undefined, plan: TypePlan) {
    this.parent = parent ?? this;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.plan = plan;
    this.state = plan.start;
    this.text = plan.text;
  }

  /** Its name as written. */
  get qname(): string {
    return this.parent.#latest().qname;
  }

  /** Must be called for every child, even one that gets no frame, so that the indexes in paths are right. */
  noteChild(name: Name): void {
    if (this.#waiting === MOST_UNCOUNTED) this.#countChildren();
    this.#uncounted[this.#waiting++] = name;
  }

  /** The frame for the child that was noted last. */
  open(name: QName, plan: TypePlan, token: number): ElementFrame {
    const frame = this.inner ??= new ElementFrame(this, plan);
    frame.name = name;
    frame.usePlan(plan);
    frame.special = frame.nil = frame.lost = false;
    frame.token = token;
    frame.constraint =
      frame.position =
      frame.#step =
      frame.#counts =
        undefined;
    frame.#waiting = 0;
    return frame;
  }

  usePlan(plan: TypePlan): void {
    this.plan = plan;
    this.state = plan.start;
    this.text = plan.text;
  }

  /**
   * Works out the line and column of this element and its ancestors, before the next tape replaces their start tags.
   */
  fixPositions(reader: TapeReader): void {
    if (this.depth === 0 || this.token < 0) return;
    const unplaced: ElementFrame[] = [this];
    for (let frame = this.parent; frame.depth > 0 && frame.token >= 0; frame = frame.parent) unplaced.push(frame);
    // Lines are counted forwards, so the outermost comes first.
    for (const frame of unplaced.reverse()) {
      frame.positionIn(reader);
      frame.token = -1;
    }
  }

  positionIn(reader: TapeReader): XmlPosition {
    return this.position ??= reader.positionOf(this.token);
  }

  get step(): PathStep | undefined {
    if (this.#step !== undefined || this.depth === 0) return this.#step;
    const unnamed: ElementFrame[] = [this];
    for (let frame = this.parent; frame.depth > 0 && frame.#step === undefined; frame = frame.parent) {
      unnamed.push(frame);
    }
    for (const frame of unnamed.reverse()) frame.#step = frame.parent.stepOfLastChild();
    return this.#step;
  }

  stepOfLastChild(): PathStep {
    this.#countChildren();
    const { qname } = this.#lastChild;
    return { parent: this.step, name: qname, index: this.#counts!.get(qname) ?? 1 };
  }

  #latest(): Name {
    return this.#waiting > 0 ? this.#uncounted[this.#waiting - 1] : this.#lastChild;
  }

  #countChildren(): void {
    const counts = this.#counts ??= new Map();
    const names = this.#uncounted;
    const most = MOST_COUNTED_NAMES / Math.max(1, this.depth / 10);
    for (let start = 0, end = 0; start < this.#waiting; start = end) {
      while (end < this.#waiting && names[end] === names[start]) end++;
      const { qname } = names[start];
      if (qname.length > LONGEST_COUNTED_NAME) continue;
      const before = counts.get(qname) ?? 0;
      if (before > 0 || counts.size < most) counts.set(qname, before + end - start);
    }
    this.#lastChild = this.#latest();
    this.#waiting = 0;
  }
}

export function pathOf({ step, attribute }: Spot): string {
  let path = attribute === undefined ? "" : `/@${attribute}`;
  for (; step !== undefined; step = step.parent) {
    path = `/${step.name}${step.index > 1 ? `[${step.index}]` : ""}${path}`;
  }
  return path || "/";
}
