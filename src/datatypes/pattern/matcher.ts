/** Matches a pattern with one step for each character, in a deterministic automaton that is built as it is used. */
import { type Expression, leavesOf } from "../regular/expression.ts";
import {
  type Continuations,
  continuationsAfter,
  continuationsAtStart,
  keyOfPositions,
  simplify,
} from "../regular/positions.ts";
import type { Atom } from "./parser.ts";

const UNKNOWN = 0;
const FAILED = 1;
const START = 2;
const ASCII = 128;
/** When the states hold this many positions, they are dropped and built anew, so that memory stays flat. */
const MOST_POSITIONS = 8192;
const MOST_CLASSIFIED = 16384;

export class Matcher {
  readonly #expression: Expression<Atom>;
  #states: Continuations<Atom>[] = [];
  #positions = 0;
  readonly #stateByKey = new Map<string, number>();
  /** By `state * ASCII + code`, the state that an ASCII character leads to. */
  #ascii = new Uint16Array(0);
  /** For each state, where any other character leads, by its class. */
  #others: (Map<string, number> | undefined)[] = [];
  /** The class of each non-ASCII character seen so far. Characters share a class if they match the same atoms. */
  readonly #classes = new Map<number, string>();

  constructor(expression: Expression<Atom>) {
    this.#expression = expression;
  }

  /** Whether all of the text from `start` to `end` matches. */
  matches(text: string, start: number, end: number): boolean {
    if (this.#states.length === 0) this.#restart();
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
        table = this.#ascii;
      }
      state = next;
    }
    return this.#states[state].complete;
  }

  #step(state: number, code: number): number {
    if (this.#positions > MOST_POSITIONS) {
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
    if (next === undefined) others.set(charClass, next = this.#follow(state, code));
    return next;
  }

  #follow(state: number, code: number): number {
    const positions = simplify(this.#states[state].next.filter(({ at }) => at.leaf!.set(code)));
    if (positions.length === 0) return FAILED;
    const key = keyOfPositions(positions);
    let next = this.#stateByKey.get(key);
    if (next === undefined) this.#stateByKey.set(key, next = this.#add(continuationsAfter(positions)));
    return next;
  }

  #add(continuations: Continuations<Atom>): number {
    const count = this.#states.push(continuations);
    this.#others.push(undefined);
    this.#positions += continuations.next.length + 1;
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
    this.#add(continuationsAtStart(this.#expression));
    this.#positions = 0;
  }

  #classOf(code: number): string {
    let charClass = this.#classes.get(code);
    if (charClass === undefined) {
      if (this.#classes.size === MOST_CLASSIFIED) this.#classes.clear();
      charClass = leavesOf(this.#expression).flatMap(({ leaf }) => leaf!.set(code) ? [leaf!.id] : []).join();
      this.#classes.set(code, charClass);
    }
    return charClass;
  }
}
