/** The numbered files that `split` writes. None may exist before. */
import { closeSync, openSync, rmSync, writeSync } from "node:fs";
import { InputError, UsageError } from "../errors.ts";
import { fileChunks } from "./files.ts";
import { WRITE_FAULTS } from "./replace.ts";

const NUMBER = /%(0\d{1,2})?d/g;
const FAULTS: Record<string, string> = { ...WRITE_FAULTS, EEXIST: "it exists already", ENOENT: "no such folder" };

export class PartFiles {
  readonly #pattern: string;
  #count = 0;
  /** The first part of the current input. It holds the head, which may be too large to keep in memory. */
  #first: string | undefined;
  #path = "";
  #descriptor: number | undefined;

  constructor(pattern: string) {
    if (pattern.search(NUMBER) < 0) {
      throw new UsageError(`Cannot use --out ${pattern}: it needs %d for each file's number`);
    }
    if (/\.(gz|zip)$/i.test(pattern)) {
      throw new UsageError(`Cannot use --out ${pattern}: the parts are not compressed, so name them .xml`);
    }
    this.#pattern = pattern;
  }

  write(bytes: Uint8Array): void {
    this.#try(() => {
      if (this.#descriptor === undefined) this.#open();
      for (let at = 0; at < bytes.length;) at += writeSync(this.#descriptor!, bytes, at);
    });
  }

  /** Starts another part, with the first bytes of the input's first part. */
  next(headSize: number): void {
    this.#close();
    for (const chunk of fileChunks(this.#first!, 0, headSize)) this.write(chunk);
  }

  /** Ends the last part of an input. */
  end(): void {
    this.#close();
    this.#first = undefined;
  }

  /** After a fault, the unfinished part is left as it is, unless it is the input's only one. */
  abandon(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    if (this.#descriptor !== undefined && this.#path === this.#first) {
      rmSync(this.#path, { force: true });
      this.#count--;
    }
    this.#descriptor = this.#first = undefined;
  }

  #open(): void {
    const number = String(++this.#count);
    this.#path = this.#pattern.replace(NUMBER, (_, width = 0) => number.padStart(Number(width), "0"));
    this.#descriptor = openSync(this.#path, "wx");
    this.#first ??= this.#path;
  }

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) this.#try(() => closeSync(descriptor));
  }

  #try(work: () => void): void {
    try {
      work();
    } catch (cause) {
      const { code = "", message } = cause as Error & { code?: string };
      throw new InputError(`Cannot write ${this.#path}: ${FAULTS[code] ?? message}`, { cause });
    }
  }
}
