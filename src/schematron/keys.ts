/** `xsl:key` and `key()`. */
import type { Tree } from "../tree/tree.ts";
import { readsOf } from "../xpath/reads.ts";
import type { Query2 } from "../xpath2/query.ts";
import { fail } from "../xpath2/values/failure.ts";
import { type Atom, NodeItem } from "../xpath2/values/items.ts";
import { arrayOf, sorted } from "../xpath2/values/sequences.ts";
import { stringOf } from "../xpath2/values/strings.ts";
import { everywhere } from "./contexts.ts";
import type { Element } from "./element.ts";
import { valueOfContent } from "./instructions.ts";
import type { Scope } from "./scope.ts";
import { type Value, valueOfQuery } from "./values.ts";

type Index = Map<string, NodeItem[]>;

/** All the `xsl:key` elements of one name. */
export class Key {
  readonly #parts: { match: Query2; use: Value }[] = [];
  #readsVariables = false;
  /** Null while it is being built. */
  #indexes = new WeakMap<Tree, Index | null>();

  add(element: Element, scope: Scope): void {
    element.refuseAttributes("collation", "composite");
    const match = everywhere(element, "match", scope);
    const query = element.attribute("use") === undefined ? undefined : scope.query(element, "use");
    const use = query ? valueOfQuery(query) : valueOfContent(element.significantContent(), scope, true);
    this.#readsVariables ||= !query ||
      [match, query].some(({ expression }) => readsOf(expression).variables.length > 0);
    this.#parts.push({ match, use });
  }

  /** The index of a code list serves the next document too, unless a variable has a part in it. */
  endDocument(): void {
    if (this.#readsVariables) this.#indexes = new WeakMap();
  }

  find(values: readonly Atom[], { tree, node: top }: NodeItem): readonly NodeItem[] {
    const index = this.#indexOf(tree);
    const lists = values.map((value) => index.get(stringOf(value)) ?? []);
    const found = lists.length === 1 && this.#parts.length === 1 ? lists[0] : sorted(lists.flat());
    return top === 0 ? found : found.filter(({ node }) => node >= top && node < tree.end(top));
  }

  #indexOf(tree: Tree): Index {
    const known = this.#indexes.get(tree);
    if (known !== undefined) return known ?? fail("XTDE0640", "A key depends on itself");
    this.#indexes.set(tree, null);
    try {
      const index = this.#build(tree);
      this.#indexes.set(tree, index);
      return index;
    } catch (error) {
      this.#indexes.delete(tree);
      throw error;
    }
  }

  #build(tree: Tree): Index {
    const index: Index = new Map();
    for (const { match, use } of this.#parts) {
      for (const item of arrayOf(match.items(tree, 0))) {
        if (!(item instanceof NodeItem)) continue;
        for (const value of new Set(arrayOf(use.at(item)).map(stringOf))) {
          (index.get(value) ?? index.set(value, []).get(value)!).push(item);
        }
      }
    }
    return index;
  }
}
