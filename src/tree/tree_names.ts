/** The distinct names of a tree. */

import { type Name, NAME_CAPACITY } from "../tokenizer/interned_names.ts";

/** A name and its namespace. A part that is not there is `""`. */
export interface NodeName {
  readonly qname: string;
  readonly prefix: string;
  readonly localName: string;
  readonly uri: string;
}

/** The part of a name that an XPath name test compares. `"expanded"` is the namespace and the local name together. */
export type NameKey = "qname" | "prefix" | "localName" | "uri" | "expanded";

/** One string for a namespace and a local name. The space is a safe separator, since a name cannot hold one. */
export function expandedName(uri: string, localName: string): string {
  return uri === "" ? localName : `${localName} ${uri}`;
}

/** Numbers the names so that those with the same key get the same number, and a name test compares integers. */
export class NameClasses {
  /** The number for each name, by the name's index. */
  readonly ofName: number[] = [];
  readonly ofKey: Map<string, number> = new Map();
}

/**
 * Maps the tokenizer's id of a name to the index that the name last had in any `TreeNames`. `indexOf` verifies each
 * entry that it uses, so all tables can share this array, and a small document need not fill one of its own.
 */
const lastIndices = /* @__PURE__ */ new Int32Array(NAME_CAPACITY);

export class TreeNames {
  /** Index 0 is the empty name of documents, text and comments. */
  readonly names: NodeName[] = [{ qname: "", prefix: "", localName: "", uri: "" }];
  readonly #indices = new Map<string, number>();
  readonly #classes: Partial<Record<NameKey, NameClasses>> = {};

  /** Like `intern`, and faster. */
  indexOf({ id, qname }: Name, uri: string): number {
    if (id < 0) return this.intern(qname, uri);
    const { names } = this;
    const index = lastIndices[id];
    if (index < names.length && names[index].qname === qname && names[index].uri === uri) return index;
    return lastIndices[id] = this.intern(qname, uri);
  }

  /** The index of a name, which is added if it is new. */
  intern(qname: string, uri: string): number {
    // Nearly every name has one namespace in a document, and is found without building a key.
    const first = this.#indices.get(qname);
    if (first === undefined) return this.#add(qname, qname, uri);
    if (this.names[first].uri === uri) return first;
    const key = `${qname} ${uri}`;
    return this.#indices.get(key) ?? this.#add(key, qname, uri);
  }

  /** The classes by one key, brought up to date with the names added since the last call. */
  classes(by: NameKey): NameClasses {
    const classes = this.#classes[by] ??= new NameClasses();
    const { ofName, ofKey } = classes;
    while (ofName.length < this.names.length) {
      const key = keyOf(this.names[ofName.length], by);
      if (!ofKey.has(key)) ofKey.set(key, ofKey.size);
      ofName.push(ofKey.get(key)!);
    }
    return classes;
  }

  #add(key: string, qname: string, uri: string): number {
    const colon = qname.indexOf(":");
    this.#indices.set(key, this.names.length);
    const prefix = colon < 0 ? "" : qname.slice(0, colon);
    return this.names.push({ qname, prefix, localName: qname.slice(colon + 1), uri }) - 1;
  }
}

function keyOf(name: NodeName, by: NameKey): string {
  if (by !== "expanded") return name[by];
  // A name whose prefix was never declared must not pass for the same name in no namespace.
  return name.uri === "" ? name.qname : expandedName(name.uri, name.localName);
}
