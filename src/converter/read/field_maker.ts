/** Turns a schema's definition into fields. */

import { type Expression, keyOf, type NameTest, type Path, type Step } from "../../xpath/ast.ts";
import { isContextNode, nameTest, path, step, union } from "../../xpath/expressions.ts";
import { ANY } from "../kinds/any.ts";
import type { Implied, RoleInParent } from "../kinds/kind.ts";
import type { Definition, Resolved } from "../schema/definition.ts";
import { checkSchemaDepth, describeSelector, impliedBy, resolve } from "../schema/resolve.ts";
import {
  type Ancestor,
  type AncestorPath,
  ancestorPathOf,
  depthOfItems,
  depthOfNodes,
  replaceOperands,
} from "../../select/ancestor_paths.ts";
import { withoutAncestorTags } from "../../select/ancestor_tags.ts";
import type { Dialect } from "../selectors/dialect.ts";
import { TEXT_NAME } from "../selectors/name_matching.ts";
import { namesOf, rewrite, type SelectorScope, TOP } from "../selectors/shorthands.ts";
import { attributeReaderOf, coverageOf, testedAttributes } from "./coverage.ts";
import { passedBy, pathsIn, testedAtEnd } from "./exact/paths.ts";
import { Field, fieldsAt } from "./field.ts";
import { type LookBack, lookBackVariable } from "./look_back.ts";
import { NearPathMaker } from "./near_paths.ts";
import { sharedFormOf } from "./shared_objects.ts";

/** All that a field depends on besides its definition. */
interface FieldScope extends RoleInParent {
  readonly selectors: SelectorScope;
  /**
   * Set inside the items of a stream that reads from ancestors. `depth` is how far the context node lies below the
   * element at which the item is matched, if that is always the same.
   */
  readonly item?: { readonly depth: number | undefined };
  /** The selector of the enclosing array or choice. Issues use it for a part that has no selector of its own. */
  readonly outer?: string;
}

/** Only the shorthands of `shorthands.ts` depend on the name of the item, and a document has none of those. */
const ANYWHERE: SelectorScope = { atTop: false, itemNames: [] };
const STAY = /* @__PURE__ */ step("self", { type: "node" });
/** A recursive schema would need a field for every depth, so deeper than this in an item, `..` is not a look-back. */
const DEEPEST_LOOK_BACK = 8;
/** The schema for an ancestor's value that is used inside an expression, such as `../@id` in `concat(../@id, @n)`. */
const OPERAND: Resolved = { ...ANY, effects: [{ type: "fallback", value: undefined }] };

/** Once this many parts are planned, small objects are shared too. That makes planning cheaper, and reading a little slower. */
const MOST_INLINE_PARTS = 2000;

export class FieldMaker {
  readonly top: Field;
  readonly lookBacks: LookBack[] = [];
  /** Some field reads the start tags of its item's ancestors. */
  keepsAncestors = false;
  readonly #dialect: Dialect;
  readonly #nearPaths: NearPathMaker;
  readonly #made = new Map<Resolved, Map<string, Field>>();
  /** The strict objects. Their coverage is worked out last, since it needs the parts of every field. */
  readonly #strictObjects: [Field, SelectorScope][] = [];
  #parts = 0;

