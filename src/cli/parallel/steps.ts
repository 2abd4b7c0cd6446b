/** Divides the files of a command line into the tasks of `--jobs`. */
import { XmlSplitError } from "../../reading/parts/error.ts";
import type { Records } from "../../reading/parts/records.ts";
import type { Survey } from "../../reading/parts/survey.ts";
import { isGzip } from "../../tokenizer/input/packing.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { InputError } from "../errors.ts";
import { diskFile, headOf, type HeldFile, holdFile, sizeOf } from "../io/files.ts";
import type { Source } from "../io/sources.ts";
import { surveyBulk } from "./bulk.ts";
import type { Task } from "./task.ts";

export interface Sizes {
  /** The bytes in a share. Short shares keep a worker's waiting output small, but each rereads the file's head. */
  readonly stretch: number;
  /** How much of a file's beginning is looked at to choose where to cut. */
  readonly sample: number;
}

export const SIZES: Sizes = { stretch: 6 << 20, sample: 1 << 20 };

/** A step with no task is left to the main thread, because its file is a pipe or cannot be opened. */
export interface Step {
  readonly task?: Task;
  readonly cost: number;
}

/** A share costs 1, and a smaller file a multiple of this. It is a power of two, so that costs add up exactly. */
const LEAST_COST = 1 / 64;
/** About how much larger XML is than its gzip. */
const PACKING = 8;
/** A share is at least this many times as long as the head that it reads first. */
const HEADS_PER_SHARE = 4;

interface Stored {
  readonly size: number;
  readonly isGzip: boolean;
  /** It cannot be read from the middle. */
  readonly isWhole: boolean;
}

function storedAs({ file, entry, fault }: Source): Stored | undefined {
  if (entry) return { size: entry.size, isGzip: false, isWhole: true };
  try {
    const size = file === "-" || fault !== undefined ? undefined : sizeOf(file);
    const isPacked = isGzip(headOf(file));
    return size === undefined ? undefined : { size, isGzip: isPacked, isWhole: isPacked };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function costOf({ size, isGzip }: Stored, { stretch }: Sizes): number {
  return Math.min(1, Math.max(1, Math.ceil(size * (isGzip ? PACKING : 1) / stretch / LEAST_COST)) * LEAST_COST);
}

function isCut({ size, isWhole }: Stored, records: Records, { stretch }: Sizes): boolean {
  return !isWhole && records.obstacle === undefined && size >= 2 * stretch;
}

/** The number of jobs that these files can keep busy for longer than a thread takes to start. */
export function usefulJobs(sources: readonly Source[], records: Records, sizes: Sizes): number {
  let cost = 0;
  for (const source of sources) {
    const stored = storedAs(source);
    if (stored) cost += isCut(stored, records, sizes) ? stored.size / sizes.stretch : costOf(stored, sizes);
  }
  return Math.floor(cost);
}

/** One step for each input, or for each stretch of one that is cut. Such a file is held, and added to `held` under its index. */
export async function* stepsOf(
  sources: readonly Source[],
  reading: XmlReadOptions,
  records: Records,
  sizes: Sizes,
  held: Map<number, HeldFile>,
): AsyncGenerator<Step> {
  for (const [index, source] of sources.entries()) {
    const { file: path, entry } = source;
    let stored = storedAs(source);
    const file = stored && isCut(stored, records, sizes) ? holdFile(path) : undefined;
    if (file) {
      held.set(index, file);
      stored = storedAs(source);
    }
    if (stored === undefined) {
      yield { cost: LEAST_COST };
      continue;
    }
    const { size } = stored;
    const survey = file && await surveyOf(path, size, records, reading, sizes);
    if (!file || !survey) {
      yield { task: { path, size, entry }, cost: costOf(stored, sizes) };
      continue;
    }
    // The length is even, since UTF-16 must be cut between its pairs of bytes.
    const stretch = 2 * Math.ceil(Math.max(sizes.stretch, HEADS_PER_SHARE * survey.headEnd) / 2);
    for (let from = 0; from < size; from += stretch) {
      yield { task: { path, size, share: { survey, identity: file.identity, from, stretch } }, cost: 1 };
    }
  }
}

/** Gives undefined if the file must be read whole. A fault in it is then found, and reported, as by one job. */
async function surveyOf(
  path: string,
  size: number,
  records: Records,
  reading: XmlReadOptions,
  { sample }: Sizes,
): Promise<Survey | undefined> {
  try {
    const survey = await surveyBulk(diskFile(path, size), records, { ...reading, onWarning() {} }, sample);
    // The budget for entities runs through the whole file, so a share could not tell where one job would exceed it.
    return survey && survey.headEnd < size && !survey.declaresEntities ? survey : undefined;
  } catch (error) {
    if (error instanceof XmlSplitError || error instanceof InputError) return undefined;
    throw error;
  }
}
