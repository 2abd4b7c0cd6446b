/** The one serialiser under every writer: calls go in, a buffer fills. It does no I/O. */

import { GREATER, isBlank, LF } from "../syntax/chars.ts";
import { quote } from "../syntax/fault.ts";
import { withoutTemplate, type XmlTemplate } from "../syntax/template.ts";
import { type Encoding, encodingNamed } from "./encodings.ts";
import { asText, cannotUse, declarationsOf, misplaced } from "./error.ts";
import { Escaper } from "./escape.ts";
import * as markup from "./markup.ts";
import { CheckedNames, type Name } from "./checked_names.ts";
import { Outline } from "./outline.ts";
import { Output, Piece } from "./output.ts";
import { PlainAttributes } from "./plain_attributes.ts";
import { Scope } from "./scope.ts";
import { StartTag, type TagContext, valueOf } from "./start_tag.ts";
import type {
  NamespaceDeclaration,
  WithNamespaces,
  WriteElementOptions,
  WriterSyncOptions,
  XmlAttributes,
} from "./types.ts";

/** What only the library's own users of the serialiser may ask for. */
export interface SerializerTraits {
  /** A prefix need not be declared, as in the fragment that it was read from. */
  unboundPrefixes?: boolean;
  /**
   * Control characters are kept, for a reader with `invalidCharacters: "keep"`. They are written as references, or as
   * they are in places that allow no references.
   */
  controls?: boolean;
}

const NONE: readonly never[] = [];
/** Deeper than any element, and still a small integer. */
const NEVER = 2 ** 30 - 1;
const CACHED_INDENTS = 64;
const EMPTY_TAG_END = /* @__PURE__ */ new Piece("/>");

/**
 * A method that throws has written nothing. Ordinary tags and text take a fast path straight to the output. If that
 * path meets anything unusual, it discards what it wrote, and the slow path checks and builds all of the markup before
 * it changes any state.
 */
export class Serializer {
  readonly output: Output = new Output();
  readonly #options: WithNamespaces<WriterSyncOptions>;
  readonly #namespaces: readonly NamespaceDeclaration[];
  readonly #outline = new Outline();
  #context: TagContext;
  #standalone = false;

  /** The first `#depth` entries are the names of the open elements. */
  readonly #elements: Name[] = [];
  #depth = 0;
  /** The innermost element's start tag still lacks its `>`. */
  #tagIsOpen = false;
  /**
   * The checker of the open start tag. Most tags need none, and only fill the two fields below, from which a checker
   * can be made if a later attribute or declaration needs one.
   */
  #tag: StartTag | undefined = undefined;
  #tagUri: string | undefined = undefined;
  #tagAttributes: PlainAttributes | undefined = undefined;
  /** Used alternately by depth, so that a child's start tag that fails does not overwrite its parent's list. */
  readonly #attributeLists = [new PlainAttributes(), new PlainAttributes()];

  #pretty = false;
  #indentString = "  ";
  #indents: Piece[] = [];
  /** From this depth on nothing is indented, since an element there holds text or has `xml:space="preserve"`. */
  #verbatimDepth = NEVER;

