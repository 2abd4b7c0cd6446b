/** Gives every kind of asynchronous source the same interface. */
import { cannotReadFrom } from "../../syntax/advice.ts";
import { hasMethod, type InputKind, kindOf, needsAwait } from "./kinds.ts";
import {
  enlargeFileReads,
  type NodeReadable,
  readerWithBuffer,
  READS_OF_A_LONG_STREAM,
  type StreamReader,
} from "./long_reads.ts";

export interface Channel {
  read(): Promise<{ done?: boolean; value?: unknown }>;
  /** Lets go of a source that has ended or failed. */
  release(): void;
  /**
   * Tells the source that no more is wanted, and lets go of it. It never rejects. `stalled` says that a read is still
   * pending, and then the source is not waited for.
   */
  cancel(reason: unknown, stalled: boolean): Promise<void> | undefined;
}

/** What is used of a Node stream. */
interface NodeStream extends AsyncIterable<unknown>, NodeReadable {
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  resume(): unknown;
  destroy(): unknown;
  on?(event: "error", listener: () => void): unknown;
}

/** Opens a source for which `needsAwait` holds. */
export function openChannel(source: unknown, kind: InputKind = kindOf(source)): Channel {
  switch (kind) {
    case "fetch message":
      return messageChannel(source as Response);
    case "blob":
      return hasMethod(source, "stream") ? openChannel((source as Blob).stream()) : bufferChannel(source as Blob);
    case "web stream":
      return streamChannel(source as ReadableStream);
    case "node request":
      return requestChannel(source as NodeStream);
    case "node stream":
      return nodeStreamChannel(source as NodeStream);
    default:
      return iteratorChannel((source as AsyncIterable<unknown>)[Symbol.asyncIterator]());
  }
}

function messageChannel(message: Response): Channel {
  if (message.bodyUsed) {
    throw cannotReadFrom("a Response or Request whose body is already used");
  }
  const channel = needsAwait(message.body) ? openChannel(message.body) : bufferChannel(message);
  return "method" in message ? { ...channel, cancel: (reason) => void dropRest(channel, reason) } : channel;
}

/** The most bytes of a `Request` that `dropRest` reads. */
const MOST_DROPPED = 64 << 20;

/**
 * Reads and discards the rest of a `Request`. Cancelling it at once would stall its connection under Hono on Node, and
 * a client that is still sending would lose the reply.
 */
async function dropRest(channel: Channel, reason: unknown): Promise<void> {
  try {
    for (let dropped = 0; dropped < MOST_DROPPED;) {
      const { done, value } = await channel.read();
      if (done) break;
      // Tiny chunks count for more, so that an endless stream of them ends soon too.
      dropped += Math.max((value as Partial<Uint8Array> | undefined)?.byteLength ?? 0, 1024);
    }
  } catch { /* The client has left, and nobody waits for the outcome. */ }
  await channel.cancel(reason, false);
}

/** For the polyfills that cannot stream, such as React Native's. */
function bufferChannel(source: Blob | Response): Channel {
  return iteratorChannel(async function* () {
    yield await source.arrayBuffer();
  }());
}

function streamChannel(stream: ReadableStream): Channel {
  if (stream.locked) {
    throw cannotReadFrom("a stream that is locked to another reader");
  }
  let reader: StreamReader = stream.getReader();
  let reads = 0;
  return {
    read() {
      if (++reads === READS_OF_A_LONG_STREAM && "Deno" in globalThis) {
        reader.releaseLock();
        reader = readerWithBuffer(stream);
      }
      return reader.read();
    },
    release: () => reader.releaseLock(),
    cancel(reason) {
      // Not awaited: cancelling one branch of a tee settles only when the other branch ends.
      reader.cancel(reason).catch(ignore);
      reader.releaseLock();
      return undefined;
    },
  };
}

function isUsedUp({ readableEnded, readableDidRead }: NodeStream): boolean {
  return readableEnded === true && readableDidRead === true;
}

function nodeStreamChannel(stream: NodeStream): Channel {
  if (isUsedUp(stream)) throw cannotReadFrom("a stream that is already read; open a new one");
  const iterator = stream[Symbol.asyncIterator]();
  // The iterator listens for errors only from its first read. Without this listener, a file that fails to open before
  // then would end the process.
  stream.on?.("error", ignore);
  const channel = iteratorChannel(iterator, () => {
    // A Node stream's iterator does not end the stream while it waits for data, nor before its first read.
    stream.destroy();
    return iterator.return?.();
  });
  let reads = 0;
  const read: Channel["read"] = () => {
    const value = ++reads === READS_OF_A_LONG_STREAM ? enlargeFileReads(stream) : null;
    return value === null ? channel.read() : Promise.resolve({ value });
  };
  return { ...channel, read };
}

/**
 * Destroying a request would close its connection, so that no reply could be sent. The rest of the body is read and
 * dropped instead, since many clients do not look at the reply until they have sent the whole body.
 */
function requestChannel(request: NodeStream): Channel {
  if (isUsedUp(request)) {
    throw cannotReadFrom("a request whose body is already read; if middleware did, give its result");
  }
  const iterator = request.iterator?.({ destroyOnReturn: false }) ??
    request[Symbol.asyncIterator]();
  return iteratorChannel(iterator, async () => {
    await iterator.return?.();
    request.resume();
  });
}

function iteratorChannel(iterator: AsyncIterator<unknown>, stop = (): unknown => iterator.return?.()): Channel {
  return {
    read: () => iterator.next(),
    release: ignore,
    cancel(_reason, stalled) {
      const stopped = new Promise((resolve) => resolve(stop())).then(ignore, ignore);
      return stalled ? undefined : stopped;
    },
  };
}

function ignore(): void {}
