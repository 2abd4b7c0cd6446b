/** The pull parser for sources that must be awaited. */
import { openReader } from "../reading/open.ts";
import { RequestQueue } from "../reading/request_queue.ts";
import type { AnyXmlEvent } from "../syntax/events.ts";
import type { AsyncTapeReader } from "../tokenizer/async_reader.ts";
import type { XmlSource } from "../tokenizer/input/kinds.ts";
import { EventCursor, silentKinds } from "./event_cursor.ts";
import { offerOpenElement } from "./open_element.ts";
import type { StaxXmlParserOptions } from "./options.ts";

type Result = IteratorResult<AnyXmlEvent, undefined>;

/**
 * Gives a document's events one at a time, and reads its source only as fast as they are taken. It is its own async
 * iterator, and a `break` does not close it, so nested loops go on where the last one stopped.
 *
 * ```ts
 * import { isStartElement, StaxXmlParser } from "@xylem/xml";
 *
 * await using parser = new StaxXmlParser(new Response('<orchard><tree id="7"/></orchard>'));
 * for await (const event of parser) {
 *   if (isStartElement(event)) console.log(event.name, event.attributes);
 * }
 * ```
 */
export class StaxXmlParser implements AsyncIterableIterator<AnyXmlEvent> {
  readonly #reader: AsyncTapeReader;
  readonly #cursor: EventCursor;
  readonly #requests = new RequestQueue();

  /** Locks a stream at once, but reads nothing until the first event is asked for. */
  constructor(source: XmlSource, options: StaxXmlParserOptions = {}) {
    const silent = silentKinds(options);
    this.#reader = openReader(source, options, { valuesOnly: true });
    this.#cursor = new EventCursor(this.#reader, silent, options.ignoreWhitespace);
    offerOpenElement(this, this.#cursor);
  }

  /** The next event. After an `ERROR` event it rejects with that error. */
  next(): Promise<IteratorResult<AnyXmlEvent, undefined>> {
    const value = this.#requests.waiting === 0 ? this.#cursor.quick() ?? this.#cursor.atHand() : undefined;
    return value === undefined ? this.#nextSlowly() : Promise.resolve({ value, done: false });
  }

  /** The remaining events in arrays, with one await for each window of input. */
  async *batches(): AsyncGenerator<AnyXmlEvent[], void, undefined> {
    const take = (): AnyXmlEvent[] | undefined => {
      const batch = this.#cursor.batch();
      return batch.length > 0 ? batch : undefined;
    };
    for (let batch; (batch = await this.#inTurn(take, undefined)) !== undefined;) yield batch;
  }

  /** Cancels and unlocks the source. The end of the input and an error do so too. */
  close(): Promise<void> {
    this.#cursor.close();
    return this.#reader.close();
  }

  /** The parser itself. */
  [Symbol.asyncIterator](): this {
    return this;
  }

  /** Closes the parser at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #nextSlowly(): Promise<Result> {
    return this.#inTurn<Result>(() => {
      const value = this.#cursor.next();
      return value && { value, done: false };
    }, { value: undefined, done: true });
  }

  /** Answers a request after all earlier ones. `take` gives undefined while input is lacking, and at the end. */
  #inTurn<T>(take: () => T | undefined, atEnd: T): Promise<T> {
    return this.#requests.add(() => this.#answer(take, atEnd));
  }

  async #answer<T>(take: () => T | undefined, atEnd: T): Promise<T> {
    try {
      for (;;) {
        const taken = take();
        if (taken !== undefined || this.#cursor.over) return taken ?? atEnd;
        await this.#reader.pull();
      }
    } finally {
      if (this.#cursor.over) await this.#reader.close();
    }
  }
}
