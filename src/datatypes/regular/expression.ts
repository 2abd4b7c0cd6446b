/**
 * Regular expressions with counted repeats. The leaves are characters in a pattern, and elements in a content model. A
 * round is one repetition: `a{2,3}` has two or three rounds.
 */

/** What a leaf holds. The ids rise in the order in which the leaves are written. */
export interface Numbered {
  readonly id: number;
}

export interface Expression<Leaf> {
  readonly kind: "leaf" | "sequence" | "choice";
  readonly leaf: Leaf | undefined;
  readonly children: readonly Expression<Leaf>[];
  /**
   * The least number of rounds. It is 0 if one round can match empty input, as in `(a?){3}`, since all of them then
   * can.
   */
  readonly min: number;
  readonly max: number;
  /** Its rounds must be counted: it is none of `x`, `x?`, `x*` and `x+`. */
  readonly counts: boolean;
  /** The id of its first leaf; undefined if it has none. */
  readonly firstId: number | undefined;
  parent: Expression<Leaf> | undefined;
  /** Its place among its parent's children. */
  index: number;
  /** The place of the first child of its parent, from this one on, that is not optional; else their number. */
  nextRequired: number;
}

export function leafOf<Leaf extends Numbered>(leaf: Leaf, min = 1, max = 1): Expression<Leaf> {
  return create("leaf", leaf, [], min, max);
}

export function groupOf<Leaf extends Numbered>(
  kind: "sequence" | "choice",
  children: readonly Expression<Leaf>[],
  min = 1,
  max = 1,
): Expression<Leaf> {
  const matchesNothing = kind === "sequence" ? children.every(isOptional) : children.some(isOptional);
  const least = matchesNothing ? 0 : min;
  const [only] = children;
  // Nested repeats merge if the possible totals have no gap: `(a{2,3}){1,2}` is `a{2,6}`, but `(a{2}){1,2}` is not
  // `a{2,4}`. One count is far cheaper to follow than two.
  if (children.length === 1 && (least === max || (least + 1) * only.min <= (least === 0 ? 0 : least * only.max) + 1)) {
    return create(only.kind, only.leaf, only.children, least * only.min, max * only.max);
  }
  return create(kind, undefined, children, least, max);
}

/** A copy in which each repeat that allows `most` rounds or more allows any number. */
export function unboundedFrom<Leaf extends Numbered>(
  most: number,
  { kind, leaf, children, min, max }: Expression<Leaf>,
): Expression<Leaf> {
  return create(kind, leaf, children.map((child) => unboundedFrom(most, child)), min, max >= most ? Infinity : max);
}

/** The smallest `max` in the expression that is above `floor`; `Infinity` if there is none. */
export function leastLimitAbove(floor: number, { children, max }: Expression<unknown>): number {
  return children.reduce(
    (least, child) => Math.min(least, leastLimitAbove(floor, child)),
    max > floor ? max : Infinity,
  );
}

export function isOptional(expression: Expression<unknown>): boolean {
  return expression.min === 0;
}

/** The leaves in the order in which they are written. */
export function leavesOf<Leaf>(expression: Expression<Leaf>, leaves: Expression<Leaf>[] = []): Expression<Leaf>[] {
  if (expression.kind === "leaf") leaves.push(expression);
  for (const child of expression.children) leavesOf(child, leaves);
  return leaves;
}

function create<Leaf extends Numbered>(
  kind: Expression<Leaf>["kind"],
  leaf: Leaf | undefined,
  children: readonly Expression<Leaf>[],
  min: number,
  max: number,
): Expression<Leaf> {
  // No input has more rounds than a number can count.
  if (max > Number.MAX_SAFE_INTEGER) max = Infinity;
  min = Math.min(min, Number.MAX_SAFE_INTEGER);
  const counts = min > 1 || (max > 1 && max < Infinity);
  const firstId = leaf?.id ?? children.find((child) => child.firstId !== undefined)?.firstId;
  const parent = { kind, leaf, children, min, max, counts, firstId, parent: undefined, index: 0, nextRequired: 0 };
  for (let index = children.length - 1, required = children.length; index >= 0; index--) {
    const child = children[index];
    if (!isOptional(child)) required = index;
    child.parent = parent;
    child.index = index;
    child.nextRequired = required;
  }
  return parent;
}
