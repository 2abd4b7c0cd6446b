/**
 * Reads a file's head and then one share of it, as if they were one document, and proves that the share ends in the
 * state in which it began. So if every part succeeds, each began where one whole read would have been, by induction.
 */
import { advised, messageOf } from "../../syntax/advice.ts";
import { type LineAndColumn, withPlace } from "../../syntax/errors.ts";
import { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import type { ResumePoint } from "../../tokenizer/lines.ts";
import type { ReaderTraits, XmlReadOptions, XmlWarning } from "../../tokenizer/options.ts";
import { DECLARATION, DOCTYPE, type Tape } from "../../tokenizer/tape.ts";
import { later } from "../items.ts";
import { ByteOffsets, widthOf } from "./byte_offsets.ts";
import { placeInFile, XmlSplitError } from "./error.ts";
import { chunksOf, type XmlFile } from "./file.ts";
import type { Survey } from "./survey.ts";

/** The reasons why a cut can be false. Each ends the sentence "The cut at byte N ...". */
const OUTSIDE = "is not inside the element that holds the first record";
const IN_LATER_DOCUMENT = "is in a later document than the first record";
const IN_MARKUP = "is inside a comment, a CDATA section or other markup";
const DEEPER = "is deeper in the document than the first record";

/** The usual cause of OUTSIDE is a path to a child of the real record, such as `/feed/entry/title`. */
const TRY_PARENT = "if that element repeats, select it instead; or else read the input whole";

/** The bytes between two cuts. */
export interface Share {
  readonly survey: Survey;
  readonly start: number;
  readonly end: number;
  /** The place of `start` in the whole text, where it is known. Otherwise lines and offsets count from there. */
  readonly origin?: ResumePoint;
  /**
   * Gives the next cut to try after a false one. If this is set, a false cut is not an error: the reader goes on to the
   * first true cut, or to the end of the file.
   */
  cutAfter?(cut: number): Promise<number>;
}

type PlacedError = Error & LineAndColumn & { readonly reason: string; readonly excerpt?: string; byteOffset?: number };

export const FIRST_PLACE: ResumePoint = { line: 1, column: 1, offset: 0, before: "" };

/** Turns a line and column that count from `origin` into those of the whole text. */
export function lineAndColumnAfter(origin: ResumePoint, { line, column }: LineAndColumn): LineAndColumn {
  return { line: origin.line + line - 1, column: line === 1 ? origin.column + column - 1 : column };
}

/** Turns a place that counts from `origin` into a place in the whole text. */
export function placeAfter(origin: ResumePoint, place: ResumePoint): ResumePoint {
  const { offset, before } = place;
  return {
    ...lineAndColumnAfter(origin, place),
    offset: origin.offset + offset,
    before: offset > before.length ? before : origin.before + before,
  };
}

export class PartReader extends AsyncTapeReader {
  /** The tape holds tokens of the head, and this is not the first part. Only the first part reports those tokens. */
  inHead = false;
  /** The byte at which the share ended, and its place, once that cut has proved true. */
  end: number;
  endPlace: ResumePoint = FIRST_PLACE;
  /**
   * Is called between the head and the share, if the file has other parts too. `skipsRecords` says that earlier parts
   * have records, which this one has jumped over.
   */
  onHeadEnd: ((skipsRecords: boolean) => void) | undefined = undefined;
  /** Which part a user has asked for, if so. Messages then name the byte of their place. */
  partIndex: number | undefined = undefined;
  readonly #file: XmlFile;
  #offsets: ByteOffsets;
  /** A part after the first counts its lines anew after the head, so the head's places need offsets of their own. */
  readonly #headOffsets: ByteOffsets;
  /** The cut that is to be proved, while the share is read. */
  #cut: number | undefined = undefined;
  /** The number of elements that are open where the head ends. */
  #headDepth = 0;
  #readsOn = false;
  /** Each finds the byte of a warning about a place long past, and then delivers it. */
  readonly #lateWarnings: (() => Promise<unknown>)[] = [];

  constructor(
    file: XmlFile,
    share: Share | (() => Promise<Share>),
    options: XmlReadOptions = {},
    traits?: ReaderTraits,
  ) {
    const { onWarning } = options;
    super(
      later(async () => this.#chunks(typeof share === "function" ? await share() : share)),
      { ...options, onWarning: onWarning && ((warning) => this.inHead || onWarning(warning)) },
      traits,
    );
    this.#file = file;
    this.end = file.size;
    this.#offsets = this.#headOffsets = new ByteOffsets(file, this.settings.lenient);
  }

  override next(): boolean {
    if (!super.next()) return false;
    if (this.#cut !== undefined) this.#watchTape(this.#cut);
    return true;
  }

  /** Also delivers the late warnings, and sets `byteOffset` on the error that ended the reading. */
  override async close(): Promise<void> {
    await super.close();
    if (this.raised(this.failure?.error)) await this.addByteOffset(this.failure!.error as PlacedError);
    for (const deliver of this.#lateWarnings.splice(0)) await deliver();
  }

  /** Call this before reading if many places may be asked about. It saves reading their bytes again. */
  keepRecentBytes(): void {
    this.#offsets.keepsRecent = true;
  }

  /** The place in the file. It is undefined if the source fails now, since the fault there is still the one to report. */
  byteAt(place: LineAndColumn, isInHead = false): Promise<number | undefined> {
    return (isInHead ? this.#headOffsets : this.#offsets).byteAt(place, this.encoding).catch(() => undefined);
  }

  /** Gives an error its `byteOffset`, which its message may then name above the excerpt. */
  async addByteOffset(error: PlacedError): Promise<void> {
    if ("byteOffset" in error) return;
    error.byteOffset = await this.byteAt(error);
    if (this.partIndex === undefined) return;
    const { message: plain, reason, excerpt, byteOffset } = error;
    error.message = withPlace(reason, error) + placeInFile(byteOffset, this.partIndex) +
      (excerpt ? `\n${excerpt}` : "");
    // An uncaught error is shown by its stack, which has a copy of the message.
    error.stack &&= error.stack.replace(plain, () => error.message);
  }

  /** Delivers a warning with its `byteOffset`: at once if it is about what was just read, or else on closing. */
  deliverWithByteOffset(warning: XmlWarning, listener: (warning: XmlWarning) => unknown): void {
    const deliver = (byteOffset: number | undefined) => {
      const place = placeInFile(byteOffset, this.partIndex);
      listener(advised({ ...warning, message: warning.message + place, byteOffset }, [messageOf(warning), place]));
    };
    const byteOffset = this.#offsets.byteAtHand(warning, this.encoding);
    if (byteOffset !== undefined) deliver(byteOffset);
    else this.#lateWarnings.push(() => this.byteAt(warning).then(deliver));
  }

  /** The code after a `yield` runs only when all earlier bytes have been tokenized, and their tapes have been read. */
  async *#chunks({ survey, start, end, origin = FIRST_PLACE, cutAfter }: Share): AsyncGenerator<Uint8Array> {
    const { size } = this.#file;
    if (start === 0 && end === size) return yield* this.#range(0, size);
    this.endPlace = origin;
    if (start === end) return this.#finish();
    // Text becomes a token only once a "<" follows it. So the head and the share are each read together with the "<"
    // that comes after them.
    const width = widthOf(survey.encoding);
    this.inHead = start > 0;
    if (this.inHead && survey.textStart !== undefined) {
      yield* this.#range(0, survey.textStart);
      yield* this.#range(survey.headEnd, survey.headEnd + width);
    } else yield* this.#range(0, survey.headEnd + width);
    this.inHead = false;
    this.onHeadEnd?.(start > survey.headEnd);
    if (start > 0) {
      this.countFrom(origin);
      this.#offsets = this.#offsets.jumpTo(start, origin, width);
    }
    this.#headDepth = this.state.leastDepth = this.state.depth;
    this.#readsOn = cutAfter !== undefined;
    let from = Math.max(start, survey.headEnd) + width;
    this.#cut = end < size ? end : undefined;
    for (let cut; (cut = this.#cut) !== undefined; from = cut + width) {
      yield* this.#range(from, cut + width);
      if (this.#cut !== undefined && (cut === survey.headEnd || this.#proves(cut))) {
        this.end = cut;
        this.endPlace = this.placeReached();
        return this.#finish();
      }
      const next = this.#cut === undefined ? size : await cutAfter!(cut);
      this.#cut = next < size ? next : undefined;
    }
    yield* this.#range(from, size);
  }

  async *#range(start: number, end: number): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunksOf(this.#file, start, end)) yield* this.#offsets.pass(chunk, this);
  }

  /** Ends the reading without asking that the open elements be closed. */
  #finish(): void {
    this.finished = true;
  }

  /**
   * Refuses the cut as soon as the share closes an element that the head opened or, if the head opened none, has a
   * prolog of its own. Nothing that follows could restore the state in which the head ended.
   */
  #watchTape(cut: number): void {
    const hasLeft = this.#headDepth > 0 ? this.state.leastDepth < this.#headDepth : hasProlog(this.tape);
    if (!hasLeft) return;
    this.#cut = undefined;
    this.#refuse(cut, this.#headDepth > 0 ? OUTSIDE : IN_LATER_DOCUMENT);
  }

  /**
   * Whether the cut lies between two tokens, at the depth at which the head ended. It lies between tokens if everything
   * has been tokenized except the "<" at the cut.
   */
  #proves(cut: number): boolean {
    const isBetweenTokens = this.received - this.placeReached().offset === 1;
    if (isBetweenTokens && this.state.depth === this.#headDepth) return true;
    this.#refuse(cut, isBetweenTokens ? DEEPER : IN_MARKUP);
    return false;
  }

  /** Fails, unless the reader is to go on past a false cut. */
  #refuse(cut: number, where: string): void {
    if (this.#readsOn) return;
    const error = new XmlSplitError(`the cut at byte ${cut} ${where}`, cut, where === OUTSIDE ? TRY_PARENT : undefined);
    this.fail(error);
    this.finished = true;
    throw error;
  }
}

function hasProlog(tape: Tape): boolean {
  for (let token = 0; token < tape.end; token = tape.next(token)) {
    const kind = tape.kind(token);
    if (kind === DECLARATION || kind === DOCTYPE) return true;
  }
  return false;
}
