/** Works out which children and attributes of an object's element its fields read. */

import type { Namespaces } from "../../syntax/namespace_options.ts";
import { ATTRIBUTE_NODE, type Tree } from "../../tree/tree.ts";
import { type Expression, isStay, type NameTest, operandsOf } from "../../xpath/ast.ts";
import { union } from "../../xpath/expressions.ts";
import { readsOf } from "../../xpath/reads.ts";
import { type Invalid, join } from "../issues.ts";
import { isXsi, matchesName } from "../selectors/name_matching.ts";
import { unread } from "./exact/marks.ts";
import { testedAtEnd } from "./exact/paths.ts";
import { type Field, fieldsAt } from "./field.ts";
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
  return fieldsAt(owner).flatMap((field) => [
    ...field.isRootElement && field.expression
      ? namedInside(field).map((each) => startingAt(field.expression!, each))
      : [],
    ...field.lookBack ? [] : field.expressions.flatMap(beginningsOf),
  ]);
}

function startingAt(start: Expression, expression: Expression): Expression {
  return expression.type === "path" && expression.start === "context" ? { ...expression, start } : expression;
}

/** For each field that reads an element selected as `a[@k='v']`, the path `@k`. */
export function testedAttributes(fields: Iterable<Field>): Map<Field, Expression[]> {
  const tested = new Map<Field, Expression[]>();
  for (const owner of fields) {
    const paths = owner.expression ? testedAtEnd(owner.expression) : [];
    if (paths.length === 0) continue;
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
    faults = join(faults, unread(kind, name.qname).at(xpath, tree.tagStart(held)));
  }
  return faults;
}

/**
 * Makes a test for the attributes of an object's own element that its fields read. An element with such an attribute is
 * read as usual despite `xsi:nil`, unless the object is nullable, so that the attribute is not lost.
 */
export function attributeReaderOf(object: Field, namespaces: Namespaces | undefined): Field["readsAttribute"] {
  let tests: NameTest[] | undefined;
  return ({ name, uri }) =>
    (tests ??= attributeTestsOf(object)).some((test) => matchesName(test, name, uri, namespaces, true));
}

function attributeTestsOf(object: Field): NameTest[] {
  const paths = fieldsAt(object).filter(({ isAside }) => !isAside).flatMap(({ expressions }) =>
    expressions.flatMap((each) => readsOf(each).paths)
  );
  return paths.flatMap(({ path }) => attributeTestOf(path) ?? []);
}

/** A path from the root or from the item may end at the object's own element too, so its attribute counts. */
function attributeTestOf({ start, steps }: Expression & { type: "path" }): NameTest | undefined {
  const last = start === "context" ? steps.find((step) => !isStay(step)) : steps.at(-1);
  return last?.axis === "attribute" && last.test.type === "name" ? last.test : undefined;
}
