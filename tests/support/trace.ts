/** All that a reader reports for one input, in a form that is easy to write down and compare. */
import {
  type AnyXmlEvent,
  createXmlScanner,
  emptyXmlEvents,
  StaxXmlParser,
  StaxXmlParserSync,
  type XmlChunk,
  type XmlEvents,
  type XmlInput,
  XmlLimitError,
  xmlScanner,
  xmlScannerAsync,
  type XmlSource,
  XmlSyntaxError,
  type XmlWarning,
} from "../../mod.ts";

export type Options = NonNullable<ConstructorParameters<typeof StaxXmlParserSync>[1]>;

export interface Trace {
  /** `<name`, `@name=value`, `/name`, `#text`, `[cdata`, `!comment` and `?target data`. */
  events: string[];
  warnings: XmlWarning[];
  /** From the pull parsers: the namespace of each tag and prefixed attribute. Not enumerable. */
  uris: (string | undefined)[];
  /**
   * From the pull parsers: the type and any position of each START_DOCUMENT, END_DOCUMENT and event that has a
   * position. Not enumerable.
   */
  places: string[];
  error?: XmlSyntaxError | XmlLimitError;
}

/** Leaves out an error's excerpt, which may depend on how much input was at hand. */
export function comparable({ events, warnings, error }: Trace): { events: string[]; faults: string[] } {
  const faults = warnings.map(({ code, line, column }) => `warning ${code} ${line}:${column}`);
  if (error) {
    const kind = error instanceof XmlSyntaxError ? error.code : error.limit;
    faults.push(`error ${kind} ${error.line}:${error.column} offset ${error.offset}`);
  }
  return { events, faults };
}

/** As `comparable`, with all that the pull parsers add. */
export function detailed(trace: Trace): object {
  return { ...comparable(trace), uris: trace.uris, places: trace.places };
}

function start(options: Options): [Trace, Options] {
  const trace = Object.defineProperties({ events: [], warnings: [] }, {
    uris: { value: [] },
    places: { value: [] },
  }) as unknown as Trace;
  // Setting `onWarning` turns some errors into warnings, so a strict read gets it only if the test's options have it.
  const onWarning = options.onWarning || options.lenient ? (w: XmlWarning) => trace.warnings.push(w) : undefined;
  return [trace, { ...options, onWarning, include: ["COMMENT", "PROCESSING_INSTRUCTION"] }];
}

function keep(trace: Trace, error: unknown): void {
  if (!(error instanceof XmlSyntaxError || error instanceof XmlLimitError)) {
    throw error;
  }
  trace.error = error;
}

function note({ events, uris, places }: Trace, event: AnyXmlEvent): void {
  if (event.position || event.type.endsWith("_DOCUMENT")) {
    places.push([event.type, ...Object.values(event.position ?? {})].join(" "));
  }
  if (event.type === "START_ELEMENT" || event.type === "END_ELEMENT") uris.push(event.uri);
  if (event.type === "START_ELEMENT") {
    events.push(`<${event.name}`);
    for (const [name, value] of Object.entries(event.attributes)) {
      events.push(`@${name}=${value}`);
      if (name.includes(":")) uris.push(event.attributesWithPrefix![name].uri);
    }
  } else if (event.type === "END_ELEMENT") events.push(`/${event.name}`);
  else if (event.type === "CHARACTERS") events.push(`#${event.value}`);
  else if (event.type === "CDATA") events.push(`[${event.value}`);
  else if (event.type === "COMMENT") events.push(`!${event.value}`);
  else if (event.type === "PROCESSING_INSTRUCTION") {
    events.push(`?${event.target} ${event.data}`);
  }
}

/** Handlers for every element, which write to `events` in the notation of `Trace`. */
export function recorder(events: string[]): XmlEvents {
  const node = emptyXmlEvents();
  node.tagopen = (name) => events.push(`<${name}`);
  node.unknownAttribute = (name, value) => events.push(`@${name}=${value}`);
  node.tagclose = (name) => events.push(`/${name}`);
  node.text = (text) => events.push(`#${text}`);
  node.cdata = (text) => events.push(`[${text}`);
  node.comment = (text) => events.push(`!${text}`);
  node.processinginstruction = (target, data) => events.push(`?${target} ${data}`);
  node.unknownElement = node;
  return node;
}

export function pullTrace(input: XmlInput, options: Options = {}): Trace {
  const [trace, settings] = start(options);
  try {
    for (const event of new StaxXmlParserSync(input, settings)) {
      note(trace, event);
    }
  } catch (error) {
    keep(trace, error);
  }
  return trace;
}

export async function pullTraceAsync(source: XmlSource, options: Options = {}): Promise<Trace> {
  const [trace, settings] = start(options);
  try {
    for await (const event of new StaxXmlParser(source, settings)) {
      note(trace, event);
    }
  } catch (error) {
    keep(trace, error);
  }
  return trace;
}

export async function batchTrace(source: XmlSource, options: Options = {}): Promise<Trace> {
  const [trace, settings] = start(options);
  try {
    for await (const batch of new StaxXmlParser(source, settings).batches()) {
      for (const event of batch) note(trace, event);
    }
  } catch (error) {
    keep(trace, error);
  }
  return trace;
}

export function scanTrace(input: XmlInput, options: Options = {}): Trace {
  const [trace, settings] = start(options);
  try {
    xmlScanner(input, recorder(trace.events), settings);
  } catch (error) {
    keep(trace, error);
  }
  return trace;
}

export function pushTrace(chunks: Iterable<XmlChunk>, options: Options = {}): Trace {
  const [trace, settings] = start(options);
  try {
    const scanner = createXmlScanner(recorder(trace.events), settings);
    for (const chunk of chunks) scanner.write(chunk);
    scanner.end();
  } catch (error) {
    keep(trace, error);
  }
  return trace;
}

export async function scanTraceAsync(source: XmlSource, options: Options = {}): Promise<Trace> {
  const [trace, settings] = start(options);
  await xmlScannerAsync(source, recorder(trace.events), settings).catch((error) => keep(trace, error));
  return trace;
}

/** Each asynchronous reader. Errors other than `XmlSyntaxError` and `XmlLimitError` are thrown, not traced. */
export const ASYNC_READERS = {
  "xmlScannerAsync": scanTraceAsync,
  "StaxXmlParser": pullTraceAsync,
  "batches()": batchTrace,
};

export const SYNC_READERS = { "xmlScanner": scanTrace, "StaxXmlParserSync": pullTrace };
