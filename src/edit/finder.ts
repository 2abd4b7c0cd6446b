/** Finds the nodes that an edit applies to. */

import { describeNearMisses, type NearMiss, NearMissFinder, warningOf } from "../paths/near_misses.ts";
import { readAllSync } from "../reading/read_all.ts";
import { WatchedXPath } from "../select/near_misses.ts";
import { advised, word } from "../syntax/advice.ts";
import { namespacesToMatch } from "../syntax/namespace_options.ts";
import { muted } from "../tokenizer/options.ts";
import { TreeNode, type XmlNode } from "../tree/node.ts";
import { ELEMENT_NODE, NAMESPACE_NODE } from "../tree/tree.ts";
import { type Expression, isExactName, isSearch, type NameTest } from "../xpath/ast.ts";
import { compileXPath } from "../xpath/compile.ts";
import { path, step, union } from "../xpath/expressions.ts";
import type { XPathOptions } from "../xpath/options.ts";
import { parseXPath } from "../xpath/parser.ts";
import { variableOperand } from "../xpath/variables.ts";
import type { AttributeName } from "./changes/attributes.ts";
import type { LiveDocument } from "./document/document.ts";
import { isInDocument, type LiveNode, textOf } from "./document/node.ts";
import type { Snapshot, Snapshots } from "./document/snapshots.ts";
import { spansOf } from "./document/spans.ts";
import { cannot, XmlEditError } from "./error.ts";
import type { EditOptions, EditTarget, XmlEditorOptions } from "./types.ts";
import { exactReader } from "./written.ts";

/**
 * The live nodes behind one node that XPath selected. There are several only where edits have left text nodes next to
 * each other, which XPath sees as one.
 */
export type Match = readonly LiveNode[];

export interface SetTargets {
  readonly matches: Match[];
  /** Attributes that are set whether they exist or not. */
  readonly named: { readonly owners: LiveNode[]; readonly name: AttributeName }[];
}

export class Finder {
  readonly #document: LiveDocument;
  readonly #snapshots: Snapshots;
  readonly #defaults: XmlEditorOptions;

  constructor(document: LiveDocument, snapshots: Snapshots, defaults: XmlEditorOptions) {
    this.#document = document;
    this.#snapshots = snapshots;
    this.#defaults = defaults;
  }

  find(target: EditTarget, options: EditOptions): Match[] {
    const matches = typeof target === "string"
      ? this.#select(parseXPath(target), target, this.#scopeOf(options))
      : this.#given(target, options);
    if (matches.length === 0) this.#tellOfNoMatch(target, options);
    return matches;
  }

  findForSet(target: EditTarget, options: EditOptions): SetTargets {
    if (typeof target !== "string") return { matches: this.find(target, options), named: [] };
    const expression = parseXPath(target);
    const scope = this.#scopeOf(options);
    const named: SetTargets["named"] = [];
    const others: Expression[] = [];
    for (const operand of expression.type === "union" ? expression.operands : [expression]) {
      const path = splitAttribute(operand);
      if (path === undefined) {
        others.push(operand);
        continue;
      }
      const owners = this.#select(path.owners, target, scope).map(([node]) => node).filter(isElement);
      const name = attributeName(path.name, target, scope);
      if (owners.length > 0) named.push({ owners, name });
    }
    const matches = others.length > 0 ? this.#select(union(others), target, scope) : [];
    if (matches.length + named.length === 0) this.#tellOfNoMatch(target, options);
    return { matches, named };
  }

