/** Drives the tokenizer over an input, one tape at a time, and turns its faults into errors. */
import { advised, word } from "../syntax/advice.ts";
import { XmlLimitError, type XmlPosition, XmlSyntaxError } from "../syntax/errors.ts";
import { Fault, LimitFault } from "../syntax/fault.ts";
import { endFault, htmlHint } from "./grammar/diagnosis.ts";
import { Junk, mayBeJunk } from "./grammar/junk.ts";
import { type Decoded, formatByte } from "./input/encoding/decoder.ts";
import { Feed } from "./input/feed.ts";
import { contentOf, hasMethod, type XmlInput } from "./input/kinds.ts";
import { locationHint, notChunk, notInput } from "./input/slips.ts";
import type { ResumePoint } from "./lines.ts";
import { type ReaderTraits, type Settings, settle, type XmlReadOptions } from "./options.ts";
import { ByteLane } from "./simd/byte_lane.ts";
import { State } from "./state.ts";
import { CDATA, COMMENT, INSTRUCTION, START, type Tape, TEXT } from "./tape.ts";
import { tokenize } from "./grammar/tokenize.ts";
import { TextWindow } from "./window.ts";

/** A subclass passes this in place of an input when it supplies the chunks itself, through `receive`. */
export const PUSHED: unique symbol = Symbol("pushed");

type DtdKnowledge = "attributeRules" | "idAttributes" | "entities";

export class TapeReader {
  readonly settings: Settings;
  readonly tape: Tape;
  protected readonly feed: Feed;
  /** All is read, or the reader has failed or was closed. */
  finished = false;
  /** Lets someone besides the reader's consumer see each tape first. */
  onTape: (() => void) | undefined = undefined;
  /** The error is wrapped in an object, since a source or a signal may fail with any value, even undefined. */
  protected failure: { error: unknown } | undefined = undefined;
  readonly #state: State;
  readonly #byteLane: ByteLane | undefined;
  readonly #window: TextWindow;
  readonly #errors: Error[] = [];
  #chunks: Iterator<unknown> | undefined = undefined;
  /** What stopped the input. It is raised once everything before it has been read. */
  #interruption: { error: unknown } | undefined = undefined;
  /** The input, if it is one string. */
  readonly #wholeText: string | undefined;
  /** What `lenient` is skipping after the root. */
  #junk: Junk | undefined = undefined;

