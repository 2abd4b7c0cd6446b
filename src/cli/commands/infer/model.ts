/** What the samples show about each kind of element. It grows with the number of names, not with the samples' size. */
import { Texts } from "./scalars.ts";

/** One object for each distinct name, so that names can be compared and be keys. */
export interface XmlName {
  readonly localName: string;
  /** Undefined where names are taken as they are written. */
  readonly uri: string | undefined;
  /** The prefix with which the name first appeared. */
  readonly prefix: string;
  readonly isAttribute: boolean;
}

export interface AttributeUse {
  /** How many of the elements have it. */
  count: number;
  readonly values: Texts;
}

export interface ChildUse {
  type: ElementType;
  /** How many of the elements have at least one. */
  count: number;
  repeats: boolean;
  /** The names of the children that came directly before it. */
  readonly follows: Set<XmlName>;
}

/**
 * Statistics on all elements with one name and one parent's name, such as every `<title>` in a `<book>`. `absorb`
 * merges two such groups.
 */
export class ElementType {
  readonly name: XmlName;
  readonly parentName: XmlName | undefined;
  count = 0;
  /** How many have no characters of their own. */
  emptyCount = 0;
  /** How many have `xsi:nil="true"` and nothing else. */
  nilCount = 0;
  /** At least one of the elements has text, which may be white space under `xml:space` or between words. */
  hasText = false;
  /** The kinds of value that fit the elements' texts. Empty texts are left out. */
  readonly texts: Texts = new Texts();
  /** In at least one of the elements, children of one name are apart, as in `<a/><b/><a/>`. */
  interleaves = false;
  /** At least one of the elements is a root, or is selected by `--each`. */
  isRecord = false;
  readonly attributes: Map<XmlName, AttributeUse> = new Map();
  readonly children: Map<XmlName, ChildUse> = new Map();

  constructor(name: XmlName, parentName: XmlName | undefined) {
    this.name = name;
    this.parentName = parentName;
  }

  attribute(name: XmlName): AttributeUse {
    let use = this.attributes.get(name);
    if (use === undefined) this.attributes.set(name, use = { count: 0, values: new Texts() });
    return use;
  }

  child(type: ElementType): ChildUse {
    let use = this.children.get(type.name);
    if (use === undefined) this.children.set(type.name, use = { type, count: 0, repeats: false, follows: new Set() });
    return use;
  }

  /**
   * Merges in a type of the same name. The types of their children need no merging: those are grouped by the parent's
   * name, and so are shared already.
   */
  absorb(other: ElementType): void {
    this.count += other.count;
    this.emptyCount += other.emptyCount;
    this.nilCount += other.nilCount;
    this.hasText ||= other.hasText;
    this.texts.absorb(other.texts);
    this.interleaves ||= other.interleaves;
    this.isRecord ||= other.isRecord;
    for (const [name, { count, values }] of other.attributes) {
      const use = this.attribute(name);
      use.count += count;
      use.values.absorb(values);
    }
    for (const { type, count, repeats, follows } of other.children.values()) {
      const use = this.child(type);
      use.count += count;
      use.repeats ||= repeats;
      for (const name of follows) use.follows.add(name);
    }
  }
}

/** By an element's name, and then by its parent's. */
export type ElementTypes = Map<XmlName, Map<XmlName | undefined, ElementType>>;
