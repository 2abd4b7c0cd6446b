/**
 * Guesses where to cut, by searching bytes for what looks like the start of a record. A wrong guess does no harm: the
 * part that reads up to it fails. Whether a tag looks right never depends on where the search began, which keeps the
 * cuts in order.
 */
import { decoderFor } from "../../tokenizer/input/encoding/choose.ts";
import { widthOf } from "./byte_offsets.ts";
import { readRange, type XmlFile } from "./file.ts";
import type { Survey } from "./survey.ts";

const FIRST_BLOCK = 2 << 10;
const LARGEST_BLOCK = 1 << 20;
const START_TAG = /<([^ \t\r\n<>/!?]{1,200})[ \t\r\n/>]/g;
/** So many characters are read past a block, which is enough for any match of START_TAG that starts inside it. */
const OVERLAP = 202;

/** The byte at which part `index` of `count` starts; for `index` equal to `count`, the end. */
export async function cutOf(file: XmlFile, survey: Survey, index: number, count: number): Promise<number> {
  if (index === 0) return 0;
  // BigInt is needed because the product can exceed 2 ** 53.
  const fair = Number(BigInt(index) * BigInt(file.size) / BigInt(count));
  if (fair <= survey.headEnd) return survey.headEnd;
  return await firstCutIn(file, survey, fair, file.size) ?? file.size;
}

/** The first apparent record that starts at or after the byte `least` and before `limit`. */
export async function firstCutIn(
  file: XmlFile,
  survey: Survey,
  least: number,
  limit: number,
): Promise<number | undefined> {
  const width = widthOf(survey.encoding);
  const lead = (survey.indent?.length ?? 0) * width;
  const end = Math.min(limit, file.size);
  let from = Math.ceil(least / width) * width;
  for (let size = FIRST_BLOCK; from < end; from += size, size = Math.min(2 * size, LARGEST_BLOCK)) {
    const start = Math.max(0, from - lead);
    const bytes = await readRange(file, start, Math.min(file.size, from + size + OVERLAP * width));
    const found = firstApparentRecord(bytes, from - start, survey);
    if (found !== undefined) return start + found < end ? start + found : undefined;
  }
  return undefined;
}

function firstApparentRecord(bytes: Uint8Array, from: number, { encoding, names, indent }: Survey): number | undefined {
  const width = widthOf(encoding);
  // This text has one character for each byte, or for each pair in UTF-16, so an index in it gives a place in the file.
  const text = new TextDecoder(width === 2 ? encoding : "latin1", { ignoreBOM: true }).decode(bytes);
  const wanted = new Set(names);
  for (const { 1: written, index } of text.matchAll(START_TAG)) {
    if (index * width < from) continue;
    const name = width === 2 || /^[!-~]+$/.test(written)
      ? written
      : decoderFor(encoding, true).decode(bytes.subarray(index + 1, index + 1 + written.length), true).text;
    const isNamed = wanted.has(name) || wanted.has(`*:${name.slice(name.indexOf(":") + 1)}`);
    if (isNamed || (indent !== undefined && text.endsWith(indent, index))) return index * width;
  }
  return undefined;
}
