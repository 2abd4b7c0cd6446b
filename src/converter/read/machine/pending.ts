import type { TextBuilder } from "../../../syntax/text_builder.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import type { Field } from "../field.ts";
import type { NilTag } from "../nil.ts";
import { type Action, CHOICE, type Slots } from "./actions.ts";
import type { ItemAncestors } from "./ancestors.ts";

/** An action that is finished when its element ends. */
export class Pending {
  readonly action: Action;
  readonly slots: Slots;
  readonly depth: number;
  /** Its place in the slot's list. */
  readonly index: number;
  /** The start tag, if it is nil. */
  readonly nil: NilTag | undefined;
  /** An item's own slots. */
  record: Slots | undefined = undefined;
  /**
   * The index in `action.records` of the item's record. It is -1 if a choice has no branch for the name or value that
   * was found, which is then kept in `unknown`.
   */
  branch = 0;
  unknown = "";
  ancestorValues: ItemAncestors | undefined = undefined;
  /** A scalar's text so far, and the scalar around it. */
  text: TextBuilder | undefined = undefined;
  outer: Pending | undefined = undefined;

  constructor(action: Action, slots: Slots, depth: number, index: number, nil: NilTag | undefined) {
    this.action = action;
    this.slots = slots;
    this.depth = depth;
    this.index = index;
    this.nil = nil;
  }

  /** Picks the branch of a choice by the start tag at `token`. */
  choose(tape: Tape, token: number): void {
    const { field } = this.action;
    this.branch = branchAt(field, tape, token);
    if (this.branch < 0) this.unknown = field.decider ? decidingValue(field, tape, token) : tape.name(token).qname;
  }

  /** The result of an item or a choice. */
  result(): unknown {
    const { action: { type, field, records }, branch, nil } = this;
    if (type !== CHOICE) return records[0].binding.resultOf(this.record!);
    if (nil !== undefined && field.takesAsNil(nil, field.fields[branch])) return field.nil(nil, field.fields[branch]);
    if (branch < 0) return field.unchosen(this.unknown);
    return field.chosen(branch, records[branch].binding.resultOf(this.record!));
  }
}

/** The branch of a choice for the start tag at `token`, or -1. */
export function branchAt(choice: Field, tape: Tape, token: number): number {
  const chooser = choice.chooser!;
  if (choice.decider === undefined) return chooser.ofName(tape.name(token), tape.uri(token), false);
  return chooser.ofValue(decidingValue(choice, tape, token));
}

function decidingValue({ chooser, decider }: Field, tape: Tape, token: number): string {
  for (let at = tape.next(token), end = tape.after(token); at < end; at = tape.next(at)) {
    const name = tape.name(at);
    if (!name.declares && chooser!.isDeciding!(name, tape.uri(at))) return decider!.decode(tape.value(at)) as string;
  }
  return "";
}
