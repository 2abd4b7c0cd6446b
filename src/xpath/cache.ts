/**
 * The one cache of XPath. What a query works out is kept until its evaluation ends or, if it depends on the tree alone,
 * on the tree. A query itself keeps nothing, so it never keeps a document alive.
 */

import type { Tree } from "../tree/tree.ts";
import { keyOf } from "./ast.ts";
import type { Evaluate, Run } from "./operand.ts";

/** A tree or an element with no more nodes than this is cheaper to search again than to remember. */
export const FEW = 64;

/** Gives the state that one part of a query keeps for a tree. */
export type Slot<T> = (tree: Tree) => T;

/** Plain data that says what a state is about, so that equal parts of different queries share one. */
export type Subject = readonly unknown[];

/** A tree holds its states weakly, by these keys. So it keeps states only for live queries and recent subjects. */
const recentKeys = new Map<string, object>();
const MOST_RECENT = 256;
const LONGEST_RECENT = 8192;

/** Marks a subject that one evaluation has used. Most queries run once, and their states would only take memory. */
const USED_ONCE = Symbol("used once");

export class Cache {
  readonly #namespaces: unknown;
  readonly #erasers: (() => void)[] = [];

  /** `namespaces` gives the query's prefixes their meaning, and so is a part of every subject. */
  constructor(namespaces: unknown) {
    this.#namespaces = namespaces;
  }

  /**
   * With a `subject`, the state stays on the tree from the second evaluation that uses it, and `create` is then told
   * that it is `lasting`.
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
    const slot = this.slot(subject, (): { value?: T } => ({ value: undefined }));
    return (tree, node, position, size) => slot(tree).value ??= evaluate(tree, node, position, size);
  }

  /** Makes `evaluate` a whole evaluation. */
  enclose<T>(evaluate: Evaluate<T>): Run<T> {
    const erasers = this.#erasers;
    return (tree, node, position = 1) => {
      try {
        return evaluate(tree, node, position, position);
      } finally {
        while (erasers.length > 0) erasers.pop()!();
      }
    };
  }
}

function keyFor(subject: string): object {
  const key = recentKeys.get(subject) ?? {};
  // The least recently used goes first, so that a flood of one-off queries does not take the index that they all use.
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
