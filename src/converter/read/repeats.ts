/** Tells of the second match of a field that is no array. */

import type { LineAndColumn } from "../../syntax/errors.ts";
import type { Settings } from "../../tokenizer/options.ts";
import { type Invalid, invalid } from "../issues.ts";
import type { Field } from "./field.ts";

export function repeated({ xpath }: Field): Invalid {
  return invalid("repeated", `Expected one value, but ${xpath} selects several; array() would read them all`);
}

/** The repeats of one input. */
export class Repeats {
  readonly #onWarning: Settings["onWarning"];
  readonly #warned = new Set<Field>();

  constructor({ onWarning }: Settings) {
    this.#onWarning = onWarning;
  }

  areOfInterest(field: Field): boolean {
    return field.mindsRepeats && !this.#warned.has(field);
  }

  /** The issue, in an exact document. Any other warns, once for each field. */
  note(field: Field, { line, column }: LineAndColumn): Invalid | undefined {
    const fault = repeated(field).at(field.xpath, { line, column });
    if (field.isExact) return fault;
    this.#warned.add(field);
    this.#onWarning?.({ code: "repeated", message: fault.issues[0].message, line, column });
    return undefined;
  }
}
