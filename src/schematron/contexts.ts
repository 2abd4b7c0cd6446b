/** The context of a rule as tests of single nodes, so that one walk can match the contexts of all patterns. */
import { ATTRIBUTE_NODE, DOCUMENT_NODE, ELEMENT_NODE, NONE, type Tree } from "../tree/tree.ts";
import { type Expression, type Filter, isSearch, type Path, type Step } from "../xpath/ast.ts";
import { isChild } from "../xpath/axes.ts";
import { branchesOf, path } from "../xpath/expressions.ts";
import { compileTest, type Resolve } from "../xpath/matcher.ts";
import { includes, type Nodes } from "../xpath/order.ts";
import { isPositional, readsOf } from "../xpath/reads.ts";
import { mayHoldNodes, staticTypeOf } from "../xpath2/expressions/static_types.ts";
import type { Query2 } from "../xpath2/query.ts";
import { arrayOf, isNode } from "../xpath2/values/sequences.ts";
import type { Element } from "./element.ts";
import type { Scope } from "./scope.ts";

/** `subject` is the node that the whole context is tried on, which `current()` gives. */
type Test = (tree: Tree, node: number, subject: number) => boolean;

/** One alternative of a context. */
export interface Branch {
  /** One bit for each kind of node that may match. */
  readonly kinds: number;
  /** The expanded name that a node must have, if there is just one. */
  readonly name: string | undefined;
  readonly matches: Test;
}

const ALL_KINDS = (2 << ATTRIBUTE_NODE) - 1;

export function branchesOfContext(rule: Element, scope: Scope): Branch[] {
  const query = scope.query(rule, "context", patternIn(rule, "context"));
  const paths = pathsOf(query.expression);
  if (paths === undefined) return [bySelecting(everywhere(rule, "context", scope, query))];
  const resolve = resolverAt(rule, scope);
  return paths.map((each) => byClimbing(each, query, resolve));
}

export function resolverAt(element: Element, scope: Scope): Resolve {
  const namespaces = scope.namespacesAt(element);
  return ({ prefix }) => prefix && namespaces[prefix];
}

/** The query that selects all that a pattern of XSLT matches, from the document node. */
export function everywhere(
  element: Element,
  attribute: string,
  scope: Scope,
  query = scope.query(element, attribute, patternIn(element, attribute)),
): Query2 {
  const { expression } = query;
  if (!mayHoldNodes(staticTypeOf(expression))) element.fail(`The attribute "${attribute}" must select nodes`);
  if (query.readsCurrent) element.fail(`current() is not supported in this form of "${attribute}"`, "unsupported");
  if (branchesOf(expression).some((each) => each.type === "path" && each.steps.at(-1)?.axis === "namespace")) {
    element.fail(`The attribute "${attribute}" cannot match namespace nodes`, "unsupported");
  }
  return readsOf(expression).node ? scope.query(element, attribute, `//(${patternIn(element, attribute)})`) : query;
}

