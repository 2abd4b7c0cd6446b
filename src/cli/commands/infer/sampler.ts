/** Reads samples, and notes what each kind of element holds. */
import { spaceAt } from "../../../objects/read/paths.ts";
import { Prefixes } from "../../../reading/prefixes.ts";
import { Matcher } from "../../../select/matcher.ts";
import type { Selector } from "../../../select/selector.ts";
import { isBlank } from "../../../syntax/chars.ts";
import { XSI_NAMESPACE } from "../../../syntax/namespaces.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import { CDATA, END, START, type Tape, TEXT } from "../../../tokenizer/tape.ts";
import { XSD_NAMESPACE } from "../../../xsd/qnames.ts";
import { InputError } from "../../errors.ts";
import { Prose } from "../prose.ts";
import { ElementType, type ElementTypes, type XmlName } from "./model.ts";
import type { SampleNames } from "./sample_names.ts";
import { LONGEST_SCALAR } from "./scalars.ts";

interface OpenElement {
  readonly type: ElementType;
  /** The start of the element's own text: enough of it to tell what kind of value it is. */
  text: string;
  isNil: boolean;
  /** It holds running text, so white space between two children parts words. */
  isProse: boolean;
  hasTextAfterChild: boolean;
  lastChild: XmlName | undefined;
  childNames: Set<XmlName> | undefined;
}

export class Sampler {
  readonly types: ElementTypes = new Map();
  /** The `xsi:nil` attributes of the samples. */
  readonly nilNames: Set<XmlName> = new Set();
  root: XmlName | undefined = undefined;
  sampleCount = 0;
  isXsd = false;
  /** Outside the records there is an attribute, text, or an element with no record in it. */
  skipsContent = false;
  readonly #names: SampleNames;
  readonly #selector: Selector | undefined;
  #matcher: Matcher | undefined = undefined;
  /** Undefined stands for an element outside the records. */
  #open: (OpenElement | undefined)[] = [];
  #reader: TapeReader | undefined = undefined;
  #prefixes = new Prefixes();
  #prose = new Prose();
  /** By depth, whether `xml:space` makes white space content. */
  readonly #keepsSpace = [false];
  /** The last tag was the start of an element outside the records. */
  #isAtOuterStart = false;

  /** With a selector, only its matches are looked at. */
  constructor(names: SampleNames, selector: Selector | undefined) {
    this.#names = names;
    this.#selector = selector;
  }

  /** Takes the reader's current tape. */
  read(reader: TapeReader): void {
    if (reader !== this.#reader) {
      this.#reader = reader;
      this.#matcher = this.#selector && new Matcher(this.#selector, reader);
      this.#open = [];
      this.#prefixes = new Prefixes();
      this.#prose = new Prose();
    }
    const { tape } = reader;
    for (let token = 0; token < tape.end; token = tape.next(token)) {
      const kind = tape.kind(token);
      if (kind === START) this.#startTag(tape, token);
      else if (kind === END) this.#endTag();
      else if (kind === TEXT || kind === CDATA) this.#text(tape, token);
    }
  }

