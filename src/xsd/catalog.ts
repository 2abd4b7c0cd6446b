/** OASIS XML Catalogs 1.1, which name local copies of the documents that schemas refer to. */
import type { XmlNode } from "../tree/node.ts";
import { resolveLocation } from "../reading/locations.ts";

const CATALOG_NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

type Match = "whole" | "start" | "end" | "delegate" | "next";

/** For each kind of entry: how it matches, the attribute with what it matches, and the one with its target. */
const KINDS: ReadonlyMap<string, readonly [Match, string, string]> = new Map([
  ["system", ["whole", "systemId", "uri"]],
  ["uri", ["whole", "name", "uri"]],
  ["public", ["whole", "publicId", "uri"]],
  ["rewriteSystem", ["start", "systemIdStartString", "rewritePrefix"]],
  ["rewriteURI", ["start", "uriStartString", "rewritePrefix"]],
  ["systemSuffix", ["end", "systemIdSuffix", "uri"]],
  ["uriSuffix", ["end", "uriSuffix", "uri"]],
  ["delegateSystem", ["delegate", "systemIdStartString", "catalog"]],
  ["delegateURI", ["delegate", "uriStartString", "catalog"]],
  ["delegatePublic", ["delegate", "publicIdStartString", "catalog"]],
  ["nextCatalog", ["next", "", "catalog"]],
]);

interface Entry {
  readonly match: Match;
  readonly key: string;
  readonly target: string;
  readonly base: string;
}

export function isCatalog(root: XmlNode): boolean {
  return root.uri === CATALOG_NAMESPACE && root.localName === "catalog";
}

/** Tools differ in whether a schema's location is a system identifier or a URI, so entries of all kinds apply to it. */
export class Catalogs {
  readonly #locations: readonly string[];
  readonly #read: (location: string) => XmlNode | undefined;
  readonly #entries = new Map<string, Entry[]>();

  /** `read` gives the root element of a catalog, or `undefined` to have it passed over. */
  constructor(locations: readonly string[], read: (location: string) => XmlNode | undefined) {
    this.#locations = locations;
    this.#read = read;
    for (const location of locations) this.#entriesAt(location);
  }

  /** The location that the catalogs give for a URL or a namespace, if any. */
  resolve(name: string): string | undefined {
    const seen = new Set<string>();
    for (let queue = [...this.#locations]; queue.length > 0;) {
      const location = queue.shift()!;
      if (seen.size === seen.add(location).size) continue;
      const entries = this.#entriesAt(location);
      const matching = (how: Match, fits: (key: string) => boolean) =>
        entries.filter(({ match, key }) => match === how && fits(key));
      const [best] = [
        ...matching("whole", (key) => name === key),
        ...matching("start", (key) => name.startsWith(key)),
        ...matching("end", (key) => name.endsWith(key)),
      ];
      if (best !== undefined) return targetOf(best, best.match === "start" ? name.slice(best.key.length) : "");
      const delegates = matching("delegate", (key) => name.startsWith(key));
      if (delegates.length > 0) queue = delegates.map((entry) => targetOf(entry));
      else queue.unshift(...matching("next", () => true).map((entry) => targetOf(entry)));
    }
    return undefined;
  }

  /** The entries with the longest keys come first, since those win. */
  #entriesAt(location: string): Entry[] {
    let entries = this.#entries.get(location);
    if (entries === undefined) {
      const root = this.#read(location);
      entries = root === undefined ? [] : entriesIn(root, location).sort((a, b) => b.key.length - a.key.length);
      this.#entries.set(location, entries);
    }
    return entries;
  }
}

function targetOf({ target, base }: Entry, rest = ""): string {
  return resolveLocation(target + rest, base);
}

function entriesIn(element: XmlNode, outerBase: string): Entry[] {
  if (element.uri !== CATALOG_NAMESPACE) return [];
  const ownBase = element.attributes["xml:base"];
  // Resolving a path drops its last slash, so the base is made that of a file in the folder.
  const base = ownBase === undefined ? outerBase : resolveLocation(ownBase.replace(/\/$/, "/catalog"), outerBase);
  const kind = KINDS.get(element.localName);
  if (kind === undefined) {
    return element.children.flatMap((child) => child.kind === "element" ? entriesIn(child, base) : []);
  }
  const [match, keyAttribute, targetAttribute] = kind;
  const key = match === "next" ? "" : element.attributes[keyAttribute];
  const target = element.attributes[targetAttribute];
  return key === undefined || target === undefined ? [] : [{ match, key, target, base }];
}
