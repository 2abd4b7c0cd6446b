/**
 * Finds near misses. When a field of an `x.document` selects nothing, a near miss is a name in the input that the field
 * was probably meant to match, such as `<Title>`, `<dc:title>` or `@title` for `title`.
 */

import type { LineAndColumn } from "../../syntax/errors.ts";
import { slipBetween } from "../../syntax/spelling.ts";
import type { Settings } from "../../tokenizer/options.ts";
import { NONE, type Tree } from "../../tree/tree.ts";
import { type Expression, isExactName, isStay, type NameTest } from "../../xpath/ast.ts";
import { type Branch, type Move, split } from "../../select/branches.ts";
import { nameTest, path, spelling, step } from "../../xpath/expressions.ts";
import type { Dialect } from "../selectors/dialect.ts";
import { contrast, matchesName, mayBeSameName, type NodeName } from "../selectors/names.ts";
import type { Field } from "./field.ts";
import type { Queries } from "./queries.ts";

/** The first steps of a field's path, and a test for the names that nearly fit the next one. */
export interface NearPath {
  readonly anchor: Branch["anchor"];
  /** How many `..` come first. */
  readonly levelsUp?: number;
  readonly parents: readonly Move[];
  readonly axis: "child" | "descendant" | "attribute";
  /** Selects every node that the test is to be tried on. */
  readonly candidates: Expression;
  accepts(name: NodeName, uri: string): boolean;
  hint(name: NodeName, uri: string): string;
}

export interface NearMiss {
  readonly hint: string;
  /** Calls `onWarning`, at most once for each field. */
  warn(): void;
}

export function knownKey(localName: string, isAttribute: boolean): string {
  return isAttribute ? `@${localName}` : localName;
}

/** `known` has the names that the field's siblings read, by `knownKey`. Those names are never near misses. */
export function nearPathsOf(field: Field, dialect: Dialect, known: ReadonlyMap<string, NameTest[]>): NearPath[] {
  const namespaces = dialect.xpathNamespaces;

  function isKnown(name: NodeName, uri: string, isAttribute: boolean): boolean {
    const tests = known.get(knownKey(name.localName, isAttribute)) ?? [];
    return tests.some((test) => matchesName(test, name, uri, namespaces, isAttribute));
  }

  function near(anchor: Branch["anchor"], parents: Move[], axis: NearPath["axis"], test: NameTest): NearPath[] {
    if (test.localName === "*") return [];
    const isAttribute = axis === "attribute";
    const accepts = (name: NodeName, uri: string) =>
      ["none", "case"].includes(slipBetween(test.localName, name.localName)!) &&
      !matchesName(test, name, uri, namespaces, isAttribute) && !isKnown(name, uri, isAttribute);
    const hint = (name: NodeName, uri: string) => {
      const [wanted, found] = contrast(test, name, uri, namespaces, isAttribute);
      return `the input has the ${isAttribute ? "attribute" : "element"} ${found}, where the schema says ${wanted}`;
    };
    return [nearPath(anchor, parents, axis, accepts, hint)];
  }

  /**
   * Catches a last step that lacks its `@`. The reverse slip is not looked for: the children of an item whose fields are
   * all attributes could then no longer be skipped, which costs a tenth of the speed.
   */
  function forgottenAt({ anchor, moves, ending }: Branch): NearPath[] {
    const last = moves.at(-1);
    // A field with no selector tries the attribute by itself.
    if (field.otherwise !== undefined || ending?.type !== "element" || last === undefined) return [];
    if (last.deep || !isExactName(last.test) || (anchor === "root" && moves.length === 1)) return [];
    const accepts = (name: NodeName, uri: string) =>
      matchesName(last.test, name, uri, namespaces, true) && !isKnown(name, uri, true);
    const hint = () => `the input has an attribute of that name, so write "@${spelling(last.test)}"`;
    return [nearPath(anchor, moves.slice(0, -1), "attribute", accepts, hint)];
  }

  function along(branch: Branch): NearPath[] {
    const { anchor, moves, ending } = branch;
    const isAttribute = ending?.type === "attribute" && !ending.deep;
    return [
      ...moves.flatMap(({ deep, test }, i) => near(anchor, moves.slice(0, i), deep ? "descendant" : "child", test)),
      ...isAttribute ? near(anchor, [...moves], "attribute", ending.test) : [],
      ...forgottenAt(branch),
      ...repeatedRoot(branch, dialect),
    ];
  }

  return [field.expression, field.otherwise].flatMap((expression) => {
    if (expression === undefined) return [];
    const [levelsUp, down] = afterParentSteps(expression);
    return (split(down) ?? []).flatMap(along).map((near) => levelsUp > 0 ? { ...near, levelsUp } : near);
  });
}

