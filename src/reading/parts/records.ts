/** What parts need to know of a selector. */
import type { Tape } from "../../tokenizer/tape.ts";

/** Is shown each start tag in turn, with the number of elements around it, and tells whether a record starts there. */
export type RecordFinder = (tape: Tape, token: number, depth: number) => boolean;

export interface Records {
  /** The names that a record may have: as written, or `*:name` for any prefix. Undefined if it may have any. */
  readonly names: readonly string[] | undefined;
  /** Why these records can never be read in parts, if so. */
  readonly obstacle?: string;
  /** Whether a record may have to wait for a value that comes after it. If so, no record may lie in the head. */
  readonly mayWait?: boolean;
  finder(): RecordFinder;
}

/** Takes the children of the root as the records, for work that has no selector. */
export const ROOT_CHILDREN: Records = {
  names: undefined,
  finder: () => (_tape, _token, depth) => depth === 1,
};
