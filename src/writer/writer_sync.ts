/** The synchronous writers. */

import { attach, attachedTo } from "../syntax/attached.ts";
import type { XmlTemplate } from "../syntax/template.ts";
import type { AnyXmlEvent } from "../syntax/events.ts";
import { AbstractWriter } from "./abstract_writer.ts";
import { writeDeclaration } from "./declaration.ts";
import { appended, cannotUse } from "./error.ts";
import { serializeDocType, serializeEvent } from "./events.ts";
import { refuseBareAttributes } from "./start_tag.ts";
import { SyncChannel } from "./sync_channel.ts";
import type {
  SyncTextSink,
  WithNamespaces,
  WriteElementOptions,
  WriterSyncOptions,
  WriterSyncSinkOptions,
  XmlAttributes,
  XmlDocType,
} from "./types.ts";

/**
 * The methods of `WriterSync` and `WriterSyncSink`. One that throws `XmlWriteError` has written nothing, and the writer
 * may go on.
 *
 * @internal
 */
export abstract class AbstractWriterSync extends AbstractWriter {
  readonly #channel: SyncChannel;

  /** Sends the output to `sink`. */
  constructor(sink: SyncTextSink, options: WithNamespaces<WriterSyncSinkOptions>) {
    super();
    attach(this, this.#channel = new SyncChannel(sink, options));
  }

  /** Writes the XML declaration. From then on the output is a document: one root, and no text outside it. */
  writeStartDocument(version?: string, encoding?: string, standalone?: boolean | "yes" | "no"): this {
    writeDeclaration(this.#channel.begin(), version, encoding, standalone);
    return this.#commit();
  }

  /** Ends the open elements and hands on all output. Nothing can be written after it. */
  writeEndDocument(): void {
    this.#channel.begin().endDocument();
    this.#channel.finish();
  }

  /** Writes the document type declaration. */
  writeDocType(doctype: XmlDocType): this {
    serializeDocType(this.#channel.begin(), doctype);
    return this.#commit();
  }

  /** Opens an element. Its start tag takes attributes until anything else is written. */
  writeStartElement(localName: string, options?: WriteElementOptions): this {
    const xml = this.#channel.begin();
    if (options) refuseBareAttributes(localName, options);
    xml.startElement(localName, options);
    return this.#commit();
  }

  /** Ends the innermost open element. */
  writeEndElement(): this {
    this.#channel.begin().endElement();
    return this.#commit();
  }

  /** Writes a whole element that holds at most text. */
  writeElement(name: string, attributes?: XmlAttributes, text?: string | number | bigint | boolean): this {
    this.#channel.begin().element(name, attributes, text);
    return this.#commit();
  }

  /** Adds an attribute to the start tag that was just written. */
  writeAttribute(localName: string, value: string | number | bigint | boolean, prefix?: string): this {
    this.#channel.begin().attribute(localName, value, prefix);
    return this.#commit();
  }

  /** Declares a namespace on the start tag that was just written. The prefix `""` is the default namespace. */
  writeNamespace(prefix: string, uri: string): this {
    this.#channel.begin().namespace(prefix, uri);
    return this.#commit();
  }

  /** Writes text, escaped. */
  writeCharacters(text: string): this {
    this.#channel.begin().text(text);
    return this.#commit();
  }

  /** Writes text as a CDATA section, split around whatever a section cannot hold. */
  writeCData(cdata: string): this {
    this.#channel.begin().cdata(cdata);
    return this.#commit();
  }

  /** Writes `<!--comment-->`. */
  writeComment(comment: string): this {
    this.#channel.begin().comment(comment);
    return this.#commit();
  }

  /** Writes `<?target data?>`. */
  writeProcessingInstruction(target: string, data?: string): this {
    this.#channel.begin().instruction(target, data);
    return this.#commit();
  }

  /** Writes markup as it is. The caller answers for its being well-formed. */
  writeRaw(xml: string | XmlTemplate): this {
    this.#channel.begin().raw(xml);
    return this.#commit();
  }

  /** Writes an event of a pull parser, and throws on `ERROR`. */
  writeEvent(event: AnyXmlEvent): this {
    serializeEvent(this.#channel.begin(), event);
    if (event.type === "END_DOCUMENT") this.#channel.finish();
    return this.#commit();
  }

  #commit(): this {
    this.#channel.commit();
    return this;
  }
}

/**
 * Writes XML to a string.
 *
 * ```ts
 * import { WriterSync } from "@xylem/xml/writer";
 *
 * const writer = new WriterSync();
 * writer.writeStartElement("seeds").writeElement("seed", { id: "s1" }, "Basil").writeEndDocument();
 * console.log(writer.getXmlString()); // <seeds><seed id="s1">Basil</seed></seeds>
 * ```
 */
export class WriterSync extends AbstractWriterSync {
  readonly #sink: StringSink;

  /** Starts with no output. */
  constructor(options: WithNamespaces<WriterSyncOptions> = {}) {
    const sink = new StringSink();
    super(sink, options);
    this.#sink = sink;
  }

  /** All that has been written so far. It ends no element: call `writeEndDocument()` first for that. */
  getXmlString(): string {
    channelOf(this).drain();
    return this.#sink.text;
  }
}

class StringSink implements SyncTextSink {
  text = "";

  write(chunk: string): void {
    this.text = appended(this.text, chunk);
  }
}

/**
 * Writes XML of any size to a synchronous sink, in chunks of text. It is the fastest way to a file.
 *
 * ```ts
 * import { WriterSyncSink } from "@xylem/xml/writer";
 *
 * const writer = new WriterSyncSink({ write: (chunk) => console.log(chunk) });
 * writer.writeElement("seed", { id: "s1" }, "Basil");
 * writer.close(); // <seed id="s1">Basil</seed>
 * ```
 */
export class WriterSyncSink extends AbstractWriterSync {
  /** Sends the output to `sink`. Once that has thrown, every call throws the same error. */
  constructor(sink: SyncTextSink, options: WithNamespaces<WriterSyncSinkOptions> = {}) {
    if (typeof sink?.write !== "function") throw cannotUse("the sink", sink, "it must be an object with write()");
    super(sink, options);
  }

  /** Hands on all that has been written, and calls the sink's `flush()`. */
  flush(): void {
    channelOf(this).flush();
  }

  /** Hands on the rest and closes the sink. If the output is not complete, it aborts the sink instead, and throws. */
  close(): void {
    channelOf(this).close();
  }

  /** Gives the output up: drops what is buffered and calls the sink's `abort()`. Later calls throw `reason`. */
  abort(reason?: unknown): void {
    channelOf(this).abort(reason);
  }
}

function channelOf(writer: AbstractWriterSync): SyncChannel {
  return attachedTo(writer) as SyncChannel;
}
