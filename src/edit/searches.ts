/** What an edit looks for. A `set` also looks for the elements to which it must add what its path names. */

import { type Expression, isExactName, isSearch, type NameTest, type Path, type Step } from "../xpath/ast.ts";
import { compileXPath } from "../xpath/compile.ts";
import { branchesOf, call, path, step, union } from "../xpath/expressions.ts";
import { parseXPath } from "../xpath/parser.ts";
import type { AttributeName } from "./changes/attributes.ts";
import { type Addition, type Edit, PARSED } from "./edit.ts";

export interface Search {
  readonly expression: Expression;
  readonly addition?: Addition;
  /** Only the elements for which this step finds nothing are wanted. */
  readonly lacking?: Step;
}

export function searchesOf(xpath: string, edit: Edit): Search[] {
  const expression = edit.options[PARSED] ?? parseXPath(xpath);
  // A function is given a node, so it applies only to those that exist.
  if (edit.verb !== "set" || edit.needsNodes) return [{ expression }];
  const searches: Search[] = [];
  const others: Expression[] = [];
  for (const branch of branchesOf(expression)) {
    if (branch.type !== "path") {
      others.push(branch);
      continue;
    }
    const { steps } = branch;
    const upTo = (end: number): Path => ({ ...branch, steps: steps.slice(0, end) });
    const names = (start: number) => steps.slice(start).map((each) => nameOf(each, xpath, edit));
    const isAttribute = isPlain(steps, steps.length - 1, "attribute");
    if (isAttribute) searches.push({ expression: upTo(-1), addition: { attribute: names(-1)[0] } });
    else others.push(branch);
    if (!edit.options.create) continue;
    // The first step from the document names its root, which is never made.
    const first = typeof branch.start === "string" ? 1 : 0;
    for (let at = steps.length - (isAttribute ? 2 : 1); at >= first && isPlain(steps, at, "child"); at--) {
      const elements = [{ names: names(at), endsInAttribute: isAttribute, value: edit.valueFor() as string }];
      searches.push({ expression: upTo(at), lacking: steps[at], addition: { elements } });
    }
  }
  return others.length > 0 ? [{ expression: union(others) }, ...searches] : searches;
}

/** The search as one expression. */
export function withLack({ expression, lacking }: Search): Expression {
  if (lacking === undefined) return expression;
  const { steps } = expression as Path;
  const test = step("self", { type: "node" }, call("not", path("context", lacking)));
  return { ...expression as Path, steps: [...steps, test] };
}

/** Whether a step names just one child or attribute, as `/b` does and `//b` does not. */
function isPlain(steps: readonly Step[], index: number, axis: Step["axis"]): boolean {
  const last = steps[index];
  if (last?.axis !== axis || !isExactName(last.test) || last.predicates.length > 0) return false;
  return index === 0 || !isSearch(steps[index - 1]);
}

function nameOf({ axis, test }: Step, xpath: string, { scope }: Edit): AttributeName {
  const { prefix, localName } = test as NameTest;
  const isAsWritten = prefix === "xml" || prefix === "xmlns" || (prefix === "" && axis === "attribute");
  if (isAsWritten || !scope.xpathNamespaces) return { prefix, localName };
  // The step is compiled only so that the compiler throws its error if the prefix is not bound.
  compileXPath(path("context", step(axis, test)), xpath, scope);
  return { prefix, localName, uri: scope.xpathNamespaces[prefix] ?? "" };
}
