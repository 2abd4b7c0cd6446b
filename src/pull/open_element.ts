/** Lets a schema read the element at whose start tag a pull parser stands. */
import { attach, attachedTo } from "../syntax/attached.ts";
import type { StartElementEvent } from "../syntax/events.ts";

/** The `xmlns` attributes of the elements that are open at a parser's last event. */
export class Declarations {
  #depth = 0;
  /** The depth of the last of `#all`, or 0. */
  #innermost = 0;
  readonly #all: { readonly depth: number; readonly name: string; readonly uri: string }[] = [];

  enter(): void {
    this.#depth++;
  }

  add(name: string, uri: string): void {
    this.#all.push({ depth: this.#innermost = this.#depth, name, uri });
  }

  leave(): void {
    if (this.#innermost === this.#depth--) this.#dropInnermost();
  }

  #dropInnermost(): void {
    const depth = this.#innermost;
    while (this.#innermost === depth) {
      this.#all.pop();
      this.#innermost = this.#all.at(-1)?.depth ?? 0;
    }
  }

  /** All declarations in scope, as the attributes that would make them on one element. */
  get inScope(): Record<string, string> {
    return Object.fromEntries(this.#all.map(({ name, uri }) => [name, uri]));
  }
}

interface Cursor {
  openElement(): StartElementEvent | undefined;
}

export function offerOpenElement(parser: object, cursor: Cursor): void {
  attach(parser, cursor);
}

/** If the input is a pull parser whose last event was a start tag: that event, declaring every namespace in scope. */
export function openElementOf(input: object): StartElementEvent | undefined {
  return (attachedTo(input) as Partial<Cursor> | undefined)?.openElement?.();
}
