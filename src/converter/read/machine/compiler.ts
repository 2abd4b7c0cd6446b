/** Compiles a schema's selectors into paths of the automaton, and plans a tree for each element that needs one. */

import type { Automaton } from "../../../paths/automaton.ts";
import { ANY_DESCENDANT, type Branch, byOwner, type Move, split } from "../../../select/branches.ts";
import { holdingOf, levelInTree } from "../../../select/holding.ts";
import { newNode, PathLayer } from "../../../select/path_layer.ts";
import { compileTail } from "../../../select/tail.ts";
import { type Expression, isCallOf, keyOf, operandsOf } from "../../../xpath/ast.ts";
import { call, isNameCall, path, spelling } from "../../../xpath/expressions.ts";
import { OUTSIDE } from "../../../xpath/reads.ts";
import type { Ancestor } from "../../../select/ancestor_paths.ts";
import { firstFieldLeaving } from "../../selectors/containment.ts";
import { markOf, NODE, TEXT, WHOLE } from "../exact/marks.ts";
import { overlappingFields } from "../exact/paths.ts";
import { allFieldsOf, type Field } from "../field.ts";
import { type LookBack, looksBack } from "../look_back.ts";
import type { Queries } from "../queries.ts";
import { Action, Actions, ANCESTOR, CAPTURE, CHOICE, COUNT, GATE, ITEM, LOOK_BACK, NAME } from "./actions.ts";
import { NEAR_MISS, NIL_TAG, type Node, OBJECT, PASSED, VALUE, VALUES } from "./actions.ts";
import type { Source, Watch } from "./ancestors.ts";
import { Binding, RecordPlan } from "./records.ts";

export interface Program {
  readonly automaton: Automaton<Action[], Actions>;
  readonly top: RecordPlan;
  /** One for each look-back. */
  readonly sources: readonly Source[];
  readonly captures: boolean;
  readonly mindsNil: boolean;
  /** No action may run twice at one node. */
  readonly mindsRepeats: boolean;
  readonly readsTextNodes: boolean;
  readonly usesPrefixes: boolean;
  /** Some path has `//` both before and after a predicate, as in `//a[@k]//b`, and so may start a thread twice. */
  readonly repeatsThreads: boolean;
}

/** Where a field stands in its record. */
interface RecordScope {
  readonly record: RecordPlan;
  /** Where each kind of path starts, if that is within the record. */
  readonly anchors: Readonly<Record<Branch["anchor"], Node | undefined>>;
  /** The objects and arrays around it, innermost last, back to the record's own. */
  readonly containers: readonly Field[];
}

/**
 * Thrown for a field that the automaton cannot read. `container` is the nearest array, or object with a selector,
 * around the field, and must be read from a tree. If it is undefined, the whole document must be.
 */
class NeedsTree {
  readonly container: Field | undefined;

  constructor(containers: readonly Field[]) {
    this.container = containers.findLast((field) => field.shape === "array" || field.expression !== undefined);
  }
}

const CONTEXT = /* @__PURE__ */ path("context");
const FIRST_ROOT: Move = { ...ANY_DESCENDANT, deep: false, predicates: [{ type: "number", value: 1, position: 0 }] };

/** Undefined if the whole document's tree is needed. With `prefersTrees`, items are read from trees where possible. */
export function compileProgram(
  top: Field,
  lookBacks: readonly LookBack[],
  queries: Queries,
  prefersTrees: boolean,
): Program | undefined {
  // Paths cannot be removed from an automaton, so compiling starts again whenever a container turns out to need a tree.
  for (const treed = new Set<Field>();;) {
    try {
      return new Compiler(top, lookBacks, queries, treed, prefersTrees).program();
    } catch (thrown) {
      if (!(thrown instanceof NeedsTree)) throw thrown;
      if (thrown.container === undefined) return undefined;
      treed.add(thrown.container);
    }
  }
}

