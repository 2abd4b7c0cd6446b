/** Finds the nodes that an edit applies to. */

import { readAllSync } from "../reading/read_all.ts";
import { muted, type XmlReadOptions } from "../tokenizer/options.ts";
import { nodeObject, TreeNode, type XmlNode } from "../tree/node.ts";
import { ELEMENT_NODE, NAMESPACE_NODE } from "../tree/tree.ts";
import type { Expression } from "../xpath/ast.ts";
import { compileXPath } from "../xpath/compile.ts";
import { variableOperand } from "../xpath/variables.ts";
import type { LiveDocument } from "./document/document.ts";
import { isInDocument, type LiveNode, type Match } from "./document/node.ts";
import type { Snapshot, Snapshots } from "./document/snapshots.ts";
import { wholeText } from "./document/spans.ts";
import type { Addition, Edit } from "./edit.ts";
import { namespaceRefusal, XmlEditError } from "./error.ts";
import { mayHideSlip, nearMissFinder, noMatch, tellOfMisses } from "./no_match.ts";
import { searchesOf, withLack } from "./searches.ts";
import type { EditTarget } from "./types.ts";
import { exactReader } from "./written.ts";

interface Found {
  readonly match: Match;
  /** It is there if the edit needs it. */
  readonly node?: XmlNode;
  /** The editor fills this in. */
  value: unknown;
}

interface Result {
  found: Found[];
  readonly addition?: Addition;
}

export class Finder {
  readonly #document: LiveDocument;
  readonly #snapshots: Snapshots;
  readonly #onWarning: XmlReadOptions["onWarning"];

  constructor(document: LiveDocument, snapshots: Snapshots, { onWarning }: XmlReadOptions) {
    this.#document = document;
    this.#snapshots = snapshots;
    this.#onWarning = onWarning;
  }

  /** What each search of the edit finds. */
  find(target: EditTarget, edit: Edit): Result[] {
    if (typeof target !== "string") return [{ found: this.#given(target, edit) }];
    const results = searchesOf(target, edit).map((search) => {
      const { addition } = search;
      const found = this.#select(withLack(search), target, edit);
      return { addition, found: addition ? found.filter(({ match }) => match[0].kind === ELEMENT_NODE) : found };
    });
    this.#tellOfMisses(target, edit, results.some(({ found }) => found.length > 0));
    return edit.options.create ? withSharedElements(results) : results;
  }

  /** Reads the document with its edits so far. Edits may have taken it past a limit, which only ends the search. */
  #tellOfMisses(xpath: string, edit: Edit, isMatched: boolean): void {
    if ((isMatched || edit.options.optional) && this.#onWarning === undefined) return;
    if (isMatched && !mayHideSlip(xpath, edit)) return;
    const reader = exactReader(wholeText(this.#document), muted(this.#document.store.options));
    const finder = nearMissFinder(xpath, edit, reader);
    readAllSync(reader, () => ({ readTape: () => (finder.readTape(), finder.isDone), recover() {} }));
    tellOfMisses(xpath, edit, isMatched, finder, this.#onWarning);
  }

  #select(expression: Expression, source: string, { scope, needsNodes }: Edit): Found[] {
    const query = compileXPath(expression, source, scope, variableOperand);
    // The caller's function may keep the nodes that it is given.
    const current = needsNodes ? this.#snapshots.toKeep() : this.#snapshots.current();
    const numbers = query.select(current.tree, 0);
    const home = query.home === undefined ? current : this.#snapshots.of(query.home);
    return numbers.map((number) => {
      const match = this.#matchOf(home, number);
      const node = needsNodes ? nodeObject(home.tree, number) : undefined;
      return { match: home === current ? match : match.filter(isInDocument), node, value: undefined };
    }).filter(({ match }) => match.length > 0);
  }

  #given(target: XmlNode | readonly XmlNode[], { options }: Edit): Found[] {
    const found = new Map<unknown, Found>();
    for (const node of Array.isArray(target) ? target : [target]) {
      if (!(node instanceof TreeNode)) {
        throw new TypeError("Cannot edit: the target must be an XPath, or nodes of the editor's document");
      }
      const snapshot = this.#snapshots.of(TreeNode.treeOf(node));
      const match = this.#matchOf(snapshot, TreeNode.numberOf(node)).filter(isInDocument);
      if (match.length > 0) found.set(match[0], { match, node, value: undefined });
      else if (!options.optional) {
        throw new XmlEditError("no_match", "Cannot edit a node that an earlier edit has removed");
      }
    }
    if (found.size === 0 && !options.optional) throw noMatch("The list of nodes is empty");
    return [...found.values()];
  }

  #matchOf(snapshot: Snapshot, number: number): Match {
    if (snapshot.tree.kind(number) === NAMESPACE_NODE) throw namespaceRefusal();
    const id = snapshot.contents?.ids[number] ?? number;
    return id < 0 ? snapshot.contents!.joins[~id].nodes : [this.#document.nodeWith(id)];
  }
}

/** An element that lacks the children of several searches gets a result with all their paths, so none is made twice. */
function withSharedElements(results: Result[]): Result[] {
  const owners = new Map<LiveNode, Result>();
  const all = [...results];
  for (const result of results) {
    const paths = result.addition?.elements;
    const shared = new Map<Result | undefined, Result>([[undefined, result]]);
    for (const each of paths ? result.found.splice(0) : []) {
      const earlier = owners.get(each.match[0]);
      if (!shared.has(earlier)) {
        all.push({ found: [], addition: { elements: [...earlier!.addition!.elements!, ...paths!] } });
        shared.set(earlier, all.at(-1)!);
      }
      owners.set(each.match[0], shared.get(earlier)!);
    }
  }
  for (const [node, { found }] of owners) found.push({ match: [node], value: undefined });
  return all;
}
