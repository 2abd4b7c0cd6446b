/**
 * The input's own bytes, cut before each piece of markup, so that `format` can copy them instead of writing them anew.
 * The tokenizer says what the markup is; all that is done here is to count `<`.
 */
import { Buffer } from "node:buffer";
import { isStateful, widthOf } from "../../../reading/parts/byte_offsets.ts";
import { wideBytes } from "../../../writer/encodings.ts";
import { InputError } from "../../errors.ts";

/** Maps bytes to a string, and back, without loss and with markup characters as themselves. */
interface Codec {
  decode(bytes: Uint8Array): string;
  encode(text: string): Uint8Array;
}

export function latin1Text(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

/** Gives an encoder whose bytes are valid until its next call. On Deno the loop is seven times as fast as `Buffer`. */
function latin1Encoder(): Codec["encode"] {
  let bytes = Buffer.alloc(0);
  return (text) => {
    if (bytes.length < text.length) bytes = Buffer.alloc(2 * text.length);
    if (!("Deno" in globalThis)) bytes.write(text, "latin1");
    else for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    return bytes.subarray(0, text.length);
  };
}

function codecFor(encoding: string): Codec {
  if (isStateful(encoding)) {
    throw new InputError("Cannot format ISO-2022-JP, where any byte may be part of a character: convert it to UTF-8");
  }
  if (widthOf(encoding) === 1) {
    // In every other encoding, the bytes of `<` and of white space stand for nothing else.
    return { decode: latin1Text, encode: latin1Encoder() };
  }
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return {
    decode: (bytes) => decoder.decode(bytes, { stream: true }),
    encode: (text) => wideBytes(text, encoding === "utf-16be"),
  };
}

export class Verbatim {
  #codec: Codec | undefined;
  /** The chunks that came before the encoding was known. */
  readonly #undecoded: Uint8Array[] = [];
  #added = "";
  #text = "";
  /** Where the latest markup starts. */
  #start = 0;
  /** Just past the last `<` of the latest markup, where the search for the next markup starts. */
  #searched = 0;

  add(chunk: Uint8Array): void {
    if (this.#codec === undefined) this.#undecoded.push(new Uint8Array(chunk));
    else this.#added += this.#codec.decode(chunk);
  }

  /** Makes the chunks added so far available. */
  decode(encoding: string): void {
    const codec = this.#codec ??= codecFor(encoding);
    for (const chunk of this.#undecoded.splice(0)) this.#added += codec.decode(chunk);
    if (this.#added === "") return;
    this.#text = this.#text.slice(this.#start) + this.#added;
    this.#added = "";
    this.#searched -= this.#start;
    this.#start = 0;
  }

  /**
   * Takes everything before the next markup. If that markup may hold a `<`, as a comment may, pass its content as
   * `inner`, so that the next call skips those.
   */
  takeUntilMarkup(inner = ""): string {
    const start = this.#text.indexOf("<", this.#searched);
    const taken = this.#text.slice(this.#start, start);
    this.#start = start;
    this.#searched = start + 1;
    for (let at = -1; (at = inner.indexOf("<", at + 1)) >= 0;) {
      this.#searched = this.#text.indexOf("<", this.#searched) + 1;
    }
    return taken;
  }

  /** Takes `length` characters from the start of the latest markup, which end where a tag starts. */
  take(length: number): string {
    this.#searched = this.#start + length + 1;
    return this.#text.slice(this.#start, this.#start += length);
  }

  takeRest(): string {
    return this.#text.slice(this.#start);
  }

  *encoded(texts: readonly string[]): Generator<Uint8Array> {
    for (const text of texts) yield this.#codec!.encode(text);
  }
}
