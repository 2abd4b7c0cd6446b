/** One input being read by a plan. */

import { XmlLimitError } from "../../syntax/errors.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { CDATA, END, KIND, START, TEXT } from "../../tokenizer/tape.ts";
import type { TreeBuilder } from "../../tree/builder.ts";
import { builderFor } from "./machine/captures.ts";
import { inputFault } from "./input_faults.ts";
import type { List } from "./item_list.ts";
import { Machine } from "./machine/machine.ts";
import { TreeReader } from "./tree_reader.ts";
import type { Plan } from "./plan.ts";

export class Pass {
  readonly #plan: Plan;
  readonly #reader: TapeReader;
  readonly #machine: Machine | undefined;
  /** For a plan that needs the whole tree. */
  readonly #builder: TreeBuilder | undefined;
  readonly #maxEvents: number;
  #events = 0;
  #items: List | undefined = undefined;

  constructor(plan: Plan, reader: TapeReader, maxEvents = Infinity) {
    if (typeof maxEvents !== "number" || !(maxEvents >= 0)) {
      throw new TypeError(`Cannot use maxEvents ${maxEvents}: it must be a number of at least 0`);
    }
    this.#plan = plan;
    this.#reader = reader;
    this.#maxEvents = maxEvents;
    this.#machine = plan.program && new Machine(plan.program, plan.queries, reader);
    this.#builder = plan.program ? undefined : builderFor(reader);
  }

  /** Lets `drain` take the items of an array at the top. */
  streaming(): this {
    if (this.#plan.field.kind === "array") this.#items = this.#machine?.items().keepAllIssues();
    return this;
  }

  /** Reads the reader's tape. */
  walk(): void {
    const reader = this.#reader;
    const end = this.#maxEvents === Infinity ? reader.tape.end : this.#count();
    if (this.#machine !== undefined) this.#machine.walk(end);
    else this.#builder!.addTokens(reader, 0, end);
    if (end === reader.tape.end) return;
    const cause = `The input has more than ${this.#maxEvents} events`;
    throw inputFault(new XmlLimitError("maxEvents", cause, reader.positionOf(end)));
  }

  /** The result, after the last tape. It is an `Invalid` if there are issues. */
  finish(): unknown {
    if (this.#machine !== undefined) return this.#machine.finish();
    const { field, queries } = this.#plan;
    const reader = this.#reader;
    const tree = this.#builder!.finish(reader.idAttributes());
    return new TreeReader(queries, reader.settings).read(field, tree, queries.dialect.plain ? 0 : tree.root);
  }

  drain(): unknown[] {
    return this.#items?.drain() ?? [];
  }

  /** In place of `finish`: the items that are left, or the one value of a schema that is no array. */
  drainLast(): unknown[] {
    if (this.#items === undefined) {
      return this.#plan.field.kind === "array" ? this.finish() as unknown[] : [this.finish()];
    }
    this.#machine!.endText();
    return this.#items.drain();
  }

  /** Where the first event beyond the limit is, or else the end of the tape. */
  #count(): number {
    const { data, end } = this.#reader.tape;
    for (let token = 0; token < end; token += 4) {
      const kind = data[token] & KIND;
      const isEvent = kind === START || kind === END || kind === TEXT || kind === CDATA;
      if (isEvent && ++this.#events > this.#maxEvents) return token;
    }
    return end;
  }
}
