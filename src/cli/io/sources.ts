/** Where an input comes from. */
import type { Listing } from "../../archive/directory.ts";

/** A file, `-` for standard input, or one entry of a zip file. It is plain data. */
export interface Source {
  readonly file: string;
  readonly entry?: Listing;
  /** Why a zip file does not give the entries that were asked for. Reading this source throws it. */
  readonly fault?: string;
}

/** What messages and `$file` call it. */
export function nameOf({ file, entry }: Source): string {
  return entry ? `${file}!${entry.name}` : file === "-" ? "(stdin)" : file;
}
