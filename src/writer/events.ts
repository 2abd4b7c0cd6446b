/** Writes the events of a pull parser. */

import { asEdited } from "../syntax/edited.ts";
import type { AnyXmlEvent, StartDocumentEvent, StartElementEvent } from "../syntax/events.ts";
import { quote } from "../syntax/fault.ts";
import { setOwn } from "../syntax/records.ts";
import { writeDeclaration } from "./declaration.ts";
import { needsDeclaration } from "./encodings.ts";
import { cannotWrite, XmlWriteError } from "./error.ts";
import { doctypeDecl } from "./markup.ts";
import type { Serializer } from "./serializer.ts";
import type { XmlAttribute, XmlAttributes, XmlDocType } from "./types.ts";

export function serializeEvent(xml: Serializer, event: AnyXmlEvent): void {
  switch (event?.type) {
    case "START_ELEMENT": {
      const start = asEdited(event);
      const uri = namespaceOf(xml, start);
      return xml.startElement(start.name, { uri, attributes: attributesOf(xml, start, uri) });
    }
    case "END_ELEMENT":
      return xml.endElement();
    case "CHARACTERS":
      return xml.text(event.value);
    case "CDATA":
      return xml.cdata(event.value);
    case "COMMENT":
      return xml.comment(event.value);
    case "PROCESSING_INSTRUCTION":
      return xml.instruction(event.target, event.data);
    case "DOCTYPE":
      return serializeDocType(xml, event);
    case "START_DOCUMENT":
      return startDocument(xml, event);
    case "END_DOCUMENT":
      return xml.endDocument();
    case "ERROR":
      throw new XmlWriteError(`Cannot write an ERROR event: ${event.error?.message}`, { cause: event.error });
    default:
      throw cannotWrite("the event", `${quote((event as AnyXmlEvent | undefined)?.type)} is not a type of event`);
  }
}

export function serializeDocType(xml: Serializer, doctype: XmlDocType): void {
  xml.docType((standalone, escaper) => doctypeDecl(doctype, standalone, escaper));
}

/** The declared encoding is the writer's, not the source's. A source with no declaration gets one only if needed. */
function startDocument(xml: Serializer, { version, encoding, standalone }: StartDocumentEvent): void {
  const declared = version !== undefined || encoding !== undefined || standalone !== undefined;
  if (declared || needsDeclaration(xml.encoding)) writeDeclaration(xml, version, undefined, standalone);
}

/**
 * The namespace that the element must keep wherever it is copied to. There is none to keep if the event was made by
 * hand with just a name, or if it has been given another prefix or its own declaration.
 */
function namespaceOf(
  xml: Serializer,
  { name, localName, prefix, uri, attributes }: StartElementEvent,
): string | undefined {
  if (!prefix) {
    if (name?.includes(":") || attributes?.xmlns !== undefined || keptAsWritten(xml, "")) return undefined;
    return uri ?? (localName === undefined ? undefined : "");
  }
  if (!name?.startsWith(prefix) || name[prefix.length] !== ":" || keptAsWritten(xml, prefix)) return undefined;
  // Most tags declare no namespace, so this looks for any declaration before building the key `xmlns:prefix`.
  for (const key in attributes) if (key.startsWith("xmlns:")) return declares(attributes, prefix) ? undefined : uri;
  return uri;
}

function declares(attributes: XmlAttributes, prefix: string): boolean {
  return attributes[`xmlns:${prefix}`] !== undefined;
}

/**
 * Whether the URI of `prefix` still holds a reference, as in `xmlns:a="&name;"`. That happens when events are copied
 * with neither decoding nor escaping, and such a URI cannot be compared with an event's decoded `uri`.
 */
function keptAsWritten(xml: Serializer, prefix: string): boolean {
  return xml.preEscaped && xml.uriOf(prefix)?.includes("&") === true;
}

/** Values come from `attributes`; `attributesWithPrefix` only adds the namespaces. */
function attributesOf(xml: Serializer, event: StartElementEvent, uri: string | undefined): XmlAttributes {
  const attributes = xml.preEscaped ? withQuotesEscaped(event.attributes) : event.attributes;
  let described: Record<string, string | XmlAttribute> | undefined;
  for (const key in attributes) {
    const colon = key.indexOf(":");
    if (colon < 0 || attributes[key] === undefined || typeof attributes[key] === "object") continue;
    // `attributesWithPrefix` is built on first use, so it is not read if the tag itself tells what the prefix means.
    const prefix = key.slice(0, colon);
    if (prefix === "xmlns" || prefix === "xml" || (uri !== undefined && prefix === event.prefix)) continue;
    if (declares(attributes, prefix) || keptAsWritten(xml, prefix)) continue;
    const own = event.attributesWithPrefix?.[key]?.uri;
    if (own !== undefined) setOwn(described ??= { ...attributes }, key, { value: attributes[key], uri: own });
  }
  return described ?? attributes;
}

/** A value that was not decoded may hold a bare `"` if the source had it in single quotes, as in `a='"'`. */
function withQuotesEscaped(attributes: Record<string, string>): Record<string, string> {
  let escaped: Record<string, string> | undefined;
  for (const key in attributes) {
    const value = attributes[key];
    if (typeof value !== "string" || !value.includes('"')) continue;
    setOwn(escaped ??= { ...attributes }, key, value.replaceAll('"', "&quot;"));
  }
  return escaped ?? attributes;
}
