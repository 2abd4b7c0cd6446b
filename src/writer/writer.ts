/** The asynchronous writer. */

import { attach } from "../syntax/attached.ts";
import type { XmlTemplate } from "../syntax/template.ts";
import type { AnyXmlEvent } from "../syntax/events.ts";
import { AbstractWriter } from "./abstract_writer.ts";
import { AsyncChannel } from "./async_channel.ts";
import type { ByteTarget } from "./byte_sinks.ts";
import { writeDeclaration } from "./declaration.ts";
import { serializeDocType, serializeEvent } from "./events.ts";
import { refuseBareAttributes } from "./start_tag.ts";
import type {
  AsyncByteSink,
  WithNamespaces,
  WriteElementOptions,
  WriterMetrics,
  WriterOptions,
  XmlAttributes,
  XmlDocType,
} from "./types.ts";

/**
 * Writes XML of any size to a stream, as bytes. Calls take effect in the order they are made; awaiting them lets a slow
 * sink hold the caller back. Once a call or the sink has failed, every later call rejects with the same error.
 *
 * ```ts
 * import { Writer } from "@xylem/xml/writer";
 *
 * const { readable, writable } = new TransformStream();
 * const text = new Response(readable).text();
 * const writer = new Writer(writable);
 * await writer.writeElement("seed", { id: "s1" }, "Basil");
 * await writer.close();
 * console.log(await text); // <seed id="s1">Basil</seed>
 * ```
 */
export class Writer extends AbstractWriter {
  readonly #channel: AsyncChannel<this>;

  /** Takes a `WritableStream`, which stays locked until `close()` or `abort()`, or a plain sink. */
  constructor(stream: WritableStream<Uint8Array> | AsyncByteSink, options?: WithNamespaces<WriterOptions>);
  /** Also takes a stream of any kind of buffer, as a `CompressionStream` has, and a Node `Writable`. */
  constructor(stream: ByteTarget, options?: WithNamespaces<WriterOptions>);
  // With the second overload alone, TypeScript could not infer the type of `chunk` in an inline `{ write(chunk) {} }`.
  constructor(stream: ByteTarget, options: WithNamespaces<WriterOptions> = {}) {
    super();
    attach(this, this.#channel = new AsyncChannel(stream, options, this));
  }

  /** Writes the XML declaration. From then on the output is a document: one root, and no text outside it. */
  writeStartDocument(version?: string, encoding?: string, standalone?: boolean | "yes" | "no"): Promise<this> {
    return this.#channel.run((xml) => writeDeclaration(xml, version, encoding, standalone));
  }

  /** Ends the open elements and flushes. Nothing can be written after it, but the sink stays open. */
  writeEndDocument(): Promise<void> {
    return this.#channel.flush((xml) => xml.endDocument());
  }

  /** Writes the document type declaration. */
  writeDocType(doctype: XmlDocType): Promise<this> {
    return this.#channel.run((xml) => serializeDocType(xml, doctype));
  }

  /** Opens an element. Its start tag takes attributes until anything else is written. */
  writeStartElement(localName: string, options?: WriteElementOptions): Promise<this> {
    // The frequent methods inline `run`, since its closure would cost them a fifth of their time.
    try {
      const xml = this.#channel.begin();
      if (options) refuseBareAttributes(localName, options);
      xml.startElement(localName, options);
    } catch (error) {
      return this.#channel.refuse(error);
    }
    return this.#channel.commit();
  }

  /** Ends the innermost open element. */
  writeEndElement(): Promise<this> {
    try {
      this.#channel.begin().endElement();
    } catch (error) {
      return this.#channel.refuse(error);
    }
    return this.#channel.commit();
  }

  /** Writes a whole element that holds at most text. */
  writeElement(name: string, attributes?: XmlAttributes, text?: string | number | bigint | boolean): Promise<this> {
    try {
      this.#channel.begin().element(name, attributes, text);
    } catch (error) {
      return this.#channel.refuse(error);
    }
    return this.#channel.commit();
  }

  /** Adds an attribute to the start tag that was just written. */
  writeAttribute(localName: string, value: string | number | bigint | boolean, prefix?: string): Promise<this> {
    try {
      this.#channel.begin().attribute(localName, value, prefix);
    } catch (error) {
      return this.#channel.refuse(error);
    }
    return this.#channel.commit();
  }

  /** Declares a namespace on the start tag that was just written. The prefix `""` is the default namespace. */
  writeNamespace(prefix: string, uri: string): Promise<this> {
    return this.#channel.run((xml) => xml.namespace(prefix, uri));
  }

  /** Writes text, escaped. */
  writeCharacters(text: string): Promise<this> {
    try {
      this.#channel.begin().text(text);
    } catch (error) {
      return this.#channel.refuse(error);
    }
    return this.#channel.commit();
  }

  /** Writes text as a CDATA section, split around whatever a section cannot hold. */
  writeCData(cdata: string): Promise<this> {
    return this.#channel.run((xml) => xml.cdata(cdata));
  }

  /** Writes `<!--comment-->`. */
  writeComment(comment: string): Promise<this> {
    return this.#channel.run((xml) => xml.comment(comment));
  }

  /** Writes `<?target data?>`. */
  writeProcessingInstruction(target: string, data?: string): Promise<this> {
    return this.#channel.run((xml) => xml.instruction(target, data));
  }

  /** Writes markup as it is. The caller answers for its being well-formed. */
  writeRaw(xml: string | XmlTemplate): Promise<this> {
    return this.#channel.run((serializer) => serializer.raw(xml));
  }

  /** Writes an event of a pull parser, and rejects on `ERROR`. */
  writeEvent(event: AnyXmlEvent): Promise<this> {
    if (event?.type === "END_DOCUMENT") return this.#channel.after(this.writeEndDocument());
    try {
      serializeEvent(this.#channel.begin(), event);
    } catch (error) {
      return this.#channel.refuse(error);
    }
    return this.#channel.commit();
  }

  /** Resolves once the sink has accepted all that has been written. */
  flush(): Promise<void> {
    return this.#channel.closing ?? this.#channel.flush();
  }

  /** Flushes and closes the sink. If the output is not complete, it aborts the sink instead, and rejects. */
  close(): Promise<void> {
    return this.#channel.close();
  }

  /** Gives the output up: drops what is buffered and aborts the sink. Later calls reject with `reason`. */
  abort(reason?: unknown): Promise<void> {
    return this.#channel.abort(reason);
  }

  /** What has been handed on so far. */
  getMetrics(): WriterMetrics {
    return this.#channel.metrics();
  }
}