  constructor(definition: Definition, dialect: Dialect) {
    this.#dialect = dialect;
    this.#nearPaths = new NearPathMaker(dialect);
    this.top = this.#make(resolve(definition), { role: dialect.root ? "content" : "top", selectors: TOP }, 0);
    this.#findNearPaths([this.top]);
    if (this.#strictObjects.length > 0) this.#coverStrictObjects();
  }

  #coverStrictObjects(): void {
    // An `x.document` writes the attribute `k` for a selector `a[@k='v']`, so a strict object must accept it.
    const fields = [...this.#made.values()].flatMap((variants) => [...variants.values()]);
    const tested = testedAttributes(this.#dialect.root === undefined ? [] : fields);
    for (const [object, selectors] of this.#strictObjects) {
      const held = (["attribute", "child"] as const).map((axis) => this.#below(step(axis, nameTest("*")), selectors));
      object.coverage = coverageOf(object, union(held), tested.get(object) ?? []);
    }
  }

  #make(definition: Resolved, scope: FieldScope, nesting: number): Field {
    checkSchemaDepth(nesting);
    const made = this.#made.get(definition) ?? new Map<string, Field>();
    this.#made.set(definition, made);
    const variant = keyOf(scope);
    if (made.has(variant)) return made.get(variant)!;

    const inDocument = this.#dialect.root !== undefined;
    const implied = definition.selector ? undefined : impliedBy(definition, scope, inDocument);
    const xpath = (implied === "context" ? scope.outer : undefined) ?? describeSelector(definition, scope, inDocument);
    const written = this.#expression(definition, implied, scope);
    const whole = this.#wholeLookBack(definition, xpath, written, scope, nesting);
    const field = whole ?? this.#plainField(definition, xpath, written, scope);
    made.set(variant, field);
    field.isRootElement = scope.selectors.atTop && !!definition.selector &&
      isContextNode(definition.selector.expression);
    if (!whole) this.#fill(field, definition, written, scope, nesting);
    const value = field.item ?? field;
    if (implied === "key" && value.shape === "scalar" && (value === field || value.expression === undefined)) {
      field.otherwise = this.#below(step("attribute", testFor(scope.key!, inDocument)), scope.selectors);
    }
    return field;
  }

  /** Makes the field's parts. `written` is its expression before any look-back was taken out of it. */
  #fill(field: Field, definition: Resolved, written: Expression | undefined, scope: FieldScope, nesting: number): void {
    if (field.isExact && field.expression) {
      field.passed = passedBy(field.expression);
      field.tested = testedAtEnd(field.expression);
    }
    if (definition.shape === "scalar") return;
    const inner = {
      selectors: definition.shape === "array" ? this.#dialect.root ? ANYWHERE : scopeOfItems(written, scope) : {
        atTop: scope.selectors.atTop && written === undefined,
        itemNames: scope.selectors.itemNames,
      },
      item: this.#depthInside(written, scope, nesting === 0 && definition.shape === "array"),
      outer: definition.shape !== "object" || field.isKeyed ? field.xpath : undefined,
    };
    const make = (part: Definition, { role, key }: RoleInParent) => {
      const resolved = resolve(part, key);
      const shared = this.#dialect.root && !inner.item && !field.decider
        ? sharedFormOf(resolved, role, ++this.#parts > MOST_INLINE_PARTS)
        : undefined;
      const where = shared?.shape === "object" && !inner.selectors.atTop ? { selectors: ANYWHERE } : inner;
      return this.#make(shared ?? resolved, { role, key, ...where }, nesting + 1);
    };
    const decider = definition.shape === "choice" ? definition.decider : undefined;
    field.decider = decider && make(decider, { role: "item" });
    const parts = definition.parts.map((part) => make(part.definition, part));
    if (definition.shape === "array") [field.item] = parts;
    else field.fields = parts;
    if (definition.shape === "object") {
      field.readsAttribute = attributeReaderOf(field, this.#dialect.xpathNamespaces);
      for (const part of parts) {
        if (part.shape === "scalar" && (!part.expression || part.isRootElement)) part.leaveNilTo(field);
      }
    }
    if (field.isExact) mindOtherwise(field);
    else if (definition.strict) this.#strictObjects.push([field, inner.selectors]);
    this.#findNearPaths(parts);
  }

  #expression(definition: Resolved, implied: Implied | undefined, scope: FieldScope): Expression | undefined {
    const { selectors } = scope;
    const inDocument = this.#dialect.root !== undefined;
    if (implied === "context" && definition.shape === "object") return undefined;
    if (implied === "key") return this.#below(step("child", testFor(scope.key!, inDocument)), selectors);
    if (typeof implied === "object") return union(implied.map((name) => this.#below(childStep(name), selectors)));
    const expression = rewrite(definition.selector?.expression ?? path("context", STAY), selectors, this.#dialect);
    return isContextNode(expression) ? undefined : expression;
  }

  #below(next: Step, selectors: SelectorScope): Expression {
    return rewrite(path("context", STAY, next), selectors, this.#dialect);
  }

  #findNearPaths(siblings: readonly Field[]): void {
    const { plain, warns } = this.#dialect;
    if (plain) return;
    const pathsOf = this.#nearPaths.among(siblings);
    for (const each of siblings) {
      const field = each.lookBack && hasNearMisses(each.lookBack.path.ancestor) ? each.lookBack.field : each;
      if (warns ? !field.isAside : field.isRequired) field.nearPaths = pathsOf(field, each === this.top);
    }
  }

  #depthInside(written: Expression | undefined, { item }: FieldScope, isStream: boolean): FieldScope["item"] {
    if (isStream && this.#dialect.looksBack) return { depth: written && depthOfItems(written) };
    if (item === undefined || written === undefined) return item;
    const depth = depthOfNodes(written, item.depth);
    return { depth: depth !== undefined && depth <= DEEPEST_LOOK_BACK ? depth : undefined };
  }

  /** Makes the field as a look-back if all of it is read from an ancestor, as `../title` is. Otherwise undefined. */
  #wholeLookBack(
    definition: Resolved,
    xpath: string,
    written: Expression | undefined,
    scope: FieldScope,
    nesting: number,
  ) {
    const { shape } = definition;
    const found = scope.item && written && ancestorPathOf(written, scope.item.depth, shape !== "object");
    if (!found || shape === "array") return undefined;
    const source = new Field(definition, xpath, downFrom(found), this.#dialect);
    this.#fill(source, definition, found.down, { role: scope.role, selectors: scope.selectors }, nesting);
    const lookBack = this.#addLookBack(found, source, scope, false);
    return Object.assign(new Field(definition, xpath, lookBack.variable, this.#dialect), { lookBack });
  }

  #plainField(definition: Resolved, xpath: string, written: Expression | undefined, scope: FieldScope): Field {
    if (scope.item === undefined || written === undefined) return new Field(definition, xpath, written, this.#dialect);
    const expression = replaceOperands(written, scope.item.depth, (found) => {
      const source = new Field(OPERAND, xpath, downFrom(found), { ...this.#dialect, trimText: false });
      return this.#addLookBack(found, source, scope, true).variable;
    });
    const field = new Field(definition, xpath, expression, this.#dialect);
    if (field.shape === "scalar") field.confined = withoutAncestorTags(expression, this.#dialect.hasOneRoot === true);
    this.keepsAncestors ||= field.confined !== undefined;
    return field;
  }

  #addLookBack(found: AncestorPath, field: Field, { key }: FieldScope, isOperand: boolean): LookBack {
    const index = this.lookBacks.length;
    const label = key === undefined || this.#dialect.plain ? field.xpath : `the field "${key}" (${field.xpath})`;
    return this.lookBacks[index] = { index, variable: lookBackVariable(index), path: found, field, isOperand, label };
  }
}

/** Sets `mindsOtherwise` on the fields that are read from an element, unless one selects that attribute by name. */
function mindOtherwise(owner: Field): void {
  const fields = fieldsAt(owner).filter(({ isAside }) => !isAside);
  const attributeOf = ({ steps }: Path) => {
    const { axis, test } = steps.at(-1) ?? STAY;
    return axis === "attribute" && test.type === "name" ? test.localName : "";
  };
  const named = new Set(fields.flatMap(({ expression }) => expression ? pathsIn(expression).map(attributeOf) : []));
  for (const field of fields) {
    field.mindsOtherwise = !!field.otherwise && !named.has("*") && !named.has(attributeOf(field.otherwise as Path));
  }
}

/** Near misses are looked for only in paths that start with `/` or `..`, to match reading from a whole tree. */
function hasNearMisses(ancestor: Ancestor): boolean {
  return ancestor.type === "document" || (ancestor.type === "parent" && ancestor.test === undefined);
}

/**
 * The path down from the ancestor. An absolute path stays absolute, so that its near misses are the same as when the
 * whole document is read as a tree.
 */
function downFrom({ ancestor, down }: AncestorPath): Expression | undefined {
  if (ancestor.type !== "document") return isContextNode(down) ? undefined : down;
  const fromRoot = (each: Expression) => each.type === "path" ? path("root", ...each.steps) : each;
  return down.type === "union" ? union(down.operands.map(fromRoot)) : fromRoot(down);
}

function scopeOfItems(expression: Expression | undefined, { selectors }: FieldScope): SelectorScope {
  const names = new Map(namesOf(expression, selectors).map((name) => [keyOf(name), name]));
  return { atTop: false, itemNames: [...names.values()] };
}

/**
 * The name test for a key, which need not be an XML name. A `*` in a key is not a wildcard, except for `*:name` in an
 * `x.document`. A key that would be misread gets the name " ", which matches nothing.
 */
function testFor(key: string, inDocument: boolean): NameTest {
  const name = inDocument ? key.replace(/^\*:/, "") : key;
  return nameTest(name.includes("*") || /^:|:$/.test(name) ? " " : key);
}

function childStep(name: string): Step {
  return step("child", name === TEXT_NAME ? { type: "text" } : nameTest(name));
}
