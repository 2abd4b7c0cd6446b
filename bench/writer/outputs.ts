/** The ways of writing the records. To be comparable, all of them write the same UTF-8 into a `Utf8Output`. */
import { Writer, WriterSync, WriterSyncSink } from "../../writer.ts";
import { escaped, type Product, template } from "./records.ts";
import { writeAwaited, writeByRecord, writeSync } from "./xylem.ts";

const CHUNK = 16384;
const encoder = new TextEncoder();

export class Utf8Output {
  readonly #bytes = new Uint8Array(4 << 20);
  #length = 0;

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  clear(): this {
    this.#length = 0;
    return this;
  }

  write(text: string): void {
    this.#length += encoder.encodeInto(text, this.#bytes.subarray(this.#length)).written;
  }

  /** Joins the many small strings that some writers give into chunks, since encoding each by itself would slow them. */
  gather(produce: (write: (text: string) => void) => void): void {
    let gathered = "";
    produce((text) => {
      if ((gathered += text).length < CHUNK) return;
      this.write(gathered);
      gathered = "";
    });
    this.write(gathered);
  }

  stream(): WritableStream<Uint8Array> {
    return new WritableStream({
      write: (chunk) => {
        this.#bytes.set(chunk, this.#length);
        this.#length += chunk.length;
      },
    });
  }
}

/** Sets up, and returns what to time. */
export type Way = (records: Product[]) => (output: Utf8Output) => void | Promise<void>;

export const WAYS: Record<string, Way> = {
  "template literal": (records) => {
    const ready = escaped(records);
    return (output) => output.gather((write) => template(ready, write));
  },
  "WriterSyncSink": (records) => (output) => writeSync(records, new WriterSyncSink(output)),
  "WriterSync": (records) => (output) => {
    const writer = new WriterSync();
    writeSync(records, writer);
    output.write(writer.getXmlString());
  },
  "Writer": (records) => (output) => writeAwaited(records, new Writer(output.stream())),
  "Writer, await a record": (records) => (output) => writeByRecord(records, new Writer(output.stream())),
};
