/** Orders the nodes of a graph, with no recursion. */

export interface Ordering<Node> {
  /** Each node after those that it leads to, as far as cycles allow. */
  readonly nodes: readonly Node[];
  /** The nodes at which a cycle closes. Each is referred to by itself, or by a node that comes earlier in `nodes`. */
  readonly cycleStarts: ReadonlySet<Node>;
}

export function postOrder<Node>(starts: Iterable<Node>, next: (node: Node) => Iterable<Node>): Ordering<Node> {
  const seen = new Set<Node>();
  const done = new Set<Node>();
  const cycleStarts = new Set<Node>();
  const open: { node: Node | undefined; rest: Iterator<Node> }[] = [{
    node: undefined,
    rest: starts[Symbol.iterator](),
  }];
  while (open.length > 0) {
    const step = open[open.length - 1].rest.next();
    if (step.done) {
      const { node } = open.pop()!;
      if (node !== undefined) done.add(node);
    } else if (!seen.has(step.value)) {
      seen.add(step.value);
      open.push({ node: step.value, rest: next(step.value)[Symbol.iterator]() });
    } else if (!done.has(step.value)) cycleStarts.add(step.value);
  }
  return { nodes: [...done], cycleStarts };
}
