/** Tells the reader of a file in parts (the option `part`) which elements are the records that a selector matches. */

import { Automaton } from "../paths/automaton.ts";
import { PathNode } from "../paths/node.ts";
import type { RecordFinder, Records } from "../reading/parts/records.ts";
import type { Namespaces } from "../syntax/namespace_options.ts";
import { isPositional } from "../xpath/reads.ts";
import type { Branch, Move } from "./branches.ts";
import { spelling } from "../xpath/expressions.ts";

/** For each branch, the moves to its records. */
type Routes = readonly (readonly Move[])[];

/**
 * A record is an element that the last move of a branch reaches, or the move before if the last has late predicates,
 * since the siblings that they count must stay together. Other predicates are ignored, which is safe: the file's head
 * (all that precedes the first record) can then end too early, but never after the first match. `blocker` is the
 * expression that needs the whole document, if one does.
 */
export function recordsOf(branches: readonly Branch[], namespaces: Namespaces | undefined, blocker?: string): Records {
  const routes = branches.map(({ moves, latePredicates }) => latePredicates ? moves.slice(0, -1) : moves);
  const obstacle = blocker === undefined ? obstacleOf(branches, routes) : `${blocker} needs the whole document`;
  if (obstacle !== undefined) return { names: undefined, obstacle, finder: () => () => false };
  const tests = routes.map((moves) => moves[moves.length - 1].test);
  // Where names match by URI, a record may have any prefix.
  const names = tests.map((test) => namespaces === undefined ? spelling(test) : `*:${test.localName}`);
  return {
    names: tests.some(({ localName }) => localName === "*") ? undefined : names,
    finder: () => finderOf(routes, namespaces),
  };
}

function obstacleOf(branches: readonly Branch[], routes: Routes): string | undefined {
  if (branches.length === 0 || branches.some(({ moves }) => moves.length === 0)) {
    return "the selector names no element as its records";
  }
  const counts = routes.some((moves) =>
    moves.length === 0 || moves.some(({ predicates }) => predicates.some(isPositional))
  );
  return counts ? "the selector counts positions, which takes a read of the whole document" : undefined;
}

function finderOf(routes: Routes, namespaces: Namespaces | undefined): RecordFinder {
  const newNode = () => new PathNode(null);
  const root = newNode();
  const ends = new Set(
    routes.map((moves) =>
      moves.reduce((node, { deep, test }) => node.step(deep ? "descendant" : "child", spelling(test), newNode), root)
    ),
  );
  const automaton = new Automaton<null, boolean>((nodes) => nodes.some((node) => ends.has(node)), namespaces);
  const states = [automaton.stateOf([root])];
  return (tape, token, depth) => (states[depth + 1] = automaton.child(states[depth], tape, token)).payload;
}
