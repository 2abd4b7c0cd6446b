/** Gathers the text nodes that paths select. One is all the text and CDATA sections between two other tokens. */

import { isBlank } from "../../../syntax/chars.ts";
import { TextBuilder } from "../../../syntax/text_builder.ts";
import { CDATA, END, type Tape, TEXT } from "../../../tokenizer/tape.ts";
import type { UnreadFinder } from "../exact/on_tape.ts";
import { listIn } from "../list.ts";
import { VALUE } from "./actions.ts";
import type { OpenTags } from "./open_tags.ts";
import type { SlotFiller } from "./slot_filler.ts";
import type { Threads } from "./threads.ts";

interface GatheredText {
  readonly node: number;
  readonly text: TextBuilder;
}

export class TextNodes {
  readonly #tape: Tape;
  readonly #threads: Threads;
  readonly #openTags: OpenTags;
  readonly #filler: SlotFiller;
  readonly #unread: UnreadFinder | undefined;
  /** The text node that is being gathered. */
  #node: GatheredText | undefined = undefined;
  /** The same for a choice's `#text`, which goes on past comments and instructions. */
  #run: GatheredText | undefined = undefined;

  constructor(tape: Tape, threads: Threads, openTags: OpenTags, filler: SlotFiller, unread: UnreadFinder | undefined) {
    this.#tape = tape;
    this.#threads = threads;
    this.#openTags = openTags;
    this.#filler = filler;
    this.#unread = unread;
  }

  follow(token: number, kind: number): void {
    if (kind !== TEXT && kind !== CDATA) {
      this.#end(this.#node, false);
      this.#node = undefined;
      if (kind > END) return;
      this.#end(this.#run, true);
      this.#run = undefined;
      return;
    }
    const { states, from, to } = this.#threads;
    for (let thread = from, hasNode = false, hasRun = false; thread < to; thread++) {
      for (const { choice } of states[thread].payload.onText) {
        if (choice && !hasRun) this.#run = this.#gather(this.#run, token);
        if (!choice && !hasNode) this.#node = this.#gather(this.#node, token);
        hasRun ||= !!choice;
        hasNode ||= !choice;
      }
    }
  }

  #gather(sofar: GatheredText | undefined, token: number): GatheredText {
    const gathered = sofar ?? { node: this.#openTags.base + token, text: new TextBuilder() };
    this.#filler.join(gathered.text, this.#tape.value(token), token);
    return gathered;
  }

  areSelected(): boolean {
    const { states, from, to } = this.#threads;
    for (let thread = from; thread < to; thread++) {
      if (states[thread].payload.onText.length > 0) return true;
    }
    return false;
  }

  #end(gathered: GatheredText | undefined, isForChoices: boolean): void {
    if (gathered === undefined) return;
    const { node } = gathered;
    const text = gathered.text.take();
    if (text !== "") this.#unread?.confirm();
    const { states, records, from, to } = this.#threads;
    for (let thread = from; thread < to && text !== ""; thread++) {
      const slots = records[thread];
      for (const action of states[thread].payload.onText) {
        // Indentation is no second match.
        const isIdle = action.type === VALUE && slots[action.slot] !== undefined && isBlank(text);
        if (isIdle || !!action.choice !== isForChoices || !this.#filler.claim(action, slots, node)) continue;
        const index = action.type === VALUE ? -1 : listIn(slots, action.slot).reserve();
        this.#filler.settleScalar(action, slots, index, this.#filler.decodeText(action.field, text));
      }
    }
  }
}
