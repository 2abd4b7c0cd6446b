/** What a strict object needs to find the children and attributes that none of its fields names. */

import { ATTRIBUTE_NODE, type Tree } from "../../tree/tree.ts";
import { type Expression, isStay, operandsOf } from "../../xpath/ast.ts";
import { branchesOf, nameTest, path, step, union } from "../../xpath/expressions.ts";
import { type Invalid, invalid, join } from "../issues.ts";
import { isXsi } from "../selectors/names.ts";
import { plainPath } from "../selectors/plain_path.ts";
import type { Field } from "./field.ts";
import type { Queries } from "./queries.ts";

/**
 * `held` selects all the children and attributes of the object's element. `tested` are the attributes that the object's
 * own selector tests, such as `@k` in `a[@k='v']`, which count as named too.
 */
export function coverageOf(object: Field, held: Expression, tested: readonly Expression[]): Field["coverage"] {
  const paths = [...namedInside(object), ...tested];
  return { held, named: paths.length > 0 ? union(paths) : undefined };
}

function namedInside(owner: Field): Expression[] {
  const fields = new Set(owner.parts);
  const paths: Expression[] = [];
  for (const field of fields) {
    const { expression, otherwise, parts, lookBack, isRootElement } = field;
    if (expression === undefined) parts.forEach((part) => fields.add(part));
    else if (isRootElement) paths.push(...namedInside(field).map((each) => startingAt(expression, each)));
    for (const each of [expression, otherwise]) if (each && !lookBack) paths.push(...beginningsOf(each));
  }
  return paths;
}

function startingAt(start: Expression, expression: Expression): Expression {
  return expression.type === "path" && expression.start === "context" ? { ...expression, start } : expression;
}

/** For each field that reads an element selected as `a[@k='v']`, the path `@k`. */
export function testedAttributes(fields: Iterable<Field>): Map<Field, Expression[]> {
  const tested = new Map<Field, Expression[]>();
  for (const owner of fields) {
    const fixed = (owner.expression ? branchesOf(owner.expression) : [])
      .flatMap((branch) => branch.type === "path" ? branch.steps.slice(-1) : [])
      .flatMap((last) => plainPath(path("context", last), true)?.steps[0]?.fixed ?? []);
    if (fixed.length === 0) continue;
    const paths = fixed.map(([name]) => path("context", step("attribute", nameTest(name))));
    const sharing = new Set([owner]);
    for (const field of sharing) {
      tested.set(field, [...tested.get(field) ?? [], ...paths]);
      for (const part of field.parts) if (part.expression === undefined) sharing.add(part);
    }
  }
  return tested;
}

/**
 * The prefixes of each path that end in a name, without that step's predicates. `./a[1]/b` gives `a` and `a[1]/b`, so
 * every `a` counts as named, even one that has no `b`.
 */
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

/**
 * An issue for each child and attribute of a strict object's element in which no field selects anything. `readers` are
 * further paths from that element whose nodes count as read, such as the `by` of a choice around the object.
 */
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
    faults = join(faults, invalid(`unknown_${kind}`, message).at(xpath, tree.tagStart(held)));
  }
  return faults;
}
