/** Writes the attributes that need none of `StartTag`'s rules straight to the output. */

import { QUOTE } from "../syntax/chars.ts";
import type { Name } from "./checked_names.ts";
import type { Output } from "./output.ts";
import type { Scope } from "./scope.ts";
import type { TagContext } from "./start_tag.ts";
import type { XmlAttributes } from "./types.ts";

/** Up to this many attributes are searched one by one for a duplicate. */
const FEW = 32;

/** The plain attributes of one start tag. Their names are kept, in case a later attribute needs a `StartTag`. */
export class PlainAttributes {
  /** The tag has `xml:space="preserve"`. */
  preservesSpace = false;
  /** Only the first `#count` entries belong to the current tag. */
  readonly #names: Name[] = [];
  #count = 0;

  get names(): Name[] {
    return this.#names.slice(0, this.#count);
  }

  clear(): void {
    this.#count = 0;
    this.preservesSpace = false;
  }

  /**
   * Writes all the attributes of a new tag. It needs no check for duplicates, since an object's keys cannot repeat. If
   * it gives `false` or throws, the output is cut back to the length `mark`.
   */
  writeAll(output: Output, context: TagContext, attributes: XmlAttributes, mark: number): boolean {
    let done = false;
    this.clear();
    try {
      if (typeof attributes !== "object") return false;
      // V8 optimises `for…in` with this `hasOwnProperty` call, so that it makes no array of keys and no look-up by
      // name.
      for (const key in attributes) {
        if (!Object.prototype.hasOwnProperty.call(attributes, key)) continue;
        const value = attributes[key];
        if (value !== undefined && !this.#write(output, context, context.names.get(key, "attribute"), value)) {
          return false;
        }
      }
      return done = this.#count > 0 || !(Symbol.iterator in attributes);
    } finally {
      if (!done) output.length = mark;
    }
  }

  /** If it gives `false`, it has changed nothing. */
  writeOne(output: Output, context: TagContext, name: Name, value: XmlAttributes[string]): boolean {
    if (this.#count >= FEW) return false;
    for (let i = 0; i < this.#count; i++) if (this.#names[i].qname === name.qname) return false;
    const mark = output.length;
    if (this.#write(output, context, name, value)) return true;
    output.length = mark;
    return false;
  }

  #write(output: Output, context: TagContext, name: Name, given: XmlAttributes[string]): boolean {
    const value = name.plain && typeof given === "string" ? given : settledValue(name, given, context.scope);
    if (value === undefined) return false;
    output.piece(name.attributeStart);
    if (!output.spell(value, context.escaper.attributeSpelling)) return false;
    output.byte(QUOTE);
    this.#names[this.#count++] = name;
    if (!name.plain && name.qname === "xml:space") this.preservesSpace = true;
    return true;
  }
}

/**
 * The attribute's value if the attribute needs none of `StartTag`'s rules, and otherwise undefined. It needs none if
 * its name already has the right namespace, it is not a declaration, and no other prefix could name the same attribute.
 * `xml:space` passes only with the value `"preserve"`.
 */
function settledValue(name: Name, given: XmlAttributes[string], scope: Scope): string | undefined {
  const described = typeof given === "object" && given !== null ? given : undefined;
  const value = typeof given === "number" ? String(given) : described === undefined ? given : described.value;
  if (typeof value !== "string") return undefined;
  const { localName, prefix } = name;
  if ((described?.localName ?? localName) !== localName || (described?.prefix ?? prefix) !== prefix) return undefined;
  const uri = described?.uri || undefined;
  if (prefix === "") return name.plain && uri === undefined ? value : undefined;
  if (name.qname === "xml:space" && value !== "preserve") return undefined;
  return scope.holds(prefix, uri) && !scope.hasAliases ? value : undefined;
}
