/** Sequence types such as `xs:decimal?`, and the conversion of a function's arguments to them. */

import { cast } from "./cast.ts";
import { fail, WRONG_TYPE } from "./failure.ts";
import { type Atom, describe, isNumeric, isUntyped, type Item, NodeItem, typeOfAtom } from "./items.ts";
import { atomsOf, Range, type Sequence } from "./sequences.ts";
import { derives } from "./types.ts";

export interface ItemType {
  /** The name without `xs:`, if the type is atomic. */
  readonly atomic?: string;
  matches(item: Item): boolean;
}

export interface SequenceType {
  /** As it is written. */
  readonly text: string;
  readonly item: ItemType;
  readonly least: number;
  readonly most: number;
}

export const ANY_ITEM: ItemType = { matches: () => true };

export function atomicType(atomic: string): ItemType {
  return { atomic, matches: (item) => !(item instanceof NodeItem) && derives(typeOfAtom(item), atomic) };
}

export function isInstance(sequence: Sequence, { item, least, most }: SequenceType): boolean {
  if (sequence.length < least || sequence.length > most) return false;
  return sequence instanceof Range ? sequence.length === 0 || item.matches(0n) : sequence.every(item.matches);
}

/** Applies the function conversion rules (XPath 2.0, section 3.1.5). `what` names the value in a message. */
export function convertSequence(sequence: Sequence, type: SequenceType, what: string): Sequence {
  const { atomic } = type.item;
  if (isInstance(sequence, type)) return sequence;
  const converted = atomic === undefined ? sequence : atomsOf(sequence).map((atom) => convertAtom(atom, atomic, what));
  return isInstance(converted, type) ? converted : fail(WRONG_TYPE, `${what} must be ${type.text}`);
}

/** `type` may also be `"numeric"`. */
export function convertAtom(atom: Atom, type: string, what: string): Atom {
  if (type === "anyAtomicType") return atom;
  if (isUntyped(atom)) return cast(atom, type === "numeric" ? "double" : type);
  const own = typeOfAtom(atom);
  if (type === "numeric" ? isNumeric(atom) : derives(own, type)) return atom;
  const isPromoted = type === "string"
    ? own === "anyURI"
    : isNumeric(atom) && (type === "double" || (type === "float" && own !== "double"));
  if (isPromoted) return cast(atom, type);
  fail(WRONG_TYPE, `${what} must be ${type === "numeric" ? "a number" : `xs:${type}`}, not ${describe(atom)}`);
}
