/** Sends an emitter's output to a string, to a caller's writer, or to a stream. */

import { cannotUse } from "../../syntax/advice.ts";
import { attachedTo } from "../../syntax/attached.ts";
import { AsyncChannel } from "../../writer/async_channel.ts";
import type { ByteTarget } from "../../writer/byte_sinks.ts";
import { writeDeclaration } from "../../writer/declaration.ts";
import { appended, declarationsOf } from "../../writer/error.ts";
import { Serializer } from "../../writer/serializer.ts";
import { SyncChannel } from "../../writer/sync_channel.ts";
import type { WithNamespaces, WriterSyncOptions } from "../../writer/types.ts";
import { wrongType } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import type { XmlWriteOptions } from "../schema/options.ts";
import { Collector } from "./collector.ts";
import { documentDialect } from "./dialects/document.ts";
import { FRAGMENT } from "./dialects/fragment.ts";
import { Emitter } from "./emitter.ts";
import type { Layout } from "./layout.ts";
import { Planner } from "./planner.ts";

type Options = WithNamespaces<XmlWriteOptions> & { readonly isDocument?: boolean };

/** How many bytes the emitter writes before the output is handed on. */
const PIECE_LENGTH = 16_384;
/**
 * The piece length when writing to a string. Even at two bytes a character, a piece stays below the 128 KiB from which
 * V8 allocates strings slowly.
 */
const TEXT_PIECE_LENGTH = 60_000;

const planned = /* @__PURE__ */ new WeakMap<Definition, { root?: string; inElement: boolean; layout: Layout }>();

/** `inElement` says that the output goes into an element of the caller's, which may still take attributes. */
function layoutOf(definition: Definition, root: string | undefined, inElement = false): Layout {
  const last = planned.get(definition);
  if (last !== undefined && last.root === root && last.inElement === inElement) return last.layout;
  const dialect = definition.document ? documentDialect(definition, definition.document) : FRAGMENT;
  const layout = new Planner(dialect, inElement).plan(definition, root);
  planned.set(definition, { root, inElement, layout });
  return layout;
}

export function writeSync(definition: Definition, data: unknown, given: WithNamespaces<XmlWriteOptions> = {}): string {
  if (definition.documents) return writeSync(...chosenDocument(definition, data), given);
  const options = optionsFor(definition, given);
  const { writer } = options;
  const channel = writer && attachedTo(Object(writer));
  if (channel instanceof SyncChannel) {
    writeInto(channel, definition, data, options);
    return "getXmlString" in writer! ? writer.getXmlString() : "";
  }
  if (writer !== undefined) {
    throw cannotUse("the option writer", "it must be a WriterSync or WriterSyncSink, or a Writer in write()");
  }
  const emitter = new Emitter(layoutOf(definition, options.rootElement), data, false);
  const xml = new Serializer(serializerOptions(options));
  declare(xml, options);
  let text = "";
  while (!emitter.done) {
    emitter.run(xml, TEXT_PIECE_LENGTH);
    text = appended(text, xml.take());
  }
  if (declares(options)) xml.endDocument();
  return text;
}

export async function write(
  definition: Definition,
  data: unknown,
  given: WithNamespaces<XmlWriteOptions> = {},
): Promise<string> {
  if (definition.documents) return write(...chosenDocument(definition, data), given);
  const channel = given.writer && attachedTo(Object(given.writer));
  if (!(channel instanceof AsyncChannel)) return writeSync(definition, data, given);
  const options = optionsFor(definition, given);
  const emitter = checkedEmitter(definition, data, options, channel.xml);
  // All is written in one step, since the caller need not await this call, and a later call must not land inside it.
  await channel.flush((xml) => {
    declare(xml, options);
    while (!emitter.done) emitter.run(xml, Infinity);
  });
  return "";
}

