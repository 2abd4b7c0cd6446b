/** Follows the namespaces and the language that the open elements declare, for trees of elements inside them. */

import { declaredPrefix } from "../../syntax/namespaces.ts";
import type { Tape } from "../../tokenizer/tape.ts";
import type { Inherited } from "../../tree/scopes.ts";

/** What an open element declares, linked to the next one outwards that declares something. */
interface Level {
  readonly outer: Level | undefined;
  readonly depth: number;
  readonly namespaces: [prefix: string, uri: string][];
  language: string | undefined;
  inherited: Inherited | undefined;
}

export class Surroundings {
  #innermost: Level | undefined = undefined;

  /** Notes what the start tag at `token` declares for the elements inside it. */
  enter(tape: Tape, token: number, depth: number): void {
    for (let attribute = token + 4, left = tape.data[token + 3]; left > 0; attribute += 4, left--) {
      const name = tape.name(attribute);
      if (name.declares) this.#levelAt(depth).namespaces.push([declaredPrefix(name), tape.value(attribute)]);
      else if (name.qname === "xml:lang") this.#levelAt(depth).language = tape.value(attribute);
    }
  }

  leave(depth: number): void {
    if (this.#innermost?.depth === depth) this.#innermost = this.#innermost.outer;
  }

  /** The namespaces and the language in scope inside the innermost element that was entered. */
  inherited(): Inherited | undefined {
    const innermost = this.#innermost;
    if (innermost === undefined || innermost.inherited !== undefined) return innermost?.inherited;
    const levels: Level[] = [];
    for (let level: Level | undefined = innermost; level; level = level.outer) levels.push(level);
    const namespaces = new Map(levels.reverse().flatMap((level) => level.namespaces));
    return innermost.inherited = { namespaces, language: innermost.language };
  }

  #levelAt(depth: number): Level {
    const outer = this.#innermost;
    if (outer?.depth === depth) return outer;
    return this.#innermost = { outer, depth, namespaces: [], language: outer?.language, inherited: undefined };
  }
}
