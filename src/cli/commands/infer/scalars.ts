/** The kinds of value that a text can be read as without changing: writing the value gives the same text again. */

export interface ScalarKind {
  /** The method of `x`. */
  readonly method: string;
  /** Code that follows the call, such as `.format("date")`. */
  readonly modifier?: string;
  /** The TypeScript type of its values. */
  readonly type: string;
  keeps(text: string): boolean;
}

/** A text longer than this is always taken as a string. */
export const LONGEST_SCALAR = 40;

const DECIMAL = /^-?(0|[1-9]\d*)(\.\d+)?$/;

function isNumber(text: string): boolean {
  return DECIMAL.test(text) && String(Number(text)) === text && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER;
}

/** `asDate` gives the text in a form that `Date` reads as UTC. */
function dateKind(modifier: string, pattern: RegExp, asDate: (text: string) => string): ScalarKind {
  const keeps = (text: string) => pattern.test(text) && new Date(asDate(text)).toJSON() === asDate(text);
  return { method: "date", modifier, type: "Date", keeps };
}

const INTEGER: ScalarKind = {
  method: "number",
  type: "number",
  keeps: (text) => !text.includes(".") && isNumber(text),
};
const NUMBER: ScalarKind = { method: "number", type: "number", keeps: isNumber };
const EXACT_DECIMAL: ScalarKind = { method: "decimal", type: "string", keeps: (text) => DECIMAL.test(text) };
export const STRING: ScalarKind = { method: "string", type: "string", keeps: () => true };

/** In order of preference: the first kind that fits all the texts is chosen. */
const KINDS: readonly ScalarKind[] = [
  { method: "boolean", type: "boolean", keeps: (text) => text === "true" || text === "false" },
  INTEGER,
  NUMBER,
  EXACT_DECIMAL,
  dateKind("", /^\d{4}-\d\d-\d\dT[\d:]{8}\.\d{3}Z$/, (text) => text),
  dateKind('.format("zoneless")', /^\d{4}-\d\d-\d\dT[\d:]{8}\.\d{3}$/, (text) => `${text}Z`),
  dateKind('.format("date")', /^\d{4}-\d\d-\d\d$/, (text) => `${text}T00:00:00.000Z`),
  {
    method: "date",
    modifier: '.format("rfc822")',
    type: "Date",
    keeps: (text) => /^\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT$/.test(text) && new Date(text).toUTCString() === text,
  },
];

/** Tracks which kinds of value fit all the texts of one element type or attribute. */
export class Texts {
  #kinds = KINDS;
  #hasFraction = false;

  add(text: string): void {
    if (this.#kinds.length === 0) return;
    this.#hasFraction ||= text.includes(".");
    if (text.length > LONGEST_SCALAR) this.#kinds = [];
    else if (!this.#kinds.every((kind) => kind.keeps(text))) {
      this.#kinds = this.#kinds.filter((kind) => kind.keeps(text));
    }
  }

  absorb(other: Texts): void {
    this.#kinds = this.#kinds.filter((kind) => other.#kinds.includes(kind));
    this.#hasFraction ||= other.#hasFraction;
  }

  /** `name` is that of the element or attribute. */
  kind(name: string): ScalarKind {
    const [kind = STRING] = this.#kinds;
    // These stay strings: digits too long for a number are an identifier, and a version 2.1 may become 2.10 or 2.1.1.
    const isNoAmount = !this.#hasFraction || /version/i.test(name);
    return (kind === NUMBER || kind === EXACT_DECIMAL) && isNoAmount ? STRING : kind;
  }
}
