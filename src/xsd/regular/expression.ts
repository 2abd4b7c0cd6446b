/** Regular expressions with counted repeats. Patterns are such over characters, and content models over elements. */

export interface Expression<Leaf> {
  readonly kind: "leaf" | "sequence" | "choice";
  readonly leaf: Leaf | undefined;
  readonly children: readonly Expression<Leaf>[];
  /** 0 if a single round can match nothing, since any number of rounds then can. */
  readonly min: number;
  readonly max: number;
  /** Its rounds must be counted: it is none of `x`, `x?`, `x*` and `x+`. */
  readonly counts: boolean;
  parent: Expression<Leaf> | undefined;
  /** Its place among its parent's children. */
  index: number;
}

export function leafOf<Leaf>(leaf: Leaf, min = 1, max = 1): Expression<Leaf> {
  return create("leaf", leaf, [], min, max);
}

export function groupOf<Leaf>(
  kind: "sequence" | "choice",
  children: readonly Expression<Leaf>[],
  min = 1,
  max = 1,
): Expression<Leaf> {
  const matchesNothing = kind === "sequence" ? children.every(isOptional) : children.some(isOptional);
  const group = create(kind, undefined, children, matchesNothing ? 0 : min, max);
  children.forEach((child, index) => {
    child.parent = group;
    child.index = index;
  });
  return group;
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

function create<Leaf>(
  kind: Expression<Leaf>["kind"],
  leaf: Leaf | undefined,
  children: readonly Expression<Leaf>[],
  min: number,
  max: number,
): Expression<Leaf> {
  return {
    kind,
    leaf,
    children,
    min,
    max,
    counts: min > 1 || (max > 1 && max < Infinity),
    parent: undefined,
    index: 0,
  };
}
