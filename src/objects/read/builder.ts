/** The rules that turn elements, attributes and text into an object. A tape or a tree drives it. */
import { advised, word } from "../../syntax/advice.ts";
import { isBlank, trimSpace } from "../../syntax/chars.ts";
import type { XmlPosition } from "../../syntax/errors.ts";
import { setOwn, setOwnByName } from "../../syntax/records.ts";
import type { Name } from "../../tokenizer/interned_names.ts";
import type { Settings } from "../../tokenizer/options.ts";
import { innerXml } from "../../tree/serialize.ts";
import type { Tree } from "../../tree/tree.ts";
import { XmlShapeError } from "../error.ts";
import type { RuleState } from "../rules.ts";
import type { Reading, Shape } from "../shape.ts";
import { type AttributeKeys, attributeKeysFor } from "./attribute_keys.ts";
import { BuilderFrame, type Entries } from "./frame.ts";
import { type OpenElement, pathOf } from "./paths.ts";

/** Turns the builder's `at` arguments into positions and errors. An `at` is a token of a tape or a node of a tree. */
export interface Origin {
  readonly settings: Settings;
  positionOf(at: number): XmlPosition;
  tooLong(at: number): Error;
}

export class ObjectBuilder {
  /** The number of elements that were opened here and are still open. */
  depth = 0;
  readonly #shape: Shape;
  readonly #convert: Reading["convert"];
  readonly #changesText: boolean;
  readonly #origin: Origin;
  readonly #attributeKeys: AttributeKeys;
  /** Stands for the element or document around what is built. */
  readonly #outermost = new BuilderFrame(undefined);
  #frame = this.#outermost;
  /** The text of all open elements. Most of it is indentation that will be left out, so it is not joined as it comes. */
  readonly #pieces: string[] = [];
  #pieceCount = 0;
  /** The arrays that `convert` gave, which are values and not lists of elements. */
  #convertedArrays: WeakSet<unknown[]> | undefined = undefined;

  constructor({ shape, convert }: Reading, origin: Origin) {
    this.#shape = shape;
    this.#convert = convert;
    this.#changesText = shape.trimText || convert !== undefined;
    this.#origin = origin;
    this.#attributeKeys = attributeKeysFor(shape.attributePrefix, shape.stripPrefixes);
  }

  /** How far the innermost open element matches the paths of the options `arrays` and `raw`. */
  get rule(): RuleState | undefined {
    return this.#frame.rule;
  }

  /** The innermost open element. */
  get element(): OpenElement {
    return this.#frame;
  }

