/** A topological sort: each item comes after those that it needs. It does not recurse, so a chain may be any length. */

/**
 * `onCircle` is called with an item that needs itself, directly or not. Without it, the need that closes the circle is
 * ignored.
 */
export function postOrder<T>(
  items: Iterable<T>,
  needsOf: (item: T) => readonly T[],
  onCircle?: (item: T) => void,
): T[] {
  const done = new Set<T>();
  const open = new Set<T>();
  const stack: { item: T; needs: T[] }[] = [];
  const visit = (item: T) => {
    if (open.has(item)) onCircle?.(item);
    else if (!done.has(item)) {
      const needs = needsOf(item);
      if (needs.every((need) => done.has(need))) return void done.add(item);
      open.add(item);
      stack.push({ item, needs: [...needs].reverse() });
    }
  };
  for (const first of items) {
    visit(first);
    while (stack.length > 0) {
      const { item, needs } = stack[stack.length - 1];
      if (needs.length > 0) visit(needs.pop()!);
      else {
        stack.pop();
        open.delete(item);
        done.add(item);
      }
    }
  }
  return [...done];
}
