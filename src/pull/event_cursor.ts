/** Makes events from the tape, one at a time. Both pull parsers are thin shells around it. */
import { Prefixes } from "../reading/prefixes.ts";
import { isBlank } from "../syntax/chars.ts";
import type { XmlPosition } from "../syntax/errors.ts";
import { type AnyXmlEvent, type StartElementEvent, XmlEventType } from "../syntax/events.ts";
import { declarationName } from "../syntax/namespaces.ts";
import { detach, TextBuilder } from "../syntax/text_builder.ts";
import { startOf } from "../tokenizer/positions.ts";
import { stoppedIn, type TapeReader } from "../tokenizer/reader.ts";
import * as token from "../tokenizer/tape.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { Documents } from "./documents.ts";
import type { StaxXmlParserOptions } from "./options.ts";
import { startElement } from "./start_element.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { ATTRIBUTE, CDATA, COMMENT, DECLARATION, DOCTYPE, EMPTY, END, INSTRUCTION, KIND, START, TEXT } = token;

const MISC = 1 << COMMENT | 1 << INSTRUCTION;

/**
 * A larger batch would outgrow the processor's cache, and its events would live long enough for the garbage collector
 * to copy them.
 */
const LARGEST_BATCH = 1024;

const OPTIONAL_KINDS: Record<string, number> = { COMMENT, PROCESSING_INSTRUCTION: INSTRUCTION, DOCTYPE };

/** One bit for each kind of token that gives no event. Call it before the source is locked, since it may throw. */
export function silentKinds({ include = [] }: StaxXmlParserOptions): number {
  let silent = 1 << DECLARATION | 1 << COMMENT | 1 << INSTRUCTION | 1 << DOCTYPE;
  for (const type of include) {
    if (!Object.hasOwn(XmlEventType, type)) throw new TypeError(`Cannot include "${type}": it is no type of event`);
    if (type in OPTIONAL_KINDS) silent &= ~(1 << OPTIONAL_KINDS[type]);
  }
  return silent;
}

export class EventCursor {
  /** The last event was given or an error thrown, so the source can be released. */
  over = false;
  readonly #reader: TapeReader;
  readonly #tape: Tape;
  readonly #silent: number;
  /** With `ignoreWhitespace`: whether each open element preserves it. */
  readonly #preserving: boolean[] | undefined;
  readonly #prefixes = new Prefixes();
  #depth = 0;
  #index = 0;
  /** `quick` may take the tokens before this word. It is 0 whenever the next event needs the full logic of `next`. */
  #quickEnd = 0;
  /** Whether the START_DOCUMENT and the END_DOCUMENT of the current document were given. */
  #started = false;
  #ended = false;
  /** Only in a sequence. */
  readonly #documents: Documents | undefined;
  readonly #positions: boolean;
  /** With `positions`: where the last token started, or the first of the pending text. */
  #position: XmlPosition | undefined = undefined;
  /** Whether `quick` may be used at all. It ignores `ignoreWhitespace`, sequences, `positions` and `signal`. */
  readonly #plain: boolean;
  /** Text that may go on after a comment, an instruction or the end of the tape. */
  #pending: TextBuilder | undefined = undefined;
  #failure: { error: unknown; reported: boolean } | undefined = undefined;

  constructor(reader: TapeReader, silent: number, ignoreWhitespace = false) {
    this.#reader = reader;
    this.#tape = reader.tape;
    this.#silent = silent;
    this.#preserving = ignoreWhitespace ? [] : undefined;
    const { sequence, positions, signal } = reader.settings;
    this.#documents = sequence ? new Documents() : undefined;
    this.#positions = positions;
    if (positions) this.#position = { line: 1, column: 1, offset: 0 };
    this.#plain = !ignoreWhitespace && !sequence && !positions && signal === undefined;
  }

