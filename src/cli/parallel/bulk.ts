/**
 * Chooses where `--jobs` cuts a file: between the children of the element that holds its bulk, as `channel` does in a
 * feed. Cutting at the selector's own records, as `part` must, would fail for `//title`, which lies inside the items,
 * and would make every share read a huge head for `//way`, which comes late in a map. A bad choice only costs time.
 */
import { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import { chunksOf, type XmlFile } from "../../tokenizer/input/parts/file.ts";
import { type Records, ROOT_CHILDREN } from "../../tokenizer/input/parts/records.ts";
import { type Survey, surveyFile } from "../../tokenizer/input/parts/survey.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { END, KIND, START } from "../../tokenizer/tape.ts";
import { tapesFrom } from "../io/tapes.ts";

/** A sample ends early if it has this many start tags, since all jobs wait for it. */
const MOST_TAGS = 4096;

/** A start tag of the sample. */
interface Tag {
  readonly name: string;
  readonly depth: number;
  readonly isRecord: boolean;
}

/** Gives undefined if the beginning of the file shows no place to cut. */
export async function surveyBulk(
  file: XmlFile,
  records: Records,
  options: XmlReadOptions,
  sampleSize: number,
): Promise<Survey | undefined> {
  const { tags, open } = await sampleOf(file, records, options, sampleSize);
  const holder = bulkHolder(tags, open);
  const depth = holder < 0 ? 0 : tags[holder].depth + 1;
  // The head must hold the values that a field looks back to, and they come before the first record.
  const firstRecord = tags.findIndex(({ isRecord }) => isRecord);
  const isChild = (tag: Tag, index: number) => index > holder && tag.depth === depth;
  const firstChild = tags.findIndex(isChild);
  const first = Math.max(firstChild, tags.findLastIndex((tag, index) => index <= firstRecord && isChild(tag, index)));
  if (first < 0 || (records.mayWait && firstRecord >= 0 && firstRecord < first)) return undefined;
  let seen = 0;
  const survey = await surveyFile(file, { names: undefined, finder: () => () => seen++ === first }, options);
  return { ...survey, names: namesAt(depth, tags.slice(first), records) };
}

/** `open` has the index of each element that is open where the sample ends. */
async function sampleOf(file: XmlFile, records: Records, options: XmlReadOptions, size: number) {
  const tags: Tag[] = [];
  const open: number[] = [];
  // Work with no selector can be cut anywhere.
  const isRecord = records === ROOT_CHILDREN ? () => false : records.finder();
  const reader = new AsyncTapeReader(chunksOf(file, 0, Math.min(size, file.size)), options, { valuesOnly: true });
  try {
    for await (const { tape } of tapesFrom(reader)) {
      if (tags.length > MOST_TAGS) break;
      for (let token = 0; token < tape.end; token += 4) {
        const kind = tape.data[token] & KIND;
        if (kind === END) open.pop();
        if (kind !== START) continue;
        const depth = open.push(tags.length) - 1;
        tags.push({ name: tape.name(token).qname, depth, isRecord: isRecord(tape, token, depth) });
      }
    }
  } catch (error) {
    // A sample nearly always ends too early to be well-formed.
    if (!reader.raised(error)) throw error;
  }
  return { tags, open };
}

/** The innermost element that holds most of the sample and is no part of a record; -1 for the document. */
function bulkHolder(tags: readonly Tag[], open: readonly number[]): number {
  const inner = open.findIndex((index) => tags[index].isRecord || index > tags.length / 4);
  return (inner < 0 ? open : open.slice(0, inner)).at(-1) ?? -1;
}

/** The names that tell a tag at `depth` from the deeper ones, as far as the sample shows. */
function namesAt(depth: number, tags: readonly Tag[], records: Records): string[] {
  const level = new Set<string>();
  const deeper = new Set<string>();
  for (const tag of tags) (tag.depth === depth ? level : deeper).add(tag.name);
  const isUnseen = !tags.some(({ isRecord }) => isRecord);
  const telling = [...level].filter((name) => !deeper.has(name));
  return [...telling.length > 0 ? telling : level, ...isUnseen && records.names || []];
}
