/** Writes the attributes that need none of `StartTag`'s rules straight to the output. */

import { QUOTE } from "../syntax/chars.ts";
import { cannotWrite, show } from "./error.ts";
import type { Name } from "./names.ts";
import type { Output } from "./output.ts";
import type { Scope } from "./scope.ts";
import type { TagContext } from "./start_tag.ts";
import type { XmlAttribute, XmlAttributes } from "./types.ts";

export function keysOf(attributes: XmlAttributes | undefined, element: Name): string[] | undefined {
  if (attributes === undefined || attributes === null) return undefined;
  if (typeof attributes === "object" && !(Symbol.iterator in attributes)) return Object.keys(attributes);
  throw cannotWrite(`element "${element.qname}"`, `its attributes must be a plain object, not ${show(attributes)}`);
}

/**
 * An object's keys cannot repeat, so none is checked for that. The key of an attribute that is left out becomes `""`.
 * Unless all goes well, the output is set back to `mark`.
 */
export function addPlainAttributes(
  output: Output,
  context: TagContext,
  keys: string[],
  attributes: XmlAttributes,
  mark: number,
): boolean {
  let done = 0;
  try {
    for (; done < keys.length; done++) {
      const value = attributes[keys[done]];
      if (value === undefined) keys[done] = "";
      else if (!addPlainAttribute(output, context, context.names.get(keys[done], "attribute"), value)) return false;
    }
    return true;
  } finally {
    if (done < keys.length) output.length = mark;
  }
}

/** If it gives `false`, it may have added a part. */
export function addPlainAttribute(
  output: Output,
  context: TagContext,
  name: Name,
  given: string | XmlAttribute,
): boolean {
  const value = name.plain && typeof given === "string" ? given : settledValue(name, given, context.scope);
  if (value === undefined) return false;
  output.piece(name.attributeStart);
  if (!output.spell(value, context.escaper.attributeSpelling)) return false;
  output.byte(QUOTE);
  return true;
}

/**
 * The attribute's value, if its name means the right thing as it is, declares nothing and collides with no other. An
 * `xml:space` that passes is `"preserve"`.
 */
function settledValue(name: Name, given: string | XmlAttribute, scope: Scope): string | undefined {
  const described = typeof given === "object" && given !== null ? given : undefined;
  const value = described === undefined ? given : described.value;
  if (typeof value !== "string") return undefined;
  const { localName, prefix } = name;
  if ((described?.localName ?? localName) !== localName || (described?.prefix ?? prefix) !== prefix) return undefined;
  const uri = described?.uri || undefined;
  if (prefix === "") return name.plain && uri === undefined ? value : undefined;
  if (name.qname === "xml:space" && value !== "preserve") return undefined;
  return scope.holds(prefix, uri) && !scope.hasAliases ? value : undefined;
}
