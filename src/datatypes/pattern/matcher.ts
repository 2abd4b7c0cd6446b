/** Matches a pattern with one step for each character, in a deterministic automaton that is built as it is used. */
import { LimitReached } from "../limit.ts";
import { type Expression, leavesOf } from "../regular/expression.ts";
import { keyOfPositions, mayEnd, type Position, positionsAfter, simplify } from "../regular/positions.ts";
import type { Atom } from "./parser.ts";

const UNKNOWN = 0;
const FAILED = 1;
const START = 2;
const ASCII = 128;
/** When the states take about this many bytes, they are dropped and built anew. So are the classes of characters. */
const MOST_BYTES = 4 << 20;
const MOST_CLASS_BYTES = 1 << 20;
const STATE_BYTES = 800;
const ENTRY_BYTES = 100;
/**
 * A character costs as much as there are positions to follow, unless its step is cached. One value may cost this
 * much, and `WORK_PER_CHARACTER` more for each of its characters.
 */
const MOST_WORK = 2_000_000;
const WORK_PER_CHARACTER = 64;

interface State {
  /** Where each atom that may come next would lead. */
  readonly next: Position<Atom>[];
  /** The value may end here. */
  readonly complete: boolean;
}

export class Matcher {
  readonly #expression: Expression<Atom>;
  #states: State[] = [];
  #bytes = 0;
  /** What the present value has cost. */
  #work = 0;
  readonly #stateByKey = new Map<string, number>();
  /** By `state * ASCII + code`, the state that an ASCII character leads to. */
  #ascii = new Uint16Array(0);
  /** For each state, where any other character leads, by its class. */
  #others: (Map<string, number> | undefined)[] = [];
  /** The class of each non-ASCII character seen so far. Characters share a class if they match the same atoms. */
  readonly #classes = new Map<number, string>();
  #classBytes = 0;

  constructor(expression: Expression<Atom>) {
    this.#expression = expression;
  }

  /** Whether all of the text from `start` to `end` matches. Throws `LimitReached` if that is too much work. */
  matches(text: string, start: number, end: number): boolean {
    if (this.#states.length === 0) this.#restart();
    this.#work = 0;
    let table = this.#ascii;
    let state = START;
    for (let index = start; index < end; index++) {
      const code = text.charCodeAt(index);
      let next = code < ASCII ? table[state * ASCII + code] : UNKNOWN;
      if (next < START) {
        if (next === FAILED) return false;
        const codePoint = text.codePointAt(index)!;
        if (codePoint > 0xffff) index++;
        next = this.#step(state, codePoint);
        if (next === FAILED) return false;
        if (this.#work > MOST_WORK + WORK_PER_CHARACTER * (index - start)) throw tooMuchWork();
        table = this.#ascii;
      }
      state = next;
    }
    return this.#states[state].complete;
  }

  #step(state: number, code: number): number {
    if (this.#bytes > MOST_BYTES) {
      const current = this.#states[state];
      this.#restart();
      state = this.#add(current);
    }
    if (code < ASCII) {
      const next = this.#follow(state, code);
      return this.#ascii[state * ASCII + code] = next;
    }
    const others = this.#others[state] ??= new Map();
    const charClass = this.#classOf(code);
    let next = others.get(charClass);
    if (next === undefined) {
      others.set(charClass, next = this.#follow(state, code));
      this.#bytes += charClass.length;
    }
    return next;
  }

  #follow(state: number, code: number): number {
    this.#work += this.#states[state].next.length;
    this.#bytes += ENTRY_BYTES;
    const positions = simplify(this.#states[state].next.filter(({ at }) => at.leaf!.set(code)));
    if (positions.length === 0) return FAILED;
    const key = keyOfPositions(positions);
    let next = this.#stateByKey.get(key);
    if (next === undefined) this.#stateByKey.set(key, next = this.#add(this.#stateAt(positions)));
    return next;
  }

  #stateAt(positions: readonly Position<Atom>[]): State {
    return { next: positionsAfter(this.#expression, positions), complete: mayEnd(this.#expression, positions) };
  }

  #add(state: State): number {
    const count = this.#states.push(state);
    this.#others.push(undefined);
    this.#work += state.next.length;
    this.#bytes += STATE_BYTES + ENTRY_BYTES * state.next.length;
    if (count * ASCII > this.#ascii.length) {
      const grown = new Uint16Array(2 * count * ASCII);
      grown.set(this.#ascii);
      this.#ascii = grown;
    }
    return count - 1;
  }

  #restart(): void {
    const nowhere = { next: [], complete: false };
    this.#ascii.fill(UNKNOWN, 0, this.#states.length * ASCII);
    this.#states = [nowhere, nowhere];
    this.#others = [undefined, undefined];
    this.#stateByKey.clear();
    this.#add(this.#stateAt([]));
    this.#bytes = 0;
  }

  #classOf(code: number): string {
    let charClass = this.#classes.get(code);
    if (charClass === undefined) {
      if (this.#classBytes > MOST_CLASS_BYTES) {
        this.#classes.clear();
        this.#classBytes = 0;
      }
      charClass = leavesOf(this.#expression).flatMap(({ leaf }) => leaf!.set(code) ? [leaf!.id] : []).join();
      this.#classes.set(code, charClass);
      this.#classBytes += 48 + charClass.length;
    }
    return charClass;
  }
}

function tooMuchWork(): LimitReached {
  const limit = `${MOST_WORK} steps and ${WORK_PER_CHARACTER} for each character`;
  return new LimitReached(`A pattern can match this value in so many ways that it passes the limit of ${limit}`);
}
