/** What is wanted from each large file, and how the results are compared. */
import type { Selection } from "../reader/values.ts";

export interface FileJob {
  /** The one path. */
  selection: Selection;
  /** The path of a record. */
  record: string;
  /** By key, the child or the `@attribute` that a field of a record reads. */
  fields: Record<string, string>;
  /** The keys whose values are numbers. */
  numbers: string[];
}

export const JOBS: Record<string, FileJob> = {
  map: {
    selection: { path: "map/node", attribute: "id" },
    record: "map/node",
    fields: { id: "@id", user: "@user", lat: "@lat", lon: "@lon" },
    numbers: ["id", "lat", "lon"],
  },
  articles: {
    selection: { path: "wiki/page/title" },
    record: "wiki/page",
    fields: { title: "title", id: "id", text: "revision/text" },
    numbers: ["id"],
  },
  catalog: {
    selection: { path: "catalog/product/name" },
    record: "catalog/product",
    fields: { id: "@id", name: "name", category: "category", price: "price", stock: "stock" },
    numbers: ["id", "price", "stock"],
  },
};

/** Hashes every number, and each string's length and three of its characters: all of them would outweigh the reading. */
export class Digest {
  #count = 0;
  #hash = 0;

  readonly see = (value: string | number): void => {
    const mark = typeof value === "number" ? value * 1e4 | 0 : markOf(value);
    this.#hash = Math.imul(this.#hash, 31) + mark | 0;
    this.#count++;
  };

  seeRecord(record: Record<string, string | number>, keys: readonly string[]): void {
    for (let i = 0; i < keys.length; i++) this.see(record[keys[i]]);
  }

  result(): number[] {
    if (this.#count === 0) throw new Error("The contender saw no value");
    return [this.#count, this.#hash];
  }
}

function markOf(text: string): number {
  const { length } = text;
  return length &&
    length + (text.charCodeAt(0) << 4) + (text.charCodeAt(length >> 1) << 8) +
      text.charCodeAt(length - 1);
}
