/** Paths and operators on nodes, where their parts are more than steps or their nodes may be in several trees. */

import { heap } from "../../reading/heap.ts";
import type { Tree } from "../../tree/tree.ts";
import { type Expression, isSearch, isStay, type Path, type Step } from "../../xpath/ast.ts";
import { branchesOf, path } from "../../xpath/expressions.ts";
import { combine, type Evaluate } from "../../xpath/operand.ts";
import { includes, inDocumentOrder, type Nodes } from "../../xpath/order.ts";
import { junction } from "../../xpath/parser.ts";
import { compileSteps } from "../../xpath/paths.ts";
import { type Depths, type Reads, readsOf, sumOfDepths, withPredicates, withSteps } from "../../xpath/reads.ts";
import { fail, WRONG_TYPE } from "../values/failure.ts";
import { describe, type Item, type NodeItem } from "../values/items.ts";
import { append, arrayOf, isNode, itemsOfNodes, nodeSetsOf, type Sequence, sorted } from "../values/sequences.ts";
import { construct, type Site } from "./construct.ts";
import { sequence } from "./logic.ts";
import { isMany, itemTypeOf, mayHoldNodes, staticTypeOf } from "./static_types.ts";
import { Term } from "./term.ts";

const BEFORE_SLASH = `What stands before "/"`;

/** `start` followed by axis steps. `code` is the error for an item that is no node. */
export function stepsFrom(site: Site, start: Expression, steps: readonly Step[], code = "XPTY0019"): Expression {
  if (steps.length === 0) return start;
  if (start.type === "path") return { ...start, steps: [...start.steps, ...steps] };
  if (staticTypeOf(start) === "node-set") return { ...path(start, ...steps), position: start.position };
  return construct(site, {
    meaning: ["steps", steps],
    gives: "node*",
    operands: [start],
    uses: "further",
    followsOperand: true,
    alsoReads: (reads) => withSteps(reads, steps),
    evaluator([start], context) {
      const originsAt = start.items();
      const compiled = compileSteps(steps, context);
      const follow = (tree: Tree, origins: Nodes) =>
        itemsOfNodes(tree, compiled.reduce((nodes, step) => step.select(tree, nodes), origins));
      return (tree, node, position, size) => {
        const origins = nodesIn(originsAt(tree, node, position, size), code, BEFORE_SLASH);
        if (origins.length === 1) return follow(origins[0].tree, [origins[0].node]);
        return nodeSetsOf(origins).flatMap(([tree, nodes]) => follow(tree, nodes));
      };
    },
  });
}

/** `start/each`, where `each` is no axis step. */
export function mapping(site: Site, start: Expression, each: Expression): Expression {
  if (isBareSearch(start) && branchesOf(each).every(isRelativePath)) {
    // `//(a | b)` is `/(.//a | .//b)`, which takes one search for each name and not a visit to every node.
    const searches = (branchesOf(each) as Path[]).map((to) => ({ ...to, steps: [...start.steps, ...to.steps] }));
    return mapping(site, { ...start, steps: [] }, junction("union", searches));
  }
  const type = staticTypeOf(each);
  const isNodeSet = type === "node-set" && staticTypeOf(start) === "node-set";
  return construct(site, {
    meaning: ["/", each],
    gives: isNodeSet ? "node-set" : `${itemTypeOf(type)}*`,
    operands: [start],
    uses: "further",
    followsOperand: true,
    alsoReads: (_reads, [start]) => readsOfMapping(start, each),
    evaluator([start], context) {
      const term = new Term(each, context);
      return isNodeSet ? mapNodes(start, term) : mapItems(start, term);
    },
  });
}

/** `//` or `.//`, with nothing else before it. */
function isBareSearch(expression: Expression): expression is Path {
  if (expression.type !== "path" || typeof expression.start !== "string") return false;
  const steps = expression.steps.filter((step) => !isStay(step));
  return steps.length === 1 && isSearch(steps[0]);
}

function isRelativePath(expression: Expression): boolean {
  return expression.type === "path" && expression.start === "context";
}

