/** Reads a source for the searches of some edits, and hands its nodes to a `Taker`. */

import type { NearMissFinder } from "../../paths/near_misses.ts";
import { batches, type Collector } from "../../reading/batches.ts";
import type { XmlSource } from "../../tokenizer/input/kinds.ts";
import type { Edit } from "../edit.ts";
import { XmlEditError } from "../error.ts";
import { mayHideSlip, nearMissFinder, tellOfMisses } from "../no_match.ts";
import type { XmlEditorOptions } from "../types.ts";
import { Builder } from "./builder.ts";
import { KeepingReader, LOOKAHEAD } from "./reader.ts";
import { type Route, routesOf } from "./route.ts";

export interface RoutedEdit {
  readonly xpath: string;
  readonly edit: Edit;
  readonly routes: readonly Route[];
}

export function routed(xpath: string, edit: Edit): RoutedEdit {
  if (typeof xpath !== "string") throw new TypeError("Cannot edit a stream: the target must be an XPath");
  return { xpath, edit, routes: routesOf(xpath, edit) };
}

/** What takes the nodes of a stream, and gives items for them. */
export interface Taker<Item> {
  advance(items: Item[]): void;
  finish(items: Item[]): void;
}

/** Throws at the end if an edit has no match. */
export function follow<Item>(
  source: XmlSource,
  options: XmlEditorOptions,
  edits: readonly RoutedEdit[],
  start: (builder: Builder) => Taker<Item>,
): AsyncGenerator<Item[], void, undefined> {
  const reader = new KeepingReader(source, options, !edits.every(({ edit }) => isPlain(edit)));
  return batches(reader, () => new Following(reader, edits, start));
}

/** What it writes does not depend on the document's line ends or on the characters of its encoding. */
function isPlain({ verb, given, options }: Edit): boolean {
  const writesXml = verb === "insert" || verb === "replace" || options.create;
  return !writesXml && typeof given === "string" && /^[ -~]*$/.test(given);
}

class Following<Item> implements Collector<Item> {
  readonly #reader: KeepingReader;
  readonly #routes: readonly Route[];
  readonly #start: (builder: Builder) => Taker<Item>;
  #stages: { builder: Builder; taker: Taker<Item> } | undefined;
  /** The edits that have no match so far, and those that may have a near miss to tell of in spite of one. */
  #watched: (RoutedEdit & { finder: NearMissFinder; outlastsMatch: boolean })[];
  /** A refused edit is reported only at this offset, because a syntax error that comes before is the better news. */
  #refusal: { error: XmlEditError; dueAt: number } | undefined;

  constructor(reader: KeepingReader, edits: readonly RoutedEdit[], start: (builder: Builder) => Taker<Item>) {
    this.#reader = reader;
    this.#routes = edits.flatMap(({ routes }) => routes);
    this.#start = start;
    this.#watched = edits.map((each) => ({
      ...each,
      finder: nearMissFinder(each.xpath, each.edit, reader),
      outlastsMatch: reader.settings.onWarning !== undefined && mayHideSlip(each.xpath, each.edit),
    }));
  }

  readTape(items: Item[]): void {
    const { length } = this.#reader.units;
    if (this.#refusal !== undefined) {
      if (length > this.#refusal.dueAt) throw this.#refusal.error;
      return;
    }
    try {
      this.#advance(items, "readTape");
    } catch (error) {
      if (!(error instanceof XmlEditError)) throw error;
      this.#refusal = { error, dueAt: length + LOOKAHEAD };
    }
    for (const { finder } of this.#watched) finder.readTape();
  }

  finish(items: Item[]): void {
    if (this.#refusal !== undefined) throw this.#refusal.error;
    this.#advance(items, "finish");
    const { onWarning } = this.#reader.settings;
    for (const { xpath, edit, finder } of this.#watched) {
      tellOfMisses(xpath, edit, this.#isMatched(edit), finder, onWarning);
    }
    this.#stages!.taker.finish(items);
  }

  #advance(items: Item[], step: "readTape" | "finish"): void {
    if (this.#stages === undefined) {
      const builder = new Builder(this.#reader, this.#routes);
      this.#stages = { builder, taker: this.#start(builder) };
    }
    const { builder, taker } = this.#stages;
    builder[step]();
    taker.advance(items);
    this.#watched = this.#watched.filter(({ edit, outlastsMatch }) => outlastsMatch || !this.#isMatched(edit));
  }

  #isMatched(edit: Edit): boolean {
    return this.#stages!.builder.seekers.some((each) => each.isMatched && each.route.edit === edit);
  }
}
