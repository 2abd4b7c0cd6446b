import { isIterable } from "../../../tokenizer/input/kinds.ts";
import { expected, Invalid, invalid } from "../../issues.ts";
import { type Effect, validate } from "../../schema/effects.ts";
import { ABSENT, Collector } from "../collector.ts";

/** Also writes defaults, takes a list that is left out as empty, and refuses values that would not be read back. */
export class DocumentCollector extends Collector {
  /** A default that cannot be written is left out, and reading then gives it anyway. */
  protected override storeDefault(value: unknown, index: number, slots: unknown[]): void {
    if (value === undefined || !this.canUndo(index) || this.undo(value, index, [], false) !== undefined) return;
    this.undo(value, index, slots, false);
  }

  protected override before(effect: Effect, index: number, value: unknown): unknown {
    if (value === undefined) {
      return this.isList && effect.type === "transform" && effect.encode ? ABSENT : super.before(effect, index, value);
    }
    if (effect.type === "pipe" && this.codec !== undefined && this.canUndo(index)) {
      const result = validate(effect.validator, value);
      return result instanceof Invalid ? result : value;
    }
    return effect.type === "fallback" && this.isList && isEmpty(value) && !isEmpty(effect.value ?? [])
      ? invalid("invalid_value", "An empty list cannot be written, as it would be read back as the default")
      : super.before(effect, index, value);
  }

  protected override store(value: unknown, slots: unknown[], streamed: boolean): Invalid | undefined {
    if (value === undefined && this.isList) return this.checkEmpty();
    const fault = super.store(value, slots, streamed);
    if (fault !== undefined || this.codec === undefined) return fault;
    const text = slots[this.slot] as string;
    if (!(this.needsText && text === "") && !this.readsAsAbsent(text)) return undefined;
    return expected("invalid_value", "text that is not empty, as that would be read back as absent", text);
  }
}

/** An iterable other than an array never counts as empty, since its items may be yet to come. */
function isEmpty(list: unknown): boolean {
  if (typeof list !== "object" || list === null) return false;
  return Array.isArray(list) ? list.length === 0 : !isIterable(list) && Object.keys(list).length === 0;
}
