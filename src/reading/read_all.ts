/** Reads an input to its end, for one result. */
import type { AsyncTapeReader } from "../tokenizer/async_reader.ts";
import type { TapeReader } from "../tokenizer/reader.ts";

/** Makes one result of all the tapes of a reader. */
export interface Consumer<Result> {
  /** Reads the reader's current tape. It gives `true` to leave the rest of the input unread. */
  readTape(): boolean | void;
  /** Gives the result, after the last tape that was read. A consumer with no result needs none. */
  finish?(): Result;
  /** Makes a result of an error, whether the reader's or its own, or throws. Without it, the error is thrown. */
  recover?(error: unknown): Result;
}

/** Gives each tape to the consumer that `start` makes, and closes the reader in any case. */
export function readAllSync<Result>(reader: TapeReader, start: (reader: TapeReader) => Consumer<Result>): Result {
  let consumer: Consumer<Result> | undefined;
  try {
    drain(reader, consumer = start(reader));
    return consumer.finish?.() as Result;
  } catch (error) {
    reader.fail(error);
    return recover(consumer, error);
  } finally {
    reader.close();
  }
}

/** As `readAllSync`, with one await for each chunk. After an error, the source is cancelled with it as the reason. */
export async function readAll<Result>(
  reader: AsyncTapeReader,
  start: (reader: TapeReader) => Consumer<Result>,
): Promise<Result> {
  let consumer: Consumer<Result> | undefined;
  try {
    consumer = start(reader);
    while (!drain(reader, consumer) && await reader.pull());
    return consumer.finish?.() as Result;
  } catch (error) {
    reader.fail(error);
    // Closing completes the error of a part, so it comes first.
    await reader.close();
    return recover(consumer, error);
  } finally {
    await reader.close();
  }
}

/** Gives the consumer each tape that is ready. Gives true if the consumer wants no more. */
export function drain(reader: TapeReader, consumer: Consumer<unknown>): boolean {
  while (reader.next()) if (consumer.readTape() === true) return true;
  return false;
}

function recover<Result>(consumer: Consumer<Result> | undefined, error: unknown): Result {
  if (consumer?.recover === undefined) throw error;
  return consumer.recover(error);
}
