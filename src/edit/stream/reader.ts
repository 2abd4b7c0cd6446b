/** A reader that keeps the bytes that it reads, for as long as they are needed. */

import { isTree, modeOf, refusePart } from "../../reading/open.ts";
import { isStateful, widthOf } from "../../reading/parts/byte_offsets.ts";
import { CR, LF } from "../../syntax/chars.ts";
import { encodingOf } from "../../syntax/encodings/labels.ts";
import { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import { decoderFor } from "../../tokenizer/input/encoding/choose.ts";
import { sniff } from "../../tokenizer/input/encoding/sniff.ts";
import {
  contentOf,
  isIterable,
  needsAwait,
  TO_XML,
  type XmlChunk,
  type XmlSource,
} from "../../tokenizer/input/kinds.ts";
import { locationHint } from "../../tokenizer/input/slips.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import type { Sample } from "../bytes/encoding.ts";
import { statefulRefusal } from "../bytes/original.ts";
import { editXml } from "../editor.ts";
import { XmlEditError } from "../error.ts";
import { Units } from "./units.ts";

/** How far ahead the input is read to learn its line ends, or whether an element holds text. */
export const LOOKAHEAD = 256 << 10;
const PIECE = 256 << 10;
/** How much of a stream of strings is searched for its XML declaration. */
const HEAD_LENGTH = 1024;

export class KeepingReader extends AsyncTapeReader {
  readonly units: Units = new Units();
  readonly #options: XmlReadOptions;
  /** The chunks are only collected, until they show how new text must be written. */
  #isSampling: boolean;
  #sampleSize = 0;
  /** The start of a stream of strings. */
  #head = "";
  /** A high surrogate that waits for its other half, or `""`. */
  #half = "";

  constructor(source: XmlSource, options: XmlReadOptions, takesSample: boolean) {
    refusePart(options);
    if (isTree(source)) [source, options] = [source[TO_XML](), { documentMode: modeOf(source), ...options }];
    // A string is decoded already, so the option says nothing of the bytes that are made of it.
    if (typeof source === "string") options = { ...options, encoding: undefined };
    super(piecesOf(source, options), options, { valuesOnly: true });
    // The output has no Content-Type, so its own bytes must tell their encoding.
    this.feed.transport = undefined;
    this.#options = options;
    this.#isSampling = takesSample;
  }

  /** Call this at the first tape, when the encoding is known. */
  begin(): Sample {
    const { units } = this;
    const encoding = this.encoding!;
    if (isStateful(encoding)) throw statefulRefusal();
    const { skip } = sniff(units.bytes.subarray(0, units.size), true, encoding)!;
    units.width = widthOf(encoding);
    units.isBigEndian = encoding === "utf-16be";
    units.keptFrom = units.start = -skip / units.width || 0;
    const head = units.bytes.subarray(skip, Math.min(this.#sampleSize, LOOKAHEAD));
    const { text, strays } = decoderFor(encoding, this.settings.lenient).decode(head, false);
    return { text, encoding, options: this.#options, isSound: strays === undefined };
  }

  protected override receive(result: { done?: boolean; value?: unknown }): void {
    const content = result.done ? "" : contentOf(result.value);
    if (content === undefined) return super.receive(result);
    const { units } = this;
    const had = units.size;
    let bytes = typeof content === "string" ? this.#encode(content, !!result.done) : content;
    units.append(bytes);
    if (this.#isSampling) {
      if (!result.done && !this.#isSampled(had)) return;
      this.#isSampling = false;
      bytes = units.bytes.slice(0, this.#sampleSize = units.size);
    }
    super.receive({ value: bytes });
    if (result.done) super.receive(result);
  }

  /** A whole line end is enough, unless the bytes may be UTF-16 or need repair. `from` is the first new byte. */
  #isSampled(from: number): boolean {
    const { bytes, size } = this.units;
    if (size >= LOOKAHEAD) return true;
    if (this.settings.lenient || bytes[0] >= 0xfe || bytes[0] === 0 || bytes[1] === 0) return false;
    const fresh = bytes.subarray(Math.max(0, from - 1), size);
    return fresh.includes(LF) || fresh.subarray(0, -1).includes(CR);
  }

  #encode(chunk: string, isLast: boolean): Uint8Array {
    if (chunk !== "" && this.#head.length < HEAD_LENGTH) this.#checkHead(chunk);
    let text = this.#half + chunk;
    this.#half = !isLast && /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : "";
    text = text.slice(0, text.length - this.#half.length);
    // The encoder would hide a lone surrogate behind U+FFFD. The tokenizer refuses U+FFFF at the same place.
    return new TextEncoder().encode(text.replace(/[\uD800-\uDFFF]/gu, "\uFFFF"));
  }

  /** Strings are written as UTF-8, so nothing may name another encoding. The declaration may come in several chunks. */
  #checkHead(chunk: string): void {
    this.#head += chunk.slice(0, HEAD_LENGTH);
    if (declaresUtf8(this.#head) && isUtf8(this.#options.encoding)) return;
    const cause = "Cannot rewrite a stream of strings in another encoding than UTF-8: give its bytes";
    throw new XmlEditError("unsupported_encoding", cause);
  }
}

function declaresUtf8(text: string): boolean {
  return isUtf8(/^\uFEFF?\s*<\?xml\s[^>]*encoding\s*=\s*["']([^"']*)["']/.exec(text)?.[1]);
}

function isUtf8(label: string | undefined): boolean {
  return label === undefined || encodingOf(label) === "utf-8";
}

/** Input that is at hand is read piece by piece too. Text that declares another encoding is first put into that. */
function piecesOf(source: XmlSource, options: XmlReadOptions): XmlSource {
  if (needsAwait(source)) return source;
  const whole = contentOf(source);
  if (whole === undefined && !isIterable(source)) return source;
  // The editor also has the better error for a path or a URL, which is told only from a whole string.
  if (typeof whole === "string" && (!declaresUtf8(whole) || locationHint(whole) !== "")) {
    return cut([editXml(whole, options).toBytes()]);
  }
  return cut(whole === undefined ? source as Iterable<XmlChunk> : [whole]);
}

function* cut(chunks: Iterable<XmlChunk>): Generator<XmlChunk> {
  for (const chunk of chunks) {
    const content = contentOf(chunk);
    if (content === undefined || content.length <= PIECE) yield chunk;
    else for (let at = 0; at < content.length; at += PIECE) yield content.slice(at, at + PIECE);
  }
}
