/** Each match as a line of JSON: what `JSON.stringify` gives for its object, which is made for the unusual ones alone. */
import type { Collector } from "../../reading/batches.ts";
import { type ByteOutput, DECLINED, IN_JSON, isBlankIn, NamePieces } from "../../select/copy/output.ts";
import { type Copier, CopyingWalk } from "../../select/copy/walk.ts";
import type { Selector } from "../../select/selector.ts";
import * as chars from "../../syntax/chars.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import * as tokens from "../../tokenizer/tape.ts";
import { Piece } from "../../writer/output.ts";
import { spaceAt } from "../read/paths.ts";
import type { Rules, RuleState } from "../rules.ts";
import type { Reading, Shape } from "../shape.ts";
import { collectorFor, type ObjectMaker, objectMaker } from "./collectors.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, START, TEXT } = tokens;
const { CLOSE_BRACKET, LF, OPEN_BRACKET, QUOTE } = chars;
const COMMA = 0x2c;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** The copier recurses, but no further than this. */
const DEEPEST = 32;
const TEXT_KEY = /* @__PURE__ */ new Piece(',"#text":');

/** Collects the bytes of whole lines, and among them the objects whose lines the caller has to make. */
export function jsonLines(selector: Selector, reader: TapeReader, reading: Reading): Collector {
  if (!selector.decidesAtTags || !isUsual(reading)) return collectorFor(selector, reader, reading);
  const maker = objectMaker(reader, reading);
  return new CopyingWalk(selector, reader, maker, new JsonCopier(reader.tape, reading.shape, maker));
}

/** The keys cannot clash, and the values are the text as it is. */
function isUsual({ shape, convert }: Reading): boolean {
  return shape.attributePrefix === "@" && shape.textKey === "#text" && !shape.stripPrefixes && !shape.trimText &&
    !shape.rules?.hasRaw && convert === undefined;
}

/** Each key is written after a comma. The first comma of an object is then overwritten with its brace. */
class JsonCopier implements Copier {
  readonly #tape: tokens.Tape;
  readonly #shape: Shape;
  readonly #rules: Rules | undefined;
  readonly #maker: ObjectMaker;
  readonly #attributeKeys = new NamePieces((name) => `,"@${name}":`);
  readonly #childKeys = new NamePieces((name) => `,"${name}":`);
  /** For each open element in turn, the references of its children's names so far. */
  readonly #names: number[] = [];
  #nameCount = 0;

  constructor(tape: tokens.Tape, shape: Shape, maker: ObjectMaker) {
    this.#tape = tape;
    this.#shape = shape;
    this.#rules = shape.rules;
    this.#maker = maker;
  }

  copy(output: ByteOutput, window: Uint8Array, match: number): number {
    const { keepsSpace, rule } = this.#maker.around();
    if (keepsSpace) return DECLINED;
    this.#nameCount = 0;
    const next = this.#element(output, window, match, this.#rules?.child(rule!, this.#tape, match), 0);
    output.byte(LF);
    return next;
  }

  /** Writes the value of an element. Gives the token after it, or `DECLINED`. */
  #element(output: ByteOutput, window: Uint8Array, tag: number, rule: RuleState | undefined, depth: number): number {
    const tape = this.#tape;
    const start = output.length;
    const content = tape.after(tag);
    const hasAttributes = content > tape.next(tag) && !this.#shape.ignoreAttributes;
    for (let token = tape.next(tag); hasAttributes && token < content; token = tape.next(token)) {
      output.piece(this.#attributeKeys.of(tape, token));
      output.quoted(tape, window, token, IN_JSON);
    }
    let end = content;
    while (end < tape.end && (tape.kind(end) === TEXT || tape.kind(end) === CDATA)) end = tape.next(end);
    if (end === tape.end) return DECLINED;
    if (tape.kind(end) !== END) {
      if (depth === DEEPEST || spaceAt(tape, tag)) return DECLINED;
      if ((end = this.#children(output, window, content, rule, depth)) === DECLINED) return DECLINED;
    } else if (!hasAttributes) {
      this.#text(output, window, content, end);
      return tape.next(end);
    } else if (end > content) {
      const { length } = output;
      output.piece(TEXT_KEY);
      if (!this.#text(output, window, content, end)) output.length = length;
    }
    output.bytes[start] = OPEN_BRACE;
    output.byte(CLOSE_BRACE);
    return tape.next(end);
  }

  /** Writes tokens as one string, and tells whether it has any characters. */
  #text(output: ByteOutput, window: Uint8Array, from: number, to: number): boolean {
    const { length } = output;
    output.byte(QUOTE);
    for (let token = from; token < to; token = this.#tape.next(token)) output.value(this.#tape, window, token, IN_JSON);
    output.byte(QUOTE);
    return output.length > length + 2;
  }

  /** Gives the END token of the parent. It declines mixed content, and children whose order an object would lose. */
  #children(
    output: ByteOutput,
    window: Uint8Array,
    token: number,
    outer: RuleState | undefined,
    depth: number,
  ): number {
    const tape = this.#tape;
    const names = this.#names;
    const firstName = this.#nameCount;
    let latest = -1;
    let valueStart = 0;
    let isInArray = false;
    while (token < tape.end) {
      const kind = tape.kind(token);
      if (kind === TEXT && isBlankIn(tape, window, token)) {
        token = tape.next(token);
        continue;
      }
      if (kind !== START) break;
      const name = tape.nameReference(token);
      const rule = this.#rules?.child(outer!, tape, token);
      if (name === latest) {
        if (!isInArray) output.insert(valueStart, OPEN_BRACKET);
        isInArray = true;
        output.byte(COMMA);
      } else {
        for (let i = firstName; i < this.#nameCount; i++) if (names[i] === name) return DECLINED;
        names[this.#nameCount++] = latest = name;
        if (isInArray) output.byte(CLOSE_BRACKET);
        output.piece(this.#childKeys.of(tape, token));
        valueStart = output.length;
        isInArray = this.#shape.allArrays || rule !== undefined && rule.payload.isArray;
        if (isInArray) output.byte(OPEN_BRACKET);
      }
      if ((token = this.#element(output, window, token, rule, depth + 1)) === DECLINED) return DECLINED;
    }
    if (isInArray) output.byte(CLOSE_BRACKET);
    this.#nameCount = firstName;
    return token < tape.end && tape.kind(token) === END ? token : DECLINED;
  }
}