  constructor(options: WithNamespaces<WriterSyncOptions> = {}, traits: SerializerTraits = {}) {
    this.#options = { ...options };
    const escaper = new Escaper(options, encodingNamed(options.encoding ?? "UTF-8"), "1.0", traits.controls);
    const unboundPrefixes = traits.unboundPrefixes === true;
    this.#context = { escaper, names: new CheckedNames(escaper), scope: new Scope(), unboundPrefixes };
    this.#pretty = Boolean(options.prettyPrint);
    if (options.indentString !== undefined) this.indentString = options.indentString;
    this.#namespaces = declarationsOf(options);
    // A bad declaration is better reported here than by the first element.
    if (this.#namespaces.length > 0) {
      new StartTag(this.#context, this.#context.names.get("root", "element")).open(undefined, {}, this.#namespaces);
    }
  }

  /** The size in UTF-8 of the text that `take()` would give. */
  get length(): number {
    return this.output.length;
  }

  /** The number of open elements. */
  get depth(): number {
    return this.#depth;
  }

  get encoding(): Encoding {
    return this.#context.escaper.encoding;
  }

  /** Text and attribute values are taken to be escaped already. */
  get preEscaped(): boolean {
    return this.#options.autoEncodeEntities === false;
  }

  /** References to control characters may stand in the output. */
  get refersToControls(): boolean {
    return this.#context.escaper.refersToControls;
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
      throw cannotUse("indentString", indent, `it must be white space, such as "  "`);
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
    return this.output.takeText();
  }

  /** Why the output could not end here, if it could not. */
  unfinished(): string | undefined {
    if (this.#depth > 0) return `element "${this.#elements[this.#depth - 1].qname}" is still open`;
    return this.#outline.lacksRoot() ? "the document has no root element" : undefined;
  }

  /** As for `docType`, the caller brings the production. */
  declaration(
    version: string,
    encoding: string | undefined,
    standalone: boolean,
    spell: (encoding: Encoding) => string,
  ): void {
    this.#outline.checkDeclaration();
    const escaper = new Escaper(this.#options, encodingNamed(encoding ?? this.encoding), version);
    this.#leaf(spell(escaper.encoding));
    this.#context = { ...this.#context, escaper, names: new CheckedNames(escaper) };
    this.#standalone = standalone;
    this.#outline.isDocument = true;
  }

  /** The caller brings the production, so that what only writes trees and objects does not load its checks. */
  docType(spell: (standalone: boolean, escaper: Escaper) => string): void {
    this.#outline.checkDoctype();
    this.#leaf(spell(this.#standalone, this.#context.escaper));
    this.#outline.isDocument = this.#outline.hasDoctype = true;
  }

  endDocument(): void {
    if (this.#outline.lacksRoot()) throw misplaced("the end of the document", "it has no root element");
    while (this.#depth > 0) this.endElement();
    this.#outline.ended = true;
  }

  startElement(localName: string, options?: WriteElementOptions): void {
    if (options !== undefined || this.#depth === 0) return this.#startWith(localName, options);
    const name = this.#context.names.get(localName, "element");
    if (name.prefix !== "") return this.#start(name);
    this.#lead();
    this.output.piece(name.startTag);
    this.#enter(name, undefined);
  }

  /** A whole element with no children but its text. */
  element(qname: string, attributes?: XmlAttributes, given?: unknown): void {
    const { names, escaper } = this.#context;
    const name = names.get(qname, "element");
    const text = given === undefined ? "" : asText(given, "text");
    const { output } = this;
    const mark = output.length;
    if (this.#depth > 0 && this.#plainTag(name, undefined, attributes)) {
      output.byte(GREATER);
      if (output.spell(text, escaper.textSpelling)) {
        this.#tagIsOpen = false;
        return output.piece(name.endTag);
      }
      output.length = mark;
    }
    // The text is tried first and then discarded, so that any error in it is thrown before the start tag is written.
    const isOrdinary = output.spell(text, escaper.textSpelling);
    output.length = mark;
    const escaped = isOrdinary ? undefined : escaper.text(text);
    this.#start(name, undefined, attributes);
    if (escaped === undefined) this.text(text);
    else this.#content(escaped);
    this.endElement();
  }

  attribute(localName: string, value: XmlAttributes[string], prefix?: string): void {
    const name = this.#context.names.qualify(localName, prefix, "attribute");
    if (this.#tagIsOpen && this.#tag === undefined) {
      const list = this.#attributeLists[this.#depth & 1];
      if (this.#tagAttributes === undefined) (this.#tagAttributes = list).clear();
      if (list.writeOne(this.output, this.#context, name, value)) return this.#holdAttributes(list);
    }
    const tag = this.#openTag(name.qname);
    this.#extendTag(tag, tag.add(name, valueOf(value, name.qname)));
  }

  namespace(prefix: string, uri: string): void {
    const tag = this.#openTag(prefix ? `xmlns:${prefix}` : "xmlns");
    this.#extendTag(tag, tag.declare(prefix ?? "", uri));
  }

  /** With `selfClose`, an element that is still empty becomes `<a/>`. */
  endElement(selfClose = false): void {
    const depth = this.#depth;
    if (depth === 0) throw misplaced("an end tag", "no element is open");
    const { endTag } = this.#elements[--this.#depth];
    const { output } = this;
    if (this.#tagIsOpen && selfClose) output.piece(EMPTY_TAG_END);
    else {
      if (this.#tagIsOpen) output.byte(GREATER);
      else if (this.#laysOut(depth)) this.#newLine(depth - 1);
      output.piece(endTag);
    }
    this.#tagIsOpen = false;
    if (this.#verbatimDepth === depth) this.#verbatimDepth = NEVER;
    if (this.#context.scope.depth === depth) this.#context.scope.leave(depth);
    if (depth === 1 && this.#laysOut(0)) output.byte(LF);
  }

  text(given: string): void {
    const text = asText(given, "text");
    if (this.#depth === 0) return this.#outerText(text);
    const { output } = this;
    const mark = output.length;
    if (this.#tagIsOpen) output.byte(GREATER);
    if (output.spell(text, this.#context.escaper.textSpelling)) return this.#holdText();
    output.length = mark;
    this.#content(this.#context.escaper.text(text));
  }

  cdata(text: string): void {
    const what = "a CDATA section";
    if (this.#depth === 0) this.#outline.checkText(what);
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

  /** Inside an element, raw XML turns indentation off as text does, since it may hold text. */
  raw(given: string | XmlTemplate): void {
    const what = "raw XML";
    this.#outline.checkMisc(what);
    const xml = this.#context.escaper.markup(asText(withoutTemplate(given), what), what);
    if (this.#depth > 0) return this.#content(xml);
    this.output.markup(xml);
    this.#outline.started ||= xml !== "";
    this.#outline.hasRaw ||= !isBlank(xml);
  }

  #startWith(localName: string, options: WriteElementOptions | undefined): void {
    const name = this.#context.names.qualify(localName, options?.prefix, "element");
    this.#start(name, options?.uri, options?.attributes, options?.comment);
    if (options?.selfClosing) this.endElement(true);
  }

  #start(name: Name, uri?: string, attributes?: XmlAttributes, comment?: string): void {
    if (this.#depth === 0 || comment !== undefined || !this.#plainTag(name, uri, attributes)) {
      return this.#startChecked(name, uri, attributes, comment);
    }
    this.#enter(name, uri);
    if (attributes !== undefined && attributes !== null) this.#holdAttributes(this.#attributeLists[this.#depth & 1]);
  }

  #enter(name: Name, uri: string | undefined): void {
    this.#elements[this.#depth++] = name;
    this.#tagIsOpen = true;
    this.#tag = undefined;
    this.#tagUri = uri;
    this.#tagAttributes = undefined;
  }

  #holdAttributes(list: PlainAttributes): void {
    this.#tagAttributes = list;
    if (list.preservesSpace) this.#keepVerbatim();
  }

  /** Adds a child's start tag up to its `>`, unless it needs the full rules. The child is not entered. */
  #plainTag(name: Name, uri: string | undefined, attributes: XmlAttributes | undefined): boolean {
    if ((uri !== undefined || name.prefix !== "") && !this.#context.scope.holds(name.prefix, uri)) return false;
    const mark = this.output.length;
    this.#lead();
    this.output.piece(name.startTag);
    if (attributes === undefined || attributes === null) return true;
    return this.#attributeLists[(this.#depth + 1) & 1].writeAll(this.output, this.#context, attributes, mark);
  }

  #startChecked(
    name: Name,
    uri: string | undefined,
    attributes: XmlAttributes | undefined,
    note: string | undefined,
  ): void {
    const isRoot = this.#depth === 0;
    if (isRoot) this.#outline.checkRoot(name.qname);
    const comment = note === undefined ? "" : markup.comment(note, this.#context.escaper);
    const tag = new StartTag(this.#context, name);
    const rest = tag.open(uri, attributes ?? {}, isRoot ? this.#namespaces : NONE);
    if (comment !== "") this.#leaf(comment);
    this.#lead();
    this.output.piece(name.startTag);
    this.#enter(name, uri);
    this.#extendTag(tag, rest);
    this.#outline.started = this.#outline.hasContent = true;
  }

  #openTag(attribute: string): StartTag {
    if (!this.#tagIsOpen) {
      throw misplaced(
        `attribute ${quote(attribute)}`,
        this.#depth > 0 ? "the start tag is closed" : "no element is open",
      );
    }
    return this.#tag ??
      new StartTag(this.#context, this.#elements[this.#depth - 1], this.#tagUri, this.#tagAttributes?.names);
  }

  #extendTag(tag: StartTag, text: string): void {
    this.output.markup(text);
    this.#tag = tag;
    tag.publish(this.#depth);
    if (tag.preservesSpace) this.#keepVerbatim();
  }

  #content(text: string): void {
    if (this.#tagIsOpen) this.output.byte(GREATER);
    this.output.markup(text);
    this.#holdText();
  }

  #holdText(): void {
    this.#tagIsOpen = false;
    this.#keepVerbatim();
  }

  #keepVerbatim(): void {
    if (this.#depth < this.#verbatimDepth) this.#verbatimDepth = this.#depth;
  }

  #outerText(text: string): void {
    const outline = this.#outline;
    outline.checkMisc("text");
    // Outside a document's root, white space is only layout and no reference may stand.
    const escaped = outline.isDocument && isBlank(text) ? text : this.#context.escaper.text(text);
    if (isBlank(escaped)) this.output.markup(escaped);
    else {
      outline.checkText("text");
      // At the very start, U+FEFF would be taken for a byte-order mark.
      this.#content(outline.started ? escaped : escaped.replace(/^\uFEFF/, "&#65279;"));
      outline.hasContent = true;
    }
    outline.started ||= escaped !== "";
  }

  /** Adds a comment, an instruction, the XML declaration or the DOCTYPE. */
  #leaf(text: string): void {
    this.#lead();
    this.output.markup(text);
    this.#tagIsOpen = false;
    if (this.#depth === 0 && this.#laysOut(0)) this.output.byte(LF);
    this.#outline.started = true;
  }

  /** Adds what goes before a child's markup: the `>` of an open start tag, and any indentation. */
  #lead(): void {
    if (this.#tagIsOpen) this.output.byte(GREATER);
    const depth = this.#depth;
    if (this.#laysOut(depth) && depth > 0) this.#newLine(depth);
  }

  #laysOut(depth: number): boolean {
    return this.#pretty && depth < this.#verbatimDepth;
  }

  #newLine(depth: number): void {
    if (depth >= CACHED_INDENTS) this.output.markup(`\n${this.#indentString.repeat(depth)}`);
    else this.output.piece(this.#indents[depth] ??= new Piece(`\n${this.#indentString.repeat(depth)}`));
  }
}
