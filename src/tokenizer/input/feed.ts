/** Cuts chunks of any kind and size into windows of text. Each byte is decoded once. */
import { cannotUse, TRY_LENIENT } from "../../syntax/advice.ts";
import { GREATER } from "../../syntax/chars.ts";
import { Fault, quote } from "../../syntax/fault.ts";
import { decoderFor } from "./encoding/choose.ts";
import { type Decoded, type Decoder, NO_BYTES } from "./encoding/decoder.ts";
import { encodingOf } from "../../syntax/encodings/labels.ts";
import { type Choice, LONGEST_HEAD, sniff, type Transport } from "./encoding/sniff.ts";
import type { Settings } from "../options.ts";
import { decodeInKernel } from "../simd/lane.ts";
import type { Warnings } from "../warnings.ts";

/** How far back from the end of a window to look for the end of a tag. */
const NEAR = 8192;
/**
 * V8 puts a string of over 128 KiB in pages of its own, which is many times slower. A window may take two bytes a
 * character, so a chunk that comes near 64 Ki characters is cut into pieces. They are short enough to leave room for an
 * unfinished token, which is joined to their front.
 */
const LONGEST_UNCUT = 60 << 10;
const LONGEST_PIECE = 48 << 10;
/**
 * If the first chunk is large, its first window is only this long. That is enough to get past the prolog and meet most
 * names, after which the byte lane may read the rest without decoding it.
 */
const FIRST_PIECE = 8 << 10;

export class Feed {
  /** The encoding of the bytes, once it is chosen. */
  encoding: string | undefined = undefined;
  /** The charset that came with the bytes. */
  transport: Transport | undefined = undefined;
  /** No chunk will follow. */
  ended = false;
  readonly #settings: Settings;
  readonly #warnings: Warnings | undefined;
  readonly #option: string | undefined;
  #decoder: Decoder | undefined = undefined;
  /** What is left of the current chunk of bytes. Before the encoding is chosen, all bytes so far. */
  #bytes = NO_BYTES;
  /**
   * A buffer for the first bytes, while the encoding is not chosen yet. They are copied here, since a source may reuse
   * its own buffer.
   */
  #head = NO_BYTES;
  #headMayEnd = false;
  /** Bytes have come, and the decoder has not been told of their end. */
  #decoding = false;
  #text = "";
  /** A high surrogate that ended the last piece of text and waits for its other half, or `""`. */
  #half = "";
  #chunks = 0;
  #isFirst = true;
  #inLongToken = false;

