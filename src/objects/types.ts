/** What the functions of this entry point take and give. */
import type { XmlPart } from "../reading/parts/part.ts";
import type { NamespaceOptions } from "../syntax/namespace_options.ts";
import type { DocumentMode, XmlReadOptions } from "../tokenizer/options.ts";
import type { WithNamespaces, WriterOptions, WriterSyncOptions, XmlDocType } from "../writer/types.ts";

/** An element's text, an element with attributes or children, or several elements of one name. */
export type XmlValue<Scalar = string> = string | Scalar | XmlObject<Scalar> | XmlValue<Scalar>[];

/** The attributes, children and text of an element, or the root of a document. `Scalar` is what `convert` gives. */
export interface XmlObject<Scalar = string> {
  /** A child by its name, an attribute by its prefix and name, or the text. */
  [key: string]: XmlValue<Scalar>;
}

/** How XML and objects correspond. Give the same options for reading and for writing. */
export interface ShapeOptions {
  /** Element names or `/paths` that are arrays even with one item; `true` for all but the root. */
  arrays?: boolean | readonly string[];
  /** What stands before an attribute's name in its key. Default `"@"`. */
  attributePrefix?: string;
  /** The key of an element's own text, where the element is an object. Default `"#text"`. */
  textKey?: string;
  /** Groups the attributes, with no prefix, in an object under this key. */
  attributesKey?: string;
  /** Leaves out all attributes, `xmlns` declarations included. Default `false`. */
  ignoreAttributes?: boolean;
  /** On reading, takes white space off both ends of each text and attribute value. Default `false`. */
  trimText?: boolean;
  /** On reading, gives local names and no `xmlns` declarations. Default `false`. */
  stripPrefixes?: boolean;
  /** Element names or `/paths` whose text is their inner XML. */
  raw?: readonly string[];
}

/** How to read objects. */
export interface ToObjectOptions<Scalar = string> extends ShapeOptions, XmlReadOptions, NamespaceOptions {
  /** Gives the value for each text and attribute. `name` is the key of the element or attribute, as `price` or `@id`. */
  convert?: (text: string, name: string) => Scalar;
}

/** How to stream objects. */
export interface StreamObjectsOptions<Scalar = string> extends ToObjectOptions<Scalar> {}

/** How to stream objects from a file that can be read from any byte. */
export interface PartOptions<Scalar = string> extends StreamObjectsOptions<Scalar> {
  /** Reads one share of the file's records. */
  part?: XmlPart;
}

/** How to write an object. */
export interface FromObjectOptions extends ShapeOptions, WithNamespaces<WriterSyncOptions> {
  /** Starts with an XML declaration. Default: only if `encoding` or `standalone` is given. */
  includeDeclaration?: boolean;
  /** What the declaration says of `standalone`. */
  standalone?: boolean | "yes" | "no";
  /** Processing instructions to put before the root, such as `xml-stylesheet`. */
  instructions?: readonly { target: string; data?: string }[];
  /** A DOCTYPE to put before the root. */
  doctype?: XmlDocType;
  /** Other than in a `"document"`, there may be several roots. A `"fragment"` may also have text and unbound prefixes. */
  documentMode?: DocumentMode;
}

/** How to write objects to a sink. */
export interface WriteObjectsOptions extends Omit<FromObjectOptions, "documentMode">, WithNamespaces<WriterOptions> {
  /** The document without the records, such as `{ rss: { "@version": "2.0" } }`. Its content comes before them. */
  head?: object;
}
