/** The input: its text, and the bytes that each stretch of the text came from. */

import { isTree, modeOf, refusePart } from "../../reading/open.ts";
import { readAllSync } from "../../reading/read_all.ts";
import { encodingOf } from "../../syntax/encodings/labels.ts";
import { tooLongForString } from "../../syntax/errors.ts";
import { Fault } from "../../syntax/fault.ts";
import { NO_BYTES } from "../../tokenizer/input/encoding/decoder.ts";
import { type Choice, sniff } from "../../tokenizer/input/encoding/sniff.ts";
import { contentOf, hasMethod, needsAwait, TO_XML, type XmlInput } from "../../tokenizer/input/kinds.ts";
import { isStateful, widthOf } from "../../reading/parts/byte_offsets.ts";
import { notChunk, notInput } from "../../tokenizer/input/slips.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { TapeReader } from "../../tokenizer/reader.ts";
import type { LiveDocument } from "../document/document.ts";
import { type Source, textOf } from "../document/node.ts";
import { joinSpans } from "../document/spans.ts";
import { XmlEditError } from "../error.ts";
import { BYTE_ORDER_MARK, forRereading } from "../written.ts";
import { DecodedBytes } from "./decoded.ts";

/** V8's, in characters. */
const LONGEST_STRING = 2 ** 29 - 24;

export class Original implements Source {
  /** Without the byte-order mark. */
  readonly text: string;
  readonly byteOrderMark: string;
  /** The encoding of the bytes; undefined for a string. */
  readonly encoding: string | undefined;
  /** The options for reading `text`. */
  readonly options: XmlReadOptions;
  readonly #markBytes: Uint8Array = NO_BYTES;
  readonly #decoded: DecodedBytes | undefined;

  constructor(input: XmlInput, options: XmlReadOptions) {
    refusePart(options);
    const content = isTree(input) ? input[TO_XML]() : wholeOf(input);
    this.options = isTree(input) ? { ...options, documentMode: options.documentMode ?? modeOf(input) } : options;
    if (typeof content === "string") {
      this.byteOrderMark = content.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
      this.text = content.slice(this.byteOrderMark.length);
    } else {
      const { encoding, skip, mismatch } = chooseEncoding(content, options);
      if (content.length / widthOf(encoding) > LONGEST_STRING) {
        throw tooLongForString("The document to edit", "edit it as a stream");
      }
      const decoded = this.#decoded = new DecodedBytes(content.subarray(skip), encoding, !!options.lenient);
      // The encoding is in doubt or a byte is invalid. Parsing the bytes throws the proper error, or reports the
      // warnings with their positions and in order. The text is then read with warnings muted, so that none repeats.
      if (mismatch !== undefined || !decoded.isSound) {
        check(content, options);
        this.options = forRereading(options);
      }
      this.text = decoded.text;
      this.byteOrderMark = skip > 0 ? BYTE_ORDER_MARK : "";
      this.encoding = encoding;
      this.#markBytes = content.subarray(0, skip);
    }
  }

  /** No byte had to be repaired. */
  get isSound(): boolean {
    return this.#decoded?.isSound ?? true;
  }

  /** The bytes of the edited document. Spans of the input are copied from its bytes, and only new text is encoded. */
  bytesOf(document: LiveDocument, output: { encode(text: string): Uint8Array }): Uint8Array {
    const { bytes } = this.#decoded!;
    const byteAt = this.#decoded!.byteFinder();
    const encoded = new Map<string, Uint8Array>();
    return joinSpans(document, (span) => {
      if (span.source === this) return bytes.subarray(byteAt(span.from), byteAt(span.to));
      // Only the first span is empty.
      if (span.to === 0) return this.#markBytes;
      const text = textOf(span);
      if (encoded.size > 64) encoded.clear();
      return encoded.get(text) ?? encoded.set(text, output.encode(text)).get(text)!;
    }, joinBytes);
  }
}

function chooseEncoding(bytes: Uint8Array, options: XmlReadOptions): Choice {
  let choice: Choice;
  try {
    const option = options.encoding === undefined ? undefined : encodingOf(String(options.encoding));
    choice = sniff(bytes, true, option)!;
  } catch (error) {
    if (error instanceof Fault) check(bytes, options);
    throw error;
  }
  if (!isStateful(choice.encoding)) return choice;
  throw statefulRefusal();
}

export function statefulRefusal(): XmlEditError {
  const cause = "Cannot edit ISO-2022-JP, where any byte may be part of a character: convert it to UTF-8";
  return new XmlEditError("unsupported_encoding", cause);
}

/** Bytes are copied, since the caller may use its buffer again while the editor lives. */
function wholeOf(input: XmlInput): string | Uint8Array {
  const whole = contentOf(input);
  if (whole !== undefined) return whole.slice();
  if (needsAwait(input)) {
    throw new TypeError(
      "Cannot edit a stream, a Blob or a Response: give all of its bytes, as from readFile(path) or arrayBuffer()",
    );
  }
  if (!hasMethod(input, Symbol.iterator)) throw notInput(input);
  const chunks = Array.from(input as Iterable<unknown>, (chunk) => {
    const content = contentOf(chunk);
    if (content === undefined) throw notChunk(chunk);
    return content.slice();
  });
  if (chunks.every((chunk) => typeof chunk === "string")) return chunks.join("");
  if (chunks.every((chunk) => typeof chunk !== "string")) return joinBytes(chunks as Uint8Array[]);
  throw new TypeError("Cannot edit chunks of both kinds: they must be all strings or all bytes");
}

function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

/** Reads the bytes only for their error or their warnings. */
function check(bytes: Uint8Array, options: XmlReadOptions): void {
  readAllSync(new TapeReader(bytes, options), () => ({ readTape() {} }));
}