  constructor(settings: Settings, warnings: Warnings | undefined) {
    this.#settings = settings;
    this.#warnings = warnings;
    if (settings.encoding === undefined) return;
    this.#option = encodingOf(String(settings.encoding));
    if (this.#option === undefined) throw cannotUse(`encoding "${settings.encoding}"`, "it is unknown");
  }

  /** Takes the next chunk, once `take` has nothing more to give. */
  push(chunk: string | Uint8Array): void {
    if (chunk.length === 0) return;
    if (typeof chunk === "string") {
      this.#text = this.#chunks === 0 && chunk.charCodeAt(0) === 0xfeff ? chunk.slice(1) : chunk;
    } else {
      this.#decoding = true;
      if (this.#decoder !== undefined) this.#bytes = chunk;
      else this.#addToHead(chunk);
    }
    this.#chunks++;
  }

  /**
   * The next window; undefined when another chunk is needed or all is read. Throws a `Fault` if the first bytes are
   * refused while the encoding is chosen.
   */
  take(): Decoded | undefined {
    if (this.#half !== "" && (this.#decoding || this.ended) && this.#text === "") return this.#takeText(true);
    const final = this.ended || this.#text !== "";
    if (this.#decoding) {
      if (this.#decoder === undefined && !this.#chooseDecoder(final)) return undefined;
      if (this.#bytes.length > 0 || final) return this.#takeBytes(final);
    }
    return this.#text === "" ? undefined : this.#takeText(final && this.ended);
  }

  /** Nothing is left, and more may come. */
  get needsChunk(): boolean {
    return !this.ended && this.#bytes.length === 0 && this.#text === "";
  }

  /** The number of bytes that are waiting to be decoded, if they are UTF-8 and come next in the input. Otherwise 0. */
  get undecodedLength(): number {
    return this.#decoder?.takeHeld !== undefined && this.#half === "" ? this.#bytes.length : 0;
  }

  /** Takes the start of an unfinished character from the decoder. It comes just before the undecoded bytes. */
  takeHeld(): Uint8Array {
    return this.#decoder!.takeHeld!();
  }

  /** Takes up to `most` of the undecoded bytes. */
  takeUndecoded(most: number): Uint8Array {
    const bytes = this.#bytes;
    this.#bytes = bytes.length <= most ? NO_BYTES : bytes.subarray(most);
    return bytes.length <= most ? bytes : bytes.subarray(0, most);
  }

  /** Decodes bytes that the byte lane took and then gave back unread. */
  decode(bytes: Uint8Array): Decoded {
    return this.#decoder!.decode(bytes, false);
  }

  /**
   * The first chunk is not cut into pieces: no unfinished token is joined to it, and a slice of a string is slower to
   * read than the string itself.
   */
  #takeText(ended: boolean): Decoded {
    const whole = this.#text;
    const end = this.#chunks === 1 ? whole.length : pieceLength(whole.length);
    const text = this.#half + whole.slice(0, end);
    const final = ended && end === whole.length;
    const split = !final && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.#text = whole.slice(end);
    this.#half = split ? text.slice(-1) : "";
    return { text: split ? text.slice(0, -1) : text };
  }

  #takeBytes(final: boolean): Decoded {
    const bytes = this.#bytes;
    const piece = this.#isFirst && bytes.length > LONGEST_UNCUT ? FIRST_PIECE : pieceLength(bytes.length);
    const size = Math.min(this.#settings.windowSize, piece);
    this.#isFirst = false;
    if (bytes.length <= size) {
      this.#bytes = NO_BYTES;
      this.#decoding = !final;
      return this.#decoder!.decode(bytes, final);
    }
    // A window that ends with a tag leaves nothing to be joined to the next one.
    const from = Math.max(0, size - (this.#inLongToken ? NEAR >> 4 : NEAR));
    const last = bytes.subarray(from, size).lastIndexOf(GREATER);
    const end = last < 0 ? size : from + last + 1;
    this.#inLongToken = last < 0;
    this.#bytes = bytes.subarray(end);
    return this.#decoder!.decode(bytes.subarray(0, end), false);
  }

  #addToHead(chunk: Uint8Array): void {
    const had = this.#bytes.length;
    this.#headMayEnd ||= had < 16 || had + chunk.length >= LONGEST_HEAD || chunk.includes(GREATER);
    if (had === 0) {
      this.#bytes = chunk;
      return;
    }
    this.#keepHead(had + chunk.length);
    this.#head.set(chunk, had);
    this.#bytes = this.#head.subarray(0, had + chunk.length);
  }

  /** Moves the bytes so far into a buffer of our own, with room for `length` of them. */
  #keepHead(length: number): void {
    if (length <= this.#head.length) return;
    this.#head = new Uint8Array(Math.max(length, this.#bytes.length * 2));
    this.#head.set(this.#bytes);
    this.#bytes = this.#head.subarray(0, this.#bytes.length);
  }

  #chooseDecoder(final: boolean): boolean {
    if (!final && !this.#headMayEnd) return false;
    const choice = sniff(this.#bytes, final, this.#option, this.transport);
    if (choice === undefined) {
      // In UTF-16, the second byte of a ">" may be all that is missing, so the next chunk is worth another try.
      this.#headMayEnd = this.#bytes[this.#bytes.length - 1] === GREATER;
      this.#keepHead(this.#bytes.length);
      return false;
    }
    this.#use(choice);
    return true;
  }

  #use({ encoding, skip, mismatch, dispute }: Choice): void {
    const { lenient } = this.#settings;
    if (mismatch !== undefined) {
      const advice = [{ before: "; give ", option: "encoding" }, TRY_LENIENT];
      if (!lenient) throw new Fault("encoding_mismatch", [mismatch, advice], 0, 0);
      this.#warnings?.addReplacement("encoding_mismatch", mismatch, 0);
    }
    const served = this.#option === undefined && skip === 0 ? this.transport?.charset : undefined;
    if (served !== undefined && encodingOf(served) === undefined) {
      const reason = `The charset ${quote(served)} is not supported, so the input is read as ${encoding.toUpperCase()}`;
      this.#warnings?.addReplacement("unsupported_encoding", reason, 0);
    }
    this.encoding = encoding;
    this.#head = NO_BYTES;
    if (skip > 0) this.#bytes = this.#bytes.subarray(skip);
    this.#decoder = decoderFor(encoding, lenient, dispute, this.#settings.simd ? decodeInKernel : undefined);
  }
}

/** The length of each of the equal pieces that a chunk is cut into. */
function pieceLength(length: number): number {
  return length <= LONGEST_UNCUT ? length : Math.ceil(length / Math.ceil(length / LONGEST_PIECE));
}