  /** The next event if it is an ordinary one that is at hand. Otherwise `next` must be called. */
  quick(): AnyXmlEvent | undefined {
    const i = this.#index;
    if (i >= this.#quickEnd) return undefined;
    const tape = this.#tape;
    const { data } = tape;
    const kind = data[i] & KIND;
    if (kind === START) {
      return startElement(tape, i, this.#index = i + 4 + 4 * data[i + 3], this.#prefixes, ++this.#depth);
    }
    if (kind === END) {
      this.#index = i + 4;
      this.#prefixes.leave(this.#depth--);
      return endElement(tape, i);
    }
    if (kind !== TEXT || i + 4 === tape.end || (data[i + 4] & KIND) > END) return undefined;
    this.#index = i + 4;
    return { type: "CHARACTERS", value: tape.value(i) };
  }

  /** The next event if the current tape has one. It never ends the events, and never throws. */
  atHand(): AnyXmlEvent | undefined {
    const isStopped = this.over || this.#failure !== undefined || this.#reader.settings.signal?.aborted;
    return isStopped ? undefined : this.#nextOnTape();
  }

  /** The next event. Undefined if the reader needs a chunk first, or all is `over`. */
  next(): AnyXmlEvent | undefined {
    if (this.over && this.#failure === undefined) return undefined;
    try {
      while (this.#failure === undefined) {
        this.#reader.settings.signal?.throwIfAborted();
        const event = this.#nextOnTape();
        if (event !== undefined) return event;
        if (this.#failure !== undefined) break;
        this.#index = 0;
        const hasTape = this.#reader.next();
        // The source or `onWarning` may have closed the parser.
        if (this.over) return undefined;
        if (!hasTape) return this.#reader.finished ? this.#finish() : undefined;
      }
    } catch (error) {
      if (this.over) return undefined;
      this.#stop(error);
    }
    return this.#fail();
  }

  /** Events that are at hand; none where `next` gives undefined. */
  batch(): AnyXmlEvent[] {
    let event = this.next();
    if (event === undefined) return [];
    // The array has room for one event for each token, and one for pending text. It gets its size at once, since
    // growing it would cost a fifth of the time.
    const events = new Array<AnyXmlEvent>(
      Math.min(LARGEST_BATCH, (Math.max(0, this.#tape.end - this.#index) >> 2) + 2),
    );
    let count = 0;
    do events[count++] = event; while (count < events.length && (event = this.quick() ?? this.#nextOnTape()));
    events.length = count;
    return events;
  }

  /** If the last event was a start tag: a copy of it that declares every namespace in scope. */
  openElement(): StartElementEvent | undefined {
    if (this.over || this.#index === 0) return undefined;
    const { data } = this.#tape;
    let start = this.#index - 4;
    while ((data[start] & KIND) === ATTRIBUTE) start -= 4;
    if ((data[start] & KIND) !== START) return undefined;
    const event = startElement(this.#tape, start, this.#index, new Prefixes(), 1);
    const declarations = [...this.#prefixes.inScope.namespaces].map(([prefix, uri]) => [declarationName(prefix), uri]);
    event.attributes = { ...Object.fromEntries(declarations), ...event.attributes };
    return event;
  }

  /** Ends the events early. If an error has been reported already, `next` goes on throwing it. */
  close(): void {
    if (!this.over) this.#failure = undefined;
    this.over = true;
    this.#quickEnd = 0;
  }

  /** Undefined once the tape is used up. */
  #nextOnTape(): AnyXmlEvent | undefined {
    let event = this.#documents && this.#endWithRoot(this.#documents);
    while (event === undefined && this.#index < this.#tape.end && this.#failure === undefined) {
      if (!this.#started) event = this.#startDocument();
      else if (this.#documents !== undefined) event = this.#turnOver(this.#documents);
      event ??= this.#placed(this.#fromTape());
    }
    this.#quickEnd = event !== undefined && this.#pending === undefined && this.#plain ? this.#tape.end : 0;
    return event;
  }

  #stop(error: unknown): void {
    this.#reader.fail(error);
    this.#failure = { error, reported: !this.#reader.raised(error) };
    this.#quickEnd = 0;
  }

  #startDocument(): AnyXmlEvent {
    this.#started = true;
    this.#ended = false;
    return this.#placed({ type: "START_DOCUMENT", ...this.#tape.declaration });
  }

  /** `index` is where the document ends in the window; by default, where the input does. */
  #endDocument(index?: number): AnyXmlEvent {
    this.#ended = true;
    if (this.#positions) this.#position = this.#reader.positionAt(index);
    return this.#placed({ type: "END_DOCUMENT" });
  }

  /**
   * In a sequence, gives END_DOCUMENT as soon as the root has ended, unless comments or instructions are reported and
   * may still follow. Waiting for the next document is no good: it may be long in coming, and its sender may be waiting
   * for an answer to this one.
   */
  #endWithRoot({ afterRoot }: Documents): AnyXmlEvent | undefined {
    if (!afterRoot || this.#ended || (this.#silent & MISC) !== MISC) return undefined;
    return this.#endDocument(this.#tape.data[this.#index - 1]);
  }

  /**
   * If the token at hand starts another document, gives the END_DOCUMENT of the last one if that is still due, and
   * otherwise the new START_DOCUMENT.
   */
  #turnOver(documents: Documents): AnyXmlEvent | undefined {
    const { data } = this.#tape;
    if (!documents.isStartedBy(data[this.#index] & KIND)) return undefined;
    if (!this.#ended) return this.#endDocument(data[this.#index + 2]);
    documents.afterRoot = false;
    this.#locate(this.#index);
    return this.#startDocument();
  }

  #locate(token: number): void {
    if (this.#positions) this.#position = startOf(this.#reader, token);
  }

  #placed<Event extends AnyXmlEvent | undefined>(event: Event): Event {
    if (this.#positions && event !== undefined) event.position = this.#position;
    return event;
  }

  #finish(): AnyXmlEvent | undefined {
    const text = this.#placed(this.#takePending());
    if (text !== undefined) return text;
    this.over = true;
    return this.#ended ? undefined : this.#endDocument();
  }

  #fail(): AnyXmlEvent {
    const failure = this.#failure!;
    const reader = this.#reader;
    // Pending text is complete once it is followed by markup that has an event of its own, even if that markup is
    // faulty.
    const markup = stoppedIn(reader);
    const isWhole = markup !== TEXT && (this.#silent >> markup & 1) === 0;
    const text = isWhole && !reader.settings.signal?.aborted ? this.#placed(this.#takePending()) : undefined;
    if (text !== undefined) return text;
    if (failure.reported) {
      this.over = true;
      throw failure.error;
    }
    if (!this.#started) return this.#startDocument();
    const error = failure.error as Error & XmlPosition;
    this.#position = { line: error.line, column: error.column, offset: error.offset };
    // In a sequence, a document whose root has ended is whole, whatever follows it.
    if (this.#documents?.afterRoot && !this.#ended) {
      this.#ended = true;
      return this.#placed({ type: "END_DOCUMENT" });
    }
    this.over = failure.reported = true;
    return this.#placed({ type: "ERROR", error });
  }

  /** Takes the token at hand, unless pending text must come first. */
  #fromTape(): AnyXmlEvent | undefined {
    const tape = this.#tape;
    const i = this.#index;
    const kind = tape.data[i] & KIND;
    const silent = this.#silent >> kind & 1;
    if (this.#pending !== undefined && kind !== TEXT && !silent) return this.#takePending();
    this.#index = i + 4;
    if (silent) return undefined;
    this.#documents?.pass(kind);
    // Both events of an empty-element tag start where it does.
    if (this.#pending === undefined && !(kind === END && tape.data[i] & EMPTY)) this.#locate(i);
    switch (kind) {
      case START: {
        const event = startElement(tape, i, this.#index += 4 * tape.data[i + 3], this.#prefixes, ++this.#depth);
        if (this.#preserving !== undefined) this.#enter(this.#preserving, event.attributes["xml:space"]);
        return event;
      }
      case END:
        this.#preserving?.pop();
        this.#prefixes.leave(this.#depth--);
        return endElement(tape, i);
      case TEXT:
        return this.#text(i);
      case CDATA:
        return { type: "CDATA", value: tape.value(i) };
      case COMMENT:
        return { type: "COMMENT", value: tape.value(i) };
      case INSTRUCTION:
        return { type: "PROCESSING_INSTRUCTION", target: tape.name(i).qname, data: tape.value(i) };
      default:
        return { type: "DOCTYPE", ...tape.doctype! };
    }
  }

  #enter(preserving: boolean[], space: string | undefined): void {
    preserving.push(space === "preserve" || (space !== "default" && preserving.at(-1) === true));
  }

  #text(i: number): AnyXmlEvent | undefined {
    const tape = this.#tape;
    if (this.#pending === undefined && tape.isBeforeTag(i)) {
      return this.#characters(tape.view(i));
    }
    const pending = this.#pending ??= new TextBuilder();
    pending.add(tape.view(i));
    if (pending.length > this.#reader.settings.maxTokenLength) {
      this.#pending = undefined;
      this.#stop(this.#reader.tooLong(i));
    }
    return undefined;
  }

  #takePending(): AnyXmlEvent | undefined {
    const text = this.#pending?.take();
    this.#pending = undefined;
    return text === undefined ? undefined : this.#characters(text);
  }

  #characters(text: string): AnyXmlEvent | undefined {
    if (this.#preserving !== undefined && isBlank(text) && this.#preserving.at(-1) !== true) return undefined;
    return { type: "CHARACTERS", value: this.#tape.copies ? detach(text) : text };
  }
}

function endElement(tape: Tape, i: number): AnyXmlEvent {
  const { qname, localName, prefix } = tape.name(i);
  return { type: "END_ELEMENT", name: qname, localName, prefix: prefix || undefined, uri: tape.uri(i) || undefined };
}
