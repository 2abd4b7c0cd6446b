/** The option `namespaces`, and its two older spellings: `xpathNamespaces`, and the writers' array. */
import { cannotUse } from "./advice.ts";

/** URIs by prefix. The key `""` is the default namespace. */
export type Namespaces = Readonly<Record<string, string>>;

/** A namespace to declare. */
export interface NamespaceDeclaration {
  /** Absent or `""` for the default namespace. */
  prefix?: string;
  /** The namespace's name. */
  uri: string;
}

/**
 * The options of whatever matches names.
 *
 * @internal
 */
export interface NamespaceOptions {
  /**
   * URIs by prefix. With this option names match by URI, and an unprefixed name is in no namespace, unless the key `""`
   * gives one for elements. Without it they match as the document writes them. A writer's array is ignored.
   */
  namespaces?: Readonly<Record<string, string>> | readonly NamespaceDeclaration[];
  /** Another spelling of `namespaces`. Where both bind a prefix, this one counts. */
  xpathNamespaces?: Readonly<Record<string, string>>;
}

/** The prefixes that paths may use. Undefined if names are to match as they are written. */
export function namespacesToMatch({ namespaces, xpathNamespaces }: NamespaceOptions): Namespaces | undefined {
  // Other parsers have a switch of this name, which binds nothing.
  if (!namespaces || typeof namespaces === "boolean" || Array.isArray(namespaces)) return xpathNamespaces;
  if (!isByPrefix(namespaces)) throw cannotUse("the option namespaces", "it must be { prefix: uri }");
  return xpathNamespaces ? { ...namespaces, ...xpathNamespaces } : namespaces;
}

/** A copy for a cache to keep. The caller's URIs may be slices that keep a document alive. */
export function detachedNamespaces(namespaces: Namespaces): Namespaces {
  return JSON.parse(JSON.stringify(namespaces));
}

/** The option as the array that writers work with. A value of neither spelling is given back, for them to refuse. */
export function namespacesToDeclare(
  namespaces: NamespaceOptions["namespaces"],
): readonly NamespaceDeclaration[] | undefined {
  return isByPrefix(namespaces) ? Object.entries(namespaces).map(([prefix, uri]) => ({ prefix, uri })) : namespaces;
}

/** A `Map` would pass for an empty object, and one item of the array for the prefixes "prefix" and "uri". */
function isByPrefix(value: unknown): value is Namespaces {
  if (typeof value !== "object" || value === null || Symbol.iterator in value) return false;
  return !("uri" in value) || Object.keys(value).some((key) => key !== "prefix" && key !== "uri");
}