  /** Resets the builder, to build content whose parent is `outer`. */
  begin(outer: OpenElement): void {
    const frame = this.#outermost;
    frame.parent = outer.parent;
    frame.reset(outer.qname, outer.rule, this.#pieceCount = 0);
    frame.path = outer.path;
    frame.inScope = outer.inScope;
    frame.keepsSpace = outer.keepsSpace;
  }

  /** The value of the one element that was built since `begin`. */
  takeElement(): unknown {
    const { object, childKey } = this.#outermost;
    const value = object![childKey];
    return this.#isList(value) ? value[0] : value;
  }

  /** The object of all that was built since `begin`. */
  takeDocument(at: number): Entries {
    const frame = this.#outermost;
    frame.object ??= {};
    return this.#valueOf(frame, frame.hasText ? this.#joinText(frame, at) : "", this.#shape.textKey, at) as Entries;
  }

  /** The value of an attribute or a text node that an XPath selects by itself, as `//a/@id` does. */
  lone(name: Name, isAttribute: boolean, text: string): unknown {
    return this.#scalar(text, isAttribute ? this.#attributeKeys.of(name) : this.#keyOf(name));
  }

  /** A whole element that has no attributes and no children. */
  leaf(name: Name, rule: RuleState | undefined, text: string, at: number): void {
    const parent = this.#frame;
    const key = this.#keyOf(name);
    this.#admitChild(parent, key, name.id, at);
    this.#storeChild(parent, rule, this.#changesText ? this.#scalar(text, key) : text);
  }

  /** `keepsSpace` is what the element's own `xml:space` says. */
  open(name: Name, rule: RuleState | undefined, at: number, keepsSpace: boolean | undefined): void {
    const parent = this.#frame;
    this.#admitChild(parent, this.#keyOf(name), name.id, at);
    this.#frame = parent.inner ??= new BuilderFrame(parent);
    this.#frame.reset(name.qname, rule, this.#pieceCount);
    this.#frame.keepsSpace = keepsSpace ?? parent.keepsSpace;
    this.depth++;
  }

  /** For the element that was just opened. The caller leaves this out under `ignoreAttributes`. */
  attribute(name: Name, text: string, at: number): void {
    const { stripPrefixes, attributesKey } = this.#shape;
    if (stripPrefixes && name.declares) return;
    const frame = this.#frame;
    const key = this.#attributeKeys.of(name);
    let holder = frame.object ??= {};
    if (attributesKey === undefined) frame.attributeCount++;
    else holder = this.#attributeGroup(frame, attributesKey);
    if (stripPrefixes && Object.hasOwn(holder, key)) {
      throw this.#clash(frame, key, "Two attributes", "stripPrefixes", at);
    }
    setOwnByName(holder, name.id, key, this.#changesText ? this.#scalar(text, key) : text);
  }

  /** Text that is known to be all white space. */
  space(text: string, at: number): void {
    if (this.#frame.keepsSpace === true) this.text(text, at);
    else this.#pieces[this.#pieceCount++] = text;
  }

  text(text: string, at: number): void {
    this.#pieces[this.#pieceCount++] = text;
    const frame = this.#frame;
    if (frame.hasText || (frame.keepsSpace && !this.#shape.trimText ? text === "" : isBlank(text))) return;
    frame.hasText = true;
    if (frame.childKey !== "") this.#beginMixed(frame, at);
  }

  close(at: number): void {
    const frame = this.#frame;
    const keepsText = frame.hasText || frame.childKey === "";
    this.closeWith(keepsText ? this.#joinText(frame, at) : "", at);
  }

  /** Closes an element whose whole text is given here. */
  closeWith(text: string, at: number): void {
    const frame = this.#frame;
    const parent = this.#leave(frame);
    this.#storeChild(parent, frame.rule, this.#valueOf(frame, text, parent.childKey, at));
  }

  /** Closes an element of the option `raw`, whose XML is neither trimmed nor converted. */
  closeRaw(tree: Tree, element: number, at: number): void {
    const { maxTokenLength } = this.#origin.settings;
    const xml = innerXml(tree, element, maxTokenLength);
    if (xml.length > maxTokenLength) throw this.#origin.tooLong(at);
    const frame = this.#frame;
    if (frame.object !== undefined && xml !== "") this.#setText(frame, xml, at);
    this.#storeChild(this.#leave(frame), frame.rule, frame.object ?? xml);
  }

  #keyOf(name: Name): string {
    return this.#shape.stripPrefixes ? name.localName : name.qname;
  }

  #leave(frame: BuilderFrame): BuilderFrame {
    this.#pieceCount = frame.firstPiece;
    this.depth--;
    return this.#frame = frame.parent as BuilderFrame;
  }

  /** Works out, at a child's start tag, where its value will go. */
  #admitChild(parent: BuilderFrame, key: string, id: number, at: number): void {
    const previous = parent.childKey;
    if (key === previous) {
      parent.repeats = true;
      return;
    }
    parent.childKey = key;
    parent.childId = id;
    parent.list = undefined;
    if (previous === "" && parent.hasText) this.#beginMixed(parent, at);
    if (parent.object === undefined) {
      parent.object = {};
      parent.repeats = false;
    } else if ((parent.repeats = Object.hasOwn(parent.object, key))) this.#resumeKey(parent, key, at);
  }

  #storeChild(parent: BuilderFrame, rule: RuleState | undefined, value: unknown): void {
    const object = parent.object!;
    const key = parent.childKey;
    if (!parent.repeats) {
      const isArray = this.#shape.allArrays ? parent.parent !== undefined : rule !== undefined && rule.payload.isArray;
      setOwnByName(object, parent.childId, key, isArray ? [value] : value);
    } else if (parent.list !== undefined) parent.list.push(value);
    else {
      const earlier = object[key];
      if (this.#isList(earlier)) (parent.list = earlier).push(value);
      else object[key] = parent.list = [earlier, value];
    }
  }

  #isList(value: unknown): value is unknown[] {
    return Array.isArray(value) && this.#convertedArrays?.has(value) !== true;
  }

  /**
   * Handles a child whose key is already in the object, but not from the child just before it. Either the key clashes
   * with the text or an attribute, or the order of the children is lost, as in `<a/><b/><a/>`.
   */
  #resumeKey(parent: BuilderFrame, key: string, at: number): void {
    if (parent.hasText && key === this.#shape.textKey) {
      throw this.#clash(parent, key, "The text and a child", "textKey", at);
    }
    if (parent.attributeCount > 0 && this.#mayBeAttribute(key)) {
      parent.attributeKeys ??= new Set(Object.keys(parent.object!).slice(0, parent.attributeCount));
      if (parent.attributeKeys.has(key)) {
        const option = this.#shape.attributesKey === undefined ? "attributePrefix" : "attributesKey";
        throw this.#clash(parent, key, "An attribute and a child", option, at);
      }
    }
    this.#warnOfOrder(parent, "children", at);
  }

  #mayBeAttribute(key: string): boolean {
    const { attributesKey, attributePrefix } = this.#shape;
    return attributesKey === undefined ? key.startsWith(attributePrefix) : key === attributesKey;
  }

