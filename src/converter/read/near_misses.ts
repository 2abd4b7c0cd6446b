/** Tells of the near misses that the paths of `near_paths.ts` meet in one input. */

import type { LineAndColumn } from "../../syntax/errors.ts";
import type { Settings } from "../../tokenizer/options.ts";
import { NONE, type Tree } from "../../tree/tree.ts";
import type { Expression } from "../../xpath/ast.ts";
import type { Query } from "../../xpath/compile.ts";
import type { NodeName } from "../selectors/name_matching.ts";
import type { NearPath } from "./near_paths.ts";

/** What is needed of a field. */
interface Field {
  readonly xpath: string;
  readonly nearPaths: readonly NearPath[];
}

/** Compiles an expression. `xpath` is for messages. */
interface Queries {
  get(expression: Expression, xpath: string): Query;
}

export interface NearMiss {
  readonly hint: string;
  /** Calls `onWarning`, at most once for each field. */
  warn(): void;
}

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
