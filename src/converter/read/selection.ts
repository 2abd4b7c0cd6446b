/** Reads a row of texts for each match of a plain XPath, with none of the shorthands of schemas. */

import { ANY } from "../kinds/any.ts";
import { arrayKind } from "../kinds/array.ts";
import { objectKind } from "../kinds/object.ts";
import { rawKind } from "../kinds/raw.ts";
import type { Limits } from "./pass.ts";
import { Plan } from "./plan.ts";
import { itemCollector } from "./stream.ts";
import { type Definition, definitionFor } from "../schema/definition.ts";
import type { Collector } from "../../reading/batches.ts";
import { heap } from "../../reading/heap.ts";
import { type FieldCopier, fieldLines, type FieldPaths, pathsOf } from "../../select/copy/fields.ts";
import { COPYING } from "../../select/copy/output.ts";
import { xmlLines } from "../../select/copy/xml.ts";
import { Selector } from "../../select/selector.ts";
import { needNodes, type ParsedXPath } from "../../select/parse.ts";
import type { ReaderTraits } from "../../tokenizer/options.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { type Expression, isCallOf, operandsOf, typeOf } from "../../xpath/ast.ts";
import type { PrintedValue } from "../../xpath/sequence_forms.ts";
import type { ToNumber } from "../../xpath/values.ts";

export interface Column extends ParsedXPath {
  /** It is an array of every match, and not the first. */
  readonly isList: boolean;
}

/** A node's text, a computed value, the texts of a list, or undefined where no node was selected. */
export type Cell = PrintedValue | readonly PrintedValue[] | undefined;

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
  /** The expression gives values that are worked out from the whole input, and not one for each match. */
  readonly computes: boolean;
  /** Set for `count()` or `sum()` of matches that stream. The rows are then those matches, for the caller to add up. */
  readonly total: "count" | "sum" | undefined;
  readonly fields: readonly Column[];
  readonly plan: Plan;
  /** Reads the amounts of a `total`, where that is not by the rules of XPath 1.0. */
  readonly toNumber: ToNumber | undefined;
  /** Each match is an array of values, each of which is a row. */
  readonly #spreads: boolean;
  readonly #limits: Limits;
  /** Set if each row is the XML, or simple fields, of an element that is known to match at its start tag. */
  readonly #simple: { readonly selector: Selector; readonly paths: FieldPaths | undefined } | undefined;

  /** Throws `XPathError` for an unbound prefix, or for values where nodes are needed. */
  constructor(xpath: ParsedXPath, fields: readonly Column[], options: SelectionOptions) {
    const hasFields = fields.length > 0;
    const need = hasFields ? "Fields are read from nodes" : options.asXml ? "--xml prints nodes" : undefined;
    const { source, expression, forms } = need ? needNodes(xpath, need) : xpath;
    const row = definitionFor(objectKind(fields.map((field, index) => [`c${index}`, column(field)])));
    this.fields = fields;
    const forEach = forms?.forEach;
    this.computes = typeOf(expression) !== "node-set" && forEach === undefined;
    this.#spreads = typeOf(expression) === "sequence";
    this.toNumber = forms?.toNumber;
    this.#limits = { maxWaitingItems: options.maxWaitingItems };
    this.total = isCallOf(expression, "sum") ? "sum" : isCallOf(expression, "count") ? "count" : undefined;

    const matches = this.total ? operandsOf(expression)[0] : forEach?.nodes ?? expression;
    const item = hasFields || this.total === "count"
      ? row
      : options.asXml
      ? definitionFor(rawKind(true))
      : cell(source, forEach?.values);
    const items: Definition = { ...arrayKind(item), selector: { source, expression: matches }, effects: [] };
    const whole = cell(source, this.#spreads ? forms!.values : expression);
    this.plan = planOf(this.computes && !this.total ? whole : items, options);

    const paths = hasFields && !fields.some(({ isList }) => isList) ? pathsOf(fields, options.namespaces) : undefined;
    const selector = (paths || options.asXml) && new Selector(xpath, options.namespaces, options.toNumber);
    this.#simple = selector && selector.decidesAtTags ? { selector, paths } : undefined;
  }

  /** Those for a reader that `copying` may be given. */
  get traits(): ReaderTraits {
    return this.#simple ? COPYING : { valuesOnly: true };
  }

  /** As `collector`, but it gives the usual rows as the bytes of their lines. Undefined unless the rows are simple. */
  copying(reader: TapeReader, copy: FieldCopier | "xml"): Collector<Row | Uint8Array> | undefined {
    if (this.#simple === undefined) return undefined;
    const { selector, paths } = this.#simple;
    return copy === "xml" ? xmlLines(selector, reader) : paths && fieldLines(selector, reader, paths, copy);
  }

  /** Collects the rows of one input. */
  collector(reader: TapeReader): Collector<Row> {
    const rowOf = this.fields.length > 0 ? cellsOf : (match: unknown) => [match as Cell];
    const items = itemCollector(this.plan, reader, this.#limits);
    const collect = (step: "readTape" | "finish") => (rows: Row[]) => {
      const matches: unknown[] = [];
      try {
        items[step]!(matches);
      } finally {
        for (const match of this.#spreads ? matches.flat() : matches) {
          heap.watch?.();
          rows.push(rowOf(match));
        }
      }
    };
    return { readTape: collect("readTape"), finish: collect("finish") };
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

function cell(source?: string, expression?: Expression): Definition {
  const selector = expression && { source: source!, expression };
  return { ...definitionFor(ANY), selector, effects: [{ type: "fallback", value: undefined }] };
}

function column(field: Column): Definition {
  const { source, expression, forms, isList } = field;
  const type = typeOf(expression);
  if (forms && isList && type !== "node-set") return cell(source, forms.values);
  if (isList) return { ...arrayKind(cell()), selector: needNodes(field, "A field with [] lists nodes"), effects: [] };
  if (type !== "sequence") return cell(source, expression);
  const one = cell(source, forms!.value);
  return { ...one, effects: [{ type: "transform", decode: (values) => (values as unknown[])[0] }, ...one.effects] };
}
