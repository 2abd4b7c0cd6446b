/** The matches of a plain XPath, for the command. The converter's own readings of paths do not apply. */

import { AsyncTapeReader } from "../../../tokenizer/async_reader.ts";
import type { XmlSource } from "../../../tokenizer/input/kinds.ts";
import type { XmlReadOptions } from "../../../tokenizer/options.ts";
import { isCallOf, operandsOf, typeOf } from "../../../xpath/ast.ts";
import { XPathError } from "../../../xpath/error.ts";
import { stringToNumber } from "../../../xpath/values.ts";
import { type Definition, definitionFor } from "../../../converter/schema/definition.ts";
import { Plan } from "../../../converter/read/plan.ts";
import { batches } from "../../../converter/read/stream.ts";

/** A node's string-value or an expression's own value; undefined where no node was selected. */
export type Cell = string | number | boolean | undefined;

type Namespaces = Readonly<Record<string, string>> | undefined;

/** For `count()` and `sum()` of matches that stream, `amountOf` is what each adds to the one row. */
interface Job {
  readonly plan: Plan;
  readonly amountOf?: (match: unknown) => number;
}

export class Selection {
  /** The expression that needs the whole document, or undefined if the matches stream. */
  readonly blocker: string | undefined;
  readonly #jobFor: (hasOneRoot: boolean) => Job;
  readonly #job: Job;
  readonly #hasFields: boolean;

  /** Throws `XPathError` for a bad expression or an unbound prefix. */
  constructor(xpath: string, fields: readonly string[], xpathNamespaces?: Namespaces) {
    this.#jobFor = (hasOneRoot) => jobFor(xpath, fields, xpathNamespaces, hasOneRoot);
    this.#job = this.#jobFor(true);
    this.#hasFields = fields.length > 0;
    this.blocker = this.#job.plan.blocker;
  }

  /** The rows found in each window: a cell for each field, or with no fields the match's own. */
  async *batches(source: XmlSource, options: XmlReadOptions = {}): AsyncGenerator<Cell[][], void, undefined> {
    const { plan, amountOf } = options.documentMode === "fragment" ? this.#jobFor(false) : this.#job;
    const rowOf = this.#hasFields ? Object.values as (match: unknown) => Cell[] : (match: unknown) => [match as Cell];
    let total = 0;
    for await (const matches of batches(plan, new AsyncTapeReader(source, options), undefined, (error) => error)) {
      if (amountOf !== undefined) total = matches.reduce<number>((sum, match) => sum + amountOf(match), total);
      else if (matches.length > 0) yield matches.map(rowOf);
    }
    if (amountOf !== undefined) yield [[total]];
  }
}

function jobFor(xpath: string, fields: readonly string[], xpathNamespaces: Namespaces, hasOneRoot: boolean): Job {
  const cells = fields.map((field) => cell(field));
  const planOf = (definition: Definition) =>
    new Plan(definition, { plain: true, strict: false, trimText: false, xpathNamespaces, hasOneRoot }).forStream();
  const row = definitionFor({ kind: "object", fields: cells.map((each, index) => [`c${index}`, each]) }, undefined);
  const whole = cell(xpath);
  const { expression } = whole.selector!;
  const type = typeOf(expression);
  if (type === "node-set") {
    return { plan: planOf({ ...whole, kind: "array", item: cells.length > 0 ? row : cell(), effects: [] }) };
  }
  if (cells.length > 0) {
    throw new XPathError(`Fields are read from nodes, but this expression gives a ${type}`, xpath, 0);
  }

  const plan = planOf(whole);
  const sums = isCallOf(expression, "sum");
  if (plan.blocker === undefined || !(sums || isCallOf(expression, "count"))) return { plan };
  const selector = { source: xpath, expression: operandsOf(expression)[0] };
  const matches = planOf({ kind: "array", item: sums ? cell() : row, selector, effects: [] });
  return { plan: matches, amountOf: sums ? (text) => stringToNumber(text as string) : () => 1 };
}

function cell(xpath?: string): Definition {
  return { ...definitionFor({ kind: "any" }, xpath), effects: [{ type: "fallback", value: undefined }] };
}
