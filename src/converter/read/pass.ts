/** One input being read by a plan. */

import { treeBuilderFor } from "../../select/element_tree.ts";
import { XmlLimitError } from "../../syntax/errors.ts";
import { count } from "../../tokenizer/options.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { CDATA, END, START, TEXT } from "../../tokenizer/tape.ts";
import type { TreeBuilder } from "../../tree/builder.ts";
import { FatalIssue, inputFault } from "./input_faults.ts";
import type { List } from "./list.ts";
import { Machine } from "./machine/machine.ts";
import type { Plan } from "./plan.ts";
import { Repeats } from "./repeats.ts";
import { RootCheck } from "./root_check.ts";
import { TreeReader } from "./tree_reader.ts";

/** A limit that is left out is infinite. */
export interface Limits {
  readonly maxEvents?: number;
  readonly maxWaitingItems?: number;
}

export class Pass {
  readonly #plan: Plan;
  readonly #reader: TapeReader;
  readonly #machine: Machine | undefined;
  /** For a plan that needs the whole tree. */
  readonly #builder: TreeBuilder | undefined;
  readonly #rootCheck: RootCheck | undefined;
  readonly #maxEvents: number;
  #events = 0;
  #items: List | undefined = undefined;

  constructor(plan: Plan, reader: TapeReader, { maxEvents = Infinity, maxWaitingItems = Infinity }: Limits = {}) {
    const { root, xpathNamespaces } = plan.queries.dialect;
    this.#plan = plan;
    this.#reader = reader;
    this.#maxEvents = count("maxEvents", maxEvents, 0, Infinity);
    this.#machine = plan.program && new Machine(plan, reader, count("maxWaitingItems", maxWaitingItems, 0, Infinity));
    this.#builder = plan.program ? undefined : treeBuilderFor(reader, { lines: true });
    this.#rootCheck = root && new RootCheck(root, xpathNamespaces, reader);
  }

  /** Lets `drain` take the items of an array at the top. */
  streaming(): this {
    if (this.#plan.field.shape === "array") this.#items = this.#machine?.items();
    if (this.#items !== undefined) this.#items.isStreamed = true;
    return this;
  }

  /** Reads the reader's tape, up to a wrong root or an event beyond the limit. */
  walk(): void {
    const reader = this.#reader;
    const wrongRoot = this.#rootCheck?.firstWrong() ?? reader.tape.end;
    const end = this.#maxEvents === Infinity ? wrongRoot : Math.min(wrongRoot, this.#count());
    if (this.#machine !== undefined) this.#machine.walk(end);
    else this.#builder!.addTokens(reader, 0, end);
    if (end === reader.tape.end) return;
    if (end === wrongRoot) throw new FatalIssue(this.#rootCheck!.faultAt(end));
    const cause = `The input has more than ${this.#maxEvents} events`;
    throw inputFault(new XmlLimitError("maxEvents", cause, reader.positionOf(end)));
  }

  /** When one part of a file is read: marks the end of the file's head, and the start of this part's own items. */
  endHead(skipsRecords: boolean): void {
    if (skipsRecords) this.#rootCheck?.skipRoot();
    this.#machine?.endHead();
  }

  /** The result, after the last tape. It is an `Invalid` if there are issues. */
  finish(): unknown {
    this.#machine?.end();
    if (this.#machine !== undefined) return this.#machine.result();
    const { field, queries } = this.#plan;
    const reader = this.#reader;
    const tree = this.#builder!.finish(reader.state.idAttributes);
    return new TreeReader(queries, reader.settings, new Repeats(reader.settings)).read(
      field,
      tree,
      queries.dialect.plain ? 0 : tree.root,
    );
  }

  drain(): unknown[] {
    return this.#items?.drain() ?? [];
  }

  /** In place of `finish`: the items that are left, or the one value of a schema that is no array. */
  drainLast(): unknown[] {
    if (this.#items === undefined) {
      return this.#plan.field.shape === "array" ? this.finish() as unknown[] : [this.finish()];
    }
    this.#machine?.end();
    const last = this.#items.drain();
    if (this.#items.passed === 0) this.#machine!.warnOfNoItems();
    return last;
  }

  /** Where the first event beyond the limit is, or else the end of the tape. */
  #count(): number {
    const { tape } = this.#reader;
    for (let token = 0; token < tape.end; token = tape.next(token)) {
      const kind = tape.kind(token);
      const isEvent = kind === START || kind === END || kind === TEXT || kind === CDATA;
      if (isEvent && ++this.#events > this.#maxEvents) return token;
    }
    return tape.end;
  }
}
