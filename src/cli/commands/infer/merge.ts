/**
 * Joins the types of one name that look like the same thing in different places. That gives a shared schema for an
 * address that two parties have, and a recursive one for a folder inside a folder.
 */
import type { ElementType, ElementTypes } from "./model.ts";

/** A type is compared with no more than this many others, which keeps the time linear. */
const MOST_COMPARED = 8;
/** An element with fewer attributes and no children is short enough to describe in each place. */
const LEAST_SHARED_ATTRIBUTES = 3;

/** Gives the records' types, one for each name. */
export function mergeTypes(types: ElementTypes): ElementType[] {
  const absorbedBy = new Map<ElementType, ElementType>();
  const kept: ElementType[] = [];
  for (const byParent of types.values()) {
    const distinct: ElementType[] = [];
    // All records of one name must share a type, so records are sorted first and merge into `distinct[0]`.
    for (const type of [...byParent.values()].sort((a, b) => Number(b.isRecord) - Number(a.isRecord))) {
      const like = type.isRecord ? distinct[0] : distinct.slice(0, MOST_COMPARED).find((each) => areAlike(each, type));
      if (like === undefined) {
        distinct.push(type);
        kept.push(type);
      } else {
        like.absorb(type);
        absorbedBy.set(type, like);
      }
    }
  }
  for (const type of kept) {
    for (const use of type.children.values()) use.type = absorbedBy.get(use.type) ?? use.type;
  }
  return kept.filter(({ isRecord }) => isRecord);
}

/** Types are alike if at least half of the smaller one's attributes and children are in the other too. */
function areAlike(one: ElementType, other: ElementType): boolean {
  const [small, large] = sizeOf(one) <= sizeOf(other) ? [one, other] : [other, one];
  const areLeaves = one.children.size + other.children.size === 0;
  if (sizeOf(small) < (areLeaves ? LEAST_SHARED_ATTRIBUTES : 1)) return false;
  const becomesMixed = !areLeaves && (one.hasText || other.hasText) && !isMixed(one) && !isMixed(other);
  if (becomesMixed) return false;
  const shared = [...small.attributes.keys()].filter((name) => large.attributes.has(name)).length +
    [...small.children.keys()].filter((name) => large.children.has(name)).length;
  return 2 * shared >= sizeOf(small);
}

function sizeOf({ attributes, children }: ElementType): number {
  return attributes.size + children.size;
}

function isMixed({ hasText, children }: ElementType): boolean {
  return hasText && children.size > 0;
}
