/** What is wanted from each large file, and how the results are compared. */
import type { Selection } from "../reader/values.ts";

export interface FileJob {
  /** What the benchmark "one path" selects. */
  selection: Selection;
  /** The path of a record. */
  record: string;
  /** For each key of a record, the path of the child element or `@attribute` that holds its value. */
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

/**
 * A checksum of the values that a contender reads. Of a string it hashes only the length and three characters, because
 * hashing every character would take longer than the reading that is measured.
 */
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

  /** Sees every string in an object of any depth. */
  seeValue(value: unknown): void {
    if (typeof value === "string") this.see(value);
    else if (Array.isArray(value)) { for (const item of value) this.seeValue(item); }
    else for (const key in value as object) this.seeValue((value as Record<string, unknown>)[key]);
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
