import { assertEquals, assertThrows } from "@std/assert";
import { Writer, type WriterOptions, WriterSync, type WriterSyncOptions, XmlWriteError } from "../../writer.ts";

/** What the calls write. */
export function written(calls: (writer: WriterSync) => unknown, options?: WriterSyncOptions): string {
  const writer = new WriterSync(options);
  calls(writer);
  return writer.getXmlString();
}

/** Asserts that the call fails for this cause, and has written nothing. */
export function assertRefused(writer: WriterSync, call: (writer: WriterSync) => unknown, cause: string): void {
  const before = writer.getXmlString();
  assertThrows(() => call(writer), XmlWriteError, cause);
  assertEquals(writer.getXmlString(), before);
}

/** A writer with an open start tag inside a root. */
export function inElement(options?: WriterSyncOptions): WriterSync {
  return new WriterSync(options).writeStartElement("r").writeStartElement("e");
}

/** A stream that keeps its chunks and notes how it ended. */
export class Recorder {
  readonly chunks: Uint8Array[] = [];
  readonly endings: unknown[] = [];
  readonly stream = new WritableStream<Uint8Array>({
    write: (chunk) => void this.chunks.push(chunk),
    close: () => void this.endings.push("closed"),
    abort: (reason) => void this.endings.push(reason),
  });

  get bytes(): Uint8Array {
    const bytes = new Uint8Array(this.chunks.reduce((sum, chunk) => sum + chunk.length, 0));
    this.chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
    return bytes;
  }

  get text(): string {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(this.bytes);
  }
}

export function recorded(options?: WriterOptions): [Writer, Recorder] {
  const recorder = new Recorder();
  return [new Writer(recorder.stream, options), recorder];
}