  #startTag(tape: Tape, token: number): void {
    const depth = this.#open.length;
    const parent = this.#open.at(-1);
    if (depth === 0) this.#noteRoot(tape, token);
    const matcher = this.#matcher;
    const isRecord = matcher === undefined
      ? depth === 0
      : matcher.enter(tape, token, depth + 1).payload.tails.length > 0;
    const element = isRecord || parent !== undefined
      ? this.#enter(this.#names.at(tape, token, false), parent)
      : undefined;
    if (isRecord) element!.type.isRecord = true;
    const prose = this.#prose.enter(tape, token);
    if (element !== undefined) element.isProse = prose === "own";
    if (parent !== undefined) {
      parent.isProse ||= prose === "parent";
      parent.type.hasText ||= parent.isProse && parent.hasTextAfterChild;
    }
    this.#prefixes.enter(tape, token, depth);
    this.#keepsSpace[depth + 1] = spaceAt(tape, token) ?? this.#keepsSpace[depth];
    this.#isAtOuterStart = element === undefined;
    this.#noteAttributes(tape, token, element);
    this.#open.push(element);
  }

  #noteRoot(tape: Tape, token: number): void {
    const name = this.#names.at(tape, token, false);
    if (name !== (this.root ??= name)) {
      const cause = `The root is ${described(name)}, but that of the first sample is ${described(this.root)}`;
      throw new InputError(`${cause}; a schema describes one kind of document`, this.#reader!.positionOf(token));
    }
    this.isXsd = name.localName === "schema" && tape.uri(token) === XSD_NAMESPACE;
    this.sampleCount++;
  }

  #enter(name: XmlName, parent: OpenElement | undefined): OpenElement {
    const parentName = parent?.type.name;
    let byParent = this.types.get(name);
    if (byParent === undefined) this.types.set(name, byParent = new Map());
    let type = byParent.get(parentName);
    if (type === undefined) byParent.set(parentName, type = new ElementType(name, parentName));
    type.count++;
    if (parent !== undefined) noteChild(parent, type);
    return {
      type,
      text: "",
      isNil: false,
      isProse: false,
      hasTextAfterChild: false,
      lastChild: undefined,
      childNames: undefined,
    };
  }

  #noteAttributes(tape: Tape, tag: number, element: OpenElement | undefined): void {
    const attributes = tape.attributes(tag);
    let count = 0;
    for (const token of attributes) {
      if (tape.name(token).declares) this.#names.noteDeclaration(tape, token);
      else this.skipsContent ||= element === undefined;
    }
    if (element === undefined) return;
    for (const token of attributes) {
      if (tape.name(token).declares) continue;
      const name = this.#names.at(tape, token, true);
      const value = tape.view(token);
      const use = element.type.attribute(name);
      use.count++;
      use.values.add(value);
      const isXsi = tape.uri(token) === XSI_NAMESPACE;
      this.#names.noteAttribute(value, isXsi && name.localName === "type", this.#prefixes.inScope);
      const isNilName = isXsi && name.localName === "nil";
      if (isNilName) this.nilNames.add(name);
      // A root cannot be null.
      element.isNil = ++count === 1 && isNilName && value === "true" && !element.type.isRecord;
    }
  }

  #text(tape: Tape, token: number): void {
    const element = this.#open.at(-1);
    const text = tape.view(token);
    if (element === undefined) return void (this.skipsContent ||= !isBlank(text));
    this.#names.noteValue(text, this.#prefixes.inScope);
    if (element.text.length <= LONGEST_SCALAR) element.text += text.slice(0, LONGEST_SCALAR + 1);
    element.hasTextAfterChild ||= element.lastChild !== undefined && text !== "";
    element.type.hasText ||= this.#keepsSpace[this.#open.length] ? text !== "" : !isBlank(text);
  }

  #endTag(): void {
    const element = this.#open.pop();
    this.#prose.leave();
    this.#prefixes.leave(this.#open.length);
    this.skipsContent ||= this.#isAtOuterStart;
    this.#isAtOuterStart = false;
    if (element === undefined) return;
    const { type, text, isNil, lastChild } = element;
    if (text !== "") return type.texts.add(text);
    type.emptyCount++;
    if (isNil && lastChild === undefined) type.nilCount++;
  }
}

function noteChild(parent: OpenElement, type: ElementType): void {
  const use = parent.type.child(type);
  const { lastChild } = parent;
  const seen = parent.childNames ??= new Set();
  parent.lastChild = type.name;
  if (seen.has(type.name)) {
    use.repeats = true;
    parent.type.interleaves ||= lastChild !== type.name;
    return;
  }
  seen.add(type.name);
  use.count++;
  if (lastChild !== undefined) use.follows.add(lastChild);
}

function described({ prefix, localName, uri }: XmlName): string {
  return `"${prefix && `${prefix}:`}${localName}"${uri ? ` in the namespace ${JSON.stringify(uri)}` : ""}`;
}
