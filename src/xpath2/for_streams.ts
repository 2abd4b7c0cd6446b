/** XPath 2.0 for those who evaluate an expression with the machinery of 1.0, part by part, as streams do. */

import type { Namespaces } from "../syntax/namespace_options.ts";
import type { Expression, Step } from "../xpath/ast.ts";
import { call, path, union } from "../xpath/expressions.ts";
import { chain } from "../xpath/operand.ts";
import { inDocumentOrder } from "../xpath/order.ts";
import type { Constants } from "../xpath/parser.ts";
import { readsOf } from "../xpath/reads.ts";
import type { PrintedValue, SequenceForms } from "../xpath/sequence_forms.ts";
import { toNumberAt } from "./expressions/comparisons.ts";
import { construct, meaningOf, type Site } from "./expressions/construct.ts";
import { mayHoldNodes, staticTypeOf } from "./expressions/static_types.ts";
import { Parser } from "./grammar/parser.ts";
import { Scope } from "./grammar/scope.ts";
import { now } from "./values/calendar.ts";
import { toDouble } from "./values/cast.ts";
import { fail, WRONG_TYPE } from "./values/failure.ts";
import { describe, isNumeric, type Item, Typed } from "./values/items.ts";
import { arrayOf, isNode } from "./values/sequences.ts";
import { shortestFloat, stringOf } from "./values/strings.ts";

interface Settings {
  readonly namespaces: Namespaces | undefined;
  readonly isCompatible: boolean;
  /** What `current()` stands for. */
  readonly current: Expression;
  readonly constants?: Constants;
}

/** The expression has no variables but the constants, and the time is that of this call. */
export function parseForStream(source: string, settings: Settings): { expression: Expression; forms: SequenceForms } {
  const time = now();
  const expression = new Parser(source, new Scope(settings, { current: () => settings.current, now: () => time }))
    .whole();
  const site = { source, position: 0, isCompatible: settings.isCompatible };
  const [kind, detail] = meaningOf(expression);
  const [start, ...others] = expression.type === "extension" ? expression.operands : [];
  const isOfNodeSet = start !== undefined && others.length === 0 && staticTypeOf(start) === "node-set";
  const each = isOfNodeSet && kind === "/" && standsAlone(detail as Expression) ? detail as Expression : undefined;
  const mayGiveNodes = mayHoldNodes(staticTypeOf(expression));
  const forms: SequenceForms = {
    nodes: mayGiveNodes ? nodesOf(site, expression, false) : undefined,
    nodeSet: mayGiveNodes ? nodeSetOf(site, expression) : undefined,
    values: valuesOf(site, expression, Infinity),
    value: valuesOf(site, expression, 1),
    forEach: each && { nodes: start, values: valuesOf(site, each, Infinity) },
    toNumber: toNumberAt(site),
  };
  return { expression: isOfNodeSet && kind === "call" && detail === "sum" ? call("sum", start) : expression, forms };
}

/** Whether the last step of a path gives values that need no sorting, from its own node alone. */
function standsAlone(step: Expression): boolean {
  const { position, size } = readsOf(step);
  return !position && !size && !mayHoldNodes(staticTypeOf(step));
}

/** It is a path or a union of 1.0 where it can be, so that it streams and an edit can add what its last steps name. */
function nodeSetOf(site: Site, expression: Expression): Expression {
  const [kind, steps] = meaningOf(expression);
  const operands = expression.type === "extension" ? expression.operands : [];
  if (kind === "steps") return path(nodeSetOf(site, operands[0]), ...steps as Step[]);
  const isList = (kind === "," || kind === "union") && operands.length > 0;
  return isList ? union(operands.map((each) => nodeSetOf(site, each))) : nodesOf(site, expression, true);
}

function nodesOf(site: Site, expression: Expression, isSorted: boolean): Expression {
  if (staticTypeOf(expression) === "node-set") return expression;
  const numberOf = (item: Item) => isNode(item) ? item.node : fail(WRONG_TYPE, `Expected nodes, not ${describe(item)}`);
  return construct(site, {
    meaning: ["nodes", isSorted],
    gives: "node-set",
    operands: [expression],
    uses: "further",
    evaluator: ([term]) =>
      chain(term.items(), (items) => {
        const nodes = arrayOf(items).map(numberOf);
        return isSorted ? inDocumentOrder(nodes) : nodes;
      }),
  });
}

function valuesOf(site: Site, expression: Expression, most: number): Expression {
  return construct(site, {
    meaning: ["values", most],
    gives: "anyAtomicType*",
    operands: [expression],
    evaluator: ([term]) =>
      chain(term.items(), (items) => {
        if (items.length <= most) return arrayOf(items).map(printed);
        fail(WRONG_TYPE, `The field has ${items.length} values: write [] after its name to list them`);
      }),
  });
}

function printed(item: Item): PrintedValue {
  if (typeof item === "boolean" || typeof item === "number") return item;
  if (!isNumeric(item)) return stringOf(item);
  return item instanceof Typed && item.type === "float" ? shortestFloat(toDouble(item)) : { digits: stringOf(item) };
}
