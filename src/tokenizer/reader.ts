/** Drives the tokenizer over an input, one tape at a time, and turns its faults into errors. */
import { advised, word } from "../syntax/advice.ts";
import { XmlLimitError, type XmlPosition, XmlSyntaxError } from "../syntax/errors.ts";
import { Fault, LimitFault, tokenTooLong } from "../syntax/fault.ts";
import { Backlog } from "./input/backlog.ts";
import { endFault, htmlHint } from "./grammar/diagnosis.ts";
import { Junk, mayBeJunk } from "./grammar/junk.ts";
import { type Decoded, formatByte } from "./input/encoding/decoder.ts";
import { Feed } from "./input/feed.ts";
import { contentOf, hasMethod, type XmlInput } from "./input/kinds.ts";
import { locationHint, notChunk, notInput } from "./input/slips.ts";
import { EXCERPT, Lines, type Place } from "./lines.ts";
import { type ReaderTraits, type Settings, settle, type XmlReadOptions } from "./options.ts";
import { ByteLane } from "./simd/byte_lane.ts";
import { State } from "./state.ts";
import { ATTRIBUTE, CDATA, COMMENT, INSTRUCTION, KIND, START, type Tape, TEXT } from "./tape.ts";
import { tokenize } from "./grammar/tokenize.ts";

/** A subclass passes this in place of an input when it supplies the chunks itself, through `receive`. */
export const PUSHED: unique symbol = Symbol("pushed");

/**
 * `positionLater` counts at once in a window longer than this. Each answer that is put off counts the lines anew, which in
 * a long window could add up to quadratic time.
 */
const LONGEST_RECOUNT = 256 << 10;

