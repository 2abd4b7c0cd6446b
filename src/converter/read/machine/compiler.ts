/** Lays a schema's selectors on the path automaton, with a tree for each element that needs one. */

import { Automaton } from "../../../paths/automaton.ts";
import { type Expression, isCallOf, operandsOf } from "../../../xpath/ast.ts";
import { Action, Actions, Binding, type Node, Paths, RecordPlan, stepTo } from "./actions.ts";
import { CAPTURE, COUNT, GATE, ITEM, OBJECT, VALUE, VALUES } from "./actions.ts";
import type { Field } from "../field.ts";
import { Gate } from "../../../xpath/streaming/gates.ts";
import { keyOf, nameTest, path } from "../../../xpath/streaming/expressions.ts";
import type { Queries } from "../queries.ts";
import { leaverIn, levelOf, OUTSIDE } from "../../selectors/containment.ts";
import { type Branch, type Move, split, tailOf } from "../../../xpath/streaming/branches.ts";

export interface Program {
  readonly top: RecordPlan;
  readonly captures: boolean;
  readonly readsTextNodes: boolean;
  /** Some path searches both before and behind a gate. */
  readonly repeatsThreads: boolean;
}

/** Where a field stands in its record. */
interface Place {
  readonly record: RecordPlan;
  /** Where each kind of path starts, if that is within the record. */
  readonly anchors: Readonly<Record<Branch["anchor"], Node | undefined>>;
  /** The objects and arrays around it, innermost last, back to the record's own. */
  readonly containers: readonly Field[];
}

/** Thrown for a field that needs a tree of its container's node, or with no container of the whole document. */
class NeedsTree {
  readonly container: Field | undefined;

  constructor(place: Place) {
    this.container = place.containers.findLast((field) => field.kind === "array" || field.expression !== undefined);
  }
}

const CONTEXT = /* @__PURE__ */ path("context");
const ANY_ELEMENT = /* @__PURE__ */ nameTest("*");

/** Undefined if the whole tree is needed. With `prefersTrees`, each item that can be is read from a tree. */
export function compileProgram(top: Field, queries: Queries, prefersTrees: boolean): Program | undefined {
  // What was laid for a container cannot be taken back, so the work starts again whenever one turns out to need a tree.
  for (const treed = new Set<Field>();;) {
    try {
      return new Compiler(queries, treed, prefersTrees).program(top);
    } catch (thrown) {
      if (!(thrown instanceof NeedsTree)) throw thrown;
      if (thrown.container === undefined) return undefined;
      treed.add(thrown.container);
    }
  }
}

class Compiler {
  readonly #queries: Queries;
  readonly #treed: ReadonlySet<Field>;
  readonly #prefersTrees: boolean;
  readonly #records = new Map<Field, RecordPlan>();
  /** Paths with the same predicates at the same step share a gate, and the automaton behind it. */
  readonly #gates = new Map<Node, Map<string, Node>>();
  readonly #automaton: Automaton<Action[], Actions>;
  readonly #allPaths: Paths[] = [];
  #captures = false;
  #readsTextNodes = false;
  #repeatsThreads = false;

