/** Follows a selector through the start tags of one input. */
import type { TapeReader } from "../tokenizer/reader.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { Gatekeeper, type OpenElements } from "./gates.ts";
import type { LaidBranches, State } from "./selector.ts";
import type { Tail } from "./tail.ts";

export class Matcher implements OpenElements {
  readonly #selector: LaidBranches;
  readonly #gatekeeper: Gatekeeper;
  /** `#states` and `#serials` describe the open elements, by depth. The document is at 0. */
  readonly #states: State[];
  readonly #serials: number[] = [0];
  #elementCount = 0;

  constructor(selector: LaidBranches, reader: TapeReader) {
    this.#selector = selector;
    this.#gatekeeper = new Gatekeeper(reader, this);
    this.#states = [selector.start];
  }

  nodeAt(depth: number): number {
    return this.#serials[depth];
  }

  /** The branches that end at the open element at a depth. */
  tailsAt(depth: number): readonly Tail[] {
    return this.#states[depth].payload.tails;
  }

  /** The state of the element that starts at `token`. The root has the depth 1. */
  enter(tape: Tape, token: number, depth: number): State {
    this.#serials[depth] = ++this.#elementCount;
    const state = this.#selector.automaton.child(this.#states[depth - 1], tape, token);
    return this.#states[depth] = state.payload.gates.length === 0 ? state : this.#throughGates(state, token, depth);
  }

  #throughGates(state: State, token: number, depth: number): State {
    const { gates, passed } = state.payload;
    let key = "";
    for (const { gate } of gates) key += this.#gatekeeper.passes(gate, token, depth) ? "y" : "n";
    let next = passed.get(key);
    if (next === undefined) {
      const behind = gates.filter((_, index) => key[index] === "y").map(({ behind }) => behind.root);
      passed.set(key, next = this.#selector.automaton.stateOf([...state.nodes, ...behind], state.searching));
    }
    return next;
  }
}
