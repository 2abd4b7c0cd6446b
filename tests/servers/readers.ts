/** Every asynchronous reader, set to give the text of each `i` of `<l><i>…</i>…</l>`. */
import { x } from "../../converter.ts";
import { addElement, emptyXmlEvents, parseXmlAsync, StaxXmlParser, STOP, xmlScannerAsync } from "../../mod.ts";
import { streamObjects, toObjectAsync } from "../../src/objects/mod.ts";

export interface Options {
  /** Stop reading after this many items. A reader that cannot stop early ignores this option. */
  wanted?: number;
  signal?: AbortSignal | null;
}

const items = x.array(x.string(), "/l/i");

async function take<T>(values: AsyncIterable<T>, textsOf: (value: T) => string[], wanted = Infinity) {
  const texts: string[] = [];
  for await (const value of values) {
    texts.push(...textsOf(value));
    if (texts.length >= wanted) break;
  }
  return texts.slice(0, wanted);
}

const textOfEvent = (event) => event.type === "CHARACTERS" ? [event.value] : [];

async function pulling(source, { signal }: Options, read: (parser: StaxXmlParser) => Promise<string[]>) {
  const parser = new StaxXmlParser(source, { signal });
  try {
    return await read(parser);
  } finally {
    await parser.close();
  }
}

/** The readers that can stop before the end of the input. */
export const STREAMING_READERS = {
  async xmlScannerAsync(source, { wanted, signal }: Options) {
    const texts: string[] = [];
    const events = emptyXmlEvents();
    addElement(events, "l/i").text = (text) => texts.push(text) === wanted ? STOP : undefined;
    await xmlScannerAsync(source, events, { signal });
    return texts;
  },
  StaxXmlParser: (source, options: Options) =>
    pulling(source, options, (parser) => take(parser, textOfEvent, options.wanted)),
  "batches()": (source, options: Options) =>
    pulling(source, options, (parser) => take(parser.batches(), (batch) => batch.flatMap(textOfEvent), options.wanted)),
  "a schema's stream()": (source, { wanted, signal }: Options) =>
    take(items.stream(source, { signal }), (text) => [text], wanted),
  streamObjects: (source, { wanted, signal }: Options) =>
    take(streamObjects(source, "/l/i", { signal }), (text) => [text], wanted),
};

export const READERS: Record<string, (source, options: Options) => Promise<string[]>> = {
  ...STREAMING_READERS,
  parseXmlAsync: async (source, { signal }) =>
    (await parseXmlAsync(source, { signal })).root.children.map((child) => child.text),
  toObjectAsync: async (source, { signal }) => (await toObjectAsync(source, { signal, arrays: ["i"] })).l.i,
  "a schema's parse()": (source, { signal }) => items.parse(source, { signal }),
};
