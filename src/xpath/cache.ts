/**
 * The one cache of XPath. An intermediate result is kept until the evaluation ends or, if it depends only on the tree,
 * is stored on the tree. A compiled query keeps nothing between evaluations, so it never keeps a document alive.
 */

import type { Tree } from "../tree/tree.ts";
import { keyOf } from "./ast.ts";
import type { Evaluate, Run } from "./operand.ts";

/** A tree or an element with no more nodes than this is cheaper to search again than to remember. */
export const FEW = 64;

/** Gives the state that one part of a query keeps for a tree. */
export type Slot<T> = (tree: Tree) => T;

/**
 * Plain data that describes what a cached state holds. Parts of different queries with equal subjects share a state.
 */
export type Subject = readonly unknown[];

/**
 * A key object for each recent subject. `Tree.cache` is a WeakMap by these keys, so a state lives only while its key is
 * here or is held by a live query.
 */
const recentKeys = new Map<string, object>();
const MOST_RECENT = 256;
const LONGEST_RECENT = 8192;

/**
 * Stored in place of a state after its first evaluation. Most queries run once, and their states would waste memory.
 */
const USED_ONCE = Symbol("used once");

export class Cache {
  readonly #namespaces: unknown;
  readonly #erasers: (() => void)[] = [];

  /** `namespaces` gives the query's prefixes their meaning, and so is a part of every subject. */
  constructor(namespaces: unknown) {
    this.#namespaces = namespaces;
  }

  /**
   * Makes a slot whose state comes from `create` and lasts for one evaluation. With a `subject`, the second evaluation
   * that uses the state stores it on the tree, and `create` is then called with `lasting` set.
   */
  slot<T>(subject: Subject | undefined, create: (lasting: boolean) => T): Slot<T> {
    let key: object | undefined;
    let current: Tree | undefined;
    let state: T | undefined;
    const erase = () => current = state = undefined;
    return (tree) => {
      if (tree === current) return state!;
      if (subject === undefined || tree.size <= FEW) state = create(false);
      else state = stateOn(tree, key ??= keyFor(keyOf(subject) + JSON.stringify(this.#namespaces)), create);
      current = tree;
      this.#erasers.push(erase);
      return state;
    };
  }

  /** Works out a value that does not depend on the context, on first use only. */
  once<T>(subject: Subject | undefined, evaluate: Evaluate<T>): Evaluate<T> {
    const slot = this.slot(subject, (): { known?: [T] } => ({ known: undefined }));
    return (tree, node, position, size) => (slot(tree).known ??= [evaluate(tree, node, position, size)])[0];
  }

  /** Wraps `evaluate` as a complete evaluation, at whose end every slot lets go of its tree and its state. */
  enclose<T>(evaluate: Evaluate<T>): Run<T> {
    const erasers = this.#erasers;
    return (tree, node, position = 1, size = position) => {
      try {
        return evaluate(tree, node, position, size);
      } finally {
        while (erasers.length > 0) erasers.pop()!();
      }
    };
  }
}

/**
 * Builds an index, or gives null if that throws. An index covers nodes that the query may never ask about, so an error
 * at one of them is left for a plain search to meet.
 */
export function tryToIndex<T>(build: () => T): T | null {
  try {
    return build();
  } catch {
    return null;
  }
}

function keyFor(subject: string): object {
  const key = recentKeys.get(subject) ?? {};
  // The least recently used key is dropped first, so that a flood of one-off queries does not evict an index that they
  // all use.
  recentKeys.delete(subject);
  if (recentKeys.size === MOST_RECENT) recentKeys.delete(recentKeys.keys().next().value!);
  if (subject.length <= LONGEST_RECENT) recentKeys.set(subject, key);
  return key;
}

function stateOn<T>(tree: Tree, key: object, create: (lasting: boolean) => T): T {
  const states = tree.cache ??= new WeakMap();
  const known = states.get(key);
  if (known !== undefined && known !== USED_ONCE) return known as T;
  const state = create(known === USED_ONCE);
  states.set(key, known === USED_ONCE ? state : USED_ONCE);
  return state;
}