class Compiler {
  readonly #top: Field;
  readonly #lookBacks: readonly LookBack[];
  readonly #queries: Queries;
  readonly #treed: ReadonlySet<Field>;
  readonly #prefersTrees: boolean;
  readonly #layer: PathLayer<Action, Actions>;
  readonly #records = new Map<Field, Map<Field, RecordPlan>>();
  readonly #watches = new Map<string, Watch>();
  readonly #flags = {
    captures: false,
    mindsNil: false,
    mindsRepeats: false,
    readsTextNodes: false,
    usesPrefixes: false,
    repeatsThreads: false,
  };
  #overlapping: ReadonlySet<Field> | undefined = undefined;

  constructor(top: Field, lookBacks: readonly LookBack[], queries: Queries, treed: ReadonlySet<Field>, trees: boolean) {
    this.#top = top;
    this.#lookBacks = lookBacks;
    this.#queries = queries;
    this.#treed = treed;
    this.#prefersTrees = trees;
    this.#layer = new PathLayer<Action, Actions>(
      queries.dialect.xpathNamespaces,
      (actions) => new Actions(actions, top.isExact),
      (gate, paths) => Object.assign(new Action(GATE, top, -1), { gate, paths }),
    );
  }

  program(): Program {
    const top = new RecordPlan(this.#layer.newPaths());
    const { root } = top.paths;
    const anchors = { root, context: this.#queries.dialect.plain ? root : undefined, item: undefined };
    top.binding = this.#bind(this.#top, { record: top, anchors, containers: [] });
    const sources = this.#lookBacks.map((lookBack) => this.#source(lookBack, root));
    this.#layer.finish();
    return { automaton: this.#layer.automaton, top, sources, ...this.#flags };
  }

  #bind(field: Field, scope: RecordScope): Binding {
    const { record, anchors, containers } = scope;
    this.#flags.mindsNil ||= field.mindsNil;
    if (field.isExact && record.repeatSlot < 0) record.repeatSlot = record.size++;
    if (field.lookBack !== undefined) {
      if (record.ancestorValuesSlot < 0) record.ancestorValuesSlot = record.size++;
      return new Binding(field, LOOK_BACK, record.ancestorValuesSlot);
    }
    if (field.shape === "object" && field.expression === undefined) {
      if (field.coverage !== undefined || containers.includes(field)) throw new NeedsTree(containers);
      return this.#withParts(new Binding(field, OBJECT, -1), scope);
    }
    const expression = field.expression ?? CONTEXT;
    if ((isNameCall(expression) || isNameCall(expression, "local-name")) && anchors.context !== anchors.root) {
      if (anchors.context === undefined) throw new NeedsTree(containers);
      anchors.context.value.push(new Action(NAME, field, record.size));
      return new Binding(field, VALUE, record.size++);
    }
    const binding = this.#select(field, expression, scope);
    if (field.otherwise !== undefined) binding.otherwise = this.#select(field, field.otherwise, scope);
    if (field.mindsOtherwise) binding.rivalSlot = binding.otherwise!.slot;
    this.#layNearPaths(binding.otherwise ?? binding, scope);
    return binding;
  }

  #withParts(binding: Binding, scope: RecordScope): Binding {
    const { field } = binding;
    const { context, root } = scope.anchors;
    if (field.mindsNil) {
      const element = context ?? this.#follow(root!, [FIRST_ROOT], field);
      element.value.push(new Action(NIL_TAG, field, binding.nilSlot = scope.record.size++));
    }
    binding.repeatSlot = scope.record.repeatSlot;
    const inner = { ...scope, containers: [...scope.containers, field] };
    binding.parts = field.fields.map((part) => this.#bind(part, inner));
    return binding;
  }

  #layNearPaths(binding: Binding, { record, anchors }: RecordScope): void {
    for (const nearPath of binding.field.nearPaths) {
      if (record.nearSlot < 0) record.nearSlot = record.size++;
      const near = { path: nearPath, valueSlot: binding.slot };
      const action = Object.assign(new Action(NEAR_MISS, binding.field, record.nearSlot), { near });
      const parent = this.#follow(anchors[nearPath.anchor]!, nearPath.parents, binding.field);
      parent.stepWhere(nearPath.axis, nearPath.accepts, newNode()).value.push(action);
      binding.nearSlot = record.nearSlot;
    }
  }

  #select(field: Field, expression: Expression, scope: RecordScope, isSource = false): Binding {
    const counts = isCallOf(expression, "count");
    const branches = field === this.#top && field.shape === "array"
      ? holdingOf(expression).branches
      : split(counts ? operandsOf(expression)[0] : expression);
    if (!branches?.length || branches.some(({ anchor }) => !scope.anchors[anchor])) {
      throw new NeedsTree(scope.containers);
    }
    const best = this.#typeOf(field, branches, counts, scope);
    const type = isSource && best !== VALUE && best !== OBJECT ? CAPTURE : best;
    // Only the top array's items are given their look-back values. So if a field that looks back would need a nested
    // record or tree, the whole item is read from a tree instead.
    if (field !== this.#top && this.#lookBacks.length > 0 && needsItemTree(field, type)) {
      throw new NeedsTree([this.#top]);
    }
    if (type === CAPTURE && (counts || !branches.every((branch) => canCapture(field, branch)))) {
      throw new NeedsTree(scope.containers);
    }
    if (field.isExact && type === CAPTURE && (isSource || !this.#treeTellsUnread(field, branches))) {
      throw new NeedsTree(isSource ? [] : scope.containers);
    }

    const binding = new Binding(field, type, scope.record.size++);
    const action = this.#actionFor(binding, scope);
    action.marksEnd = isSource;
    action.mark = type === CAPTURE ? markOfCapture(field) : type === VALUE || type === VALUES ? TEXT : NODE;
    action.repeatSlot = binding.repeatSlot = scope.record.repeatSlot;
    this.#flags.mindsRepeats ||= field.mindsRepeats || field.isAside;
    const mayMeetTwice = branches.length > 1 || searchesTwice(branches[0].moves);
    if (field.mindsRepeats && mayMeetTwice) action.nodeSlot = scope.record.size++;
    if (expression === field.expression) this.#layPassed(field, scope);
    for (const branch of type === CAPTURE ? branches : branches.flatMap(byOwner)) {
      const { anchor, moves, ending } = branch;
      const node = this.#follow(scope.anchors[anchor]!, moves, field);
      this.#flags.repeatsThreads ||= searchesTwice(moves);
      if (type === CAPTURE) {
        const tail = compileTail(branch, (part) => this.#queries.get(part, field.xpath));
        const passesElement = branch.tail.length > 0 && branch.tail[0].axis !== "self";
        const own = { tail, keepsTree: isSource, passesElement };
        node.value.push(Object.assign(new Action(type, field, binding.slot), action, own));
      } else if (ending!.type === "attribute") {
        node.step("attribute", spelling(ending!.test), newNode).value.push(action);
      } else {
        this.#flags.readsTextNodes ||= ending!.type === "text";
        node.value.push(ending!.type === "text" ? textAction(action, branches) : action);
      }
    }
    return binding;
  }

  /** Whether a tree of each of the field's elements is enough to tell what an exact document leaves unread there. */
  #treeTellsUnread(field: Field, branches: readonly Branch[]): boolean {
    if (field === this.#top && field.shape === "array") {
      return branches.every(({ latePredicates }) => !latePredicates);
    }
    if (branches.some(({ ending }) => ending?.type !== "element")) return false;
    if (isRaw(field)) return true;
    const isShared = (this.#overlapping ??= overlappingFields(this.#top)).has(field);
    return !isShared && branches.every(({ moves }) => moves.length > 0);
  }

  #layPassed(field: Field, { anchors }: RecordScope): void {
    for (const { anchor, moves, ending } of field.passed.flatMap((each) => split(each) ?? [])) {
      if (ending === undefined) continue;
      const node = this.#follow(anchors[anchor]!, moves, field);
      const end = ending.type === "attribute" ? node.step("attribute", spelling(ending.test), newNode) : node;
      end.value.push(passedAction(field));
    }
  }

  /** The node that the moves lead to. `field` is for messages. */
  #follow(from: Node, moves: readonly Move[], field: Field): Node {
    return this.#layer.follow(from, moves, (predicate) => this.#queries.get(predicate, field.xpath));
  }

  #actionFor(binding: Binding, scope: RecordScope): Action {
    const { field, type, slot } = binding;
    const action = new Action(type, type === CAPTURE || type === COUNT ? field : field.item ?? field, slot);
    action.once = field.shape !== "array";
    action.looksBack = field === this.#top && this.#lookBacks.length > 0;
    this.#flags.captures ||= type === CAPTURE;
    this.#flags.mindsNil ||= action.field.mindsNil;
    this.#flags.usesPrefixes ||= action.field.usesPrefixes;
    if (type === ITEM) action.records = this.#recordsOf(field, [field.item!]);
    if (type === CHOICE) action.records = this.#recordsOf(field, action.field.fields);
    if (type === OBJECT) {
      const paths = action.paths = this.#layer.newPaths();
      this.#withParts(binding, { ...scope, anchors: { ...scope.anchors, context: paths.root } });
    }
    return action;
  }

  /** A record for each of `contents`, which are read from the elements of an array or of a choice. */
  #recordsOf(owner: Field, contents: readonly Field[]): RecordPlan[] {
    const { isDeciding } = (owner.item ?? owner).chooser ?? {};
    // In a document a record depends only on its content, unless it also reads what a choice is made by.
    const scope = this.#queries.dialect.root && !isDeciding ? this.#top : owner;
    const records = this.#records.get(scope) ?? new Map<Field, RecordPlan>();
    this.#records.set(scope, records);
    return contents.map((content) => {
      const known = records.get(content);
      if (known !== undefined) return known;
      const record = new RecordPlan(this.#layer.newPaths());
      records.set(content, record);
      const { root } = record.paths;
      const anchors = { root: undefined, context: root, item: owner.shape === "array" ? root : undefined };
      record.binding = this.#bind(content, { record, anchors, containers: [owner] });
      if (owner.isExact && isDeciding) {
        root.stepWhere("attribute", isDeciding, newNode()).value.push(passedAction(owner));
      }
      return record;
    });
  }

  #typeOf(field: Field, branches: readonly Branch[], counts: boolean, scope: RecordScope): number {
    // The document node has no tag for an action to be run at.
    const isDocument = ({ anchor, moves, ending }: Branch) =>
      scope.anchors[anchor] === scope.anchors.root && moves.length === 0 && ending?.type === "element";
    if (branches.some((branch) => branch.ending === undefined || isDocument(branch))) return CAPTURE;
    if (counts) return COUNT;
    if (this.#prefersTrees && branches.every((branch) => canCapture(field, branch))) return CAPTURE;
    const value = field.item ?? field;
    const isDirect = value === field || value.expression === undefined;
    if (isDirect && isText(value)) return value === field ? VALUE : VALUES;
    if (field.shape === "scalar" || this.#treed.has(field)) return CAPTURE;
    const isElement = ({ moves, ending }: Branch) => moves.length > 0 && ending!.type === "element";
    if (isDirect && choosesByTag(value)) {
      const takesText = value !== field && takesTextNodes(value);
      return branches.every((each) => isElement(each) || (takesText && each.ending!.type === "text"))
        ? CHOICE
        : CAPTURE;
    }
    if (!branches.every(isElement)) return CAPTURE;
    if (field.shape === "array") return ITEM;
    return field.shape === "choice" || field.coverage || scope.containers.includes(field) ? CAPTURE : OBJECT;
  }

  #source(lookBack: LookBack, root: Node): Source {
    const { field, path: { ancestor, branches } } = lookBack;
    if (firstFieldLeaving(field, 0, OUTSIDE) !== undefined) throw new NeedsTree([]);
    const watch = this.#watches.get(keyOf(ancestor)) ?? this.#watch(ancestor, root);
    const { record } = watch;
    const start = record.paths.root;
    const scope = { record, anchors: { root: start, context: start, item: undefined }, containers: [] };
    const binding = field.expression ? this.#select(field, field.expression, scope, true) : this.#bind(field, scope);
    // An ancestor's object is known to be complete before its end tag only if each of its fields is a single value.
    const isSingle = ({ type, otherwise }: Binding) => type === VALUE && (otherwise?.type ?? VALUE) === VALUE;
    if (!binding.parts.every(isSingle)) throw new NeedsTree([field]);
    this.#layNearPaths(binding, scope);
    if (ancestor.type !== "every") return { lookBack, watch, binding, orderSlot: -1 };
    if (branches.some(({ ending }) => ending === undefined)) throw new NeedsTree([]);
    return { lookBack, watch, binding, orderSlot: this.#select(field, call("count", field.expression!), scope).slot };
  }

  #watch(ancestor: Ancestor, root: Node): Watch {
    const record = new RecordPlan(this.#layer.newPaths());
    const routes = routesTo(ancestor, holdingOf(this.#top.expression!).branches);
    const action = Object.assign(new Action(ANCESTOR, this.#top, -1), { records: [record] });
    for (const moves of routes) if (moves.length > 0) this.#follow(root, moves, this.#top).value.push(action);
    const watch = { ancestor, record, atDocument: routes.some((moves) => moves.length === 0) };
    this.#watches.set(keyOf(ancestor), watch);
    return watch;
  }
}

/** Paths from the document node that pass by every element that may be this ancestor of an item. */
function routesTo(ancestor: Ancestor, items: readonly Branch[]): (readonly Move[])[] {
  if (ancestor.type === "document") return [[]];
  if (ancestor.type !== "parent" || ancestor.test !== undefined) return [[{ ...ANY_DESCENDANT, test: ancestor.test! }]];
  return items.flatMap(({ moves }) => {
    if (moves.slice(-ancestor.levels).some((move) => move.deep)) return [[], [ANY_DESCENDANT]];
    return ancestor.levels > moves.length ? [] : [moves.slice(0, -ancestor.levels)];
  });
}

function searchesTwice(moves: readonly Move[]): boolean {
  return moves.filter((move) => move.deep).length > 1 && moves.some((move) => move.predicates.length > 0);
}

function needsItemTree(field: Field, type: number): boolean {
  if (type === OBJECT) return looksBack(field.expression);
  return [...allFieldsOf(field)].some((each) => looksBack(each.expression));
}

function isText(field: Field): boolean {
  return field.shape === "scalar" && !field.isXml;
}

function isRaw(field: Field): boolean {
  return field.isXml || (field.item?.isXml === true && field.item.expression === undefined);
}

/** What is left unread in a captured element is found in its tree, unless it is raw XML. */
function markOfCapture(field: Field): number {
  return isRaw(field) ? markOf(field.item ?? field) : WHOLE;
}

function passedAction(field: Field): Action {
  return Object.assign(new Action(PASSED, field, -1), { mark: NODE });
}

function choosesByTag({ chooser, decider }: Field): boolean {
  return chooser !== undefined && (decider === undefined || (!!chooser.isDeciding && !chooser.resolvesPrefixes));
}

function takesTextNodes({ chooser, fields }: Field): boolean {
  const branch: Field | undefined = fields[chooser!.textIndex];
  return branch !== undefined && isText(branch) && !branch.usesPrefixes && branch.expression === undefined;
}

/** The variant of an action for the branches of a union that end in `text()`. */
function textAction({ type, field, slot, nodeSlot, repeatSlot }: Action, branches: readonly Branch[]): Action {
  const action = type === CHOICE
    ? Object.assign(new Action(VALUES, field.fields[field.chooser!.textIndex], slot), { choice: field })
    : new Action(type, field, slot);
  const followsElements = type === CHOICE || branches.some(({ ending }) => ending!.type === "element");
  return Object.assign(action, { onText: true, followsElements, nodeSlot, repeatSlot });
}

/** Whether a tree of the branch's last element holds all that the field reads. */
function canCapture(field: Field, branch: Branch): boolean {
  const level = levelInTree(branch);
  return level >= 0 && firstFieldLeaving(field, level, OUTSIDE) === undefined;
}
