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
  #hasReferences = false;

  uriOf(prefix: string): string | undefined {
    return this.#uris.get(prefix);
  }

  /** A quick yes for a URI as the caller spells it; with an `&` it is spelled otherwise in the output. */
  holds(prefix: string, uri: string): boolean {
    return this.#uris.get(prefix) === uri && !(this.#hasReferences && uri.includes("&"));
  }

  prefixes(): Iterable<string> {
    return this.#uris.keys();
  }

  bind(prefix: string, uri: string, depth: number): void {
    this.#shadowed.push({ prefix, uri: this.#uris.get(prefix), depth: this.depth });
    this.#uris.set(prefix, uri);
    this.depth = depth;
    this.#hasReferences ||= uri.includes("&");
  }

  /** Forgets what the element at `depth` declared. */
  leave(depth: number): void {
    while (this.depth === depth) {
      const outer = this.#shadowed.pop()!;
      if (outer.uri === undefined) this.#uris.delete(outer.prefix);
      else this.#uris.set(outer.prefix, outer.uri);
      this.depth = outer.depth;
    }
  }
}
