/** What a strict object needs to find the children and attributes that none of its fields names. */

import { ATTRIBUTE_NODE, type Tree } from "../../tree/tree.ts";
import { type Expression, isStay, operandsOf } from "../../xpath/ast.ts";
import { union } from "../../xpath/streaming/expressions.ts";
import { type Invalid, invalid, join } from "../issues.ts";
import { isXsi } from "../selectors/names.ts";
import type { Field } from "./field.ts";
import type { Queries } from "./queries.ts";

/** `held` selects all children and attributes of the object. */
export function coverageOf(object: Field, held: Expression): Field["coverage"] {
  const fields = new Set(object.fields);
  const paths: Expression[] = [];
  for (const { expression, otherwise, parts, lookBack } of fields) {
    if (expression === undefined) parts.forEach((part) => fields.add(part));
    for (const each of [expression, otherwise]) if (each && !lookBack) paths.push(...beginningsOf(each));
  }
  return { held, named: paths.length > 0 ? union(paths) : undefined };
}

/** Each path of an expression up to each of its names: `./a[1]/b` names every `a`, also one that has no `b`. */
function beginningsOf(expression: Expression): Expression[] {
  const inner = operandsOf(expression).flatMap(beginningsOf);
  if (expression.type !== "path") return inner;
  const steps = expression.steps.filter((each) => !isStay(each));
  return inner.concat(
    steps.flatMap((last, index) =>
      last.test.type === "name"
        ? [{ ...expression, steps: [...steps.slice(0, index), { ...last, predicates: [] }] }]
        : []
    ),
  );
}

/** An issue for each child and attribute in which no field selects anything. `readers` read the same node. */
export function uncovered(
  { coverage, xpath, mindsNil }: Field,
  tree: Tree,
  node: number,
  queries: Queries,
  readers: readonly Expression[],
): Invalid | undefined {
  const select = (expression: Expression | undefined) =>
    expression ? queries.get(expression, xpath).select(tree, node) : [];
  const named = [coverage!.named, ...readers].flatMap(select);
  if (readers.length > 0) named.sort((a, b) => a - b);
  let faults: Invalid | undefined;
  let next = 0;
  for (const held of select(coverage!.held)) {
    while (next < named.length && named[next] < held) next++;
    if (next < named.length && named[next] < tree.end(held)) continue;
    const name = tree.name(held);
    const kind = tree.kind(held) === ATTRIBUTE_NODE ? "attribute" : "element";
    if (mindsNil && kind === "attribute" && isXsi(name, name.uri, "nil")) continue;
    const message = `No field reads the ${kind} "${name.qname}"`;
    faults = join(faults, invalid(`unknown_${kind}`, message).at(xpath, tree.line(held)));
  }
  return faults;
}
