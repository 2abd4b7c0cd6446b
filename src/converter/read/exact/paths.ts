/** What the selectors of an exact document read on the way to their nodes, and where they may meet. */

import { split } from "../../../select/branches.ts";
import { type Expression, operandsOf, type Path, type Step, typeOf } from "../../../xpath/ast.ts";
import { nameTest, path, step } from "../../../xpath/expressions.ts";
import { plainPath } from "../../selectors/plain_path.ts";
import { allFieldsOf, type Field, fieldsAt } from "../field.ts";

/** The outermost paths of an expression. */
export function pathsIn(expression: Expression): Path[] {
  return expression.type === "path" ? [expression] : operandsOf(expression).flatMap(pathsIn);
}

/** The step to `@k`, for a step such as `a[@k='v']`. A document writes that attribute, so it counts as read. */
function testedBy(each: Step): Step[] {
  const fixed = plainPath(path("context", each), true)?.steps[0]?.fixed ?? [];
  return fixed.map(([name]) => step("attribute", nameTest(name)));
}

/** Those attributes for the last step of an expression, as paths from its nodes. */
export function testedAtEnd(expression: Expression): Path[] {
  return pathsIn(expression).flatMap(({ steps }) => steps.slice(-1).flatMap(testedBy)).map((each) =>
    path("context", each)
  );
}

/** Paths to the nodes that an expression passes by name. `a[@k='v']/b` gives `a[@k='v']` and `a[@k='v']/@k`. */
export function passedBy(expression: Expression): Path[] {
  return pathsIn(expression).flatMap(({ start, steps }) =>
    steps.flatMap((each, index) => {
      const sofar = steps.slice(0, index + 1);
      const tested = testedBy(each).map((attribute) => path(start, ...sofar, attribute));
      return each.test.type === "name" && index < steps.length - 1 ? [path(start, ...sofar), ...tested] : tested;
    })
  );
}

/**
 * The fields whose elements another field may read from too. A tree of one such element cannot tell what is left
 * unread in it. Raw XML does not count, since it leaves nothing.
 */
export function overlappingFields(top: Field): Set<Field> {
  const all = allFieldsOf(top);
  const overlapping = new Set<Field>();
  const atTop = new Set([top, ...top.expression ? [] : fieldsAt(top)]);
  for (const owner of all) {
    if (!atTop.has(owner) && owner.expressions.flatMap(pathsIn).some(({ start }) => start !== "context")) return all;
    const byName = new Map<string, Field[]>();
    for (const field of fieldsAt(owner)) {
      for (const name of new Set(childrenReadBy(field))) byName.set(name, [...byName.get(name) ?? [], field]);
    }
    for (const fields of byName.values()) {
      if (new Set([...fields, ...byName.get("*") ?? []]).size > 1) fields.forEach((each) => overlapping.add(each));
    }
    if (byName.size > 1) byName.get("*")?.forEach((each) => overlapping.add(each));
  }
  for (const { parts } of overlapping) parts.forEach((part) => overlapping.add(part));
  return overlapping;
}

/** The local names of the children of its context that a field reads, or `*` for any. */
function childrenReadBy({ expression, item, isXml, shape }: Field): string[] {
  if (isXml || item?.isXml) return [];
  if (expression === undefined) return shape === "scalar" ? ["*"] : [];
  return (typeOf(expression) === "node-set" ? [expression] : pathsIn(expression)).flatMap((each) =>
    split(each)?.flatMap(({ anchor, moves, ending }) => {
      const [first] = anchor === "root" && !moves[0]?.deep ? moves.slice(1) : moves;
      if (first !== undefined) return first.deep || ending === undefined ? "*" : first.test.localName;
      return ending === undefined || ending.type === "element" || ending.deep ? "*" : [];
    }) ?? "*"
  );
}
