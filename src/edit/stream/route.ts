/** One search of an edit, made ready to be followed through a stream. */

import type { Branch } from "../../select/branches.ts";
import { type ChildTest, childTestOf } from "../../select/child_tests.ts";
import { type Held, holdingOf, ownedBranches } from "../../select/holding.ts";
import { type LaidBranches, layBranches } from "../../select/selector.ts";
import { compileTail, type Tail } from "../../select/tail.ts";
import { type Expression, isExactName, type Path } from "../../xpath/ast.ts";
import { compileXPath } from "../../xpath/compile.ts";
import { call, mapParts, spelling } from "../../xpath/expressions.ts";
import { needNodes } from "../../select/parse.ts";
import { variableOperand } from "../../xpath/variables.ts";
import type { Addition, Edit } from "../edit.ts";
import { type Search, searchesOf, withLack } from "../searches.ts";

// What a search needs of an element, as bits.
/** Nodes for its children. */
export const CHILDREN = 1;
/** Also nodes for its attributes, and the values of its text. */
export const DETAILS = 2;
/** The details of all its descendants too. */
export const DESCENDANTS = 4;
/** Room for new children, even if its tag is empty. */
export const ROOM = 8;

export interface Stop extends Tail {
  /** What it needs of an element that it reaches. */
  readonly needs: number;
  /** The name of the one attribute that it finds, if no namespace has a say in that. */
  readonly attribute: string | undefined;
  /** Its matches are found in a tree of the element or, for attributes, of the start tag. */
  readonly needsTree: boolean;
  /** It finds no match, but the child that keeps its parent from being one. */
  readonly disproves: boolean;
  /** A test that may spare the tree, and the stops that hold for an element that passes it. */
  readonly shortcut?: { readonly test: ChildTest; readonly stops: readonly Stop[] };
}

export interface Route extends LaidBranches {
  readonly edit: Edit;
  readonly addition: Addition | undefined;
  readonly held: Held;
  /** Its elements match only if no child disproves that. */
  readonly awaitsChild: boolean;
  readonly hasManyStops: boolean;
  readonly needsTrees: boolean;
  readonly findsText: boolean;
  /** The name of the attribute that it sets or removes, if a patch can do that. */
  readonly patched: string | undefined;
}

/** Throws `XPathError` for a wrong XPath. */
export function routesOf(xpath: string, edit: Edit): Route[] {
  return searchesOf(xpath, edit).map((search) => {
    return routeOf({ ...search, expression: withLiterals(search.expression, edit.scope.variables ?? {}) }, xpath, edit);
  });
}

/** A variable might hold nodes from anywhere, so an expression streams only with their values in their place. */
function withLiterals(expression: Expression, variables: Readonly<Record<string, unknown>>): Expression {
  const replace = (part: Expression) => withLiterals(part, variables);
  if (expression.type !== "variable") return mapParts(expression, replace, replace);
  const { name, position } = expression;
  const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
  if (typeof value === "string") return { type: "string", value, position };
  if (typeof value === "number") return { type: "number", value, position };
  return typeof value === "boolean" ? call(value ? "true" : "false") : expression;
}

function routeOf(search: Search, xpath: string, edit: Edit): Route {
  const { lacking, addition } = search;
  const compile = (part: Expression) => compileXPath(part, xpath, edit.scope, variableOperand);
  // `/r[not(a)]` would hold the whole root, only to see its children's names.
  const awaitsChild = lacking !== undefined && holdingOf(search.expression).held === "nothing";
  const expression = awaitsChild ? search.expression : withLack(search);
  compile(expression);
  needNodes({ source: xpath, expression }, "An edit needs a node-set");
  const holding = holdingOf(expression);
  const branches = ownedBranches(holding.branches);
  const { steps } = expression as Path;
  const children = awaitsChild ? holdingOf({ ...expression as Path, steps: [...steps, lacking] }).branches : [];
  const stops = new Map([...branches, ...children].map((branch) => {
    const disproves = children.includes(branch);
    const stopOf = (branch: Branch): Stop => ({
      ...compileTail(branch, compile),
      ...traitsOf(branch, edit, addition),
      disproves,
    });
    const test = shortcutFor(branch, edit);
    const shortcut = test && { test, stops: [stopOf({ ...branch, tail: [], ending: { type: "element" } })] };
    return [branch, { ...stopOf(branch), shortcut }];
  }));
  return {
    ...layBranches([...stops.keys()], edit.scope.xpathNamespaces, compile, (branch) => stops.get(branch)!),
    edit,
    addition,
    // A variable's nodes belong to another document.
    held: branches.some(({ anchor }) => anchor === "item") ? "document" : holding.held,
    awaitsChild,
    hasManyStops: branches.length > 1,
    needsTrees: [...stops.values()].some(({ needsTree }) => needsTree),
    findsText: branches.some(({ ending }) => ending?.type === "text"),
    patched: stops.size === 1 ? patchedBy([...stops.values()][0], edit, addition) : undefined,
  };
}

/** For a branch that ends at an element with one predicate on its children. */
function shortcutFor({ tail, latePredicates }: Branch, { needsNodes, scope }: Edit): ChildTest | undefined {
  if (needsNodes || scope.xpathNamespaces || latePredicates || tail.length !== 1) return undefined;
  const [{ axis, test, predicates }] = tail;
  return axis === "self" && test.type === "node" && predicates.length === 1 ? childTestOf(predicates[0]) : undefined;
}

function patchedBy({ finds, attribute, needsTree }: Stop, { verb }: Edit, addition?: Addition): string | undefined {
  const name = addition === undefined
    ? attribute
    : finds === "element" && addition.attribute && spelling(addition.attribute);
  return name && !needsTree && (verb === "set" || verb === "remove") && /^(?!xmlns$)[\w.-]+$/.test(name)
    ? name
    : undefined;
}

function traitsOf({ ending, tail }: Branch, edit: Edit, addition: Addition | undefined) {
  if (ending?.type === "text") return { needs: CHILDREN | DETAILS, attribute: undefined, needsTree: false };
  if (ending?.type === "attribute") {
    const { test } = ending;
    const isWritten = isExactName(test) && (test.prefix === "" || edit.scope.xpathNamespaces === undefined);
    const attribute = isWritten ? spelling(test) : undefined;
    return { needs: CHILDREN | DETAILS, attribute, needsTree: !isWritten || edit.needsNodes };
  }
  const isOutside = edit.verb === "remove" || edit.at === "instead" || edit.at === "before" || edit.at === "after";
  const staysPut = tail.every(({ axis }) => axis === "self");
  const needs = !staysPut ? CHILDREN | DETAILS | DESCENDANTS : isOutside && !addition ? 0 : CHILDREN | DETAILS;
  const isInserted = staysPut && !isOutside && edit.verb === "insert";
  return {
    needs: isInserted ? CHILDREN | ROOM : needs,
    attribute: undefined,
    needsTree: ending === undefined || edit.needsNodes,
  };
}