/** The number of `..` that a path starts with, and the rest of it. */
function afterParentSteps(expression: Expression): [levels: number, rest: Expression] {
  if (expression.type !== "path" || expression.start !== "context") return [0, expression];
  const steps = expression.steps.filter((each) => !isStay(each));
  const levels = steps.findIndex(({ axis, test, predicates }) =>
    axis !== "parent" || test.type !== "node" || predicates.length > 0
  );
  return levels > 0 ? [levels, path("context", ...steps.slice(levels))] : [0, expression];
}

/**
 * Catches a path that repeats the root, such as `catalog/seed` in an `x.document` whose root is `catalog`. The branch
 * has already been rewritten to start with a step to the root element.
 */
function repeatedRoot({ anchor, moves, ending }: Branch, { root, xpathNamespaces }: Dialect): NearPath[] {
  const [top, repeated, next] = moves;
  if (anchor !== "root" || repeated === undefined || top.deep || repeated.deep) return [];
  if (!isExactName(repeated.test) || !mayBeSameName(repeated.test, root!, xpathNamespaces)) return [];
  const hint = () => `the path starts inside the root, so leave out "${spelling(repeated.test)}"`;
  const rest = next ?? (ending?.type === "attribute" ? ending : undefined);
  if (rest === undefined) return [nearPath(anchor, [], "child", () => true, hint)];
  const accepts = (name: NodeName, uri: string) => matchesName(rest.test, name, uri, xpathNamespaces, !next);
  return [nearPath(anchor, [top], !next ? "attribute" : next.deep ? "descendant" : "child", accepts, hint)];
}

function nearPath(
  anchor: Branch["anchor"],
  parents: readonly Move[],
  axis: NearPath["axis"],
  accepts: NearPath["accepts"],
  hint: NearPath["hint"],
): NearPath {
  const steps = parents.flatMap(({ deep, test, predicates }) => [
    ...deep ? [step("descendant-or-self", { type: "node" })] : [],
    step("child", test, ...predicates),
  ]);
  const candidates = path(anchor === "root" ? "root" : "context", ...steps, step(axis, nameTest("*")));
  return { anchor, parents, axis, candidates, accepts, hint };
}

/** Makes the near misses of one input. */
export class NearMisses {
  readonly #onWarning: Settings["onWarning"];
  #warned: Set<Field> | undefined = undefined;
  /** Caches searches that start at the root or an ancestor. Many items share them, so repeating them is quadratic. */
  #last: { readonly tree: Tree; readonly answers: Map<NearPath, [start: number, first: number]> } | undefined =
    undefined;

  constructor({ onWarning }: Settings) {
    this.#onWarning = onWarning;
  }

  of(field: Field, near: NearPath, name: NodeName, uri: string, { line, column }: LineAndColumn): NearMiss {
    const hint = near.hint(name, uri);
    const warn = () => {
      if (this.#warned?.has(field)) return;
      (this.#warned ??= new Set()).add(field);
      this.#onWarning?.({ code: "near_miss", message: `${field.xpath} selects nothing; ${hint}`, line, column });
    };
    return { hint, warn };
  }

  /** The field's first near miss in document order. */
  inTree(field: Field, tree: Tree, context: number, queries: Queries): NearMiss | undefined {
    let found: { node: number; near: NearPath } | undefined;
    for (const near of field.nearPaths) {
      const node = this.#first(
        near,
        tree,
        context,
        (start) => queries.get(near.candidates, field.xpath).select(tree, start),
      );
      if (node !== NONE && (found === undefined || node < found.node)) found = { node, near };
    }
    if (found === undefined) return undefined;
    const name = tree.name(found.node);
    return this.of(field, found.near, name, name.uri, tree.tagStart(found.node) ?? { line: 1, column: 1 });
  }

  #first(near: NearPath, tree: Tree, context: number, select: (start: number) => readonly number[]): number {
    const search = (start: number) =>
      select(start).find((node) => near.accepts(tree.name(node), tree.name(node).uri)) ?? NONE;
    if (near.anchor !== "root" && near.levelsUp === undefined) return search(context);
    let start = near.anchor === "root" ? 0 : context;
    for (let level = 0; level < (near.levelsUp ?? 0) && start !== NONE; level++) start = tree.parent(start);
    if (start === NONE) return NONE;
    if (this.#last?.tree !== tree) this.#last = { tree, answers: new Map() };
    const { answers } = this.#last;
    if (answers.get(near)?.[0] !== start) answers.set(near, [start, search(start)]);
    return answers.get(near)![1];
  }
}
