/** Reads fields from a tree: that of one element, or of the whole document. */

import { heap } from "../../reading/heap.ts";
import { tooLongAt } from "../../select/element_tree.ts";
import type { Settings } from "../../tokenizer/options.ts";
import { innerXml, outerXml } from "../../tree/serialize.ts";
import { ATTRIBUTE_NODE, ELEMENT_NODE, NONE, released, TEXT_NODE, type Tree } from "../../tree/tree.ts";
import { typeOf } from "../../xpath/ast.ts";
import { Invalid } from "../issues.ts";
import { TEXT_NAME } from "../selectors/name_matching.ts";
import { uncovered } from "./coverage.ts";
import { markOf, mindsOnlyItems, NODE, WHOLE } from "./exact/marks.ts";
import type { Field } from "./field.ts";
import { inputFault } from "./input_faults.ts";
import { List, withFaults } from "./list.ts";
import type { AncestorValues } from "./look_back.ts";
import { NearMisses } from "./near_misses.ts";
import { nilInTree } from "./nil.ts";
import type { Answer, Queries } from "./queries.ts";
import { repeated, type Repeats } from "./repeats.ts";
import { continuationOf, withoutContinuations } from "./text_runs.ts";
import { TreeMatches } from "./tree_matches.ts";

/** An object, array or choice whose parts are being read. */
class OpenField {
  readonly field: Field;
  /** An array's nodes, or the one node of any other. */
  readonly nodes: readonly number[];
  readonly item: number;
  /** The index of a choice's branch. */
  readonly branch: number;
  readonly results = new List();
  /** The issue that takes the place of its result. */
  repeat: Invalid | undefined = undefined;

  constructor(field: Field, nodes: readonly number[], item: number, branch: number) {
    this.field = field;
    this.nodes = nodes;
    this.item = item;
    this.branch = branch;
  }
}

/** What the item that is being read has from its ancestors. `operands` are copies of their values, in its own tree. */
export interface LookedBack {
  readonly ancestorValues: AncestorValues;
  readonly operands: Queries["operands"];
}

/** Stands for the result of a field that has just been opened. */
const PENDING = Symbol("pending");
/** Three for each level of the deepest document that can be read. */
const MAX_OPEN_FIELDS = 3_000_000;

/** Each result is an `Invalid` if there are issues. */
export class TreeReader {
  readonly #queries: Queries;
  readonly #maxLength: number;
  readonly #nearMisses: NearMisses;
  readonly #open: OpenField[] = [];
  readonly matches: TreeMatches;
  #lookedBack: LookedBack | undefined = undefined;
  constructor(queries: Queries, settings: Settings, repeats: Repeats) {
    this.matches = new TreeMatches(queries, repeats);
    this.#queries = queries;
    this.#maxLength = settings.maxTokenLength;
    this.#nearMisses = new NearMisses(settings);
  }

