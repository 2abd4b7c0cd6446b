/** The options of schemas, of reading and of writing. */

import type { AnyXmlEvent } from "../../syntax/events.ts";
import type { NamespaceOptions } from "../../syntax/namespace_options.ts";
import type { XmlInput, XmlSource } from "../../tokenizer/input/kinds.ts";
import type { XmlPart } from "../../reading/parts/part.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import type { Writer } from "../../writer/writer.ts";
import type { WriterSync, WriterSyncSink } from "../../writer/writer_sync.ts";
import type { XmlParseError } from "../issues.ts";

/** What the sync methods read: XML that is at hand, or the events of a pull parser. */
export type SyncParseInput = XmlInput | Iterator<AnyXmlEvent> | Iterable<AnyXmlEvent>;

/** What the async methods read: any source of XML, or the events of a pull parser. */
export type ParseInput = SyncParseInput | XmlSource | AsyncIterator<AnyXmlEvent>;

/** How a schema reads. `documentMode` is `"fragment"` unless it is given, or the schema is an `x.document`. */
export interface ParseOptions extends XmlReadOptions, NamespaceOptions {
  /** Takes white space off both ends of each value. Default `false`. */
  trimText?: boolean;
  /** `false` leaves references as written. Default `true`. */
  decodeEntities?: boolean;
  /** A required scalar or object must be there, and `/name` must name the root or the item. Default `false`. */
  strict?: boolean;
  /** The most start tags, end tags, text runs and CDATA sections to read. No limit by default. */
  maxEvents?: number;
}

/** How an array schema streams. */
export interface StreamOptions extends ParseOptions {
  /** Gets the issues of each invalid item, which is then skipped. Without it such an item ends the stream. */
  onInvalid?: (error: XmlParseError) => unknown;
  /** The most items that may be held back for an ancestor's value that comes after them. Default 100,000. */
  maxWaitingItems?: number;
  /** Reads one share of a file's items. Only `stream()` takes it, with a `Blob` or any `{ size, slice }`. */
  part?: XmlPart;
}

/** The options of `x.document`. */
export interface XmlDocumentOptions {
  /** URIs by prefix, with `""` for the default namespace. Names then match by URI, and writing declares these. */
  namespaces?: Readonly<Record<string, string>>;
  /**
   * Whatever no field reads is an issue, and so is a second match of a field that is no array. If the content is an
   * array, `"items"` passes over what stands outside its items. In writing, a key that no field has is an issue.
   * Default `false`.
   */
  exact?: boolean | "items";
}

/** The options of `x.choice`. */
export interface XmlChoiceOptions {
  /** An XPath whose string chooses, such as `"@type"` or `"@xsi:type"`. By default the element's name does. */
  by?: string;
  /** Where the element is. */
  xpath?: string;
}

/** The options of a string schema. */
export interface XmlStringOptions {
  /** Where the value is. */
  xpath?: string;
  /** The least `length`. */
  min?: number;
  /** The greatest `length`. */
  max?: number;
  /** What the value must match. */
  pattern?: RegExp;
  /** The least and the greatest number of characters, where a pair of surrogates is one. */
  characters?: { min: number; max: number };
  /** What is done to white space before the checks. */
  whiteSpace?: "replace" | "collapse";
}

/** The options of a number schema. */
export interface XmlNumberOptions {
  /** Where the value is. */
  xpath?: string;
  /** The least value. */
  min?: number;
  /** The greatest value. */
  max?: number;
  /** The value must be an integer. Default `false`. */
  int?: boolean;
  /** The number of decimals that it is written with. */
  fixed?: number;
  /** It takes every value of `xs:double`. Default `false`. */
  float?: boolean;
}

/** The options of an object schema. */
export interface XmlObjectOptions {
  /** The element that the fields are read from. */
  xpath?: string;
  /** Child elements and attributes that no field names are issues, and so are unknown keys on writing. */
  strict?: boolean;
}

/** The options of `xs.object()`. */
export interface XsObjectOptions {
  /** The keys are in the order of the child elements, which are written in the order of the keys. */
  keepOrder?: boolean;
  /** The name of its type in an XSD. If the element has an `xsi:type`, the object has that under the key `xsi:type`. */
  type?: string;
}

/** How one schema is written. */
export interface XmlElementWriteConfig {
  /** The name of its element. */
  element?: string;
  /** Writes an attribute of this name instead of an element. */
  attribute?: string;
  /** Another spelling of `attribute`. */
  asAttribute?: string;
  /** The namespace of the name: its URI, or a prefix and a URI. */
  namespace?: string | { prefix?: string; uri?: string };
  /** The prefix of the name. */
  namespacePrefix?: string;
  /** Writes the text as a CDATA section. Default `false`. */
  cdata?: boolean;
  /** Writes `<a/>` rather than `<a></a>` for empty text. Default `false`. */
  selfClosing?: boolean;
  /** A comment to put before the element. */
  comment?: string;
}

/** How a schema writes. */
export interface XmlWriteOptions {
  /** An element around the whole. It is not doubled where a path starts with it. */
  rootElement?: string;
  /** Writes the XML declaration. The default is `true` for a document, or with `xmlVersion` or `encoding`. */
  includeDeclaration?: boolean;
  /** The declared version. Default `"1.0"`. */
  xmlVersion?: string;
  /** UTF-8 (the default), UTF-16, or a single-byte encoding such as ISO-8859-1. */
  encoding?: string;
  /** Indents the output. Default `false`. */
  prettyPrint?: boolean;
  /** One level of indentation. Default two spaces. */
  indentString?: string;
  /** Another spelling of `indentString`. */
  indent?: string;
  /** They are declared on each root. A call also takes `{ prefix: uri }`, with `""` for the default. */
  namespaces?: { prefix: string; uri: string }[];
  /** What to do with a character that XML forbids, instead of throwing. */
  invalidCharacters?: "replace" | "remove";
  /** Writes into this writer at its current place, in its own layout and encoding. It is flushed, not closed. */
  writer?: Writer | WriterSync | WriterSyncSink;
}

/** The parts of a processing instruction. */
export interface ProcessingInstruction {
  /** The name after `<?`. */
  target: string;
  /** The rest. */
  data?: string;
}
