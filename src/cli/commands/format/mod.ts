/** `xylem format`: the input's own bytes, with new white space between elements that have no text of their own. */
import type { AsyncTapeReader } from "../../../tokenizer/async_reader.ts";
import * as Token from "../../../tokenizer/tape.ts";
import type { Request } from "../../arguments/request.ts";
import type { Command, Input, Job } from "../../command.ts";
import { UsageError } from "../../errors.ts";
import type { Chunks } from "../../io/input.ts";
import { tapesOf } from "../../io/tapes.ts";
import type { Terminal } from "../../io/terminal.ts";
import { Indenter } from "./indenter.ts";
import { Verbatim } from "./verbatim.ts";

export const command: Command = {
  usage: ["format [FILE]"],
  about: "Indents the document. It keeps the prolog and the encoding, and leaves mixed content alone.",
  options: {},
  examples: ["xylem format feed.xml"],
  start,
};

const CONTENT = /[^ \t\r\n]/;
const LATE_TEXT = "This text comes more than 1 MiB into its element, whose earlier children are already indented";

class Formatter {
  readonly #source = new Verbatim();
  readonly #indenter = new Indenter();
  readonly #warn: Input["warn"];

  constructor(warn: Input["warn"]) {
    this.#warn = warn;
  }

  async *watch(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      this.#source.add(chunk);
      yield chunk;
    }
  }

  walk(reader: AsyncTapeReader): void {
    const { tape } = reader;
    const source = this.#source;
    const indenter = this.#indenter;
    source.decode(reader.encoding!);
    for (let index = 0; index < tape.end; index += 4) {
      const token = tape.data[index];
      switch (token & Token.KIND) {
        case Token.START:
          indenter.startTag(source.takeUntilMarkup());
          break;
        case Token.END:
          indenter.endElement(token & Token.EMPTY ? undefined : source.takeUntilMarkup());
          break;
        case Token.ATTRIBUTE:
          // A value that is still a reference may stand for "preserve".
          if (tape.name(index).qname === "xml:space" && tape.view(index) !== "default") indenter.keepContent();
          break;
        case Token.TEXT:
          if (CONTENT.test(tape.view(index))) this.#keepContent(reader, index);
          break;
        case Token.CDATA:
          this.#keepContent(reader, index);
          indenter.otherMarkup(source.takeUntilMarkup(tape.view(index)));
          break;
        case Token.DECLARATION:
          indenter.otherMarkup(source.takeUntilMarkup());
          break;
        case Token.DOCTYPE: {
          const { systemId = "", internalSubset = "" } = tape.doctype!;
          indenter.otherMarkup(source.takeUntilMarkup(systemId + internalSubset));
          break;
        }
        default:
          indenter.otherMarkup(source.takeUntilMarkup(tape.view(index)));
      }
    }
  }

  end(): void {
    this.#indenter.end(this.#source.takeRest());
  }

  abandon(): void {
    this.#indenter.abandon();
  }

  async writeTo(terminal: Terminal): Promise<void> {
    for (let part; (part = this.#indenter.takeOutput());) await terminal.write(this.#source.encode(part));
  }

  #keepContent(reader: AsyncTapeReader, index: number): void {
    if (!this.#indenter.keepContent()) this.#warn({ ...reader.positionOf(index), message: LATE_TEXT });
  }
}

function start({ files }: Request, terminal: Terminal): Job {
  if (files.length > 1) throw new UsageError("Cannot format more than one file at a time");
  return {
    syntax: "xml",
    async read({ chunks, options, warn }) {
      const formatter = new Formatter(warn);
      // With references left as written, every token stands in the input, and a reference counts as text.
      const reading = { ...options, autoDecodeEntities: false };
      try {
        for await (const reader of tapesOf(formatter.watch(chunks), reading)) {
          formatter.walk(reader);
          await formatter.writeTo(terminal);
        }
        formatter.end();
      } finally {
        formatter.abandon();
        await formatter.writeTo(terminal);
      }
    },
  };
}
