/** Writes objects through the serialiser. It keeps its own stack, so that no depth overflows the engine's. */
import { setOwn } from "../../syntax/records.ts";
import { asKey } from "../../tokenizer/names.ts";
import { cannotWrite, show, XmlWriteError } from "../../writer/error.ts";
import type { Serializer } from "../../writer/serializer.ts";
import type { RuleState } from "../rules.ts";
import type { Shape } from "../shape.ts";
import { writeRaw } from "./raw.ts";
import { type Entries, isEntries, textOf } from "./values.ts";

/** An object whose element is open. There is one frame for each depth, which object after object uses. */
class Frame {
  object: Entries = {};
  keys: readonly string[] = [];
  /** The index of the next key. */
  next = 0;
  /** The key that is being written, for messages too; undefined while it is the object as a whole. */
  key: string | undefined = undefined;
  /** The array under that key, while its items are written. */
  list: readonly unknown[] | undefined = undefined;
  /** The index of the item that is being written. */
  index = 0;
  rule: RuleState | undefined = undefined;
}

/** No sound object is checked for a cycle before it is this deep. */
const FIRST_CYCLE_CHECK = 256;
/** A longer path is shown by its two ends. */
const MOST_STEPS_SHOWN = 24;
const MOST_REMEMBERED_NAMES = 1024;

export class Emitter {
  readonly #xml: Serializer;
  readonly #shape: Shape;
  readonly #frames: Frame[] = [];
  #depth = 0;
  #cycleCheckDepth = FIRST_CYCLE_CHECK;
  /** By key. A name that is cut from its key anew would be looked up anew by the serialiser. */
  readonly #attributeNames = new Map<string, string>();

  constructor(xml: Serializer, shape: Shape) {
    this.#xml = xml;
    this.#shape = shape;
  }

  /** Writes the object's keys as roots. */
  document(object: Entries): void {
    try {
      const frame = this.#push(object, Object.keys(object), this.#shape.rules?.start);
      for (frame.key of frame.keys) {
        if (this.#isAttribute(frame.key) && object[frame.key] !== undefined) {
          throw cannotWrite("an attribute", "it is outside any element");
        }
      }
      this.#run(this.#xml.depth);
    } catch (error) {
      throw this.#located(error, "");
    }
  }

  /** Writes one element inside those that are open. `index` is for messages. */
  item(name: string, value: unknown, parentRule: RuleState | undefined, index: number): void {
    const { depth } = this.#xml;
    try {
      this.#element(name, value, parentRule);
      this.#run(depth);
    } catch (error) {
      throw this.#located(error, `${name}[${index}]`);
    }
  }

  /** Goes on until every frame is done. `outerDepth` counts the elements that must stay open. */
  #run(outerDepth: number): void {
    while (this.#depth > 0) {
      const frame = this.#frames[this.#depth - 1];
      if (frame.list !== undefined) {
        if (++frame.index < frame.list.length) this.#element(frame.key!, frame.list[frame.index], frame.rule);
        else frame.list = undefined;
      } else if (frame.next < frame.keys.length) this.#entry(frame, frame.key = frame.keys[frame.next++]);
      else {
        this.#depth--;
        if (this.#xml.depth > outerDepth) this.#xml.endElement(true);
      }
    }
  }

  #entry(frame: Frame, key: string): void {
    if (this.#isAttribute(key)) return;
    const value = frame.object[key];
    if (key === this.#shape.textKey) {
      if (value !== undefined) this.#text(textOf(value), frame.rule);
    } else if (Array.isArray(value)) {
      frame.list = value;
      frame.index = -1;
    } else this.#element(key, value, frame.rule);
  }

