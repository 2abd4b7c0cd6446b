import { Invalid, join, MAX_ISSUES } from "../issues.ts";

/** Holds the place of an item or a value that has begun but not ended. */
export const OPEN: unique symbol = Symbol("open");

/** In a stream, the issues of what stands between the items. */
export class Between extends Invalid {}

/** The results of an array's items, in the order in which the items begin. */
export class List {
  items: unknown[] = [];
  isFaulty = false;
  /** The last node that was added. Several paths may lead to the same node, which must be added only once. */
  lastNode = -1;
  /** The first node that was counted. */
  firstNode = -1;
  /** How many items have been taken out by `drain`; for `count()`, how many nodes there were. */
  passed = 0;
  /** In a stream each item is an error of its own, so none may lose its issues. */
  isStreamed = false;
  #issues = 0;
  #lastKept = -1;
  /** By index, the issues for items that are still open. */
  #blamed: Map<number, Invalid> | undefined = undefined;

  add(result: unknown): void {
    if (typeof result === "object" && result instanceof Invalid) this.#note(result, this.passed + this.items.length);
    this.items[this.items.length] = result;
  }

  /** Keeps a place for an item that has begun, and gives the index to pass to `fill`. */
  reserve(): number {
    return this.passed + this.items.push(OPEN) - 1;
  }

  fill(index: number, result: unknown): void {
    const blamed = this.#blamed?.get(index);
    if (blamed !== undefined && this.#blamed!.delete(index)) result = withFaults(result, blamed);
    if (typeof result === "object" && result instanceof Invalid) this.#note(result, index);
    this.items[index - this.passed] = result;
  }

  /** Adds issues to an item, which may still be open. */
  blame(index: number, faults: Invalid): void {
    const result = this.items[index - this.passed];
    if (result === OPEN) (this.#blamed ??= new Map()).set(index, faults);
    else this.fill(index, withFaults(result, faults));
  }

  addBetween(faults: Invalid): void {
    this.add(new Between().add(faults));
  }

  /** Takes out the items that have ended, up to the first that has not. */
  drain(): unknown[] {
    const open = this.items.indexOf(OPEN);
    if (open === 0) return [];
    const ended = this.items;
    this.items = open < 0 ? [] : ended.splice(open);
    this.passed += ended.length;
    return ended;
  }

  /** Notes an invalid item. An error lists only the first `MAX_ISSUES` issues, so later ones are only counted. */
  #note(fault: Invalid, index: number): void {
    this.isFaulty = true;
    if (this.isStreamed) return;
    if (this.#issues >= MAX_ISSUES && index > this.#lastKept) return fault.forget();
    this.#issues += fault.issues.length;
    this.#lastKept = Math.max(this.#lastKept, index);
  }
}

export function withFaults(result: unknown, faults: Invalid | undefined): unknown {
  return faults === undefined ? result : join(result instanceof Invalid ? result : undefined, faults);
}

/** The list in a slot, which is made at first use. */
export function listIn(slots: unknown[], slot: number): List {
  const found = slots[slot] as List | number | undefined;
  if (typeof found === "object") return found;
  const list = slots[slot] = new List();
  // A number stands for that many items whose text does not matter.
  if (found !== undefined) list.items = new Array(found).fill("");
  return list;
}
