/**
 * The namespace prefixes in scope at a place on the tape, and the `xml:lang`. The tokenizer's own bindings cannot tell,
 * because the tokenizer is already at the end of the tape.
 */
import { declaredPrefix, XML_NAMESPACE } from "../syntax/namespaces.ts";
import type { Tape } from "../tokenizer/tape.ts";

const NONE: never[] = [];

/** What is in scope inside one element. It does not change once the start tag is read, so it may be kept. */
export class InScope {
  readonly outer: InScope | undefined;
  readonly depth: number;
  /** The element's own declarations. The default namespace has the prefix `""`. */
  declared: readonly [prefix: string, uri: string][] = NONE;
  language: string | undefined;
  /** The own declarations, and the answers that `uriOf` has found further out. */
  #known: Map<string, string | undefined> | undefined = undefined;
  #namespaces: Map<string, string> | undefined = undefined;

  constructor(outer: InScope | undefined, depth: number) {
    this.outer = outer;
    this.depth = depth;
    this.language = outer?.language;
  }

  declare(prefix: string, uri: string): void {
    // The first push to an empty array makes room for sixteen more.
    if (this.declared === NONE) this.declared = [[prefix, uri]];
    else (this.declared as [string, string][]).push([prefix, uri]);
  }

  uriOf(prefix: string): string | undefined {
    if (prefix === "xml") return XML_NAMESPACE;
    const known = this.#known ??= new Map(this.declared);
    for (let scope = this.outer; scope !== undefined && !known.has(prefix); scope = scope.outer) {
      const outer = scope.#known ??= new Map(scope.declared);
      if (outer.has(prefix) || scope.outer === undefined) known.set(prefix, outer.get(prefix));
    }
    return known.get(prefix);
  }

  /** All that is declared, by prefix, from the outside in. After `xmlns=""`, the prefix `""` has the URI `""`. */
  get namespaces(): ReadonlyMap<string, string> {
    if (this.#namespaces !== undefined) return this.#namespaces;
    const scopes: InScope[] = [this];
    for (let scope = this.outer; scope !== undefined; scope = scope.outer) scopes.push(scope);
    return this.#namespaces = new Map(scopes.reverse().flatMap((scope) => scope.declared));
  }
}

/** What is in scope inside the element that starts at `tag`. That is `outer` itself if the tag declares nothing. */
export function scopeInside(outer: InScope | undefined, tape: Tape, tag: number, depth = 0): InScope | undefined {
  let inner: InScope | undefined;
  for (let token = tape.next(tag), end = tape.after(tag); token < end; token = tape.next(token)) {
    const name = tape.name(token);
    if (name.declares) (inner ??= new InScope(outer, depth)).declare(declaredPrefix(name), tape.value(token));
    else if (name.qname === "xml:lang") (inner ??= new InScope(outer, depth)).language = tape.value(token);
  }
  return inner ?? outer;
}

/** Follows the open elements, for a walk that keeps no stack of its own. It may skip those that declare nothing. */
export class Prefixes {
  /** What is in scope inside the innermost element that was entered. */
  inScope: InScope = new InScope(undefined, -1);

  readonly resolve = (prefix: string): string | undefined => this.inScope.uriOf(prefix);

  /** Notes what a start tag declares. */
  enter(tape: Tape, tag: number, depth: number): void {
    this.inScope = scopeInside(this.inScope, tape, tag, depth)!;
  }

  leave(depth: number): void {
    if (this.inScope.depth === depth) this.inScope = this.inScope.outer!;
  }
}