  constructor(input: XmlInput | typeof PUSHED, options: XmlReadOptions = {}, traits: ReaderTraits = {}) {
    this.settings = settle(options, traits);
    const whole = input === PUSHED ? undefined : contentOf(input);
    this.#state = new State(this.settings, whole === undefined);
    this.#wholeText = typeof whole === "string" ? whole : undefined;
    this.tape = this.#state.tape;
    this.feed = new Feed(this.settings, this.#state.warnings);
    this.#window = new TextWindow(this.#state);
    // The option `positions` needs decoded text, because `startOf` searches the text for the start of each token.
    const mayStayBytes = traits.valuesOnly && !this.settings.positions && typeof whole !== "string";
    this.#byteLane = mayStayBytes && this.#window.lane !== undefined
      ? new ByteLane(this.#state, this.feed, this.#window, (decoded) => this.#accept(decoded))
      : undefined;
    if (whole !== undefined) {
      this.feed.push(whole);
      this.feed.ended = true;
    } else if (hasMethod(input, Symbol.iterator)) this.#chunks = (input as Iterable<unknown>)[Symbol.iterator]();
    else if (input !== PUSHED) throw notInput(input);
  }

  /** The encoding of byte input, once the first token is read. */
  get encoding(): string | undefined {
    return this.feed.encoding;
  }

  /** The offset of the end of the input so far. */
  get received(): number {
    return this.#window.received + (this.#byteLane?.units ?? 0) + this.#window.shift;
  }

  /**
   * Puts the next tokens on the tape. Gives false at the end, or if a pushed chunk is needed first. An error is thrown
   * only after all tokens before it were given.
   */
  next(): boolean {
    if (this.finished) {
      if (this.failure !== undefined) throw this.failure.error;
      return false;
    }
    const { tape } = this;
    tape.clear();
    this.#state.scope.recycle();
    try {
      do {
        this.settings.signal?.throwIfAborted();
        if (!this.#window.hasTokens) {
          if (!this.#advance()) return false;
        } else if (tape.bytes !== undefined) this.#byteLane!.fill();
        else if (this.#junk === undefined) this.#fill();
        else this.#skipJunk(this.#junk);
      } while (tape.end === 0 && !this.finished);
      this.onTape?.();
    } catch (thrown) {
      this.finished = true;
      this.failure = { error: thrown instanceof Fault ? this.#own(this.#errorFor(thrown)) : thrown };
      if (tape.end === 0) throw this.failure.error;
    }
    return true;
  }

  /** Ends the input's iterator and gives up the tape. */
  close(): void {
    const chunks = this.#chunks;
    this.#chunks = undefined;
    this.finished = true;
    this.tape.release();
    try {
      chunks?.return?.();
    } catch (error) {
      if (this.failure === undefined) throw error;
    }
  }

  /** Records the caller's own error. Call it before `close`, which then cancels the source with it as the reason. */
  fail(error: unknown): void {
    this.failure ??= { error };
  }

  /** Whether this is a syntax or limit error of this reader's, and not something that the source or a listener threw. */
  raised(error: unknown): boolean {
    return error instanceof Error && this.#errors.includes(error);
  }

  /** The place of a token of the current tape. */
  positionOf(token: number): XmlPosition {
    return this.positionAt(this.tape.startOf(token));
  }

  /**
   * The place of an index in the window, which must not lie before the current tape. The default is the end of the
   * input so far.
   */
  positionAt(index: number = this.tape.text.length): XmlPosition {
    return this.tape.bytes === undefined ? this.#window.positionAt(index) : this.#byteLane!.positionAt(index);
  }

  /**
   * Gives a function that works out the place of a token, for a caller who will rarely need it. The function
   * keeps the window alive.
   */
  positionLater(token: number): () => XmlPosition {
    const later = this.tape.bytes === undefined ? this.#window.positionLater(this.tape.startOf(token)) : undefined;
    if (later !== undefined) return later;
    const position = this.positionOf(token);
    return () => position;
  }

  /** The error for text that has grown past `maxTokenLength` by being joined with this token's. */
  tooLong(token: number): XmlLimitError {
    const cause = `Joined text is longer than ${this.settings.maxTokenLength} characters`;
    return this.#own(new XmlLimitError("maxTokenLength", cause, this.positionOf(token)));
  }

  /** Takes one result of the source's iterator: a chunk, or the end of the input. */
  protected receive(result: { done?: boolean; value?: unknown }): void {
    if (result.done) {
      this.feed.ended = true;
      return;
    }
    const content = contentOf(result.value);
    if (content === undefined) this.interrupt(notChunk(result.value));
    else this.feed.push(content);
  }

  protected interrupt(error: unknown): void {
    this.#interruption ??= { error };
  }

  /**
   * The tokenizer at the end of the tape. `depth` is the number of open elements, and `leastDepth` is the lowest that
   * this number has been since the caller last set `leastDepth`.
   */
  get state(): Pick<State, "depth" | "leastDepth" | "index" | "scope" | "expansion" | DtdKnowledge> {
    return this.#state;
  }

  /** Where the next token starts, when `next` has given false. */
  placeReached(): ResumePoint {
    const { index } = this.#state;
    return { ...this.positionAt(index), before: this.#window.lines.lastCharacters(this.tape.text, index) };
  }

  /** Makes all later positions count as if the next token stood at `place`. Call it only after `next` gave false. */
  protected countFrom(place: ResumePoint): void {
    this.#window.countFrom(place);
  }

  #fill(): void {
    const state = this.#state;
    const { tape } = this;
    this.#window.floor = state.index;
    try {
      const whole = tokenize(
        state,
        this.#window.lane,
        Math.min(tape.text.length, state.index + this.settings.windowSize),
      );
      this.#window.hasTokens = whole && state.index < tape.text.length;
    } catch (fault) {
      if (!mayBeJunk(state, fault)) throw fault;
      this.#junk = new Junk(state.root!, this.#errorFor(fault) as XmlSyntaxError, (error) => this.#own(error));
    } finally {
      this.#window.lane?.withdraw();
      this.#deliverWarnings();
    }
  }

  #skipJunk(junk: Junk): void {
    this.#state.index = junk.skip(this.tape.text, this.#state.index, this.#state.final);
    this.#window.hasTokens = false;
  }

  #deliverWarnings(): void {
    const { warnings, offset, index } = this.#state;
    let last = 0;
    try {
      warnings?.deliver(offset + index, (place) => this.positionAt(last = place - offset));
    } catch (error) {
      this.#dropTokensFrom(last);
      throw error;
    }
  }

  /**
   * Removes the token that contains `index` from the tape, and all later ones. `onWarning` has refused a repair in that
   * token by throwing, so they must not be delivered.
   */
  #dropTokensFrom(index: number): void {
    const { tape } = this;
    let first = 0;
    for (let token = 0; token < tape.end; token = tape.after(token)) {
      if (tape.startOf(token) <= index && tape.startOf(token) > tape.startOf(first)) first = token;
    }
    if (tape.end > 0) this.#state.index = tape.startOf(first);
    tape.end = first;
  }

  /**
   * Takes one step towards the next window to tokenize, such as fetching a chunk or decoding one. Gives false if a
   * chunk must be pushed first, or if the input has ended.
   */
  #advance(): boolean {
    if (this.#byteLane?.advance(this.#interruption === undefined)) return true;
    if (this.#interruption === undefined) {
      const window = this.feed.take();
      if (window !== undefined) this.#accept(window);
      else if (this.feed.ended) return this.#end();
      else if (this.#chunks === undefined) return false;
      else this.#pullChunk(this.#chunks);
    } else if (this.#window.isWaiting && this.#window.backlog.hasNews) this.#window.useBacklog();
    else {
      const { error } = this.#interruption;
      if (error instanceof Fault) error.index = this.tape.text.length;
      throw error;
    }
    return true;
  }

  #pullChunk(chunks: Iterator<unknown>): void {
    // The source may close this reader, and a generator cannot be ended while it runs.
    this.#chunks = undefined;
    try {
      const result = chunks.next();
      if (!result.done) this.#chunks = chunks;
      if (this.finished) this.close();
      else this.receive(result);
    } catch (error) {
      this.#chunks = undefined;
      this.interrupt(error);
    }
  }

  #accept({ text, bytes, strays, mismatch, invalid }: Decoded): void {
    const state = this.#state;
    if (invalid !== undefined) this.interrupt(new Fault("invalid_bytes", invalid, 0, 0));
    for (const { index, byte } of state.warnings && strays || []) {
      const reason = `The byte ${formatByte(byte)} is not valid UTF-8, and is read as windows-1252`;
      state.warnings!.addReplacement("invalid_bytes", reason, this.#window.received + index);
    }
    if (mismatch !== undefined) {
      state.warnings?.addReplacement("encoding_mismatch", mismatch.reason, this.#window.received + mismatch.index);
    }
    state.encoding = this.feed.encoding;
    if (text !== "") this.#window.add(text, bytes);
  }

  #end(): boolean {
    const state = this.#state;
    if (!state.final) {
      state.final = true;
      if (this.#window.isWaiting) this.#window.useBacklog();
      else this.#window.hasTokens = state.depth === 0 && state.index < this.tape.text.length;
      return true;
    }
    const fault = endFault(state);
    if (fault !== undefined) throw fault;
    this.#junk?.end(this.settings.onWarning);
    this.finished = true;
    return false;
  }

  #own<E extends Error>(error: E): E {
    this.#errors.push(error);
    return error;
  }

  #errorFor(fault: Fault): Error {
    const { code, reason, index, length } = fault;
    const position = this.positionAt(index);
    if (fault instanceof LimitFault) return new XmlLimitError(code, word(reason), position);
    const excerpt = this.#window.lines.excerpt(this.tape.text, index, length);
    const message = [reason, htmlHint(this.#state, fault), locationHint(this.#wholeText)];
    return advised(new XmlSyntaxError(code, word(message), position, excerpt), message);
  }
}

/**
 * After a failure, the kind of markup in which the reader stopped: START for any tag, COMMENT, CDATA or INSTRUCTION. It
 * is TEXT anywhere else.
 */
export function stoppedIn({ state: { index, expansion }, tape }: TapeReader): number {
  const opening = expansion === undefined ? tape.text.slice(index, index + 9) : "";
  if (/^<[^!?]/.test(opening)) return START;
  if (opening.startsWith("<?")) return INSTRUCTION;
  return opening.startsWith("<!--") ? COMMENT : opening === "<![CDATA[" ? CDATA : TEXT;
}
