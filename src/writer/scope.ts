import { XML_NAMESPACE } from "../syntax/namespaces.ts";

/**
 * The namespaces that the open elements have declared, spelled as in the output. The prefix `""` is the default, and
 * the URI `""` is none.
 */
export class Scope {
  /** The depth of the innermost element that declares something. */
  depth = 0;
  readonly #uris = new Map<string, string>([["", ""], ["xml", XML_NAMESPACE]]);
  readonly #shadowed: { prefix: string; uri: string | undefined; depth: number }[] = [];
  /** For each namespace, the number of declarations with a prefix that it has. */
  #prefixCounts: Map<string, number> | undefined = undefined;
  #aliases = 0;
  #hasReferences = false;
  /**
   * The arguments for which `holds` last gave `true`. They are the caller's own strings, so they compare by address.
   */
  #heldPrefix: string | undefined = undefined;
  #heldUri = "";

  /** Two prefixes may be bound to the same URI, so `a:id` and `b:id` may be the same attribute. */
  get hasAliases(): boolean {
    return this.#aliases > 0;
  }

  uriOf(prefix: string): string | undefined {
    return this.#uris.get(prefix);
  }

  /**
   * A quick test that `prefix` is bound to `uri`, or to any URI if `uri` is undefined. It gives `false` for a URI with
   * an `&`, since the caller's URI is not escaped and those of the scope are.
   */
  holds(prefix: string, uri: string | undefined): boolean {
    if (prefix === this.#heldPrefix && uri === this.#heldUri) return true;
    const bound = this.#uris.get(prefix);
    if (uri === undefined) return bound !== undefined;
    if (bound !== uri || (this.#hasReferences && uri.includes("&"))) return false;
    this.#heldPrefix = prefix;
    this.#heldUri = uri;
    return true;
  }

  prefixes(): Iterable<string> {
    return this.#uris.keys();
  }

  bind(prefix: string, uri: string, depth: number): void {
    this.#shadowed.push({ prefix, uri: this.#uris.get(prefix), depth: this.depth });
    this.#uris.set(prefix, uri);
    this.depth = depth;
    this.#heldPrefix = undefined;
    this.#hasReferences ||= uri.includes("&");
    if (prefix !== "") this.#count(uri, 1);
  }

  /** Forgets what the element at `depth` declared. */
  leave(depth: number): void {
    this.#heldPrefix = undefined;
    while (this.depth === depth) {
      const outer = this.#shadowed.pop()!;
      if (outer.prefix !== "") this.#count(this.#uris.get(outer.prefix)!, -1);
      if (outer.uri === undefined) this.#uris.delete(outer.prefix);
      else this.#uris.set(outer.prefix, outer.uri);
      this.depth = outer.depth;
    }
  }

  #count(uri: string, change: number): void {
    const counts = this.#prefixCounts ??= new Map();
    const before = counts.get(uri) ?? 0;
    if (before + change === 0) counts.delete(uri);
    else counts.set(uri, before + change);
    if (before > 0 && before + change > 0) this.#aliases += change;
  }
}
