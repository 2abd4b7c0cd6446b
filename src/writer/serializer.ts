/** The one serialiser under every writer: calls go in, text comes out. It does no I/O. */

import { isBlank } from "../syntax/chars.ts";
import { type Encoding, encodingNamed } from "./encodings.ts";
import { asText, cannotUse, cannotWrite, show } from "./error.ts";
import { Escaper } from "./escape.ts";
import * as markup from "./markup.ts";
import { type Name, NameTable } from "./names.ts";
import { Outline } from "./outline.ts";
import { Scope } from "./scope.ts";
import { StartTag, type TagContext, valueOf } from "./start_tag.ts";
import type {
  NamespaceDeclaration,
  WriteElementOptions,
  WriterSyncOptions,
  XmlAttributes,
  XmlDocType,
} from "./types.ts";

/** What only the library's own users of the serialiser may ask for. */
export interface SerializerTraits {
  /** A prefix need not be declared, as in the fragment that it was read from. */
  unboundPrefixes?: boolean;
}

const NONE: readonly never[] = [];
/** Deeper than any element, and still a small integer. */
const NEVER = 2 ** 30 - 1;
const CACHED_INDENTS = 64;

/** Every method checks and spells all of its markup before it changes any state, so one that throws writes nothing. */
export class Serializer {
  #output = "";
  readonly #options: WriterSyncOptions;
  readonly #namespaces: readonly NamespaceDeclaration[];
  readonly #outline = new Outline();
  #context: TagContext;
  #standalone = false;

  readonly #elements: Name[] = [];
  /** The innermost element's start tag still lacks its `>`. */
  #tagIsOpen = false;
  /** The open tag's checks. Most tags need none, and keep only the two fields below, in case more is added. */
  #tag: StartTag | undefined = undefined;
  #tagUri: string | undefined = undefined;
  #tagAttributes: readonly string[] = NONE;

  #pretty: boolean;
  #indentString = "  ";
  #indents: string[] = [];
  /** From this depth on, added white space would change text. */
  #verbatimDepth = NEVER;

