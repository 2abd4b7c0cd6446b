/**
 * Chooses where `--jobs` cuts a file: between the children of the element that holds most of it, as `channel` does in a
 * feed. A bad choice only costs time, since every cut is verified.
 *
 * The option `part` cuts at the selector's own records, but that would often be slow or impossible here. `//title` lies
 * inside the items. `//way` comes late in a map, and every share rereads the head, which is all before the first cut.
 */
import { openReader } from "../../reading/open.ts";
import { chunksOf, type XmlFile } from "../../reading/parts/file.ts";
import { type Records, ROOT_CHILDREN } from "../../reading/parts/records.ts";
import { type Survey, surveyFile } from "../../reading/parts/survey.ts";
import { readAll } from "../../reading/read_all.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { END, START } from "../../tokenizer/tape.ts";

/** The sample ends early at this many start tags, since no job can start until it has been read. */
const MOST_TAGS = 4096;

/** A start tag of the sample. */
interface Tag {
  readonly name: string;
  readonly depth: number;
  readonly isRecord: boolean;
}

/** Reads a sample from the beginning of the file. Gives undefined if that shows no place to cut. */
export async function surveyBulk(
  file: XmlFile,
  records: Records,
  options: XmlReadOptions,
  sampleSize: number,
): Promise<Survey | undefined> {
  const { tags, open } = await sampleOf(file, records, options, sampleSize);
  const holder = bulkHolder(tags, open);
  const depth = holder < 0 ? 0 : tags[holder].depth + 1;
  // A field may look back to a value before the first record. Only the head is read by every share, so it must reach
  // as far as the child that holds that record.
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
  const reader = openReader(chunksOf(file, 0, Math.min(size, file.size)), options, { valuesOnly: true });
  await readAll(reader, ({ tape }) => ({
    readTape() {
      for (let token = 0; token < tape.end; token = tape.next(token)) {
        const kind = tape.kind(token);
        if (kind === END) open.pop();
        if (kind !== START) continue;
        const depth = open.push(tags.length) - 1;
        tags.push({ name: tape.name(token).qname, depth, isRecord: isRecord(tape, token, depth) });
      }
      return tags.length > MOST_TAGS;
    },
    recover(error) {
      // A sample nearly always ends too early to be well-formed.
      if (!reader.raised(error)) throw error;
    },
  }));
  return { tags, open };
}

/** The index of the innermost element that holds most of the sample and is outside any record, or -1 if none does. */
function bulkHolder(tags: readonly Tag[], open: readonly number[]): number {
  const inner = open.findIndex((index) => tags[index].isRecord || index > tags.length / 4);
  return (inner < 0 ? open : open.slice(0, inner)).at(-1) ?? -1;
}

/** The names to search for when cutting: if possible, those that the sample shows at `depth` and never deeper. */
function namesAt(depth: number, tags: readonly Tag[], records: Records): string[] {
  const level = new Set<string>();
  const deeper = new Set<string>();
  for (const tag of tags) (tag.depth === depth ? level : deeper).add(tag.name);
  const isUnseen = !tags.some(({ isRecord }) => isRecord);
  const telling = [...level].filter((name) => !deeper.has(name));
  return [...telling.length > 0 ? telling : level, ...isUnseen && records.names || []];
}
