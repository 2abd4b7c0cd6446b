/**
 * Writes objects through the serialiser. It keeps its own stack, so that deep nesting cannot overflow the call stack.
 */
import { type Advice, type Message, messageOf, reword } from "../../syntax/advice.ts";
import { printable, quote } from "../../syntax/fault.ts";
import { declarationName } from "../../syntax/namespaces.ts";
import { setOwn } from "../../syntax/records.ts";
import { appended, cannotWrite, misplaced, writeError, XmlWriteError } from "../../writer/error.ts";
import type { Serializer } from "../../writer/serializer.ts";
import type { RuleState } from "../rules.ts";
import type { Shape } from "../shape.ts";
import { elementKeys, groupKeys, type Key, type Keys } from "./keys.ts";
import { writeRaw } from "./raw.ts";
import { type Entries, isEntries, textOf } from "./values.ts";

/** Keys with their values. The arrays are reused, so only the first `count` items are valid. */
class EntryList {
  readonly keys: Key[] = [];
  readonly values: unknown[] = [];
  count = 0;

  add(key: Key, value: unknown): void {
    this.keys[this.count] = key;
    this.values[this.count++] = value;
  }
}

/** An object whose element is open. There is one frame for each depth, and all objects at that depth reuse it. */
class EmitterFrame {
  object: Entries | undefined = undefined;
  /** Its children and its text. */
  readonly content = new EntryList();
  /** The index in `content` of the next entry to write. */
  next = 0;
  /** The key that is being written, which error messages name; undefined while no single key is being written. */
  key: Key | undefined = undefined;
  /** The array under that key, while its items are written. */
  list: readonly unknown[] | undefined = undefined;
  /** The index of the item that is being written. */
  index = 0;
  rule: RuleState | undefined = undefined;
}

/** A string is made in pieces of this many bytes, so that the serialiser's buffer stays small and is used again. */
const PIECE_LENGTH = 48 << 10;
/** No object is checked for a cycle before it is this deep. */
const FIRST_CYCLE_CHECK = 256;
/** A longer path is shown by its two ends. */
const MOST_STEPS_SHOWN = 24;

export class Emitter {
  readonly #xml: Serializer;
  readonly #shape: Shape;
  readonly #keys: Keys;
  readonly #frames: EmitterFrame[] = [];
  #depth = 0;
  #cycleCheckDepth = FIRST_CYCLE_CHECK;
  /** The attributes of the object that `#enter` saw last. */
  readonly #attributes = new EntryList();

  constructor(xml: Serializer, shape: Shape) {
    this.#xml = xml;
    this.#shape = shape;
    this.#keys = elementKeys(shape);
  }

