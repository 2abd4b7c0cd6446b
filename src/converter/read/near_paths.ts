/**
 * Plans where a field looks for a near miss, such as `<Title>`, `<dc:title>` or `@title` for `title`. These paths ride
 * on the field's own, because an issue needs the near miss in its own item. `isNearMiss` judges the names that they meet.
 */

import { isNearMiss } from "../../paths/near_misses.ts";
import { ANY_DESCENDANT, type Branch, type Move, split } from "../../select/branches.ts";
import { type Expression, isExactName, isStay, type NameTest } from "../../xpath/ast.ts";
import { anyNode, fromItem, nameTest, path, spelling, step, subexpressionsOf } from "../../xpath/expressions.ts";
import type { Chooser } from "../kinds/kind.ts";
import type { Dialect } from "../selectors/dialect.ts";
import { contrast, matchesName, mayBeSameName, type NodeName } from "../selectors/name_matching.ts";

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

/** What is needed of a field. `otherwise` is the attribute that a field with no selector reads if it has no child. */
interface Selecting {
  readonly xpath: string;
  readonly expressions: readonly Expression[];
  readonly otherwise: Expression | undefined;
  readonly item: { readonly chooser: Chooser | undefined } | undefined;
}

type IsRead = (name: NodeName, uri: string, isAttribute: boolean) => boolean;

/** Serves the fields of one schema. */
export class NearPathMaker {
  readonly #dialect: Dialect;
  /** The local names in all selectors. */
  readonly #spellings = new Set<string>();

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  /** Gives a function that plans for one of these siblings. A name that any of them reads is no near miss. */
  among(siblings: readonly Selecting[]): (field: Selecting, isTop: boolean) => NearPath[] {
    const steps = siblings.flatMap((field) => field.expressions).flatMap((selector) => subexpressionsOf(selector))
      .flatMap((part) => part.type === "path" ? part.steps : []);
    const named = steps.flatMap(({ axis, test }) =>
      test.type === "name" && test.localName !== "*" ? { axis, test } : []
    );
    for (const { test } of named) this.#spellings.add(test.localName);
    // Mixed content selects every child, so its names are in no selector.
    const isInText = (name: NodeName, uri: string) =>
      siblings.some(({ item }) =>
        item?.chooser && item.chooser.textIndex >= 0 && item.chooser.ofName(name, uri, false) >= 0
      );
    const isRead: IsRead = (name, uri, isAttribute) =>
      (!isAttribute && isInText(name, uri)) ||
      named.some(({ axis, test }) =>
        isAttribute === (axis === "attribute") && this.#matches(test, name, uri, isAttribute)
      );
    return (field, isTop) =>
      field.expressions.flatMap((selector) => {
        const [levelsUp, down] = afterParentSteps(selector);
        return (split(down) ?? []).flatMap((branch) => [
          ...this.#misspelt(branch, isRead, field.otherwise !== undefined),
          ...this.#dialect.root ? repeatedRoot(branch, this.#dialect) : [],
          ...!this.#dialect.root && isTop && field.xpath.startsWith("/") ? this.#wrongRoot(branch) : [],
        ]).map((near) => levelsUp > 0 ? { ...near, levelsUp } : near);
      });
  }

  /** With `readsBoth`, the field reads the attribute as well as the element, so its `@` cannot be wrong. */
  #misspelt({ anchor, moves, ending }: Branch, isRead: IsRead, readsBoth: boolean): NearPath[] {
    const near = (parents: readonly Move[], axis: NearPath["axis"], test: NameTest, hasAt: boolean) => {
      const isAttribute = axis === "attribute";
      const kind = isAttribute ? "attribute" : "element";
      const wanted = { localName: test.localName, isAttribute: hasAt, isLast: true };
      const matches = (name: NodeName, uri: string) => this.#matches(test, name, uri, isAttribute);
      const accepts = (name: NodeName, uri: string) =>
        isNearMiss(wanted, name.localName, isAttribute, this.#spellings) && !isRead(name, uri, isAttribute) &&
        (hasAt !== isAttribute || !matches(name, uri));
      const hint = (name: NodeName, uri: string) =>
        matches(name, uri)
          ? `the input has an ${kind} of that name, so write "${isAttribute ? "@" : ""}${spelling(test)}"`
          : this.#contrast(kind, test, name, uri);
      return test.localName === "*" ? [] : [nearPath(anchor, parents, axis, accepts, hint)];
    };
    const paths = moves.flatMap(({ deep, test }, i) =>
      near(moves.slice(0, i), deep ? "descendant" : "child", test, false)
    );
    const hasAt = ending?.type === "attribute";
    if (hasAt) paths.push(...near(moves, "attribute", ending.test, true));
    if (hasAt && ending.deep) paths.push(...near([...moves, ANY_DESCENDANT], "attribute", ending.test, true));
    const last = hasAt ? ending : ending?.type === "element" ? moves.at(-1) : undefined;
    const parents = hasAt ? moves : moves.slice(0, -1);
    if (readsBoth || !last || last.deep || !isExactName(last.test) || (anchor === "root" && !parents[0])) return paths;
    return [...paths, ...near(parents, hasAt ? "child" : "attribute", last.test, hasAt)];
  }

  /** Outside an `x.document`, a lone `/item` may mean a child of any root, unless the reading is strict. */
  #wrongRoot({ anchor, moves }: Branch): NearPath[] {
    const [first] = moves;
    if (anchor !== "root" || moves.length < (this.#dialect.strict ? 1 : 2)) return [];
    if (first.deep || !isExactName(first.test)) return [];
    const accepts = (name: NodeName, uri: string) => !this.#matches(first.test, name, uri, false);
    return [nearPath(anchor, [], "child", accepts, (name, uri) => this.#contrast("root", first.test, name, uri))];
  }

  #matches(test: NameTest, name: NodeName, uri: string, isAttribute: boolean): boolean {
    return matchesName(test, name, uri, this.#dialect.xpathNamespaces, isAttribute);
  }

  #contrast(kind: "element" | "attribute" | "root", test: NameTest, name: NodeName, uri: string): string {
    const [wanted, found] = contrast(test, name, uri, this.#dialect.xpathNamespaces, kind === "attribute");
    return `the input has the ${kind} ${found}, where the schema says ${wanted}`;
  }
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
    ...deep ? [anyNode("descendant-or-self")] : [],
    step("child", test, ...predicates),
  ]);
  steps.push(step(axis, nameTest("*")));
  const candidates = anchor === "item" ? fromItem(...steps) : path(anchor, ...steps);
  return { anchor, parents, axis, candidates, accepts, hint };
}
