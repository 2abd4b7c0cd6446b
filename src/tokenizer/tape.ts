/**
 * The tokens of one stretch of input, as integers. A token takes four:
 *
 * | Word | Holds |
 * | --- | --- |
 * | 0 | the kind, the flags, and above them the slot of its namespace |
 * | 1 | the reference of its name |
 * | 2 | where it starts in `text`: at the `<` of a tag, or at the first character of a value |
 * | 3 | where it ends; for START the number of ATTRIBUTE tokens that follow; if STORED, the value's index in the store |
 *
 * For a reader with the trait `valuesOnly`, the window may be bytes that nobody has decoded. Then `text` has one
 * character for each byte, and is correct only where the bytes are ASCII. A value that is not ASCII is flagged STORED,
 * but it is not in the store: its word 3 is where it ends, and it is decoded when someone asks for it.
 */
import type { XmlDocType } from "../syntax/doctype.ts";
import type { Declaration } from "../syntax/markup.ts";
import { decodeSimple, normaliseLineEnds, normaliseSpaces } from "../syntax/references.ts";
import { resized } from "../syntax/resized.ts";
import { detach } from "../syntax/text_builder.ts";
import { createName, type InternedNames, type Name, NAME_CAPACITY } from "./interned_names.ts";

export const KIND = 15;
export const START = 1;
export const ATTRIBUTE = 2;
export const END = 3;
export const TEXT = 4;
export const CDATA = 5;
export const COMMENT = 6;
export const INSTRUCTION = 7;
export const DECLARATION = 8;
export const DOCTYPE = 9;

/** Flag: the value has line ends to normalise, or predefined or character references to decode. */
export const ESCAPED = 16;
/** Flag: the value cannot be sliced from `text`. */
export const STORED = 32;
/** Flag on both the START and the END of an empty-element tag, such as `<a/>`. */
export const EMPTY = 64;
/**
 * Flag on text that is one line end followed by indentation. Word 1 then holds twice the width of the indentation, plus
 * one if it is made of tabs.
 */
export const INDENT = 128;
export const URI_SHIFT = 8;

/** No token starts at or after this word, so that a tape stays in the processor's cache while it is read. */
export const TAPE_FULL = 4096 * 4;
/** Room for the attributes of the last tag. */
export const TAPE_SIZE = TAPE_FULL + 1024;

// V8 folds a module's own constants into its code, but loads an imported or exported one at each use.
const NOT_A_SLICE = ESCAPED | STORED | INDENT;
const ANY_TOKEN = KIND;
const IS_START = START;
const IS_INDENT = INDENT;
const SLOT_SHIFT = URI_SHIFT;
const FIRST_EXTRA = NAME_CAPACITY;

/** Ready-made strings for tokens with the flag INDENT, which are half of the values in an indented document. */
const INDENTS = /* @__PURE__ */ Array.from(
  { length: 66 },
  (_, i) => detach(`\n${(i & 1 ? "\t" : " ").repeat(i >> 1)}`),
);

const NO_DATA = /* @__PURE__ */ new Int32Array(0);
/** The array of a released tape, kept for the next one. Allocating it takes longer than reading a small message. */
let spare: Int32Array | undefined;

/** How the tape gets values from a window that is bytes. `ByteWindow` describes each member. */
interface UndecodedWindow {
  readonly utf8: Uint8Array;
  readonly end: number;
  decode(from: number, to: number, isAscii: boolean): string;
  unescapes(length: number): boolean;
  unescape(from: number, to: number, isAscii: boolean, isAttribute: boolean, decodes: boolean): string;
  isWorthText(tokens: number): boolean;
  asAscii(): string;
  resident(): { readonly input: Uint8Array };
}

export class Tape {
  data: Int32Array = NO_DATA;
  /** The word after the last token. */
  end = 0;
  /** The window, if it is bytes. */
  bytes: UndecodedWindow | undefined = undefined;
  declaration: Declaration | undefined = undefined;
  doctype: XmlDocType | undefined = undefined;
  readonly table: InternedNames;
  /** The table's names, by reference. */
  readonly names: readonly Name[];
  /** Values are copied out of `text`, so that keeping one does not keep its window. */
  readonly copies: boolean;
  readonly #qnames: readonly string[];
  readonly #uris: readonly string[];
  readonly #decode: boolean;
  #text = "";
  /**
   * A token with any of these bits cannot have its value sliced from `#text`. While the window is bytes for which no
   * text has been made, the mask matches every token.
   */
  #notASlice = NOT_A_SLICE;
  #store: string[] = [];
  /** Names that the table has no room for. They last as long as these tokens. */
  #extra: { names: Name[]; references: Map<string, number> } | undefined = undefined;

