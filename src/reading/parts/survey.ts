/** Reads a file's head, up to its first record, to learn where it may be cut. Every part learns the same. */
import type { LineAndColumn } from "../../syntax/errors.ts";
import { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import { muted, type ReaderTraits, type XmlReadOptions } from "../../tokenizer/options.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { END, START, type Tape, TEXT } from "../../tokenizer/tape.ts";
import { type Consumer, readAll } from "../read_all.ts";
import { ByteOffsets, isStateful } from "./byte_offsets.ts";
import { XmlSplitError } from "./error.ts";
import { readRange, type XmlFile } from "./file.ts";
import type { RecordFinder, Records } from "./records.ts";

/** Plain data, so that it can be sent to another thread. */
export interface Survey {
  readonly encoding: string;
  /** The byte at which the first record starts. The file's size if there is nothing to cut. */
  readonly headEnd: number;
  /**
   * If the head is only text, the byte at which that text starts. Later parts skip the text. Their reader might not
   * tokenize it until the bytes after it had settled the encoding, and it would then count as part of their share.
   */
  readonly textStart?: number;
  /** A start tag with one of these names is taken for a record: as written, or `*:name` for any prefix. */
  readonly names: readonly string[];
  /** Any start tag that follows this line end and indentation is also taken for a record. */
  readonly indent?: string;
  /** The DOCTYPE declares entities or attribute defaults, for which each reader has a budget of its own. */
  readonly declaresEntities: boolean;
}

const FIRST_BLOCK = 4 << 10;
const LARGEST_BLOCK = 1 << 20;
/** How many start tags after the head are looked at, where a record may have any name. */
const SAMPLE_SIZE = 256;

/** The survey of a file that is read as one piece. */
export function uncut({ size }: XmlFile): Survey {
  return { encoding: "utf-8", headEnd: size, names: [], declaresEntities: false };
}

export async function surveyFile(
  file: XmlFile,
  records: Records,
  options: XmlReadOptions = {},
  traits?: ReaderTraits,
): Promise<Survey> {
  if (records.obstacle !== undefined) throw new XmlSplitError(records.obstacle);
  const offsets = new ByteOffsets(file, options.lenient ?? false);
  const reader: AsyncTapeReader = new AsyncTapeReader(blocks(), muted(options), { ...traits, valuesOnly: false });
  const head = new Head(reader, records);

  /**
   * Reads whole blocks of fixed sizes, so that the sample does not depend on how the source cuts its chunks. After the
   * block with the first record, a sample gets one more at most.
   */
  async function* blocks(): AsyncGenerator<Uint8Array> {
    let isLast = false;
    for (let start = 0, size = FIRST_BLOCK; start < file.size && !isLast; size = Math.min(2 * size, LARGEST_BLOCK)) {
      isLast = head.first !== undefined;
      yield* offsets.pass(await readRange(file, start, start = Math.min(file.size, start + size)), reader);
    }
  }

  await readAll(reader, () => head);
  const { first } = head;
  const hasOneRoot = (options.documentMode ?? traits?.documentMode ?? "document") === "document";
  // With no record, or with the only root as the record, there is nothing to cut. Part 0 then reads everything, and so
  // it meets any fault in the head itself.
  if (first === undefined || (first.depth === 0 && hasOneRoot)) return uncut(file);
  const encoding = reader.encoding!;
  if (isStateful(encoding)) throw new XmlSplitError(`${encoding.toUpperCase()} cannot be entered midway`);
  if (first.obstacle !== undefined) throw new XmlSplitError(first.obstacle);
  return {
    encoding,
    headEnd: await offsets.byteAt(first.place, encoding),
    textStart: head.hasMarkup ? undefined : await offsets.byteAt({ line: 1, column: 1 }, encoding),
    declaresEntities: first.declaresEntities,
    ...records.names === undefined ? head.guess(first) : { names: records.names },
  };
}

/** How a start tag looks to someone who searches the bytes for it. */
interface Look {
  readonly name: string;
  readonly indent: string | undefined;
}

interface FirstRecord extends Look {
  readonly place: LineAndColumn;
  readonly depth: number;
  readonly declaresEntities: boolean;
  readonly obstacle: string | undefined;
}

/** Reads up to the first record, and on from there if a sample is wanted. */
class Head implements Consumer<void> {
  first: FirstRecord | undefined = undefined;
  /** Something other than text comes before the first record. */
  hasMarkup = false;
  readonly #reader: TapeReader;
  readonly #isRecord: RecordFinder;
  #depth = 0;
  /** The line end and indentation just before the current token, if that is how the text there ends. */
  #indent: string | undefined = undefined;
  /** How many more start tags the sample wants. */
  #wanted: number;
  readonly #siblings: Look[] = [];
  readonly #deeper: Look[] = [];

  constructor(reader: TapeReader, records: Records) {
    this.#reader = reader;
    this.#isRecord = records.finder();
    this.#wanted = records.names === undefined ? SAMPLE_SIZE : 0;
  }

  /**
   * A fault in the XML can be ignored here, because every part meets it alike. A failure of the source may hit only
   * this part, which must not go on with a survey that differs from the others'.
   */
  recover(error: unknown): void {
    if (!this.#reader.raised(error)) throw error;
  }

  /**
   * Guesses how to recognise records that may have any name. The first record is often a header that never comes again,
   * so the names of its siblings count too, and so does its indentation. Either is left out if the sample has a deeper
   * element that looks the same.
   */
  guess(first: Look): Pick<Survey, "names" | "indent"> {
    const deeperNames = new Set(this.#deeper.map(({ name }) => name));
    const others = this.#siblings.map(({ name }) => name).filter((name) => !deeperNames.has(name));
    const isTelling = this.#deeper.every(({ indent }) => indent !== first.indent);
    return { names: [...new Set([first.name, ...others])], indent: isTelling ? first.indent : undefined };
  }

  /** Gives true once it has seen enough. */
  readTape(): boolean {
    const { tape } = this.#reader;
    for (let token = 0; token < tape.end; token = tape.next(token)) {
      const kind = tape.kind(token);
      if (kind === START) this.#start(tape, token);
      else if (kind === END) this.#depth--;
      this.hasMarkup ||= this.first === undefined && kind !== TEXT;
      if (this.first !== undefined && (this.#wanted === 0 || this.#depth < this.first.depth)) return true;
      this.#indent = kind === TEXT && this.#wanted > 0 ? indentAtEnd(tape.view(token)) : undefined;
    }
    return false;
  }

  #start(tape: Tape, token: number): void {
    const depth = this.#depth++;
    const look = { name: tape.name(token).qname, indent: this.#indent };
    if (this.first !== undefined) {
      (depth === this.first.depth ? this.#siblings : this.#deeper).push(look);
      this.#wanted--;
    } else if (this.#isRecord(tape, token, depth)) {
      const place = this.#reader.positionOf(token);
      const declaresEntities = /<!(ENTITY|ATTLIST)/.test(tape.doctype?.internalSubset ?? "");
      this.first = { ...look, place, depth, declaresEntities, obstacle: obstacleAt(tape, token, depth, this.#reader) };
    }
  }
}

function indentAtEnd(text: string): string | undefined {
  return /\n[ \t]+$/.exec(text.slice(-64))?.[0];
}

function obstacleAt(tape: Tape, token: number, depth: number, reader: TapeReader): string | undefined {
  if (tape.text[tape.startOf(token)] !== "<") return "the first record comes from an entity";
  const hasOwnRules = tape.doctype !== undefined || tape.declaration?.version === "1.1";
  if (depth === 0 && hasOwnRules && !reader.settings.fragment) {
    return "the prolog of the first document does not hold for those that follow";
  }
  return undefined;
}
