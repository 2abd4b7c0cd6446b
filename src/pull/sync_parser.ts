/** The pull parser for input that is at hand. */
import { openReaderSync } from "../reading/open.ts";
import type { AnyXmlEvent } from "../syntax/events.ts";
import type { XmlInput } from "../tokenizer/input/kinds.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { EventCursor, silentKinds } from "./event_cursor.ts";
import { offerOpenElement } from "./open_element.ts";
import type { StaxXmlParserOptions } from "./options.ts";

/**
 * Gives a document's events one at a time. It is its own iterator, and a `break` does not close it.
 *
 * ```ts
 * import { isStartElement, StaxXmlParserSync } from "@xylem/xml";
 *
 * for (const event of new StaxXmlParserSync('<orchard><tree id="7"/></orchard>')) {
 *   if (isStartElement(event)) console.log(event.name, event.attributes);
 * }
 * ```
 */
export class StaxXmlParserSync implements IterableIterator<AnyXmlEvent> {
  readonly #reader: TapeReader;
  readonly #cursor: EventCursor;

  /** Reads nothing until the first event is asked for. */
  constructor(input: XmlInput, options: StaxXmlParserOptions = {}) {
    const silent = silentKinds(options);
    this.#reader = openReaderSync(input, options, { valuesOnly: true });
    this.#cursor = new EventCursor(this.#reader, silent, options.ignoreWhitespace);
    offerOpenElement(this, this.#cursor);
  }

  /** The next event. After an `ERROR` event it throws that error. */
  next(): IteratorResult<AnyXmlEvent, undefined> {
    const value = this.#cursor.quick() ?? this.#releasing(nextEvent);
    // With one object literal for both outcomes, the engine can optimise the allocation away.
    return { value, done: value === undefined } as IteratorResult<AnyXmlEvent, undefined>;
  }

  /** The remaining events in arrays, one for each window of input. */
  *batches(): Generator<AnyXmlEvent[], void, undefined> {
    for (let batch; (batch = this.#releasing(nextBatch)).length > 0;) yield batch;
  }

  /** Ends the input's iterator. The end of the input and an error do so too. */
  close(): void {
    this.#cursor.close();
    this.#reader.close();
  }

  /** The parser itself. */
  [Symbol.iterator](): this {
    return this;
  }

  /** Closes the parser at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }

  #releasing<T>(take: (cursor: EventCursor) => T): T {
    try {
      return take(this.#cursor);
    } finally {
      if (this.#cursor.over) this.#reader.close();
    }
  }
}

function nextEvent(cursor: EventCursor): AnyXmlEvent | undefined {
  return cursor.next();
}

function nextBatch(cursor: EventCursor): AnyXmlEvent[] {
  return cursor.batch();
}
