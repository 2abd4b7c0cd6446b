/** XML as it is written: where its tags and values stand. */

import { readAllSync } from "../reading/read_all.ts";
import { muted, type ReaderTraits, type XmlReadOptions } from "../tokenizer/options.ts";
import { TapeReader } from "../tokenizer/reader.ts";
import { ATTRIBUTE, CDATA, COMMENT, END, INSTRUCTION, START, type Tape, TEXT } from "../tokenizer/tape.ts";

/** For a start or end tag, `from` and `to` are both the tag's offset. For any other token, they enclose its value. */
export interface WrittenToken {
  readonly kind: number;
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

export const BYTE_ORDER_MARK = "\uFEFF";

/**
 * A reader whose offsets are those of `text`, which has no byte-order mark. If `text` starts with the character U+FEFF
 * all the same, a reader would skip that as the mark, so it is given another to skip.
 */
export function exactReader(text: string, options: XmlReadOptions, traits?: ReaderTraits): TapeReader {
  return new TapeReader(text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK + text : text, options, traits);
}

/**
 * Lists the tokens that are written in `text`, without the XML declaration, the DOCTYPE, and whatever comes from
 * entities or attribute defaults. Prefixes need not be declared.
 */
export function writtenTokens(text: string, options: XmlReadOptions): WrittenToken[] {
  const reader = exactReader(text, { ...forRereading(options), autoDecodeEntities: false }, { unboundPrefixes: true });
  const { tape } = reader;
  const tokens: WrittenToken[] = [];
  const readTape = () => {
    for (let at = 0; at < tape.end; at = tape.next(at)) addWritten(tokens, tape, at, 0);
  };
  readAllSync(reader, () => ({ readTape }));
  return tokens;
}

/** Adds a token of the tape to the list, if it is one that is written. Offsets count from `origin` in the window. */
export function addWritten(tokens: WrittenToken[], tape: Tape, at: number, origin: number): void {
  const { text } = tape;
  const [kind, start] = [tape.kind(at), tape.startOf(at)];
  const from = start - origin;
  if (kind === START || kind === END) tokens.push({ kind, name: tape.name(at).qname, from, to: from });
  else if (kind === TEXT || kind === CDATA || kind === COMMENT || kind === INSTRUCTION) {
    tokens.push({ kind, name: "", from, to: tape.endOf(at) - origin });
  } else if (kind === ATTRIBUTE && text[start] !== "<") {
    tokens.push({ kind, name: tape.name(at).qname, from, to: text.indexOf(text[start - 1], start) - origin });
  }
}

/** The options for reading text a second time, without repeating its warnings or heeding the signal. */
export function forRereading(options: XmlReadOptions): XmlReadOptions {
  return { ...muted(options), signal: undefined };
}
