/** The elements that one record is written as, before there is any data. */

import type { XmlElementWriteConfig } from "../schema/options.ts";
import type { Layout } from "./layout.ts";

/** Where a part of the output gets its value. */
export interface Source {
  readonly slot: number;
  /** The keys from the record to the value, for messages. */
  readonly keys: readonly string[];
}

export interface AttributePart extends Source {
  readonly name: string;
  readonly uri: string | undefined;
}

export interface TextPart extends Source {
  readonly type: "text" | "cdata" | "raw";
}

/** The items of an array; or, as a `"record"`, one object of a schema that contains itself. */
export interface ListPart extends Source {
  readonly type: "list" | "record";
  readonly layout: Layout;
}

/** An element, or with no name the place that the record is written into. */
export class Place {
  readonly type = "element";
  readonly parent: Place | undefined;
  name: string;
  uri: string | undefined = undefined;
  comment: string | undefined = undefined;
  /** What `.writer()` said. Otherwise only the element of a scalar has an end tag when it is empty. */
  selfClosing: boolean | undefined = undefined;
  /** The kind of schema whose own element this is, if it is not just a step on the way to others. */
  owner: "scalar" | "object" | undefined = undefined;
  /** It is written even with nothing in it. */
  always = false;
  readonly attributes: AttributePart[] = [];
  readonly content: (Place | TextPart | ListPart)[] = [];
  /** It is written if any of these slots has a value. */
  readonly witnesses: number[] = [];

  constructor(name = "", parent?: Place) {
    this.name = name;
    this.parent = parent;
  }

  add(name: string): Place {
    const child = new Place(name, this);
    this.content.push(child);
    return child;
  }

  /** The child of this name, which all paths through it share, unless `isTaken` says that it cannot be shared. */
  child(name: string, isTaken: (child: Place) => boolean = () => false): Place {
    for (const part of this.content) if (part.type === "element" && part.name === name && !isTaken(part)) return part;
    return this.add(name);
  }

  descend(steps: readonly string[]): Place {
    return steps.reduce<Place>((place, name) => place.child(name), this);
  }

  /** Makes this element, and those around it, appear when `slot` has a value. */
  witness(slot: number): void {
    this.witnesses.push(slot);
    this.parent?.witness(slot);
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
