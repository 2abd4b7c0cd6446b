/** The matches of a plain XPath, for the command. The converter's own readings of paths do not apply. */

import { AsyncTapeReader } from "../tokenizer/async_reader.ts";
import type { XmlSource } from "../tokenizer/input.ts";
import type { XmlReadOptions } from "../tokenizer/options.ts";
import { typeOf } from "../xpath/ast.ts";
import { XPathError } from "../xpath/error.ts";
import { type Definition, definitionFor } from "./definition.ts";
import { Plan } from "./read/plan.ts";
import { batches } from "./read/stream.ts";

/** A node's string-value or an expression's own value; undefined where no node was selected. */
export type Cell = string | number | boolean | undefined;

export class Selection {
  /** The expression that needs the whole document, or undefined if the matches stream. */
  readonly blocker: string | undefined;
  readonly #plan: Plan;
  readonly #hasFields: boolean;

  /** Throws `XPathError` for a bad expression or an unbound prefix. */
  constructor(xpath: string, fields: readonly string[], xpathNamespaces?: Readonly<Record<string, string>>) {
    let definition = cell(xpath);
    const type = typeOf(definition.selector!.expression);
    this.#hasFields = fields.length > 0;
    if (type === "node-set") {
      const row = {
        kind: "object",
        fields: fields.map((field, index) => [`c${index}`, cell(field)] as const),
      } as const;
      definition = definitionFor(
        { kind: "array", item: this.#hasFields ? definitionFor(row, undefined) : cell() },
        xpath,
      );
    } else if (this.#hasFields) {
      throw new XPathError(`Fields are read from nodes, but this expression gives a ${type}`, xpath, 0);
    }
    this.#plan = new Plan(definition, { plain: true, strict: false, trimText: false, xpathNamespaces });
    this.blocker = this.#plan.blocker;
  }

  /** The rows found in each window: a cell for each field, or with no fields the match's own. */
  async *batches(source: XmlSource, options: XmlReadOptions = {}): AsyncGenerator<Cell[][], void, undefined> {
    const rowOf = this.#hasFields ? Object.values as (match: unknown) => Cell[] : (match: unknown) => [match as Cell];
    for await (
      const matches of batches(this.#plan, new AsyncTapeReader(source, options), undefined, (error) => error)
    ) {
      if (matches.length > 0) yield matches.map(rowOf);
    }
  }
}

function cell(xpath?: string): Definition {
  return { ...definitionFor({ kind: "any" }, xpath), effects: [{ type: "fallback", value: undefined }] };
}