  #attributeGroup(frame: BuilderFrame, attributesKey: string): Entries {
    if (frame.attributeCount === 0) setOwn<unknown>(frame.object!, attributesKey, {});
    frame.attributeCount = 1;
    return frame.object![attributesKey] as Entries;
  }

  /**
   * Adds `textKey` to the object as soon as the content turns out to be mixed, so that the order of the keys shows
   * where among the children the text began.
   */
  #beginMixed(frame: BuilderFrame, at: number): void {
    frame.object ??= {};
    this.#setText(frame, "", at);
    this.#warnOfOrder(frame, "text and children", at);
  }

  #joinText(frame: BuilderFrame, at: number): string {
    const pieces = this.#pieces;
    const { firstPiece } = frame;
    const end = this.#pieceCount;
    if (end - firstPiece < 2) return end === firstPiece ? "" : pieces[firstPiece];
    let length = 0;
    for (let i = firstPiece; i < end; i++) length += pieces[i].length;
    if (length > this.#origin.settings.maxTokenLength) throw this.#origin.tooLong(at);
    return pieces.slice(firstPiece, end).join("");
  }

  #valueOf(frame: BuilderFrame, text: string, key: string, at: number): unknown {
    const { object } = frame;
    if (object === undefined) return this.#changesText ? this.#scalar(text, key) : text;
    if (text === "" || (this.#shape.trimText && isBlank(text))) return object;
    const value = this.#changesText ? this.#scalar(text, key) : text;
    if (frame.hasText && frame.childKey !== "") object[this.#shape.textKey] = value;
    else this.#setText(frame, value, at);
    return object;
  }

  #setText(frame: BuilderFrame, value: unknown, at: number): void {
    const { textKey } = this.#shape;
    if (Object.hasOwn(frame.object!, textKey)) {
      throw this.#clash(frame, textKey, "The text and an attribute or child", "textKey", at);
    }
    setOwn(frame.object!, textKey, value);
  }

  #scalar(text: string, key: string): unknown {
    const convert = this.#convert;
    const trimmed = this.#shape.trimText ? trimSpace(text) : text;
    if (convert === undefined) return trimmed;
    const value = convert(trimmed, key);
    if (Array.isArray(value)) (this.#convertedArrays ??= new WeakSet()).add(value);
    return value;
  }

  #warnOfOrder(frame: BuilderFrame, what: string, at: number): void {
    const { onWarning } = this.#origin.settings;
    if (onWarning === undefined) return;
    const path = pathOf(frame);
    if (path.warned) return;
    path.warned = true;
    const { line, column } = this.#origin.positionOf(at);
    const message = `An object does not keep the order of the ${what} in ${path.text || "/"}`;
    onWarning({ code: "order_lost", message, line, column });
  }

  #clash(frame: BuilderFrame, key: string, parties: string, option: string, at: number): XmlShapeError {
    const cause = `${parties} of ${pathOf(frame).text || "/"} would share the key "${key}"`;
    const before = option === "stripPrefixes" ? "; read it without " : "; choose another ";
    const message = [cause, { before, option, bare: true }];
    return advised(new XmlShapeError(word(message), this.#origin.positionOf(at)), message);
  }
}
