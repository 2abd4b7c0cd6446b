/**
 * What the grammar's productions throw. A fault knows only its index in the text being read; the reader turns it into
 * an error with a line and a column. It is not an `Error`, since a stack trace would be built and then thrown away.
 */
import { type Advice, type Message, TRY_LENIENT } from "./advice.ts";
import { formatCodePoint, isChar, isControl } from "./chars.ts";

export class Fault {
  readonly code: string;
  reason: Message;
  index: number;
  /** How much text from `index` on the production has seen and the excerpt should show. */
  length: number;

  constructor(code: string, reason: Message, index: number, length = 1) {
    this.code = code;
    this.reason = reason;
    this.index = index;
    this.length = length;
  }

  /** Moves a fault found in an entity's text to the reference that brought that text in. */
  inEntity(name: string, reference: number): this {
    this.reason = [this.reason, ` (in the entity ${quote(name)})`];
    this.index = reference;
    this.length = 1;
    return this;
  }
}

/** A limit was passed; `code` is the option that sets it. */
export class LimitFault extends Fault {}

/** The text ends inside a production. Only the caller knows whether more will come. */
export const INCOMPLETE: Fault = /* @__PURE__ */ new Fault("unexpected_end", "", 0);

const TRY_KEEP: Advice = {
  before: " (",
  option: "invalidCharacters",
  value: "keep",
  after: " passes it through in text and values)",
};

/** A name or value, cut short and made safe for a message. The result is a copy, so it keeps no input alive. */
export function quote(value: unknown): string {
  if (typeof value !== "string") return Object(value) === value ? Object.prototype.toString.call(value) : String(value);
  // Besides controls, these are the characters that a terminal would hide, or show as a space.
  return printable(
    JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value),
    /[\p{Cc}\p{Cf}]|(?! )\p{Z}/gu,
  );
}

/** Escapes what a terminal would obey, and what would start a line or turn one round. */
export function printable(text: string, unsafe: RegExp = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu): string {
  return text.replace(unsafe, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}

export function forbiddenCharacter(text: string, index: number): Fault {
  return new Fault("forbidden_character", [forbids(text.charCodeAt(index)), TRY_LENIENT], index);
}

export function forbids(codePoint: number): Message {
  return [`XML forbids the character ${formatCodePoint(codePoint)}`, isControl(codePoint) ? TRY_KEEP : ""];
}

/** The fault for finding something other than `expected` at `index`. */
export function unexpected(code: string, expected: string, text: string, index: number): Fault {
  if (index >= text.length) return INCOMPLETE;
  const found = text.codePointAt(index)!;
  if (!isChar(found)) return forbiddenCharacter(text, index);
  const shown = found === 0x22 ? `'"'` : found > 0x20 && found < 0x7f ? `"${text[index]}"` : formatCodePoint(found);
  return new Fault(code, `Expected ${expected} but found ${shown}`, index);
}

export function tokenTooLong(limit: number, index: number): LimitFault {
  return new LimitFault("maxTokenLength", `A tag, text or other token is longer than ${limit} characters`, index);
}
