/** The elements that one item is written as, before there is any data. */

import type { XmlAttribute } from "../../writer/types.ts";
import type { XmlElementWriteConfig } from "../schema/options.ts";
import { type PlainStep, stepNamed } from "../selectors/plain_path.ts";
import type { Layout } from "./layout.ts";
import type { Instruction } from "./program.ts";
import type { Fit } from "./raw.ts";

export type Attributes = Record<string, string | XmlAttribute>;

/** Gives the attributes for the `xsi:type` of the next child of this name, if it has one. */
export type ChildTypes = (name: string) => Attributes | undefined;

/** Where a part of the output gets its value. */
interface Source {
  /** -1 for an attribute that a predicate fixes. */
  readonly slot: number;
  /** The keys from the item to the value, for messages. */
  readonly keys: readonly string[];
  /** `.writer()` has named its node. */
  readonly isNamed?: boolean;
}

export interface AttributePart extends Source {
  readonly name: string;
  readonly uri?: string;
  /** The step that reads the attribute, which may be wider than its name, as `*:id` is. */
  readonly step?: PlainStep;
  /** The slot that holds the attribute's name, if the name comes from the data. */
  readonly nameSlot?: number;
  /** The value that a predicate such as `[@k='v']` fixes. */
  readonly fixed?: string;
}

export interface TextPart extends Source {
  readonly type: "text" | "cdata" | "raw";
  /** It is read with `text()`, and so has none of the text of child elements. */
  readonly isOwnText: boolean;
}

/** What is written by a layout of its own: the items of a list, pairs of a key and a value, or a single value. */
export interface ListPart extends Source {
  readonly type: "items" | "entries" | "single";
  readonly layout: Layout;
  /** The elements that its selector reads. */
  readonly reads: readonly PlainStep[];
}

/** An element to be written. One with no name stands for whatever the whole item is written into. */
export class PlannedElement {
  readonly type = "element";
  readonly parent: PlannedElement | undefined;
  readonly step: PlainStep;
  name: string;
  /** The slot that holds the element's name, if the name comes from the data. */
  nameSlot: number | undefined = undefined;
  uri: string | undefined = undefined;
  comment: string | undefined = undefined;
  /** Set by `.writer()`. By default, an empty element is `<a></a>` for a scalar, and `<a/>` for anything else. */
  selfClosing: boolean | undefined = undefined;
  /** What has this element as its own. Undefined if it is only a step on the way to other elements. */
  owner: "scalar" | "composite" | undefined = undefined;
  /** The keys of the first field that is written to this element or inside it. */
  readonly keys: readonly string[];
  isNamed = false;
  /** It is written even with nothing in it. */
  always = false;
  /** For the element of one branch of a choice: it is written if and only if this slot has a value. */
  gate: number | undefined = undefined;
  /** The slot that has a value if the element is nil. */
  nilSlot: number | undefined = undefined;
  /** The slot of its `StartTag`, if the data adds to its attributes. */
  tagSlot: number | undefined = undefined;
  /** The slot of the `Attributes` that give it an `xsi:type`. */
  typeSlot: number | undefined = undefined;
  /** The slot of its `ChildTypes`. */
  childTypesSlot: number | undefined = undefined;
  /** Set if the data gives the whole element as XML: the slot of that, and the test of its name. */
  raw: { readonly slot: number; readonly keys: readonly string[]; readonly fit: Fit } | undefined = undefined;
  /** Set if the data decides the order of the children. */
  addChildren: ((program: Instruction[]) => void) | undefined = undefined;
  /** Slots below this index hold the key of an `x.record()` entry or the kind of a choice, and are not fields. */
  firstFieldSlot = 0;
  readonly attributes: AttributePart[] = [];
  /** Each `x.record()` whose entries are its attributes. */
  readonly attributeLists: ListPart[] = [];
  readonly content: (PlannedElement | TextPart | ListPart)[] = [];
  /** Nodes that a field may read but does not write. A field `id` with no selector reads `<id>`, or else `@id`. */
  readonly otherReadings: { axis: "child" | "attribute"; step: PlainStep; keys: readonly string[] }[] = [];
  /** The slots of all values that go into it, at any depth. */
  readonly slots: number[] = [];
  readonly #childrenByStep = new Map<string, PlannedElement[]>();

  constructor(step: PlainStep = stepNamed(""), parent?: PlannedElement, keys: readonly string[] = []) {
    this.step = step;
    this.name = step.name;
    this.parent = parent;
    this.keys = keys;
    for (const [name, fixed] of step.fixed) this.attributes.push({ name, fixed, slot: -1, keys });
  }

  /** It is written if any of these slots has a value, or always if there are none. */
  get triggers(): readonly number[] {
    return this.gate !== undefined ? [this.gate] : this.always ? [] : this.slots;
  }

  add(step: PlainStep, keys: readonly string[]): PlannedElement {
    const child = new PlannedElement(step, this, keys);
    this.content.push(child);
    const same = this.#childrenByStep.get(keyOf(step));
    if (same === undefined) this.#childrenByStep.set(keyOf(step), [child]);
    else same.push(child);
    return child;
  }

  /** The child for this step, which all paths through it share, unless `isTaken` says that it cannot be shared. */
  child(step: PlainStep, keys: readonly string[], isTaken?: (child: PlannedElement) => boolean): PlannedElement {
    return this.#childrenByStep.get(keyOf(step))?.find((child) => !isTaken?.(child)) ?? this.add(step, keys);
  }

  descend(steps: readonly PlainStep[], keys: readonly string[]): PlannedElement {
    return steps.reduce<PlannedElement>((element, step) => element.child(step, keys), this);
  }

  /** Makes this element, and those around it, appear when `slot` has a value. */
  showFor(slot: number): void {
    this.slots.push(slot);
    this.parent?.showFor(slot);
  }

  configure(config: XmlElementWriteConfig): this {
    if (this.name !== "") this.name = qualify(this.name, config);
    this.uri = uriOf(config) ?? this.uri;
    this.comment = config.comment ?? this.comment;
    this.selfClosing = config.selfClosing ?? this.selfClosing;
    return this;
  }
}

export function qualify(name: string, { namespace, namespacePrefix }: XmlElementWriteConfig): string {
  const prefix = (typeof namespace === "object" ? namespace.prefix : undefined) ?? namespacePrefix;
  return prefix ? `${prefix}:${name.slice(name.indexOf(":") + 1)}` : name;
}

export function uriOf({ namespace }: XmlElementWriteConfig): string | undefined {
  return typeof namespace === "object" ? namespace.uri : namespace;
}

function keyOf({ name, test, fixed }: PlainStep): string {
  return fixed.length === 0 && test.prefix !== "*" ? name : JSON.stringify([name, test.prefix, [...fixed].sort()]);
}

/** Whether one of the slots has a value. It is true if there are none. */
export function anyFilled(triggers: readonly number[], slots: readonly unknown[]): boolean {
  for (let i = 0; i < triggers.length; i++) if (slots[triggers[i]] !== undefined) return true;
  return triggers.length === 0;
}

/** The text that an item writes with no element around it, as the branch `#text` of a choice does. */
export function bareTextOf({ holder }: Layout): TextPart | undefined {
  return holder.content.findLast((part) => "isOwnText" in part);
}

export function holdsText(part: PlannedElement | TextPart | ListPart): boolean {
  return "layout" in part && bareTextOf(part.layout) !== undefined;
}