export class TapeReader {
  readonly settings: Settings;
  readonly tape: Tape;
  protected readonly feed: Feed;
  /** All is read, or the reader has failed or was closed. */
  finished = false;
  /** The error is wrapped in an object, since a source or a signal may fail with any value, even undefined. */
  protected failure: { error: unknown } | undefined = undefined;
  readonly #state: State;
  readonly #byteLane: ByteLane | undefined;
  #lines = new Lines();
  readonly #backlog = new Backlog();
  readonly #errors: Error[] = [];
  #chunks: Iterator<unknown> | undefined = undefined;
  /** The window has tokens that are not read yet. */
  #ready = false;
  /** The backlog holds the rest of the window. */
  #waiting = false;
  /** What stopped the input. It is raised once everything before it has been read. */
  #interruption: { error: unknown } | undefined = undefined;
  /** Where the tape starts in the window. */
  #floor = 0;
  /** The length of the input so far. */
  #received = 0;
  /** What is added to each offset that is reported. */
  #shift = 0;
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
    // The option `positions` needs decoded text, because `startOf` searches the text for the start of each token.
    const mayStayBytes = traits.valuesOnly && !this.settings.positions && this.#state.lane !== undefined;
    this.#byteLane = mayStayBytes && typeof whole !== "string" ? new ByteLane(this.#state, this.feed) : undefined;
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
    return this.#received + (this.#byteLane?.units ?? 0) + this.#shift;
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
        if (!this.#ready) {
          if (!this.#advance()) return false;
        } else if (tape.bytes !== undefined) this.#ready = this.#byteLane!.fill();
        else if (this.#junk === undefined) this.#fill();
        else this.#skipJunk(this.#junk);
      } while (tape.end === 0);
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

  /**
   * After a failure, the kind of markup in which the reader stopped: START for any tag, COMMENT, CDATA or INSTRUCTION.
   * It is TEXT anywhere else.
   */
  get stoppedIn(): number {
    const { index, expansion } = this.#state;
    const opening = expansion === undefined ? this.tape.text.slice(index, index + 9) : "";
    if (/^<[^!?]/.test(opening)) return START;
    if (opening.startsWith("<?")) return INSTRUCTION;
    return opening.startsWith("<!--") ? COMMENT : opening === "<![CDATA[" ? CDATA : TEXT;
  }

  /** The place of a token of the current tape. */
  positionOf(token: number): XmlPosition {
    return this.#positionAt(this.tape.data[token + 2]);
  }

  /**
   * The place of an index in the window, which must not lie before the current tape. The default is the end of the
   * input so far.
   */
  positionAt(index: number = this.tape.text.length): XmlPosition {
    return this.#positionAt(index);
  }

  /**
   * Gives a function that works out the place of a token, for a caller who will rarely need it. The function
   * keeps the window alive.
   */
  positionLater(token: number): () => XmlPosition {
    if (this.tape.bytes !== undefined || this.tape.text.length > LONGEST_RECOUNT) {
      const position = this.positionOf(token);
      return () => position;
    }
    const { text, data } = this.tape;
    const lines = this.#lines.snapshot();
    const index = data[token + 2];
    const offset = this.#state.offset + this.#shift;
    return () => lines.positionAt(text, index, offset, 0);
  }

  /** The error for text that has grown past `maxTokenLength` by being joined with this token's. */
  tooLong(token: number): XmlLimitError {
    const cause = `Joined text is longer than ${this.settings.maxTokenLength} characters`;
    return this.#own(new XmlLimitError("maxTokenLength", cause, this.positionOf(token)));
  }

  /** By element name, the defaults and types that the DTD gives attributes. */
  get attributeRules(): State["attributeRules"] {
    return this.#state.attributeRules;
  }

  /** By element name, the attributes that the DTD gives the type ID. */
  idAttributes(): Map<string, string[]> | undefined {
    return this.#state.idAttributes;
  }

  /** Whether the DTD declares this entity with NDATA, or may do so in a part that was not read. */
  mayBeUnparsedEntity(name: string): boolean {
    const { declared, mayBeUndeclared } = this.#state.entities;
    return declared.get(name)?.unparsed ?? mayBeUndeclared;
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
   * `depth` is the number of elements that are open at the end of the tape. `leastDepth` is the lowest that this number
   * has been since the caller last set `leastDepth`.
   */
  protected get nesting(): Pick<State, "depth" | "leastDepth"> {
    return this.#state;
  }

  /** Where the next token starts, when `next` has given false. */
  protected placeReached(): Place {
    const { index } = this.#state;
    return { ...this.#positionAt(index), before: this.#lines.lastCharacters(this.tape.text, index) };
  }

  /** Makes all later positions count as if the next token stood at `place`. Call it only after `next` gave false. */
  protected countFrom(place: Place): void {
    if (!this.#waiting) this.#leaveWindow();
    this.#lines = Lines.from(place);
    this.#shift = place.offset - this.#state.offset;
  }

  #fill(): void {
    const state = this.#state;
    const { tape } = this;
    this.#floor = state.index;
    try {
      const whole = tokenize(state, Math.min(tape.text.length, state.index + this.settings.windowSize));
      this.#ready = whole && state.index < tape.text.length;
    } catch (fault) {
      if (!mayBeJunk(state, fault)) throw fault;
      this.#junk = new Junk(state.root!, this.#errorFor(fault) as XmlSyntaxError, (error) => this.#own(error));
    } finally {
      state.lane?.withdraw();
      this.#deliverWarnings();
    }
  }

  #skipJunk(junk: Junk): void {
    this.#state.index = junk.skip(this.tape.text, this.#state.index, this.#state.final);
    this.#ready = false;
  }

  #deliverWarnings(): void {
    const { warnings, offset, index } = this.#state;
    let last = 0;
    try {
      warnings?.deliver(offset + index, (place) => this.#positionAt(last = place - offset));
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
    const { data, end } = this.tape;
    let first = 0;
    for (let i = 0; i < end; i += 4) {
      if ((data[i] & KIND) !== ATTRIBUTE && data[i + 2] <= index && data[i + 2] > data[first + 2]) first = i;
    }
    if (end > 0) this.#state.index = data[first + 2];
    this.tape.end = first;
  }

  /**
   * Takes one step towards the next window to tokenize, such as fetching a chunk or decoding one. Gives false if a
   * chunk must be pushed first, or if the input has ended.
   */
  #advance(): boolean {
    if (this.#byteLane !== undefined && this.#advanceInBytes(this.#byteLane)) return true;
    if (this.#interruption === undefined) {
      const window = this.feed.take();
      if (window !== undefined) this.#accept(window);
      else if (this.feed.ended) return this.#end();
      else if (this.#chunks === undefined) return false;
      else this.#pullChunk(this.#chunks);
    } else if (this.#waiting && this.#backlog.hasNews) this.#useBacklog();
    else {
      const { error } = this.#interruption;
      if (error instanceof Fault) error.index = this.tape.text.length;
      throw error;
    }
    return true;
  }

  /**
   * Tries to take the step of `#advance` in the byte lane. Gives false if the step must be taken with decoded text, or
   * if a chunk is needed.
   */
  #advanceInBytes(lane: ByteLane): boolean {
    const mayRead = this.#interruption === undefined;
    if (this.tape.bytes !== undefined) this.#leaveBytes(lane);
    else if (!lane.isActive) {
      if (!mayRead || this.#backlog.hasNews || !lane.mayEnter) return false;
      this.#enterBytes(lane);
    }
    if (mayRead && lane.open()) this.#ready = true;
    else if (mayRead && lane.canWait) return false;
    else this.#accept(this.feed.decode(lane.exit()));
    return true;
  }

  /**
   * Hands the unread rest of the window to the byte lane. The window's text is then empty, and `#received` leaves out
   * the input that the lane holds.
   */
  #enterBytes(lane: ByteLane): void {
    if (!this.#waiting) this.#leaveWindow();
    lane.enter(this.tape.text);
    this.#received = this.#state.offset;
    this.#backlog.begin(this.tape.text = "", false);
  }

  #leaveBytes(lane: ByteLane): void {
    const position = this.#positionAt(this.#state.index);
    const last = lane.close(EXCERPT);
    this.#lines = Lines.from({ ...position, before: this.#lines.lastCharacters(last, last.length) });
    this.#received = this.#state.offset = position.offset - this.#shift;
  }

  #pullChunk(chunks: Iterator<unknown>): void {
    try {
      const result = chunks.next();
      if (result.done) this.#chunks = undefined;
      this.receive(result);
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
      state.warnings!.addReplacement("invalid_bytes", reason, this.#received + index);
    }
    if (mismatch !== undefined) {
      state.warnings?.addReplacement("encoding_mismatch", mismatch.reason, this.#received + mismatch.index);
    }
    state.encoding = this.feed.encoding;
    if (text === "") return;
    this.#received += text.length;
    if (!this.#waiting) this.#leaveWindow();
    if (!this.#backlog.add(text, this.settings.maxTokenLength)) return;
    if (this.#backlog.hopeless) throw tokenTooLong(this.settings.maxTokenLength, 0);
    this.#useBacklog(bytes, text.length);
  }

  #leaveWindow(): void {
    const state = this.#state;
    const { tape } = this;
    const read = state.index;
    if (read > 0) {
      this.#lines.moveOn(tape.text, read, state.lane?.breaks);
      tape.text = tape.text.slice(read);
      state.offset += read;
      state.index = this.#floor = 0;
    }
    this.#backlog.begin(tape.text, read === 0);
    this.#waiting = true;
  }

  #useBacklog(bytes?: Uint8Array, units = 0): void {
    this.#state.lane?.offer(bytes, units);
    this.tape.text = this.#backlog.take();
    this.#lines.windowGrew();
    this.#waiting = false;
    this.#ready = true;
  }

  #end(): boolean {
    const state = this.#state;
    if (!state.final) {
      state.final = true;
      if (this.#waiting) this.#useBacklog();
      else this.#ready = state.depth === 0 && state.index < this.tape.text.length;
      return true;
    }
    const fault = endFault(state);
    if (fault !== undefined) throw fault;
    this.#junk?.end(this.settings.onWarning);
    this.finished = true;
    return false;
  }

  #positionAt(index: number): XmlPosition {
    const offset = this.#state.offset + this.#shift;
    if (this.tape.bytes === undefined) return this.#lines.positionAt(this.tape.text, index, offset, this.#floor);
    return this.#byteLane!.positionAt(index, this.#lines.positionAt("", 0, offset, 0));
  }

  #own<E extends Error>(error: E): E {
    this.#errors.push(error);
    return error;
  }

  #errorFor(fault: Fault): Error {
    const { code, reason, index, length } = fault;
    const position = this.#positionAt(index);
    if (fault instanceof LimitFault) return new XmlLimitError(code, word(reason), position);
    const excerpt = this.#lines.excerpt(this.tape.text, index, length);
    const message = [reason, htmlHint(this.#state, fault), locationHint(this.#wholeText)];
    return advised(new XmlSyntaxError(code, word(message), position, excerpt), message);
  }
}