/** In a pattern `document-node()` is the node itself, where XPath would look for such a child and never find one. */
function patternIn(element: Element, attribute: string): string {
  return element.required(attribute).replace(/(^|\|)\s*(?=document-node\s*\()/g, "$1self::");
}

/** The alternatives, if all of them are paths that only go down. `(a | b)/c` has two. */
function pathsOf(expression: Expression): Path[] | undefined {
  const paths = [];
  for (const branch of branchesOf(expression)) {
    const own = branch.type === "path" ? pathsOfPath(branch) : branch.type === "filter" && pathsOfFilter(branch);
    if (!own) return undefined;
    paths.push(...own);
  }
  return paths;
}

function pathsOfPath({ start, steps }: Path): Path[] | undefined {
  const goesDown = steps.every((step, index) =>
    step.axis === "child" || step.axis === "attribute" || (isSearch(step) && index < steps.length - 1)
  );
  if (!goesDown) return undefined;
  const starts = typeof start === "string" ? [path(start)] : pathsOf(start);
  return starts?.map((first) => path(first.start, ...first.steps, ...steps));
}

/** `(a | b)[c]` is `a[c] | b[c]`, unless the predicate counts. */
function pathsOfFilter({ operand, predicates }: Filter): Path[] | undefined {
  const paths = pathsOf(operand);
  if (predicates.some(isPositional) || paths?.some(({ steps }) => steps.length === 0)) return undefined;
  return paths?.map(({ start, steps }) => {
    const last = steps.at(-1)!;
    return path(start, ...steps.slice(0, -1), { ...last, predicates: [...last.predicates, ...predicates] });
  });
}

/** Tests the last step on the node, and each earlier one on an ancestor. */
function byClimbing({ start, steps }: Path, query: Query2, resolve: Resolve): Branch {
  const atRoot: Test = (_, node) => node === 0;
  let branch: Branch = { kinds: 1 << DOCUMENT_NODE, name: undefined, matches: atRoot };
  let before: Test | undefined = start === "root" ? atRoot : undefined;
  for (const step of steps) {
    if (isSearch(step)) before = before && before !== atRoot ? atOrAbove(before) : undefined;
    else before = (branch = afterStep(before, step, query, resolve)).matches;
  }
  return branch;
}

function atOrAbove(test: Test): Test {
  return (tree, node, subject) => {
    while (node !== NONE && !test(tree, node, subject)) node = tree.parent(node);
    return node !== NONE;
  };
}

/** The predicates come last, so that they are evaluated only where the path before them leads. */
function afterStep(before: Test | undefined, step: Step, query: Query2, resolve: Resolve): Branch {
  const matcher = compileTest(step.axis, step.test, resolve);
  const passes = step.predicates.length === 0 ? undefined : predicatesOf(step, query);
  const isAttribute = step.axis === "attribute";
  return {
    kinds: matcher.kinds,
    name: matcher.by === "expanded" ? matcher.key : undefined,
    matches(tree, node, subject) {
      matcher.bind(tree.names);
      if (!matcher.matches(tree.tag(node))) return false;
      if (isAttribute ? tree.kind(node) !== ATTRIBUTE_NODE : !isChild(tree, node)) return false;
      return (!before || before(tree, tree.parent(node), subject)) && (!passes || passes(tree, node, subject));
    },
  };
}

function predicatesOf(step: Step, query: Query2): Test {
  if (!step.predicates.some(isPositional)) {
    const parts = step.predicates.map((predicate) => query.part(predicate));
    return (tree, node, subject) => parts.every((part) => part.truth(tree, node, 1, 1, subject));
  }
  const siblings = query.part(path("context", step));
  if (query.readsCurrent) {
    return (tree, node, subject) => includes(siblings.nodes(tree, tree.parent(node), subject), node);
  }
  const known = new WeakMap<Tree, Map<number, Nodes>>();
  return (tree, node) => {
    const byParent = known.get(tree) ?? known.set(tree, new Map()).get(tree)!;
    const parent = tree.parent(node);
    if (!byParent.has(parent)) byParent.set(parent, siblings.nodes(tree, parent));
    return includes(byParent.get(parent)!, node);
  };
}

/** Any other context, such as `key('k', 'v')`, is evaluated once for the whole document. */
function bySelecting(query: Query2): Branch {
  const known = new WeakMap<Tree, Set<number>>();
  const matches: Test = (tree, node) => {
    if (!known.has(tree)) {
      // If this fails, the error is reported once, and not for each node.
      const nodes = new Set<number>();
      known.set(tree, nodes);
      for (const item of arrayOf(query.items(tree, 0))) if (isNode(item) && item.tree === tree) nodes.add(item.node);
    }
    return known.get(tree)!.has(node);
  };
  return { kinds: ALL_KINDS, name: undefined, matches };
}

/** Finds the few branches that a node might match, in the order in which they were given. */
export class BranchTable<Entry extends Branch> {
  readonly #all: readonly Entry[];
  readonly #names: ReadonlySet<string | undefined>;
  /** For each kind of node, by expanded name. All names that no branch has share one list. */
  readonly #lists: Map<string | undefined, readonly Entry[]>[] = [];

  constructor(entries: readonly Entry[]) {
    this.#all = entries;
    this.#names = new Set(entries.map(({ name }) => name));
  }

  find(kind: number, expandedName: string): readonly Entry[] {
    const hasName = (kind === ELEMENT_NODE || kind === ATTRIBUTE_NODE) && this.#names.has(expandedName);
    const key = hasName ? expandedName : undefined;
    const lists = this.#lists[kind] ??= new Map();
    if (!lists.has(key)) {
      lists.set(key, this.#all.filter(({ kinds, name }) => kinds >> kind & 1 && (name === undefined || name === key)));
    }
    return lists.get(key)!;
  }
}