export async function writeToStream(
  definition: Definition,
  data: unknown,
  stream: ByteTarget,
  given: WithNamespaces<XmlWriteOptions> = {},
): Promise<void> {
  try {
    if (definition.documents) [definition, data] = chosenDocument(definition, data);
  } catch (error) {
    await Promise.allSettled([new AsyncChannel(stream, {}, undefined).abort(error)]);
    throw error;
  }
  const options = optionsFor(definition, given);
  if (options.writer !== undefined) {
    throw cannotUse("the option writer in writeToStream(), which has its own output", "use write()");
  }
  const channel = new AsyncChannel(stream, serializerOptions(options), undefined);
  let emitter: Emitter | undefined;
  try {
    emitter = new Emitter(layoutOf(definition, options.rootElement), data, true);
    const step = (xml: Serializer) => emitter!.run(xml, xml.length + PIECE_LENGTH);
    await channel.run((xml) => declare(xml, options));
    while (!emitter.done) {
      const source = emitter.awaited;
      if (source !== undefined) emitter.take(await source.next());
      await channel.run(step);
    }
  } catch (error) {
    // The fault that led here is the one to report, even if aborting fails too.
    await Promise.allSettled([channel.abort(error), emitter?.release()]);
    throw error;
  }
  await channel.close();
}

/** The branch of a choice of documents that the data names, and its value. */
function chosenDocument(choice: Definition, data: unknown): [Definition, unknown] {
  const slots: { kind: string; value: unknown }[] = [];
  const fault = new Collector(choice, "/", 0).collect(data, slots, false) ??
    (slots[0] ? undefined : wrongType("a document", data));
  if (fault !== undefined) throw fault.toError();
  return [choice.documents!.get(slots[0].kind)!, slots[0].value];
}

function writeInto(channel: SyncChannel, definition: Definition, data: unknown, options: Options): void {
  const xml = channel.begin();
  const { depth } = xml;
  const emitter = checkedEmitter(definition, data, options, xml);
  declare(xml, options);
  try {
    while (!emitter.done) {
      emitter.run(xml, xml.length + PIECE_LENGTH);
      channel.commit();
    }
  } catch (error) {
    // Whatever the caller wrote next would land inside the unfinished element.
    if (xml.depth !== depth) channel.abort(error);
    throw error;
  }
  channel.flush();
}

/** For a caller's writer. Bad data is refused before any of it is written, so that the writer can go on. */
function checkedEmitter(definition: Definition, data: unknown, options: Options, xml: Serializer): Emitter {
  const layout = layoutOf(definition, options.rootElement, xml.depth > 0);
  new Emitter(layout, data, false).check(xml);
  return new Emitter(layout, data, false).declaring(declarationsOf(options), xml.depth);
}

/** An `x.document` writes the XML declaration by default, and declares its namespaces. */
function optionsFor({ document }: Definition, options: WithNamespaces<XmlWriteOptions>): Options {
  if (document === undefined) return options;
  const own = declarationsOf(document).filter(({ uri }) => uri !== "");
  const namespaces = [...own, ...declarationsOf(options)];
  return { ...options, isDocument: true, namespaces: namespaces.length > 0 ? namespaces : undefined };
}

function serializerOptions(options: WithNamespaces<XmlWriteOptions>): WithNamespaces<WriterSyncOptions> {
  const { encoding, prettyPrint, indent, indentString = indent, namespaces, invalidCharacters } = options;
  return { encoding, prettyPrint, indentString, namespaces, invalidCharacters };
}

function declares({ includeDeclaration, xmlVersion, encoding, isDocument = false }: Options): boolean {
  return includeDeclaration ?? (isDocument || xmlVersion !== undefined || encoding !== undefined);
}

function declare(xml: Serializer, options: Options): void {
  // A caller's writer may already be inside an element, or have written its own declaration.
  const isUnderWay = options.isDocument && options.includeDeclaration === undefined && xml.unfinished() !== undefined;
  if (declares(options) && !isUnderWay) writeDeclaration(xml, options.xmlVersion, options.encoding);
}