  /** Writes the object's keys as roots, and gives all that the serialiser has written. */
  document(object: Entries): string {
    try {
      const frame = this.#enter(object, this.#shape.rules?.start);
      if (this.#attributes.count > 0) {
        frame.key = this.#attributes.keys[0];
        throw misplaced("an attribute", "it is outside any element");
      }
      let text = "";
      while (this.#depth > 0) {
        this.#run(0, PIECE_LENGTH);
        text = appended(text, this.#xml.take());
      }
      return text;
    } catch (error) {
      throw this.#located(error, "");
    }
  }

  /** Writes one element inside those that are open. `index` is for messages. */
  item(name: string, value: unknown, parentRule: RuleState | undefined, index: number): void {
    const { depth } = this.#xml;
    try {
      this.#element(name, value, parentRule);
      this.#run(depth, Infinity);
    } catch (error) {
      throw this.#located(error, `${name}[${index}]`);
    }
  }

  /** As `item`, but the element stays open. */
  open(name: string, object: Entries, parentRule: RuleState | undefined): void {
    try {
      this.#element(name, object, parentRule);
      this.#run(this.#xml.depth, Infinity);
    } catch (error) {
      throw this.#located(error, name);
    }
  }

  /** How far the element that is to be written next matches the paths of the option `raw`. */
  ruleOf(name: string, value: unknown, parentRule: RuleState | undefined): RuleState | undefined {
    const { rules, attributesKey, attributePrefix } = this.#shape;
    const prefix = name.slice(0, Math.max(name.indexOf(":"), 0));
    const attributes = attributesKey === undefined ? value : (value as Entries | undefined)?.[attributesKey];
    const declared = (attributes as Entries | undefined)?.[attributePrefix + declarationName(prefix)];
    return rules?.childNamed(parentRule!, name, String(declared ?? this.#xml.uriOf(prefix) ?? ""));
  }

  /** Goes on until every frame is done, or the output has `enough` bytes. `outerDepth` elements stay open. */
  #run(outerDepth: number, enough: number): void {
    const xml = this.#xml;
    while (this.#depth > 0 && xml.length < enough) {
      const frame = this.#frames[this.#depth - 1];
      const { list, content } = frame;
      let value: unknown;
      if (list !== undefined && ++frame.index < list.length) value = list[frame.index];
      else if (frame.next < content.count) {
        const key = frame.key = content.keys[frame.next];
        value = content.values[frame.next++];
        frame.list = undefined;
        if (key.role === "text") {
          this.#text(textOf(value), frame.rule);
          continue;
        }
        if (Array.isArray(value)) {
          frame.list = value;
          frame.index = -1;
          continue;
        }
      } else {
        this.#depth--;
        if (xml.depth > outerDepth) xml.endElement(true);
        continue;
      }
      this.#element(frame.key!.name, value, frame.rule);
    }
  }

  /** Writes a whole element, or only its start tag if the value is an object, which then gets a frame. */
  #element(name: string, value: unknown, parentRule: RuleState | undefined): void {
    const xml = this.#xml;
    const { rules } = this.#shape;
    const rule = rules !== undefined && rules.hasRaw ? this.ruleOf(name, value, parentRule) : undefined;
    if (typeof value === "string" && value !== "" && rule === undefined) return xml.element(name, undefined, value);
    if (value === undefined) return;
    if (isEntries(value)) return this.#startTag(name, this.#enter(value, rule));
    if (Array.isArray(value)) throw cannotWrite("an array inside an array", "its items would have no element's name");
    const text = textOf(value);
    xml.startElement(name);
    this.#text(text, rule);
    xml.endElement(true);
  }

  #text(text: string, rule: RuleState | undefined): void {
    if (text === "") return;
    if (rule !== undefined && rule.payload.isRaw) writeRaw(this.#xml, text);
    else this.#xml.text(text);
  }

  /** Gives the object a frame, and sorts its keys into attributes and content. */
  #enter(object: Entries, rule: RuleState | undefined): EmitterFrame {
    if (this.#depth === this.#cycleCheckDepth) this.#refuseCycle();
    const frame = this.#frames[this.#depth++] ??= new EmitterFrame();
    frame.object = object;
    frame.next = frame.content.count = this.#attributes.count = 0;
    frame.key = frame.list = undefined;
    frame.rule = rule;
    this.#sort(object, this.#keys, frame);
    return frame;
  }

  #sort(object: Entries, keys: Keys, frame: EmitterFrame): void {
    // V8 optimises `for…in` with this `hasOwnProperty` call: it makes no array of keys, and looks up no value by name.
    for (const written in object) {
      if (!Object.prototype.hasOwnProperty.call(object, written)) continue;
      const value = object[written];
      if (value === undefined) continue;
      const key = keys.get(written);
      if (key.role === "child" || key.role === "text") frame.content.add(key, value);
      else if (this.#shape.ignoreAttributes) continue;
      else if (key.role === "attribute") this.#attributes.add(key, value);
      else if (isEntries(value)) this.#sort(value, groupKeys(), frame);
      else if (value !== null) {
        frame.key = key;
        throw cannotWrite("the attributes", `they must be an object, not ${quote(value)}`);
      }
    }
  }

  /**
   * A namespace declaration also applies to the names before it in the tag. So if the tag has one, the serialiser gets
   * the name and all the attributes in one call.
   */
  #startTag(name: string, frame: EmitterFrame): void {
    const xml = this.#xml;
    const { keys, values, count } = this.#attributes;
    let gathered: Record<string, string> | undefined;
    for (let i = 0; i < count; i++) if (keys[i].declares) gathered ??= {};
    if (gathered === undefined) xml.startElement(name);
    for (let i = 0; i < count; i++) {
      const key = frame.key = keys[i];
      if (gathered === undefined) xml.attribute(key.name, textOf(values[i]));
      else setOwn(gathered, key.name, textOf(values[i]));
    }
    frame.key = undefined;
    if (gathered !== undefined) xml.startElement(name, { attributes: gathered });
    // Empty text turns indentation off in this element, where it would become part of the element's own text.
    if (xml.prettyPrint && hasText(frame.content)) xml.text("");
  }

  /**
   * Throws if an object contains itself. A cycle makes the depth grow without end, so a check at each doubling of the
   * depth is sure to find it, and costs little for data with no cycle.
   */
  #refuseCycle(): void {
    const seen = new Set<Entries | undefined>();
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
    const steps = this.#frames.slice(0, this.#depth).flatMap(({ key, list, index }) => {
      if (key === undefined) return [];
      if (key.role === "attribute") return [this.#shape.attributesKey ?? [], key.key].flat();
      return list === undefined ? key.key : `${key.key}[${index}]`;
    });
    if (start !== "") steps.unshift(start);
    if (steps.length > MOST_STEPS_SHOWN) steps.splice(MOST_STEPS_SHOWN / 2, steps.length - MOST_STEPS_SHOWN, "…");
    return writeError([reword(messageOf(error), forObjects), ` (at ${printable(steps.join("."))})`], {
      cause: error,
      code: error.code,
    });
  }
}

/** Rewords the advice in the serialiser's messages, which is meant for someone who calls a writer's methods. */
function forObjects(advice: Advice): Message {
  if (advice.option === "uri") return { before: "; declare it with an xmlns attribute, or in ", option: "namespaces" };
  return advice.option === "version" ? "" : advice;
}

function hasText({ keys, values, count }: EntryList): boolean {
  for (let i = 0; i < count; i++) if (keys[i].role === "text") return (values[i] ?? "") !== "";
  return false;
}