  /** Throws or, for an optional edit, tells `onWarning` of near misses. */
  #tellOfNoMatch(target: EditTarget, options: EditOptions): void {
    const { onWarning } = this.#defaults;
    if (options.optional && onWarning === undefined) return;
    const misses = typeof target === "string" ? this.#nearMisses(target, this.#scopeOf(options)) : [];
    if (!options.optional) throw noMatch(target, misses);
    for (const miss of misses) onWarning!(warningOf(miss, target as string));
  }

  /** Reads the document with its edits so far. Edits may have taken it past a limit, which only ends the search. */
  #nearMisses(xpath: string, { xpathNamespaces }: XPathOptions): NearMiss[] {
    const text = spansOf(this.#document).map(textOf).join("");
    const reader = exactReader(text, muted(this.#document.store.options));
    const finder = new NearMissFinder(new WatchedXPath(xpath, xpathNamespaces).paths, reader);
    readAllSync(reader, () => ({ readTape: () => finder.readTape(), recover() {} }));
    return finder.misses.map(([, miss]) => miss);
  }

  #scopeOf(options: XPathOptions): XPathOptions {
    const { variables } = this.#defaults;
    const [shared, own] = [namespacesToMatch(this.#defaults), namespacesToMatch(options)];
    return {
      xpathNamespaces: shared ? { ...shared, ...own } : own,
      variables: variables ? { ...variables, ...options.variables } : options.variables,
    };
  }

  #select(expression: Expression, source: string, scope: XPathOptions): Match[] {
    const query = compileXPath(expression, source, scope, variableOperand);
    const current = this.#snapshots.current();
    const numbers = query.select(current.tree, 0);
    if (query.home === undefined) return numbers.map((number) => this.#matchOf(current, number));
    const home = this.#snapshots.of(query.home);
    return numbers.map((number) => this.#matchOf(home, number).filter(isInDocument)).filter(({ length }) => length > 0);
  }

  #given(target: XmlNode | readonly XmlNode[], { optional }: EditOptions): Match[] {
    const matches = new Map<LiveNode, Match>();
    for (const node of Array.isArray(target) ? target : [target]) {
      if (!(node instanceof TreeNode)) {
        throw new TypeError("Cannot edit: the target must be an XPath, or nodes of the editor's document");
      }
      const snapshot = this.#snapshots.of(TreeNode.treeOf(node));
      const match = this.#matchOf(snapshot, TreeNode.numberOf(node)).filter(isInDocument);
      if (match.length > 0) matches.set(match[0], match);
      else if (!optional) throw new XmlEditError("no_match", "Cannot edit a node that an earlier edit has removed");
    }
    return [...matches.values()];
  }

  #matchOf(snapshot: Snapshot, number: number): Match {
    if (snapshot.tree.kind(number) === NAMESPACE_NODE) {
      throw cannot("edit a namespace node", "that would change the meaning of the names that use it");
    }
    const id = snapshot.contents?.ids[number] ?? number;
    return id < 0 ? snapshot.contents!.joins[~id].nodes : [this.#document.nodeWith(id)];
  }
}

function isElement(node: LiveNode): boolean {
  return node.kind === ELEMENT_NODE;
}

/** Splits a path such as `a/b/@name` into `a/b` and the name. Undefined for any other path, and for `//@name`. */
function splitAttribute(path: Expression): { owners: Expression; name: NameTest } | undefined {
  if (path.type !== "path" || path.steps.length === 0) return undefined;
  const { axis, test, predicates } = path.steps.at(-1)!;
  const steps = path.steps.slice(0, -1);
  if (axis !== "attribute" || !isExactName(test) || predicates.length > 0) return undefined;
  return steps.length > 0 && isSearch(steps.at(-1)!) ? undefined : { owners: { ...path, steps }, name: test };
}

function attributeName(test: NameTest, source: string, scope: XPathOptions): AttributeName {
  const { prefix, localName } = test;
  if (prefix === "" || prefix === "xml" || prefix === "xmlns" || !scope.xpathNamespaces) return { prefix, localName };
  // The step is compiled only so that the compiler throws its error if the prefix is not bound.
  compileXPath(path("context", step("attribute", test)), source, scope);
  return { prefix, localName, uri: scope.xpathNamespaces[prefix] };
}

function noMatch(target: EditTarget, misses: readonly NearMiss[]): XmlEditError {
  const cause = typeof target === "string" ? `Nothing matches ${target}` : "The list of nodes is empty";
  const why = misses.length > 0 ? `: ${describeNearMisses(misses)}` : "";
  const message = [cause + why, { before: "; ", option: "optional", after: " accepts this" }];
  return advised(new XmlEditError("no_match", word(message)), message);
}
