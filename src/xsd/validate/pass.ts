/** The one pass over the tape. It settles ordinary elements itself, and hands all others to `elements.ts`. */
import { LimitReached } from "../../datatypes/limit.ts";
import type { Consumer } from "../../reading/read_all.ts";
import { messageOf } from "../../syntax/advice.ts";
import { isBlank } from "../../syntax/chars.ts";
import type { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { TextBuilder } from "../../syntax/text_builder.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import * as tokens from "../../tokenizer/tape.ts";
import type { Tape } from "../../tokenizer/tape.ts";
import type { Keys } from "../identity/keys.ts";
import type { QName } from "../qnames.ts";
import type { QuickCheck } from "../simple/quick_check.ts";
import { type Context, createContext, foundAt } from "./context.ts";
import { checkText, startElement } from "./elements.ts";
import { ElementFrame, type Spot } from "./frames.ts";
import type { Issues, XsdResult } from "./issues.ts";
import { missingElement, unexpectedElement, unexpectedText } from "./messages.ts";
import * as texts from "./plans.ts";
import type { Child, Plans, TypePlan } from "./plans.ts";
import type { TapeNames } from "./tape_names.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, ESCAPED, INDENT, KIND, START, STORED, TEXT } = tokens;
const { ANY_TEXT, VALUE, WHITE_SPACE } = texts;

export class Pass implements Consumer<XsdResult> {
  readonly #reader: TapeReader;
  readonly #tape: Tape;
  readonly #context: Context;
  readonly #names: TapeNames;
  readonly #keys: Keys;
  /** The text so far of the innermost element, if that is a value. */
  readonly #text = new TextBuilder();
  #frame: ElementFrame;

  constructor(reader: TapeReader, plans: Plans, issues: Issues) {
    this.#reader = reader;
    this.#tape = reader.tape;
    this.#context = createContext(reader, plans, issues);
    this.#names = this.#context.names;
    this.#keys = this.#context.keys;
    this.#frame = new ElementFrame(undefined, plans.top);
  }

  readTape(): boolean {
    this.#names.forgetSlots();
    if (!this.#walk()) return true;
    this.#frame.fixPositions(this.#reader);
    return false;
  }

  finish(): XsdResult {
    return this.#context.issues.result;
  }

  /** Records a syntax or limit error as the last issue. Any other error, such as a failing stream's, is rethrown. */
  recover(error: unknown): XsdResult {
    if (!this.#reader.raised(error)) throw error;
    const fault = error as XmlSyntaxError | XmlLimitError;
    const { code, line, column } = fault;
    this.#context.issues.addLast(
      code,
      { step: this.#frame.step, attribute: undefined, line, column },
      messageOf(fault),
    );
    return this.finish();
  }

  /** Gives false if one of the validator's own limits has ended the reading. */
  #walk(): boolean {
    const { data, end } = this.#tape;
    let token = 0;
    try {
      while (token < end) {
        const word = data[token];
        const kind = word & KIND;
        if (kind === START) {
          token = this.#start(data, token, end);
          continue;
        }
        if (kind === END) this.#end();
        else if (word & INDENT ? this.#frame.text > ANY_TEXT : kind === TEXT || kind === CDATA) this.#addText(token);
        token += 4;
      }
      return true;
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      const { issues } = this.#context;
      const spot = (data[token] & KIND) === START ? this.#spotOfChild(this.#frame, token) : issues.spotOf(this.#frame);
      issues.addLast("limit_exceeded", spot, error.message);
      return false;
    }
  }

  #spotOfChild(parent: ElementFrame, token: number): Spot {
    return { ...this.#reader.positionOf(token), step: parent.stepOfLastChild(), attribute: undefined };
  }

  /** Gives the next token to look at. */
  #start(data: Int32Array, token: number, end: number): number {
    const parent = this.#frame;
    const name = this.#names.of(token);
    const content = token + 4 + 4 * data[token + 3];
    parent.noteChild(this.#tape.name(token));
    const step = parent.state.step(name);
    if (step === undefined) {
      this.#frame = startElement(this.#context, parent, name, this.#recover(parent, name, token), token);
      return content;
    }
    parent.state = step.next;
    parent.lost = false;
    const plan = step.child.plain;
    const isWatched = this.#keys.active && this.#keys.watches(name);
    if (plan === undefined || isWatched || !this.#acceptsAttributes(plan, data, token + 4, content)) {
      this.#frame = startElement(this.#context, parent, name, step.child, token);
      return content;
    }
    // Most elements are like `<a>text</a>`, with one text token that the quick check accepts. Those need no frame.
    const isOnePiece = content + 4 < end && (data[content] & KIND) === TEXT && (data[content + 4] & KIND) === END;
    if (isOnePiece && plan.check !== undefined && this.#accepts(plan.check, data, content)) return content + 8;
    this.#frame = parent.open(name, plan, token);
    return content;
  }

  /** Whether the quick checks accept all the attributes. If not, `startElement` checks them in full. */
  #acceptsAttributes(plan: TypePlan, data: Int32Array, from: number, to: number): boolean {
    let required = 0;
    for (let token = from; token < to; token += 4) {
      const attribute = plan.attributes.get(this.#names.of(token));
      if (attribute?.check === undefined || !this.#accepts(attribute.check, data, token)) return false;
      if (attribute.use.required) required++;
    }
    return required === plan.requiredAttributes;
  }

  #accepts(check: QuickCheck, data: Int32Array, token: number): boolean {
    if ((data[token] & (ESCAPED | STORED)) === 0) {
      return check.accepts(this.#tape.text, data[token + 2], data[token + 3]);
    }
    const text = this.#tape.view(token);
    return check.accepts(text, 0, text.length);
  }

  #addText(token: number): void {
    const frame = this.#frame;
    if (frame.text === ANY_TEXT) return;
    const text = this.#tape.view(token);
    if (frame.text === VALUE) {
      if (this.#text.length + text.length > this.#reader.settings.maxTokenLength) throw this.#reader.tooLong(token);
      this.#text.add(text);
    } else if (frame.text === WHITE_SPACE ? !isBlank(text) : text !== "") {
      this.#context.issues.add("unexpected_text", frame, () => unexpectedText(frame, text, this.#context.prefixes));
      frame.text = ANY_TEXT;
    }
  }

  #end(): void {
    const frame = this.#frame;
    if (frame.special || this.#keys.active || frame.text === VALUE || !frame.state.complete) this.#endClosely(frame);
    this.#frame = frame.parent;
    if (frame.depth === 1) this.#context.values.finish();
  }

  #endClosely(frame: ElementFrame): void {
    const { issues, keys, prefixes } = this.#context;
    if (!frame.state.complete && !frame.lost) {
      issues.add("missing_element", frame, () => missingElement(frame, prefixes));
    }
    const value = frame.text === VALUE ? checkText(this.#context, frame, this.#text.take()) : undefined;
    if (keys.active) keys.leave(frame, value);
    prefixes.leave(frame.depth);
  }

  /**
   * Reports a child that may not come here, and gives the way to validate it. One mistake often puts the next children
   * out of place as well. So until a child fits again, those that the model names anywhere are not reported.
   */
  #recover(parent: ElementFrame, name: QName, token: number): Child {
    const { issues, plans, prefixes } = this.#context;
    const step = parent.state.resume(name);
    if (step === undefined || !parent.lost) {
      issues.addAt(
        "unexpected_element",
        () => this.#spotOfChild(parent, token),
        () => unexpectedElement(parent, name, foundAt(this.#context, token), prefixes),
      );
    }
    parent.lost = true;
    if (parent.text > ANY_TEXT) parent.text = ANY_TEXT;
    this.#text.take();
    if (step === undefined) return plans.unchecked;
    parent.state = step.next;
    return step.child;
  }
}
