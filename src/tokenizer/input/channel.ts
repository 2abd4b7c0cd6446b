/** One face for every asynchronous source. */
import { hasMethod, isBlob, isResponse } from "./kinds.ts";

export interface Channel {
  read(): Promise<{ done?: boolean; value?: unknown }>;
  /** Lets go of a source that has ended or failed. */
  release(): void;
  /** Tells the source that no more is wanted, and lets go of it. Never rejects, and never waits for a stalled source. */
  cancel(reason: unknown, stalled: boolean): Promise<void> | undefined;
}

export function openChannel(source: unknown): Channel {
  if (isResponse(source)) {
    if (source.bodyUsed) throw new TypeError("Cannot read XML from a Response whose body is already used");
    return openChannel(source.body ?? new Blob());
  }
  if (isBlob(source)) return streamChannel(source.stream());
  if (hasMethod(source, "getReader")) return streamChannel(source as ReadableStream);
  return iteratorChannel(source as AsyncIterable<unknown>);
}

function streamChannel(stream: ReadableStream): Channel {
  if (stream.locked) throw new TypeError("Cannot read XML from a stream that is locked to another reader");
  const reader = stream.getReader();
  return {
    read: () => reader.read(),
    release: () => reader.releaseLock(),
    cancel(reason) {
      // Not awaited: cancelling one branch of a tee settles only when the other branch ends.
      reader.cancel(reason).catch(ignore);
      reader.releaseLock();
      return undefined;
    },
  };
}

function iteratorChannel(source: AsyncIterable<unknown> & { destroy?: () => unknown }): Channel {
  const iterator = source[Symbol.asyncIterator]();
  const end = async (): Promise<void> => {
    // A Node stream's iterator does not end the stream while it waits for data, nor before its first read.
    if (hasMethod(source, "destroy") && hasMethod(source, "pipe")) source.destroy!();
    await iterator.return?.();
  };
  return {
    read: () => iterator.next(),
    release: ignore,
    cancel(_reason, stalled) {
      const ended = end().catch(ignore);
      return stalled ? undefined : ended;
    },
  };
}

function ignore(): void {}
