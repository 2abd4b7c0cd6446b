/** Reads a row of texts for each match of a plain XPath, with none of the shorthands of schemas. */

import { ANY } from "../kinds/any.ts";
import { arrayKind } from "../kinds/array.ts";
import { objectKind } from "../kinds/object.ts";
import { rawKind } from "../kinds/raw.ts";
import type { Limits } from "./pass.ts";
import { Plan } from "./plan.ts";
import { itemCollector } from "./stream.ts";
import { type Definition, definitionFor } from "../schema/definition.ts";
import { batches } from "../../reading/batches.ts";
import { needNodes } from "../../select/parse.ts";
import type { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import { isCallOf, operandsOf, typeOf } from "../../xpath/ast.ts";
import type { ToNumber } from "../../xpath/values.ts";

export interface Column {
  readonly xpath: string;
  /** It is an array of every match, and not the first. */
  readonly isList: boolean;
}

/** A node's text, a computed value, the texts of a list, or undefined where no node was selected. */
export type Cell = string | number | boolean | readonly string[] | undefined;

/** A cell for each field or, with no fields, one cell for the match itself. */
export type Row = readonly Cell[];

export interface SelectionOptions {
  readonly namespaces?: Readonly<Record<string, string>>;
  /** Every match lies inside the first root element. */
  readonly hasOneRoot: boolean;
  readonly maxWaitingItems?: number;
  readonly asXml?: boolean;
  readonly toNumber?: ToNumber;
}

export class Selection {
  /** The expression gives a string, a number or a boolean, and not nodes. */
  readonly computes: boolean;
  /** Set for `count()` or `sum()` of matches that stream. The rows are then those matches, for the caller to add up. */
  readonly total: "count" | "sum" | undefined;
  readonly fields: readonly Column[];
  readonly plan: Plan;
  readonly #limits: Limits;

  /** Throws `XPathError` for a bad expression or an unbound prefix. */
  constructor(xpath: string, fields: readonly Column[], options: SelectionOptions) {
    const whole = cell(xpath);
    const { expression } = whole.selector!;
    const cells = fields.map((field) => field.isList ? list(field.xpath) : cell(field.xpath));
    const row = definitionFor(objectKind(cells.map((each, index) => [`c${index}`, each])));
    const hasFields = fields.length > 0;
    this.fields = fields;
    this.#limits = { maxWaitingItems: options.maxWaitingItems };
    this.computes = typeOf(expression) !== "node-set";
    if (hasFields) needNodes(whole.selector!, "Fields are read from nodes");
    if (options.asXml) needNodes(whole.selector!, "--xml prints nodes");
    this.total = isCallOf(expression, "sum") ? "sum" : isCallOf(expression, "count") ? "count" : undefined;

    const matches = this.total ? operandsOf(expression)[0] : expression;
    const item = hasFields || this.total === "count" ? row : options.asXml ? definitionFor(rawKind(true)) : cell();
    const items: Definition = { ...arrayKind(item), selector: { source: xpath, expression: matches }, effects: [] };
    this.plan = planOf(this.computes && !this.total ? whole : items, options);
  }

  /** The rows that each tape completes. */
  async *batches(reader: AsyncTapeReader): AsyncGenerator<Row[], void, undefined> {
    const rowOf = this.fields.length > 0 ? cellsOf : (match: unknown) => [match as Cell];
    for await (const matches of batches(reader, () => itemCollector(this.plan, reader, this.#limits))) {
      yield Array.from(matches, rowOf);
    }
  }
}

/** `Object.values` is several times as slow. */
function cellsOf(match: unknown): Row {
  const cells: Cell[] = [];
  for (const key in match as object) cells.push((match as Record<string, Cell>)[key]);
  return cells;
}

function planOf(definition: Definition, { namespaces: xpathNamespaces, hasOneRoot, toNumber }: SelectionOptions): Plan {
  return new Plan(definition, { plain: true, strict: false, trimText: false, xpathNamespaces, hasOneRoot, toNumber })
    .forStream();
}

function cell(xpath?: string): Definition {
  return { ...definitionFor(ANY, xpath), effects: [{ type: "fallback", value: undefined }] };
}

function list(xpath: string): Definition {
  const first = cell(xpath);
  needNodes(first.selector!, "A field with [] lists nodes");
  return { ...arrayKind(cell()), selector: first.selector, effects: [] };
}
