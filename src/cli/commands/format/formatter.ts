/** The input's own bytes, with new white space between elements that have no text of their own. */
import { batches } from "../../../reading/batches.ts";
import { openReader } from "../../../reading/open.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import * as Token from "../../../tokenizer/tape.ts";
import type { Input } from "../../command.ts";
import type { Chunks } from "../../io/files.ts";
import { Indenter } from "./indenter.ts";
import { mayPreserveSpace, Prose } from "../prose.ts";
import { Runs } from "./runs.ts";
import { Spacer, type Style } from "./spacer.ts";
import { Verbatim } from "./verbatim.ts";

type Formattable = Pick<Input, "chunks" | "options" | "warn">;

/** A run becomes a string, and V8 is slow to make one over 128 KiB. */
const TRAITS = { valuesOnly: true, byteWindow: 112 << 10 };
const CONTENT = /[^ \t\r\n]/;
const LATE_TEXT = "This text comes more than 1 MiB into its element, whose earlier children are already indented";

class Formatter {
  readonly source = new Verbatim();
  readonly indenter: Indenter;
  readonly #prose = new Prose();
  readonly #runs: Runs;
  readonly #warn: Input["warn"];

  constructor(style: Style, warn: Input["warn"]) {
    const spacer = new Spacer(style);
    this.indenter = new Indenter(spacer);
    this.#runs = new Runs(spacer, this.#prose);
    this.#warn = warn;
  }

  walk(reader: TapeReader): void {
    const { tape } = reader;
    const { source, indenter } = this;
    source.decode(reader.encoding!);
    this.#runs.begin(tape);
    for (let index = 0; index < tape.end; index = tape.next(index)) {
      switch (tape.kind(index)) {
        case Token.START: {
          const run = indenter.keepsContent ? undefined : this.#runs.from(index, indenter.depth);
          if (run !== undefined) {
            indenter.run(source.takeUntilMarkup(), source.take(run.length), run.indented);
            index = run.lastToken;
            break;
          }
          const prose = this.#prose.enter(tape, index);
          if (prose === "parent") this.#keepContent(reader, index);
          indenter.startTag(source.takeUntilMarkup());
          if (prose === "own") indenter.keepContent();
          break;
        }
        case Token.END:
          this.#prose.leave();
          indenter.endElement(tape.isEmptyTag(index) ? undefined : source.takeUntilMarkup());
          break;
        case Token.ATTRIBUTE:
          if (mayPreserveSpace(tape, index)) indenter.keepContent();
          break;
        case Token.TEXT:
          if (CONTENT.test(tape.view(index))) this.#keepContent(reader, index);
          break;
        case Token.CDATA:
          this.#keepContent(reader, index);
          indenter.markup(source.takeUntilMarkup(tape.view(index)));
          break;
        case Token.DECLARATION:
          indenter.markup(source.takeUntilMarkup());
          break;
        case Token.DOCTYPE:
          indenter.markup(source.takeUntilMarkup(tape.view(index).slice(1)));
          break;
        case Token.COMMENT:
          indenter.markup(source.takeUntilMarkup(tape.view(index)), "comment");
          break;
        default:
          indenter.markup(source.takeUntilMarkup(tape.view(index)));
      }
    }
  }

  #keepContent(reader: TapeReader, index: number): void {
    if (!this.indenter.keepContent()) this.#warn({ ...reader.positionOf(index), message: LATE_TEXT });
  }
}

/**
 * Yields the formatted document. After a fault, it yields what was read so far and then throws. `warn` is called where
 * text turns up too late, in an element whose children are already indented.
 */
export async function* formatted({ chunks, options, warn }: Formattable, style: Style): Chunks {
  const formatter = new Formatter(style, warn);
  const { source, indenter } = formatter;
  // With references left undecoded, no token comes from an entity, and a reference counts as text.
  const reading = { ...options, autoDecodeEntities: false };
  const input = watched(chunks, (chunk) => source.add(chunk));
  const output = batches<string>(openReader(input, reading, TRAITS), (reader) => ({
    readTape(parts) {
      formatter.walk(reader);
      indenter.takeOutput(parts);
    },
  }));
  try {
    for await (const parts of output) yield* source.encoded(parts);
    indenter.end(source.takeRest());
  } catch (error) {
    indenter.abandon();
    yield* source.encoded(indenter.takeOutput([]));
    throw error;
  }
  yield* source.encoded(indenter.takeOutput([]));
}

export async function* watched(chunks: Chunks, see: (chunk: Uint8Array) => void): Chunks {
  for await (const chunk of chunks) {
    see(chunk);
    yield chunk;
  }
}