  constructor(queries: Queries, treed: ReadonlySet<Field>, prefersTrees: boolean) {
    this.#queries = queries;
    this.#treed = treed;
    this.#prefersTrees = prefersTrees;
    this.#automaton = new Automaton(
      (nodes) => new Actions(nodes.flatMap((node) => node.value)),
      queries.dialect.xpathNamespaces,
    );
  }

  program(field: Field): Program {
    const paths = this.#newPaths();
    const top = new RecordPlan(paths);
    const anchors = {
      root: paths.root,
      context: this.#queries.dialect.plain ? paths.root : undefined,
      item: undefined,
    };
    top.binding = this.#bind(field, { record: top, anchors, containers: [] });
    for (const each of this.#allPaths) each.start = this.#automaton.stateOf([each.root]);
    return {
      top,
      captures: this.#captures,
      readsTextNodes: this.#readsTextNodes,
      repeatsThreads: this.#repeatsThreads,
    };
  }

  #newPaths(): Paths {
    const paths = new Paths(this.#automaton);
    this.#allPaths.push(paths);
    return paths;
  }

  #record(array: Field): RecordPlan {
    let record = this.#records.get(array);
    if (record === undefined) {
      const paths = this.#newPaths();
      this.#records.set(array, record = new RecordPlan(paths));
      const anchors = { root: undefined, context: paths.root, item: paths.root };
      record.binding = this.#bind(array.item!, { record, anchors, containers: [array] });
    }
    return record;
  }

  #bind(field: Field, place: Place): Binding {
    if (field.kind === "object" && field.expression === undefined) {
      if (field.census !== undefined || place.containers.includes(field)) throw new NeedsTree(place);
      return this.#withParts(new Binding(field, OBJECT, -1), place);
    }
    const binding = this.#select(field, field.expression ?? CONTEXT, place);
    if (field.otherwise !== undefined) binding.otherwise = this.#select(field, field.otherwise, place);
    return binding;
  }

  #withParts(binding: Binding, place: Place): Binding {
    const inner = { ...place, containers: [...place.containers, binding.field] };
    binding.parts = binding.field.fields.map((part) => this.#bind(part, inner));
    return binding;
  }

  #select(field: Field, expression: Expression, place: Place): Binding {
    const counts = isCallOf(expression, "count");
    const branches = split(counts ? operandsOf(expression)[0] : expression);
    if (!branches?.every(({ anchor }) => place.anchors[anchor] !== undefined)) throw new NeedsTree(place);
    const type = this.#typeOf(field, branches, counts, place);
    if (type === CAPTURE && (counts || !branches.every((branch) => canCapture(field, branch)))) {
      throw new NeedsTree(place);
    }

    const binding = new Binding(field, type, place.record.size++);
    const actionFor = () => new Action(type, type === VALUES || type === ITEM ? field.item! : field, binding.slot);
    const action = actionFor();
    if (type === ITEM) action.paths = (action.record = this.#record(field)).paths;
    if (type === OBJECT) {
      const paths = action.paths = this.#newPaths();
      this.#withParts(binding, { ...place, anchors: { ...place.anchors, context: paths.root } });
    }
    this.#repeatsThreads ||= branches.some(searchesTwice);
    for (const branch of branches) {
      const node = branch.moves.reduce((from, move) => this.#move(from, move, field), place.anchors[branch.anchor]!);
      if (type === CAPTURE) this.#capture(node, branch, actionFor());
      else if (branch.ending!.type !== "text") this.#end(node, branch, action);
      else {
        const followsElements = branches.some(({ ending }) => ending!.type === "element");
        this.#end(node, branch, Object.assign(actionFor(), { onText: true, followsElements }));
      }
    }
    return binding;
  }

  #typeOf(field: Field, branches: readonly Branch[], counts: boolean, place: Place): number {
    // The document node has no tag for an action to be run at.
    const isDocument = ({ anchor, moves, ending }: Branch) =>
      place.anchors[anchor] === place.anchors.root && moves.length === 0 && ending?.type === "element";
    if (branches.some((branch) => branch.ending === undefined || isDocument(branch))) return CAPTURE;
    if (counts) return COUNT;
    if (this.#prefersTrees && branches.every((branch) => canCapture(field, branch))) return CAPTURE;
    const value = field.item ?? field;
    if (value.kind === "scalar" && value.codec!.kind !== "raw" && (value === field || value.expression === undefined)) {
      return value === field ? VALUE : VALUES;
    }
    const areElements = branches.every(({ moves, ending }) => moves.length > 0 && ending!.type === "element");
    if (!areElements || field.kind === "scalar" || this.#treed.has(field)) return CAPTURE;
    if (field.kind === "array") return ITEM;
    return field.census !== undefined || place.containers.includes(field) ? CAPTURE : OBJECT;
  }

  #move(from: Node, { deep, test, predicates }: Move, field: Field): Node {
    const node = stepTo(from, deep ? "descendant" : "child", test);
    if (predicates.length === 0) return node;
    const gates = this.#gates.get(node) ?? new Map<string, Node>();
    this.#gates.set(node, gates);
    const key = keyOf(predicates);
    if (!gates.has(key)) {
      const action = new Action(GATE, field, -1);
      action.gate = new Gate(predicates, {
        namespaces: this.#queries.dialect.xpathNamespaces,
        compile: (expression) => this.#queries.get(expression, field.xpath),
      });
      gates.set(key, (action.paths = this.#newPaths()).root);
      node.value.push(action);
    }
    return gates.get(key)!;
  }

  #end(node: Node, { ending }: Branch, action: Action): void {
    if (ending!.type === "element") return void node.value.push(action);
    const owners = ending!.deep ? [node, stepTo(node, "descendant", ANY_ELEMENT)] : [node];
    this.#readsTextNodes ||= action.onText;
    for (const owner of owners) {
      (ending!.type === "text" ? owner : stepTo(owner, "attribute", ending!.test)).value.push(action);
    }
  }

  #capture(node: Node, branch: Branch, action: Action): void {
    if (branch.tail.length > 0) action.tail = tailOf(branch);
    node.value.push(action);
    this.#captures = true;
  }
}

/** Whether a tree of the branch's last element holds all that the field reads. */
function canCapture(field: Field, branch: Branch): boolean {
  const level = levelOf(tailOf(branch), 0, OUTSIDE);
  return branch.moves.length > 0 && level >= 0 && leaverIn(field, level, OUTSIDE) === undefined;
}

function searchesTwice({ moves, ending }: Branch): boolean {
  const searches = moves.filter((move) => move.deep).length + (ending && "deep" in ending && ending.deep ? 1 : 0);
  return searches > 1 && moves.some((move) => move.predicates.length > 0);
}
