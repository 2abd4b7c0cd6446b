/** Builds trees of single matches as their tokens pass. */

import { Prefixes } from "../reading/prefixes.ts";
import type { AttributeInfo, StartElementEvent } from "../syntax/events.ts";
import { setOwn } from "../syntax/records.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import type { Tape } from "../tokenizer/tape.ts";
import type { BuilderOptions, TreeBuilder } from "../tree/builder.ts";
import type { Tree } from "../tree/tree.ts";

import { treeBuilderFor } from "./element_tree.ts";
import type { Tail } from "./tail.ts";

/** A node of a captured tree that the moves of a branch have reached. `note` is for the caller. */
export interface Reached<Note> {
  readonly node: number;
  readonly tail: Tail;
  readonly note: Note;
}

/** One tree. Elements that are reached inside it share it, so that their matches come in document order. */
export interface Capture<Note> {
  readonly builder: TreeBuilder;
  /** The first token of the current tape that has not been added to the builder. */
  from: number;
  reached: Reached<Note>[];
}

export class Captures<Note> {
  /** Outermost first. */
  readonly open: Capture<Note>[] = [];
  readonly #reader: TapeReader;
  readonly #options: BuilderOptions;
  readonly #idle: TreeBuilder[] = [];
  readonly #prefixes = new Prefixes();
  readonly #ancestors: StartElementEvent[] | undefined;

  /** With `keepsAncestors`, each tree is built inside the start tags of the open elements. */
  constructor(reader: TapeReader, options: BuilderOptions, keepsAncestors = false) {
    this.#reader = reader;
    this.#options = options;
    this.#ancestors = keepsAncestors ? [] : undefined;
  }

  /** Starts a tree at `token`. If that is a start tag, `enter` must not have seen it yet. */
  begin(token: number): Capture<Note> {
    const builder = this.#idle.pop() ?? treeBuilderFor(this.#reader, this.#options);
    builder.begin(this.#prefixes.inScope);
    this.#ancestors?.forEach((tag) => builder.addEvent(tag));
    const capture = { builder, from: token, reached: [] };
    this.open.push(capture);
    return capture;
  }

  /** Notes that a branch has reached the element that starts at `token`. */
  reach(capture: Capture<Note>, token: number, tail: Tail, note: Note): void {
    this.#feed(capture, this.#reader.tape.after(token));
    const { reached, builder: { current: node } } = capture;
    // A branch may come to one element in several ways, and must count it once.
    for (let i = reached.length - 1; i >= 0 && reached[i].node === node; i--) if (reached[i].tail === tail) return;
    reached.push({ node, tail, note });
  }

  /** Ends the innermost tree before the token `to`. */
  end(to: number): Capture<Note> {
    const capture = this.open.pop()!;
    this.#feed(capture, to);
    return capture;
  }

  /** Lets a later tree use the memory of this one. */
  recycle({ builder }: Capture<Note>): void {
    this.#idle.push(builder);
  }

  /** Notes what a start tag declares for the elements inside it. */
  enter(token: number, depth: number): void {
    const { tape } = this.#reader;
    this.#ancestors?.push(startTagAt(tape, token));
    this.#prefixes.enter(tape, token, depth);
  }

  leave(depth: number): void {
    this.#ancestors?.pop();
    this.#prefixes.leave(depth);
  }

  /** Adds the rest of the tape to the open trees, since the tape is about to be cleared. */
  leaveTape(end: number): void {
    for (const capture of this.open) {
      this.#feed(capture, end);
      capture.from = 0;
    }
  }

  #feed(capture: Capture<Note>, to: number): void {
    if (to > capture.from) capture.builder.addTokens(this.#reader, capture.from, to);
    capture.from = to;
  }
}

/** The nodes that the tails select, in document order. */
export function matchesIn(tree: Tree, reached: readonly Reached<unknown>[]): readonly number[] {
  const select = ({ node, tail: { query } }: Reached<unknown>) => query?.select(tree, node) ?? [node];
  return reached.length === 1 ? select(reached[0]) : [...new Set(reached.flatMap(select))].sort((a, b) => a - b);
}

/** A start tag, in a form that outlives its tape. */
function startTagAt(tape: Tape, tag: number): StartElementEvent {
  const attributes: Record<string, string> = {};
  const attributesWithPrefix: Record<string, AttributeInfo> = {};
  for (const attribute of tape.attributes(tag)) {
    const { qname, localName, prefix } = tape.name(attribute);
    const value = tape.value(attribute);
    setOwn(attributes, qname, value);
    if (prefix !== "") attributesWithPrefix[qname] = { value, localName, prefix, uri: tape.uri(attribute) };
  }
  return { type: "START_ELEMENT", name: tape.name(tag).qname, uri: tape.uri(tag), attributes, attributesWithPrefix };
}