  /** Writes a whole element, or only its start tag if the value is an object, which then gets a frame. */
  #element(name: string, value: unknown, parentRule: RuleState | undefined): void {
    if (value === undefined) return;
    const xml = this.#xml;
    const { rules } = this.#shape;
    const rule = rules !== undefined && rules.hasRaw ? rules.childNamed(parentRule!, name) : undefined;
    if (isEntries(value)) return this.#startTag(name, value, rule);
    if (Array.isArray(value)) throw cannotWrite("an array inside an array", "its items would have no element's name");
    const text = textOf(value);
    if (text !== "" && rule === undefined) return xml.element(name, undefined, text);
    xml.startElement(name);
    this.#text(text, rule);
    xml.endElement(true);
  }

  #text(text: string, rule: RuleState | undefined): void {
    if (text === "") return;
    if (rule !== undefined && rule.payload.isRaw) writeRaw(this.#xml, text);
    else this.#xml.text(text);
  }

  #startTag(name: string, object: Entries, rule: RuleState | undefined): void {
    const xml = this.#xml;
    const { attributesKey, ignoreAttributes, textKey } = this.#shape;
    const frame = this.#push(object, Object.keys(object), rule);
    if (ignoreAttributes) xml.startElement(name);
    else if (attributesKey === undefined) this.#tagWithAttributes(name, frame, object, frame.keys);
    else {
      const group = this.#attributeGroup(frame, attributesKey);
      this.#tagWithAttributes(name, frame, group, Object.keys(group));
    }
    // Indentation before the first child would become part of text that follows it.
    if (xml.prettyPrint && Object.hasOwn(object, textKey) && (object[textKey] ?? "") !== "") xml.text("");
  }

  #attributeGroup(frame: Frame, attributesKey: string): Entries {
    const group = Object.hasOwn(frame.object, attributesKey) ? frame.object[attributesKey] ?? {} : {};
    if (isEntries(group)) return group;
    frame.key = attributesKey;
    throw cannotWrite("the attributes", `they must be an object, not ${show(group)}`);
  }

  /** A declaration holds for the whole tag, so a tag that has one goes to the serialiser in one piece. */
  #tagWithAttributes(name: string, frame: Frame, holder: Entries, keys: readonly string[]): void {
    const xml = this.#xml;
    let gathered: Record<string, string> | undefined;
    for (const key of keys) if (this.#attributeName(key)?.startsWith("xmlns")) gathered = {};
    if (gathered === undefined) xml.startElement(name);
    for (const key of keys) {
      const attribute = this.#attributeName(key);
      const value = attribute === undefined ? undefined : holder[key];
      if (value === undefined) continue;
      frame.key = holder === frame.object ? key : `${this.#shape.attributesKey}.${key}`;
      if (gathered === undefined) xml.attribute(attribute!, textOf(value));
      else setOwn(gathered, attribute!, textOf(value));
    }
    frame.key = undefined;
    if (gathered !== undefined) xml.startElement(name, { attributes: gathered });
  }

  /** With no prefix and no group, nothing tells an attribute from a child, and every key is taken for a child. */
  #isAttribute(key: string): boolean {
    const { attributesKey, attributePrefix, textKey } = this.#shape;
    if (attributesKey !== undefined) return key === attributesKey;
    return key.charCodeAt(0) === attributePrefix.charCodeAt(0) && key.startsWith(attributePrefix) && key !== textKey;
  }

  /** For a key of the element's object, or of its group of attributes if there are groups. */
  #attributeName(key: string): string | undefined {
    if (this.#shape.attributesKey !== undefined) return key;
    if (!this.#isAttribute(key)) return undefined;
    const names = this.#attributeNames;
    let name = names.get(key);
    if (name === undefined) {
      if (names.size === MOST_REMEMBERED_NAMES) names.clear();
      names.set(key, name = asKey(key.slice(this.#shape.attributePrefix.length)));
    }
    return name;
  }

  #push(object: Entries, keys: readonly string[], rule: RuleState | undefined): Frame {
    if (this.#depth === this.#cycleCheckDepth) this.#refuseCycle();
    const frame = this.#frames[this.#depth++] ??= new Frame();
    frame.object = object;
    frame.keys = keys;
    frame.next = 0;
    frame.key = frame.list = undefined;
    frame.rule = rule;
    return frame;
  }

  /** A cycle goes down for ever, so looking at each doubling of the depth finds it, and costs sound data little. */
  #refuseCycle(): void {
    const seen = new Set<Entries>();
    for (const { object } of this.#frames) {
      if (seen.has(object)) {
        this.#depth = seen.size;
        throw cannotWrite("an object", "it contains itself");
      }
      seen.add(object);
    }
    this.#cycleCheckDepth *= 2;
  }

  /** Adds the path of the key that was being written. */
  #located(error: unknown, start: string): unknown {
    if (!(error instanceof XmlWriteError)) return error;
    const steps = this.#frames.slice(0, this.#depth).filter(({ key }) => key !== undefined)
      .map(({ key, list, index }) => list === undefined ? key! : `${key}[${index}]`);
    if (start !== "") steps.unshift(start);
    if (steps.length > MOST_STEPS_SHOWN) steps.splice(MOST_STEPS_SHOWN / 2, steps.length - MOST_STEPS_SHOWN, "…");
    return new XmlWriteError(`${error.message} (at ${steps.join(".")})`, { cause: error });
  }
}
