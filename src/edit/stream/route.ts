/** One search of an edit, made ready to be followed through a stream. */

import type { Branch } from "../../select/branches.ts";
import { type Held, holdingOf, ownedBranches } from "../../select/holding.ts";
import { type LaidBranches, layBranches } from "../../select/selector.ts";
import { compileTail, type Tail } from "../../select/tail.ts";
import { type Expression, isExactName, type Path } from "../../xpath/ast.ts";
import { compileXPath } from "../../xpath/compile.ts";
import { spelling } from "../../xpath/expressions.ts";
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

export interface Stop extends Tail {
  /** What it needs of an element that it reaches. */
  readonly needs: number;
  /** The name of the one attribute that it finds, if no namespace has a say in that. */
  readonly attribute: string | undefined;
  /** Its matches are found in a tree of the element or, for attributes, of the start tag. */
  readonly needsTree: boolean;
  /** It finds no match, but the child that keeps its parent from being one. */
  readonly disproves: boolean;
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
}

/** Throws `XPathError` for a wrong XPath. */
export function routesOf(xpath: string, edit: Edit): Route[] {
  return searchesOf(xpath, edit).map((search) => routeOf(search, xpath, edit));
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
    return [branch, { ...compileTail(branch, compile), ...traitsOf(branch, edit, addition), disproves }];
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
  };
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
  return { needs, attribute: undefined, needsTree: ending === undefined || edit.needsNodes };
}