function readsOfMapping(start: Expression, each: Expression): Reads {
  const reads = withPredicates(readsOf({ type: "filter", operand: start, predicates: [], position: 0 }), [each]);
  const inner = readsOf(each);
  const moved = ({ visited, selected }: Depths, other: number): Depths => ({
    visited,
    selected: Math.min(other, sumOfDepths(selected, inner.fromContext.selected)),
  });
  const fromVariables = moved(reads.fromVariables, inner.fromVariables.selected);
  return { ...reads, fromContext: moved(reads.fromContext, Infinity), fromVariables };
}

function mapNodes(start: Term, each: Term): Evaluate<Nodes> {
  const [originsAt, nodesAt] = [start, each].map(({ operand }) => operand.evaluate as Evaluate<Nodes>);
  return (tree, node, position, size) => {
    const origins = originsAt(tree, node, position, size);
    return inDocumentOrder(origins.flatMap((origin, index) => nodesAt(tree, origin, index + 1, origins.length)));
  };
}

function mapItems(start: Term, each: Term): Evaluate<Sequence> {
  const originsAt = start.items();
  const [one, many] = isMany(each.type) ? [undefined, each.items()] : [each.onlyItem()];
  const mayGiveNodes = mayHoldNodes(each.type);
  return (tree, node, position, size) => {
    const origins = nodesIn(originsAt(tree, node, position, size), "XPTY0019", BEFORE_SLASH);
    const results: Item[] = [];
    for (let index = 0; index < origins.length; index++) {
      heap.watch?.();
      const origin = origins[index];
      const result = one?.(origin.tree, origin.node, index + 1, origins.length);
      if (result !== undefined) results.push(result);
      else if (many) append(results, many(origin.tree, origin.node, index + 1, origins.length));
    }
    if (!mayGiveNodes || !results.some(isNode)) return results;
    return results.every(isNode) ? sorted(results) : fail("XPTY0018", "A path gives both nodes and other values");
  };
}

export function union(site: Site, operands: Expression[]): Expression {
  if (operands.length === 1 || operands.every(isNodeSet)) return junction("union", operands);
  return construct(site, {
    meaning: "union",
    gives: "node*",
    operands: [sequence(site, operands)],
    uses: "result",
    evaluator([all]) {
      const itemsAt = all.items();
      return (tree, node, position, size) =>
        sorted(nodesIn(itemsAt(tree, node, position, size), WRONG_TYPE, "Each side of a union"));
    },
  });
}

export function intersectOrExcept(site: Site, operator: string, ...operands: Expression[]): Expression {
  const keeps = operator === "intersect";
  const areNodeSets = operands.every(isNodeSet);
  return construct(site, {
    meaning: operator,
    gives: areNodeSets ? "node-set" : "node*",
    operands,
    uses: "further",
    evaluator(terms) {
      const sift = (nodes: Nodes, others: Nodes) => nodes.filter((node) => includes(others, node) === keeps);
      const [left, right] = terms.map(({ operand }) => operand.evaluate as Evaluate<Nodes>);
      if (areNodeSets) return combine(left, right, sift);
      return combine(terms[0].items(), terms[1].items(), (...sides) => {
        const [own, others] = sides.map((side) =>
          new Map(nodeSetsOf(nodesIn(side, WRONG_TYPE, `Each side of "${operator}"`)))
        );
        return [...own].flatMap(([tree, nodes]) => itemsOfNodes(tree, sift(nodes, others.get(tree) ?? [])));
      });
    },
  });
}

function isNodeSet(expression: Expression): boolean {
  return staticTypeOf(expression) === "node-set";
}

function nodesIn(sequence: Sequence, code: string, what: string): readonly NodeItem[] {
  for (let index = 0; index < sequence.length; index++) {
    const item = sequence.at(index)!;
    if (!isNode(item)) fail(code, `${what} must be nodes, not ${describe(item)}`);
  }
  return arrayOf(sequence) as readonly NodeItem[];
}