  constructor(options: WriterSyncOptions = {}, traits: SerializerTraits = {}) {
    this.#options = { ...options };
    const escaper = new Escaper(options, encodingNamed(options.encoding ?? "UTF-8"), "1.0");
    const unboundPrefixes = traits.unboundPrefixes === true;
    this.#context = { escaper, names: new NameTable(escaper), scope: new Scope(), unboundPrefixes };
    this.#pretty = options.prettyPrint ?? false;
    if (options.indentString !== undefined) this.indentString = options.indentString;
    this.#namespaces = options.namespaces?.map(({ prefix, uri }) => ({ prefix, uri })) ?? NONE;
    // A bad declaration is better reported here than by the first element.
    if (this.#namespaces.length > 0) {
      new StartTag(this.#context, this.#context.names.get("root", "element")).open(undefined, {}, this.#namespaces);
    }
  }

  /** The length of the text that `take()` would give. */
  get length(): number {
    return this.#output.length;
  }

  /** The number of open elements. */
  get depth(): number {
    return this.#elements.length;
  }

  get encoding(): Encoding {
    return this.#context.escaper.encoding;
  }

  get prettyPrint(): boolean {
    return this.#pretty;
  }

  set prettyPrint(enabled: boolean) {
    this.#pretty = Boolean(enabled);
  }

  get indentString(): string {
    return this.#indentString;
  }

  set indentString(indent: string) {
    if (typeof indent !== "string" || !isBlank(indent)) {
      throw cannotUse("indentString", indent, "it must be white space");
    }
    this.#indentString = indent;
    this.#indents = [];
  }

  /** The namespace that `prefix` has here, as it is spelled in the output. */
  uriOf(prefix: string): string | undefined {
    return this.#context.scope.uriOf(prefix);
  }

  /** The text written since the last call. */
  take(): string {
    const output = this.#output;
    this.#output = "";
    return output;
  }

  /** Why the output could not end here, if it could not. */
  unfinished(): string | undefined {
    if (this.depth > 0) return `element "${this.#elements[this.depth - 1].qname}" is still open`;
    return this.#outline.lacksRoot() ? "the document has no root element" : undefined;
  }

  startDocument(version = "1.0", encoding?: string, standalone?: boolean): void {
    this.#outline.checkDeclaration();
    const escaper = new Escaper(this.#options, encodingNamed(encoding ?? this.encoding), version);
    this.#leaf(markup.xmlDecl(version, escaper.encoding, standalone));
    this.#context = { ...this.#context, escaper, names: new NameTable(escaper) };
    this.#standalone = standalone === true;
    this.#outline.isDocument = true;
  }

  docType(doctype: XmlDocType): void {
    this.#outline.checkDoctype();
    this.#leaf(markup.doctypeDecl(doctype, this.#standalone, this.#context.escaper));
    this.#outline.isDocument = this.#outline.hasDoctype = true;
  }

  endDocument(): void {
    if (this.#outline.lacksRoot()) throw cannotWrite("the end of the document", "it has no root element");
    while (this.depth > 0) this.endElement();
    this.#outline.ended = true;
  }

  startElement(localName: string, options?: WriteElementOptions): void {
    const name = this.#context.names.qualify(localName, options?.prefix, "element");
    if (options === undefined || options === null) return this.#start(name, undefined, undefined, "");
    const comment = options.comment === undefined ? "" : markup.comment(options.comment, this.#context.escaper);
    this.#start(name, options.uri, options.attributes, comment);
    if (options.selfClosing) this.endElement(true);
  }

  /** A whole element with no children but its text. */
  element(name: string, attributes?: XmlAttributes, text?: string): void {
    const escaped = text === undefined ? undefined : this.#context.escaper.text(asText(text, "text"));
    this.#start(this.#context.names.get(name, "element"), undefined, attributes, "");
    if (escaped !== undefined) this.#content(escaped);
    this.endElement();
  }

  attribute(localName: string, value: string, prefix?: string): void {
    const name = this.#context.names.qualify(localName, prefix, "attribute");
    const tag = this.#openTag(name.qname);
    this.#extendTag(tag, tag.add(name, valueOf(value, name.qname)));
  }

  namespace(prefix: string, uri: string): void {
    const tag = this.#openTag(prefix ? `xmlns:${prefix}` : "xmlns");
    this.#extendTag(tag, tag.declare(prefix ?? "", uri));
  }

  /** With `selfClose`, an element that is still empty becomes `<a/>`. */
  endElement(selfClose = false): void {
    const depth = this.#elements.length;
    if (depth === 0) throw cannotWrite("an end tag", "no element is open");
    const { endTag } = this.#elements.pop()!;
    if (this.#tagIsOpen) this.#output += selfClose ? "/>" : `>${endTag}`;
    else this.#output += this.#laysOut(depth) ? this.#newLine(depth - 1) + endTag : endTag;
    this.#tagIsOpen = false;
    if (this.#verbatimDepth === depth) this.#verbatimDepth = NEVER;
    if (this.#context.scope.depth === depth) this.#context.scope.leave(depth);
    if (depth === 1 && this.#laysOut(0)) this.#output += "\n";
  }

  text(given: string): void {
    const text = asText(given, "text");
    if (this.#elements.length > 0) this.#content(this.#context.escaper.text(text));
    else this.#outerText(text);
  }

  cdata(text: string): void {
    const what = "a CDATA section";
    if (this.depth === 0) this.#outline.checkText(what);
    this.#content(this.#context.escaper.cdata(asText(text, what)));
    this.#outline.started = this.#outline.hasContent = true;
  }

  comment(text: string): void {
    this.#outline.checkMisc("a comment");
    this.#leaf(markup.comment(text, this.#context.escaper));
  }

  instruction(target: string, data?: string): void {
    this.#outline.checkMisc("an instruction");
    this.#leaf(markup.instruction(target, data ?? "", this.#context.escaper));
  }

  /** Inside an element it counts as text, since it may hold some. */
  raw(given: string): void {
    const what = "raw XML";
    this.#outline.checkMisc(what);
    const xml = this.#context.escaper.markup(asText(given, what), what);
    if (this.depth > 0) return this.#content(xml);
    this.#output += xml;
    this.#outline.started ||= xml !== "";
    this.#outline.hasRaw ||= !isBlank(xml);
  }

  #start(name: Name, uri: string | undefined, attributes: XmlAttributes | undefined, comment: string): void {
    const depth = this.#elements.length;
    const keys = attributes === undefined || attributes === null ? NONE : keysOf(attributes, name);
    const plain = depth > 0 && this.#isInScope(name, uri) ? this.#plainAttributes(keys, attributes!) : undefined;
    if (plain === undefined) return this.#startChecked(name, uri, attributes ?? {}, comment);
    this.#enter(name, plain, comment);
    this.#tag = undefined;
    this.#tagUri = uri;
    this.#tagAttributes = keys;
  }

  #isInScope({ prefix }: Name, uri: string | undefined): boolean {
    if (uri === undefined) return prefix === "" || this.#context.scope.uriOf(prefix) !== undefined;
    return this.#context.scope.holds(prefix, uri);
  }

  /** The markup of attributes that are all strings with no prefix. An object's keys cannot repeat. */
  #plainAttributes(keys: readonly string[], attributes: XmlAttributes): string | undefined {
    let text = "";
    for (let i = 0; i < keys.length; i++) {
      const value = attributes[keys[i]];
      if (typeof value !== "string") return undefined;
      const name = this.#context.names.get(keys[i], "attribute");
      if (!name.plain) return undefined;
      text += `${name.attributeStart}${this.#context.escaper.attribute(value, name.qname)}"`;
    }
    return text;
  }

  #startChecked(name: Name, uri: string | undefined, attributes: XmlAttributes, comment: string): void {
    const isRoot = this.depth === 0;
    if (isRoot) this.#outline.checkRoot(name.qname);
    const tag = new StartTag(this.#context, name);
    this.#enter(name, tag.open(uri, attributes, isRoot ? this.#namespaces : NONE), comment);
    this.#extendTag(tag, "");
    this.#outline.started = this.#outline.hasContent = true;
  }

  #enter(name: Name, attributes: string, comment: string): void {
    if (comment !== "") this.#leaf(comment);
    this.#output += this.#lead() + name.startTag + attributes;
    this.#elements.push(name);
    this.#tagIsOpen = true;
  }

  #openTag(attribute: string): StartTag {
    if (!this.#tagIsOpen) {
      throw cannotWrite(
        `attribute ${show(attribute)}`,
        this.depth > 0 ? "the start tag is closed" : "no element is open",
      );
    }
    return this.#tag ?? new StartTag(this.#context, this.#elements[this.depth - 1], this.#tagUri, this.#tagAttributes);
  }

  #extendTag(tag: StartTag, text: string): void {
    this.#output += text;
    this.#tag = tag;
    tag.publish(this.depth);
    if (tag.preservesSpace && this.depth < this.#verbatimDepth) this.#verbatimDepth = this.depth;
  }

  #content(text: string): void {
    this.#output += this.#tagIsOpen ? `>${text}` : text;
    this.#tagIsOpen = false;
    if (this.#elements.length < this.#verbatimDepth) this.#verbatimDepth = this.#elements.length;
  }

  #outerText(text: string): void {
    const outline = this.#outline;
    outline.checkMisc("text");
    // Outside a document's root, white space is only layout and no reference may stand.
    const escaped = outline.isDocument && isBlank(text) ? text : this.#context.escaper.text(text);
    if (isBlank(escaped)) this.#output += escaped;
    else {
      outline.checkText("text");
      // At the very start, U+FEFF would be taken for a byte-order mark.
      this.#content(outline.started ? escaped : escaped.replace(/^\uFEFF/, "&#65279;"));
      outline.hasContent = true;
    }
    outline.started ||= escaped !== "";
  }

  /** Adds markup that has no content and is not text. */
  #leaf(text: string): void {
    this.#output += this.#lead() + text;
    this.#tagIsOpen = false;
    if (this.depth === 0 && this.#laysOut(0)) this.#output += "\n";
    this.#outline.started = true;
  }

  /** What goes before the markup of a child. */
  #lead(): string {
    const depth = this.#elements.length;
    const tagEnd = this.#tagIsOpen ? ">" : "";
    return depth > 0 && this.#laysOut(depth) ? tagEnd + this.#newLine(depth) : tagEnd;
  }

  #laysOut(depth: number): boolean {
    return this.#pretty && depth < this.#verbatimDepth;
  }

  #newLine(depth: number): string {
    if (depth >= CACHED_INDENTS) return `\n${this.#indentString.repeat(depth)}`;
    return this.#indents[depth] ??= `\n${this.#indentString.repeat(depth)}`;
  }
}

function keysOf(attributes: XmlAttributes, element: Name): string[] {
  if (typeof attributes === "object" && !(Symbol.iterator in attributes)) return Object.keys(attributes);
  throw cannotWrite(`element "${element.qname}"`, `its attributes must be a plain object, not ${show(attributes)}`);
}
