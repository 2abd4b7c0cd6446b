/** Turns a schema's definition into fields. */

import { type Expression, operandsOf } from "../../xpath/ast.ts";
import { checkSchemaDepth, type Definition, describeSelector, resolve, type Resolved } from "../schema/definition.ts";
import { Field } from "./field.ts";
import { isStay, keyOf, nameTest, path, step, union } from "../../xpath/streaming/expressions.ts";
import { type Dialect, isContextNode, namesOf, rewrite, type Situation, TOP } from "../selectors/shorthands.ts";

const STAY = /* @__PURE__ */ step("self", { type: "node" });

export function fieldOf(definition: Definition, dialect: Dialect): Field {
  return new FieldMaker(dialect).make(resolve(definition), undefined, TOP, 0);
}

class FieldMaker {
  readonly #dialect: Dialect;
  readonly #made = new Map<Resolved, Map<string, Field>>();
  /** Every field's parts are known only when all have been made. */
  readonly #strictObjects: [Field, Situation][] = [];

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  /** An item with no selector of its own is known by that of its array, `outer`. */
  make(definition: Resolved, key: string | undefined, situation: Situation, depth: number, outer?: string): Field {
    checkSchemaDepth(depth);
    const xpath = definition.selector?.source ?? outer ?? describeSelector(definition, key);
    const made = this.#made.get(definition) ?? new Map<string, Field>();
    this.#made.set(definition, made);
    const variant = keyOf([key, situation, xpath]);
    if (made.has(variant)) return made.get(variant)!;

    const expression = this.#expression(definition, key, situation);
    const field = new Field(definition, xpath, expression, this.#dialect);
    made.set(variant, field);
    const inner = { atTop: situation.atTop && expression === undefined, itemNames: situation.itemNames };
    if (definition.kind === "object") {
      field.fields = definition.fields.map(([name, part]) => this.make(resolve(part, name), name, inner, depth + 1));
      if (definition.strict) this.#strictObjects.push([field, inner]);
    } else if (definition.kind === "array") {
      const itemNames = [...new Map(namesOf(expression, situation).map((name) => [keyOf(name), name])).values()];
      field.item = this.make(resolve(definition.item), undefined, { atTop: false, itemNames }, depth + 1, xpath);
    }
    const value = field.item ?? field;
    if (definition.selector === undefined && key !== undefined && value.kind === "scalar") {
      if (value === field || value.expression === undefined) field.otherwise = this.#own("attribute", key, situation);
    }
    if (depth === 0) { for (const [object, where] of this.#strictObjects) this.#takeCensus(object, where); }
    return field;
  }

  #expression({ selector, kind }: Resolved, key: string | undefined, situation: Situation): Expression | undefined {
    if (selector === undefined && kind === "object") return undefined;
    if (selector === undefined && key !== undefined) return this.#own("child", key, situation);
    const expression = rewrite(selector?.expression ?? path("context", STAY), situation, this.#dialect);
    return isContextNode(expression) ? undefined : expression;
  }

  /** `./name` or `./@name`. A key need not be an XML name, and `*` as a key is no wildcard. */
  #own(axis: "child" | "attribute", key: string, situation: Situation): Expression {
    return this.#below(axis, key.includes("*") || /^:|:$/.test(key) ? " " : key, situation);
  }

  #below(axis: "child" | "attribute", name: string, situation: Situation): Expression {
    return rewrite(path("context", STAY, step(axis, nameTest(name))), situation, this.#dialect);
  }

  #takeCensus(object: Field, situation: Situation): void {
    const held = union([this.#below("attribute", "*", situation), this.#below("child", "*", situation)]);
    const parts = new Set(object.fields);
    const paths: Expression[] = [];
    for (const { expression, otherwise, fields, item } of parts) {
      if (expression === undefined) { for (const part of item ? [item] : fields) parts.add(part); }
      for (const each of [expression, otherwise]) if (each) paths.push(...beginningsOf(each));
    }
    object.census = { held, named: paths.length > 0 ? union(paths) : undefined };
  }
}

/** Each path of an expression up to each of its names: `./a[1]/b` names every `a`, also one that has no `b`. */
function beginningsOf(expression: Expression): Expression[] {
  const inner = operandsOf(expression).flatMap(beginningsOf);
  if (expression.type !== "path") return inner;
  const steps = expression.steps.filter((each) => !isStay(each));
  return inner.concat(
    steps.flatMap((last, index) =>
      last.test.type === "name"
        ? [{ ...expression, steps: [...steps.slice(0, index), { ...last, predicates: [] }] }]
        : []
    ),
  );
}
