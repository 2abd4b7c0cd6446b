/** The named things of a module. It prints those that are used, each after what it needs. */
import { postOrder } from "../syntax/post_order.ts";
import { Keys } from "./typescript.ts";

/** XML forbids these characters, so no text of a schema can pass for a reference. */
const REFERENCE = /([\uFFFE\uFFFF])([^\uFFFE\uFFFF]+)\1/g;

/** Stands for a constant. If a circle keeps that from being declared first, it is printed inside `x.lazy()`. */
export function schemaNamed(name: string): string {
  return `\uFFFE${name}\uFFFE`;
}

/** Stands for a declaration that must come first, or else is a function or a type. */
export function uses(name: string): string {
  return `\uFFFF${name}\uFFFF`;
}

export class Declarations {
  readonly #identifiers: Keys;
  readonly #names = new Map<unknown, Map<string, string>>();
  /** A declaration is written only once it is known to be used, so writing one never recurses into another. */
  readonly #writers = new Map<string, () => string>();
  readonly #texts = new Map<string, string>();

  constructor(reserved: Iterable<string>) {
    this.#identifiers = new Keys(reserved);
  }

  /** The name of what is declared for `key` in this `variant`. The first call takes the first free one of `wishes`. */
  declare(key: unknown, variant: string, wishes: () => string[], write: (name: string) => string): string {
    const names = this.#names.get(key) ?? new Map<string, string>();
    this.#names.set(key, names);
    if (!names.has(variant)) {
      const name = this.#identifiers.take(...wishes());
      names.set(variant, name);
      this.#writers.set(name, () => write(name));
    }
    return names.get(variant)!;
  }

  /** The text of each of these declarations and of all that they use, by name and in order. */
  print(names: readonly string[]): Map<string, string> {
    const printed = new Map<string, string>();
    const all = postOrder(names, (name) => this.#referencesIn(name).map(([, , other]) => other));
    const firsts = (name: string) =>
      this.#referencesIn(name).flatMap(([, mark, other]) => mark === "\uFFFE" || printed.has(other) ? [] : [other]);
    for (const name of all.flatMap((name) => postOrder([name], firsts))) {
      if (printed.has(name)) continue;
      const spell = (_: string, mark: string, other: string) =>
        mark === "\uFFFE" && !printed.has(other) ? `x.lazy(() => ${other})` : other;
      printed.set(name, this.#texts.get(name)!.replace(REFERENCE, spell).replace(/ +$/gm, ""));
    }
    return printed;
  }

  #referencesIn(name: string): RegExpMatchArray[] {
    if (!this.#texts.has(name)) this.#texts.set(name, this.#writers.get(name)!());
    return [...this.#texts.get(name)!.matchAll(REFERENCE)];
  }
}
