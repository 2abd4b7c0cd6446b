/**
 * A part takes its encoding from the file's head. A whole read would also consider the charset of a response, and may
 * let later bytes decide between the two. Parts see different bytes and could decide differently, so a charset that
 * disagrees with the head is refused.
 */
import { Fault, quote } from "../../syntax/fault.ts";
import { charsetOf } from "../../tokenizer/input/content_type.ts";
import { concat, NO_BYTES } from "../../tokenizer/input/encoding/decoder.ts";
import { sniff } from "../../tokenizer/input/encoding/sniff.ts";
import { kindOf } from "../../tokenizer/input/kinds.ts";
import { XmlSplitError } from "./error.ts";
import { bytesIn, type XmlFile } from "./file.ts";

/** Wraps a file so that a slice from byte 0 fails if it is served with a charset other than the file's own encoding. */
export function withCheckedCharset(file: XmlFile): XmlFile {
  async function slice(start: number, end: number) {
    const source = await file.slice(start, end);
    const charset = start === 0 ? charsetOf(source, kindOf(source)) : undefined;
    return charset === undefined ? source : checked(bytesIn(source), charset);
  }
  return { size: file.size, slice };
}

async function* checked(chunks: AsyncIterable<Uint8Array>, charset: string): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = NO_BYTES;
  for await (const chunk of chunks) {
    if (head !== undefined && isSettled(head = concat(head, chunk.slice()), charset)) head = undefined;
    yield chunk;
  }
}

/** Gives false while `head` is too short to tell. */
function isSettled(head: Uint8Array, charset: string): boolean {
  try {
    const own = sniff(head, false);
    const served = sniff(head, false, undefined, { charset, assumesUtf8: false });
    if (own === undefined || served === undefined) return false;
    if (own.encoding === served.encoding) return true;
    throw new XmlSplitError(
      `it is served as ${quote(charset)}, but by itself is ${own.encoding}, and no option encoding says which is right`,
    );
  } catch (error) {
    // The fault is left to the reader, which will meet it too and can report its place.
    if (error instanceof Fault) return true;
    throw error;
  }
}
