/** The events that the pull parsers give and the writers take. */
import type { XmlDocType } from "./doctype.ts";
import type { XmlPosition } from "./errors.ts";

/** The `type` of each kind of event. */
export const XmlEventType = {
  START_DOCUMENT: "START_DOCUMENT",
  END_DOCUMENT: "END_DOCUMENT",
  START_ELEMENT: "START_ELEMENT",
  END_ELEMENT: "END_ELEMENT",
  CHARACTERS: "CHARACTERS",
  CDATA: "CDATA",
  COMMENT: "COMMENT",
  PROCESSING_INSTRUCTION: "PROCESSING_INSTRUCTION",
  DOCTYPE: "DOCTYPE",
  ERROR: "ERROR",
} as const;

/** The `type` of any event. */
export type XmlEventType = typeof XmlEventType[keyof typeof XmlEventType];

/** An attribute with the parts of its name. */
export interface AttributeInfo {
  /** The normalised value. */
  value: string;
  /** The name without its prefix. */
  localName: string;
  /** The prefix, where there is one. */
  prefix?: string;
  /** The namespace, where there is one. */
  uri?: string;
}

/** The first event of a document, with what the XML declaration says. */
export interface StartDocumentEvent {
  /** Tells the kinds of event apart. */
  type: "START_DOCUMENT";
  /** The declared version. */
  version?: string;
  /** The declared encoding, as written. */
  encoding?: string;
  /** The declared `standalone`. */
  standalone?: boolean;
  /** With the option `positions`, where it starts in the input. */
  position?: XmlPosition;
}

/** The last event of a document: all of it was well-formed. */
export interface EndDocumentEvent {
  /** Tells the kinds of event apart. */
  type: "END_DOCUMENT";
  /** With the option `positions`, where it starts in the input. */
  position?: XmlPosition;
}

/** A start tag, or the first half of an empty-element tag. */
export interface StartElementEvent {
  /** Tells the kinds of event apart. */
  type: "START_ELEMENT";
  /** The name as written, with its prefix. */
  name: string;
  /** The name without its prefix. Parsers always give it. */
  localName?: string;
  /** The prefix, where there is one. */
  prefix?: string;
  /** The namespace, where there is one. */
  uri?: string;
  /** Values by name as written, `xmlns` declarations included. */
  attributes: Record<string, string>;
  /** The same keys, with each name's parts and namespace. Parsers always give it. */
  attributesWithPrefix?: Record<string, AttributeInfo>;
  /** With the option `positions`, where it starts in the input. */
  position?: XmlPosition;
}

/** An end tag, or the second half of an empty-element tag. */
export interface EndElementEvent {
  /** Tells the kinds of event apart. */
  type: "END_ELEMENT";
  /** The name as written, with its prefix. */
  name: string;
  /** The name without its prefix. Parsers always give it. */
  localName?: string;
  /** The prefix, where there is one. */
  prefix?: string;
  /** The namespace, where there is one. */
  uri?: string;
  /** With the option `positions`, where it starts in the input. */
  position?: XmlPosition;
}

/** One whole run of text. */
export interface CharactersEvent {
  /** Tells the kinds of event apart. */
  type: "CHARACTERS";
  /** The text, with references decoded and line ends normalised. */
  value: string;
  /** With the option `positions`, where it starts in the input. */
  position?: XmlPosition;
}

/** A CDATA section. */
export interface CdataEvent {
  /** Tells the kinds of event apart. */
  type: "CDATA";
  /** Its content. */
  value: string;
  /** With the option `positions`, where it starts in the input. */
  position?: XmlPosition;
}

/** A comment; reported when `include` asks for it. */
export interface CommentEvent {
  /** Tells the kinds of event apart. */
  type: "COMMENT";
  /** Its content. */
  value: string;
  /** With the option `positions`, where it starts in the input. */
  position?: XmlPosition;
}

/** A processing instruction; reported when `include` asks for it. */
export interface ProcessingInstructionEvent {
  /** Tells the kinds of event apart. */
  type: "PROCESSING_INSTRUCTION";
  /** The name after `<?`. */
  target: string;
  /** The rest, without the white space that follows the target. */
  data: string;
  /** With the option `positions`, where it starts in the input. */
  position?: XmlPosition;
}

/** The document type declaration; reported when `include` asks for it. */
export interface DocTypeEvent extends XmlDocType {
  /** Tells the kinds of event apart. */
  type: "DOCTYPE";
  /** With the option `positions`, where it starts in the input. */
  position?: XmlPosition;
}

/** A syntax or limit error. Asking for another event throws it. */
export interface ErrorEvent {
  /** Tells the kinds of event apart. */
  type: "ERROR";
  /** An `XmlSyntaxError` or an `XmlLimitError`. */
  error: Error;
  /** With the option `positions`, where it starts in the input. */
  position?: XmlPosition;
}

/** Any event. */
export type AnyXmlEvent =
  | StartDocumentEvent
  | EndDocumentEvent
  | StartElementEvent
  | EndElementEvent
  | CharactersEvent
  | CdataEvent
  | CommentEvent
  | ProcessingInstructionEvent
  | DocTypeEvent
  | ErrorEvent;

/** Narrows an event to `START_DOCUMENT`. */
export function isStartDocument(event: AnyXmlEvent | undefined): event is StartDocumentEvent {
  return event?.type === "START_DOCUMENT";
}

/** Narrows an event to `END_DOCUMENT`. */
export function isEndDocument(event: AnyXmlEvent | undefined): event is EndDocumentEvent {
  return event?.type === "END_DOCUMENT";
}

/** Narrows an event to `START_ELEMENT`. */
export function isStartElement(event: AnyXmlEvent | undefined): event is StartElementEvent {
  return event?.type === "START_ELEMENT";
}

/** Narrows an event to `END_ELEMENT`. */
export function isEndElement(event: AnyXmlEvent | undefined): event is EndElementEvent {
  return event?.type === "END_ELEMENT";
}

/** Narrows an event to `CHARACTERS`. */
export function isCharacters(event: AnyXmlEvent | undefined): event is CharactersEvent {
  return event?.type === "CHARACTERS";
}

/** Narrows an event to `CDATA`. */
export function isCdata(event: AnyXmlEvent | undefined): event is CdataEvent {
  return event?.type === "CDATA";
}

/** Narrows an event to `COMMENT`. */
export function isComment(event: AnyXmlEvent | undefined): event is CommentEvent {
  return event?.type === "COMMENT";
}

/** Narrows an event to `PROCESSING_INSTRUCTION`. */
export function isProcessingInstruction(event: AnyXmlEvent | undefined): event is ProcessingInstructionEvent {
  return event?.type === "PROCESSING_INSTRUCTION";
}

/** Narrows an event to `DOCTYPE`. */
export function isDocType(event: AnyXmlEvent | undefined): event is DocTypeEvent {
  return event?.type === "DOCTYPE";
}

/** Narrows an event to `ERROR`. */
export function isError(event: AnyXmlEvent | undefined): event is ErrorEvent {
  return event?.type === "ERROR";
}
