/** What all decoders have in common. */
import type { Message } from "../../../syntax/advice.ts";

/** The text of one window. */
export interface Decoded {
  readonly text: string;
  /** The bytes of `text`, if the input is valid UTF-8. They may be used only until the next chunk is asked for. */
  readonly bytes?: Uint8Array;
  /** Bytes that are invalid in UTF-8 and that `lenient` read as windows-1252, each with its index in `text`. */
  readonly strays?: readonly { index: number; byte: number }[];
  /** A warning that the bytes at `index` in `text` contradict the Content-Type or the XML declaration. */
  readonly mismatch?: { index: number; reason: string };
  /** Why nothing can be read after `text`. */
  readonly invalid?: Message;
}

export interface Decoder {
  /** Decodes as far as the last whole character, and keeps the rest for the next call unless this one is `final`. */
  decode(bytes: Uint8Array, final: boolean): Decoded;
  /**
   * Removes and gives the bytes of the unfinished character that `decode` has kept. Only the UTF-8 decoder has this
   * method, because the SIMD lane can take over from it and read the bytes undecoded.
   */
  takeHeld?(): Uint8Array;
}

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

export function formatByte(byte: number): string {
  return `0x${byte.toString(16).toUpperCase().padStart(2, "0")}`;
}

export function invalidIn(encoding: string, what = "The bytes here are"): Message {
  const advice = { before: "; if the input is in another encoding, give ", option: "encoding" };
  return [`${what} not valid ${encoding.toUpperCase()}`, advice];
}

export function cutShortIn(encoding: string): string {
  return `The input ends in the middle of a ${encoding.toUpperCase()} character; was it cut short?`;
}
