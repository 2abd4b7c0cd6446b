/** The encoding that new text must fit, and how that text becomes bytes. */

import { encodingOf, isSingleByte } from "../../syntax/encodings/labels.ts";
import type { Declaration } from "../../syntax/markup.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { ATTRIBUTE, CDATA, TEXT } from "../../tokenizer/tape.ts";
import { bytesIn, type Encoding, encodingNamed, isUnicode, wideBytes } from "../../writer/encodings.ts";
import { Escaper } from "../../writer/escape.ts";
import { XmlEditError } from "../error.ts";
import { type WrittenToken, writtenTokens } from "../written.ts";

const BEYOND_ASCII = /[^\0-~]+/g;

/** The input, or as much of its start as tells how to write new text. */
export interface Sample {
  readonly text: string;
  /** The encoding of the bytes; undefined for a string. */
  readonly encoding: string | undefined;
  readonly options: XmlReadOptions;
  /** No byte had to be repaired. */
  readonly isSound: boolean;
}

export class OutputEncoding {
  readonly escaper: Escaper;
  readonly #label: string;
  /** The canonical name for `#label`; undefined if the encoding is unknown. */
  readonly #name: string | undefined;
  /** The encoding that new text is written in. If the document has a multi-byte legacy encoding, this is ASCII. */
  readonly #written: Encoding;

  constructor({ encoding: read, options, isSound }: Sample, declaration: Declaration | undefined) {
    // The label as given is preferred to the encoding that was read, because it may allow fewer characters: a document
    // labelled ISO-8859-1 is read as windows-1252, but new text must keep to ISO-8859-1.
    const labels = [declaration?.encoding, options.encoding];
    const label = this.#label = read === undefined
      ? declaration?.encoding ?? "UTF-8"
      : labels.find((each) => each && encodingOf(String(each)) === read) ?? read;
    const name = this.#name = encodingOf(label);
    // UTF-8 that `lenient` had to repair may be another encoding, and only ASCII is right in both.
    const isWritable = name === "utf-8" ? isSound : name !== undefined && isSingleByte(name);
    this.#written = name?.startsWith("utf-16") ? "UTF-16" : isWritable ? encodingNamed(label) : "US-ASCII";
    this.escaper = new Escaper({}, this.#written, declaration?.version === "1.1" ? "1.1" : "1.0");
  }

  /** The caller must have made sure that the encoding has every character of `text`. */
  encode(text: string): Uint8Array {
    return this.#written === "UTF-16" ? wideBytes(text, this.#name === "utf-16be") : bytesIn(this.#written, text);
  }

  /** Replaces characters that the encoding lacks with character references, in text, CDATA and attribute values. */
  withReferences(xml: string, tokens: readonly WrittenToken[]): string {
    let result = "";
    let done = 0;
    for (const { kind, from, to } of tokens) {
      if (kind !== TEXT && kind !== ATTRIBUTE && kind !== CDATA) continue;
      const value = xml.slice(from, to).replace(BEYOND_ASCII, (run) => {
        const escaped = this.escaper.text(run);
        return kind === CDATA && escaped !== run ? `]]>${escaped}<![CDATA[` : escaped;
      });
      result += xml.slice(done, from) + value;
      done = to;
    }
    return result + xml.slice(done);
  }

  /** Encodes a document that was given as a string, and so may hold characters that its declared encoding lacks. */
  encodeDocument(mark: string, text: string, options: XmlReadOptions): Uint8Array {
    if (this.#name === undefined) {
      throw new XmlEditError("unsupported_encoding", `Cannot write the declared encoding "${this.#label}"`);
    }
    if (isUnicode(this.#written)) return this.encode((this.#written === "UTF-16" ? "\uFEFF" : mark) + text);
    const fitted = text.search(BEYOND_ASCII) < 0 ? text : this.withReferences(text, writtenTokens(text, options));
    const misfit = fitted.match(BEYOND_ASCII)?.find((run) => this.escaper.text(run) !== run);
    if (misfit === undefined) return this.encode(fitted);
    const cause = `Cannot write "${misfit.slice(0, 20)}" in ${this.#label} where no reference can stand`;
    throw new XmlEditError("unsupported_encoding", `${cause}; give editXml the bytes, not a string`);
  }
}