  constructor(table: InternedNames, uris: readonly string[], decode: boolean, copies: boolean) {
    this.table = table;
    this.names = table.names;
    this.#qnames = table.qnames;
    this.#uris = uris;
    this.#decode = decode;
    this.copies = copies;
  }

  /** The window. */
  get text(): string {
    if (this.#notASlice !== NOT_A_SLICE) {
      this.#text = this.bytes!.asAscii();
      this.#notASlice = NOT_A_SLICE;
    }
    return this.#text;
  }

  set text(text: string) {
    this.#text = text;
    this.#notASlice = NOT_A_SLICE;
    this.bytes = undefined;
  }

  useBytes(bytes: UndecodedWindow): void {
    this.bytes = bytes;
    this.#notASlice = ANY_TOKEN;
  }

  /** A stretch of the window as a string. If the window is bytes, the stretch must be ASCII. */
  #slice(start: number, end: number): string {
    const { bytes } = this;
    const isTextWanted = this.#notASlice === NOT_A_SLICE || bytes!.isWorthText(this.size);
    return isTextWanted ? this.text.slice(start, end) : bytes!.decode(start, end, true);
  }

  /** The number of tokens. */
  get size(): number {
    return this.end >> 2;
  }

  /** START, ATTRIBUTE, END, TEXT and so on. */
  kind(token: number): number {
    return this.data[token] & ANY_TOKEN;
  }

  /** The very next token, which may be an attribute, or else `end`. The first token of a tape is 0. */
  next(token: number): number {
    return token + 4;
  }

  previous(token: number): number {
    return token - 4;
  }

  /** The token after this one and its attributes, or else `end`. A start tag and its attributes share one tape. */
  after(token: number): number {
    return token + 4 + (this.kind(token) === IS_START ? 4 * this.data[token + 3] : 0);
  }

  /** The attributes of a start tag, namespace declarations included. To make no array, go by `next` up to `after`. */
  attributes(tag: number): number[] {
    const tokens = [];
    for (let token = tag + 4, end = this.after(tag); token < end; token += 4) tokens.push(token);
    return tokens;
  }

  /** Whether this START or END is that of an empty-element tag, such as `<a/>`. */
  isEmptyTag(token: number): boolean {
    return (this.data[token] & EMPTY) !== 0;
  }

  /** Whether a tag follows this text on the same tape, so that the text cannot go on in another piece. */
  isBeforeTag(text: number): boolean {
    return text + 4 < this.end && this.kind(text + 4) <= END;
  }

  /** Whether the value has no span in `text`, as when it comes from an entity. */
  isStored(token: number): boolean {
    return (this.data[token] & STORED) !== 0;
  }

  /** Whether the value is just the span in `text`, with nothing to decode or normalise. */
  isVerbatim(token: number): boolean {
    return (this.data[token] & NOT_A_SLICE) === 0;
  }

  /** The index in `text` of the `<` of a tag, or of the first character of a value. */
  startOf(token: number): number {
    return this.data[token + 2];
  }

  /** The index in `text` after a value that is not stored. */
  endOf(token: number): number {
    return this.data[token + 3];
  }

  /** Where the last token starts in `text`, which tells roughly how far the window has been read. */
  get lastStart(): number {
    return this.data[this.end - 2];
  }

  /** A number for the name, which is the same for equal names. Below `NAME_CAPACITY`, it is the name's id. */
  nameReference(token: number): number {
    return this.data[token + 1];
  }

  /** A number for the namespace, good for this tape only. It is 0 for no namespace, unless `xmlns=""` says so. */
  uriSlot(token: number): number {
    return this.data[token] >>> SLOT_SHIFT;
  }

  name(token: number): Name {
    // The usual case does without the call, which would use up some of what V8 is willing to inline into a caller.
    const reference = this.data[token + 1];
    return reference < FIRST_EXTRA ? this.names[reference] : this.nameOf(reference);
  }

  nameOf(reference: number): Name {
    return reference < FIRST_EXTRA ? this.names[reference] : this.#extra!.names[reference - FIRST_EXTRA];
  }

  qnameOf(reference: number): string {
    const qnames = this.#qnames;
    return reference < qnames.length ? qnames[reference] : this.nameOf(reference).qname;
  }

  /** The namespace of an element or attribute; `""` for none. */
  uri(token: number): string {
    return this.#uris[this.data[token] >>> SLOT_SHIFT];
  }

  /** The value, for a caller who may keep it. */
  value(token: number): string {
    const data = this.data;
    const word = data[token];
    if ((word & this.#notASlice) !== 0) {
      return word & IS_INDENT ? INDENTS[data[token + 1]] : this.#unusualValue(token, this.copies);
    }
    const value = this.#text.substring(data[token + 2], data[token + 3]);
    return this.copies === true ? detach(value) : value;
  }

  /** The value, which may keep the whole window alive. */
  view(token: number): string {
    const data = this.data;
    const word = data[token];
    if ((word & this.#notASlice) === 0) return this.#text.substring(data[token + 2], data[token + 3]);
    return word & IS_INDENT ? INDENTS[data[token + 1]] : this.#unusualValue(token, false);
  }

  #unusualValue(token: number, copies: boolean): string {
    const { data, bytes } = this;
    const word = data[token];
    const start = data[token + 2];
    const end = data[token + 3];
    const isSlice = (word & STORED) === 0;
    if (!isSlice && bytes === undefined) return copies ? detach(this.#store[end]) : this.#store[end];
    const kind = word & KIND;
    const decodes = this.#decode && (kind === TEXT || kind === ATTRIBUTE);
    // The kernel unescapes into a new string. That pays where the value would have to be copied or decoded anyway.
    if (word & ESCAPED && (copies || !isSlice) && bytes?.unescapes(end - start)) {
      return bytes.unescape(start, end, isSlice, kind === ATTRIBUTE, decodes);
    }
    let value = isSlice ? this.#slice(start, end) : bytes!.decode(start, end, false);
    if (word & ESCAPED) {
      value = normaliseLineEnds(value);
      if (kind === ATTRIBUTE) value = normaliseSpaces(value);
      if (decodes) value = decodeSimple(value);
    }
    return copies && isSlice && this.#notASlice === NOT_A_SLICE ? detach(value) : value;
  }

  add(word: number, reference: number, start: number, end: number): void {
    const { data, end: token } = this;
    data[token] = word;
    data[token + 1] = reference;
    data[token + 2] = start;
    data[token + 3] = end;
    this.end = token + 4;
  }

  /** Gives a token a value that is not in `text`. */
  store(token: number, value: string): void {
    this.data[token] = this.data[token] & ~ESCAPED | STORED;
    this.data[token + 3] = this.#store.push(value) - 1;
  }

  /** The reference of a valid name. Equal names get equal references. */
  reference(qname: string): number {
    const id = this.table.intern(qname);
    return id >= 0 ? id : this.extraName(qname);
  }

  /** The reference of a name that is not in the table. */
  extraName(qname: string, known?: Name): number {
    this.#extra ??= { names: [], references: new Map() };
    const { names, references } = this.#extra;
    let reference = references.get(qname);
    if (reference === undefined) {
      reference = FIRST_EXTRA + names.push(known ?? createName(qname, -1)) - 1;
      references.set(qname, reference);
    }
    return reference;
  }

  grow(): Int32Array {
    return this.data = resized(this.data, this.data.length * 2);
  }

  clear(): void {
    if (this.data.length === 0) {
      this.data = spare ?? new Int32Array(TAPE_SIZE);
      spare = undefined;
    }
    this.end = 0;
    this.#extra = undefined;
    if (this.#store.length > 0) this.#store = [];
  }

  /** Leaves the memory to the next reader. */
  release(): void {
    // An array with a `byteOffset` lies in the kernel's memory. It makes the better spare, because the kernel fills it
    // without a copy.
    if (this.data.length === TAPE_SIZE && (spare === undefined || this.data.byteOffset > 0)) spare = this.data;
    this.data = NO_DATA;
    this.end = 0;
  }
}