  /** The result of the field at the top, for a tree of the whole document. */
  read(field: Field, tree: Tree, node: number): unknown {
    const marked = this.matches.begin(field, tree);
    marked?.mark(node, NODE);
    const result = this.#complete(this.#enter(field, tree, node, NONE), tree, marked && field);
    return mindsOnlyItems(field, this.#queries.dialect) ? result : withFaults(result, marked?.unreadIn(node));
  }

  /** The result of a field that is no array, and whose node is known. */
  readAt(field: Field, tree: Tree, node: number): unknown {
    return this.#complete(this.#use(node, field, tree, NONE), tree);
  }

  /** The result of one item of an array. */
  readItem(array: Field, tree: Tree, node: number, lookedBack?: LookedBack): unknown {
    this.#lookedBack = lookedBack;
    return placed(this.#complete(this.#enter(array.item!, tree, node, node), tree), tree, node);
  }

  /**
   * Runs the open fields to their result. It loops instead of recursing, since a recursive schema goes as deep as the
   * document. The items of `top` get the issues for what is unread in them.
   */
  #complete(result: unknown, tree: Tree, top?: Field): unknown {
    const open = this.#open;
    while (open.length > 0) {
      const { field, nodes, item, branch, results, repeat } = open[open.length - 1];
      if (field.shape === "choice") {
        if (result === PENDING) result = this.#enter(field.fields[branch], tree, nodes[0], item);
        else result = placed(repeat ? field.refused(repeat) : field.chosen(branch, result), tree, open.pop()!.nodes[0]);
        continue;
      }
      const isArray = field.shape === "array";
      if (result !== PENDING) results.add(isArray ? placed(result, tree, nodes[results.items.length]) : result);
      const index = results.items.length;
      if (index === (isArray ? nodes.length : field.fields.length)) {
        open.pop();
        if (isArray && field === top && open.length === 0) this.matches.marked!.blameItems(nodes, results);
        const faults = field.coverage && this.#uncovered(field, tree, nodes[0], item);
        result = repeat ? field.refused(repeat) : field.assembled(results.items, results.isFaulty, faults);
      } else if (isArray) result = this.#enter(field.item!, tree, nodes[index], nodes[index]);
      else result = this.#enter(field.fields[index], tree, nodes[0], item);
    }
    return result;
  }

  #enter(field: Field, tree: Tree, node: number, item: number): unknown {
    heap.watch?.();
    const { expression, otherwise, lookBack } = field;
    if (lookBack !== undefined) return this.#lookedBack!.ancestorValues.resultOf(lookBack);
    const queries = this.#queriesFor(item);
    for (const passed of field.passed) this.matches.markAll(passed, field, tree, node, NODE);
    let used = expression;
    let answer = used === undefined ? node : queries.ask(used, field, tree, node);
    if (otherwise !== undefined && isNothing(answer)) answer = queries.ask(used = otherwise, field, tree, node);
    if (isNothing(answer)) {
      return field.absent(field.nearPaths.length > 0 ? this.#nearMisses.inTree(field, tree, node, queries) : undefined);
    }
    let repeat = typeof answer === "number" && used ? this.matches.repeatOf(used, field, tree, node) : undefined;
    if (field.isExact && used) {
      if (typeOf(used) !== "node-set") this.matches.markOperands(used, field, tree, node);
      const rival = otherwise && used !== otherwise && this.matches.markAll(otherwise, field, tree, node, NODE);
      if (typeof rival === "number" && field.mindsOtherwise) repeat ??= repeated(field);
    }
    const result = this.#use(answer, field, tree, item);
    if (repeat === undefined) return result;
    if (result !== PENDING) return field.refused(repeat);
    this.#open[this.#open.length - 1].repeat = repeat;
    return PENDING;
  }

  /** A user's transform may have read other input with the same plan, so the variables are set before each use. */
  #queriesFor(item: number): Queries {
    const queries = this.#queries;
    queries.item = item;
    if (this.#lookedBack !== undefined) queries.operands = this.#lookedBack.operands;
    return queries;
  }

  #use(answer: Answer, field: Field, tree: Tree, item: number): unknown {
    if (typeof answer !== "number") {
      if (field.shape === "array") {
        return this.#push(
          new OpenField(field, withoutContinuations(field.item!, tree, answer as number[]), item, -1),
          tree,
        );
      }
      const { value } = answer as Exclude<Answer, number | readonly number[]>;
      return typeof value === "string" ? field.scalar(field.decode(released(tree, value))) : field.computed(value);
    }
    this.matches.marked?.mark(answer, markOf(field));
    if (field.shape === "choice") return this.#choose(field, tree, answer, item);
    const nil = field.mindsNil ? nilInTree(tree, answer) : undefined;
    if (nil !== undefined && field.takesAsNil(nil)) return field.nil(nil);
    if (field.shape === "scalar") return this.#scalar(field, tree, answer);
    return this.#push(new OpenField(field, [answer], item, -1), tree);
  }

  #push(opened: OpenField, tree: Tree): unknown {
    // With more open fields than there are pairs of a node and a field, some field is being read inside itself at one node.
    if (this.#open.length > Math.min(tree.size * this.#queries.fieldCount, MAX_OPEN_FIELDS)) {
      throw new TypeError(
        `Cannot read with a schema that never ends: ${opened.field.xpath} comes back to the same node`,
      );
    }
    for (const node of this.matches.marked ? opened.nodes : []) this.matches.marked!.mark(node, NODE);
    this.#open.push(opened);
    return PENDING;
  }

  #choose(field: Field, tree: Tree, node: number, item: number): unknown {
    const [branch, found] = field.decider ? this.#byValue(field, tree, node, item) : byName(field, tree, node);
    const nil = field.mindsNil ? nilInTree(tree, node) : undefined;
    if (nil !== undefined && field.takesAsNil(nil, field.fields[branch])) {
      return placed(field.nil(nil, field.fields[branch]), tree, node);
    }
    if (branch >= 0) return this.#push(new OpenField(field, [node], item, branch), tree);
    this.matches.marked?.mark(node, WHOLE);
    return placed(field.unchosen(found), tree, node);
  }

  #byValue({ chooser, decider }: Field, tree: Tree, node: number, item: number): [branch: number, found: string] {
    const text = this.#enter(decider!, tree, node, item) as string;
    const isScoped = chooser!.resolvesPrefixes && tree.kind(node) === ELEMENT_NODE;
    return [chooser!.ofValue(text, isScoped ? tree.scopes.namespaces(node) : undefined), text];
  }

  #scalar(field: Field, tree: Tree, node: number): unknown {
    let text = field.isXml
      ? (field.isOuterXml ? outerXml : innerXml)(tree, node, this.#maxLength)
      : released(tree, tree.text(node));
    const choice = this.#open.at(-1);
    if (choice?.nodes[0] === node && choice.field.chooser && tree.kind(node) === TEXT_NODE && !field.isXml) {
      for (let next = node; (next = continuationOf(tree, next)) !== NONE;) {
        text += released(tree, tree.text(next));
        this.matches.marked?.mark(next, NODE);
      }
    }
    if (text.length > this.#maxLength) throw inputFault(tooLongAt(tree, node, field.xpath, this.#maxLength));
    const element = field.usesPrefixes && tree.kind(node) !== ELEMENT_NODE ? tree.parent(node) : node;
    const inScope = field.usesPrefixes ? tree.scopes.namespaces(element) : undefined;
    const name = inScope && tree.kind(node) === ATTRIBUTE_NODE ? tree.name(element) : undefined;
    return field.scalar(placed(field.decode(text, inScope, name, name?.uri), tree, node));
  }

  /** A strict object's issues. Nodes that an enclosing choice's `by` or a record's key reads are not unknown to it. */
  #uncovered(object: Field, tree: Tree, node: number, item: number): Invalid | undefined {
    const readers = [];
    for (let i = this.#open.length - 1; i >= 0 && this.#open[i].nodes[0] === node; i--) {
      const { field } = this.#open[i];
      const reader = field.decider ?? (field.isKeyed ? field.fields[0] : undefined);
      if (reader?.expression?.type === "path") readers.push(reader.expression);
    }
    return uncovered(object, tree, node, this.#queriesFor(item), readers);
  }
}

function isNothing(answer: Answer): boolean {
  return answer === NONE || (answer as number[]).length === 0;
}

function byName({ chooser }: Field, tree: Tree, node: number): [branch: number, found: string] {
  const kind = tree.kind(node);
  if (kind === TEXT_NODE) return [chooser!.textIndex, TEXT_NAME];
  if (kind !== ELEMENT_NODE && kind !== ATTRIBUTE_NODE) return [-1, ""];
  const name = tree.name(node);
  return [chooser!.ofName(name, name.uri, kind === ATTRIBUTE_NODE), name.qname];
}

function placed(result: unknown, tree: Tree, node: number): unknown {
  return typeof result === "object" && result instanceof Invalid ? result.at(undefined, tree.tagStart(node)) : result;
}
