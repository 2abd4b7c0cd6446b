/** The regular expressions of Part 2, appendix F. */
import { quote } from "../../syntax/fault.ts";
import { type Expression, groupOf, leafOf } from "../regular/expression.ts";
import { anyButLineEnd, type CharSet, complement, multiCharEscape, property, range, union } from "./char_sets.ts";

export interface Atom {
  readonly id: number;
  readonly set: CharSet;
}

/** The message is a phrase that completes "The pattern … is not valid: ". */
export class PatternError extends Error {
  /** Which of the sources has the fault. */
  index = 0;
}

/** Hears of a fault whose meaning is clear all the same. If it returns, the pattern is read in that meaning. */
export type OnSlip = (slip: PatternError) => void;

/** The ASCII marks. A backslash makes each stand for itself, though the grammar lists only some of them. */
const MARKS = /[ -/:-@[-`{-~]/;
const DEEPEST = 200;
const CONTROL_ESCAPES: Record<string, number> = { n: 0x0a, r: 0x0d, t: 0x09 };

/** The expression that matches what any of `sources` does. */
export function parsePatterns(sources: readonly string[], onSlip?: OnSlip): Expression<Atom> {
  const alternatives: Expression<Atom>[] = [];
  const parser = new Parser((slip) => {
    if (onSlip === undefined) throw slip;
    slip.index = alternatives.length;
    onSlip(slip);
  });
  try {
    for (const source of sources) alternatives.push(parser.parse(source));
  } catch (error) {
    if (error instanceof PatternError) error.index = alternatives.length;
    throw error;
  }
  return groupOf("choice", alternatives);
}

class Parser {
  #chars: string[] = [];
  #index = 0;
  #depth = 0;
  #atoms = 0;
  readonly #onSlip: OnSlip;

  constructor(onSlip: OnSlip) {
    this.#onSlip = onSlip;
  }

  parse(source: string): Expression<Atom> {
    this.#chars = [...source];
    this.#index = 0;
    const expression = this.#regExp();
    if (this.#peek() !== "") throw new PatternError(`a ")" has no "("`);
    return expression;
  }

  /** regExp ::= branch ('|' branch)* */
  #regExp(): Expression<Atom> {
    const branches = [this.#branch()];
    while (this.#eat("|")) branches.push(this.#branch());
    return branches.length === 1 ? branches[0] : groupOf("choice", branches);
  }

  /** branch ::= (atom quantifier?)* */
  #branch(): Expression<Atom> {
    const runs: { source: string; atom: Expression<Atom>; min: number; max: number }[] = [];
    while (this.#peek() !== "" && this.#peek() !== "|" && this.#peek() !== ")") {
      const start = this.#index;
      const read = this.#atom();
      const source = this.#chars.slice(start, this.#index).join("");
      const atom = typeof read === "function" ? leafOf({ id: this.#atoms++, set: read }) : read;
      const [min, max] = this.#quantifier();
      const last = runs.at(-1);
      // `a?a?a?` is read as `a{0,3}`, which can match in one way only.
      if (last?.source === source) [last.min, last.max] = [last.min + min, last.max + max];
      else if (max > 0) runs.push({ source, atom, min, max });
    }
    const pieces = runs.map(({ atom, min, max }) => groupOf("sequence", [atom], min, max));
    return pieces.length === 1 ? pieces[0] : groupOf("sequence", pieces);
  }

  /** atom ::= Char | charClass | '(' regExp ')' */
  #atom(): CharSet | Expression<Atom> {
    const char = this.#take();
    if (char === "(") return this.#enclosed(() => this.#regExp(), ")");
    if (char === "[") return this.#enclosed(() => this.#charGroup(), "]");
    if (char === ".") return anyButLineEnd;
    if ("?*+{".includes(char)) throw new PatternError(`${quote(char)} has nothing to repeat`);
    if (char === "]") throw mustEscape(char);
    const member = char === "\\" ? this.#escape() : char.codePointAt(0)!;
    return typeof member === "number" ? range(member, member) : member;
  }

  #enclosed<T>(read: () => T, closer: string): T {
    if (++this.#depth > DEEPEST) throw new PatternError(`it is nested more than ${DEEPEST} deep`);
    const inside = read();
    if (!this.#eat(closer)) throw new PatternError(`a "${closer}" is missing`);
    this.#depth--;
    return inside;
  }

  /** quantifier ::= [?*+] | '{' [0-9]+ (',' [0-9]*)? '}' */
  #quantifier(): [min: number, max: number] {
    if (this.#eat("?")) return [0, 1];
    if (this.#eat("*")) return [0, Infinity];
    if (this.#eat("+")) return [1, Infinity];
    if (!this.#eat("{")) return [1, 1];
    const quantity = this.#upToBrace();
    const [, least, comma, most] = /^(\d+)(,?)(\d*)$/.exec(quantity) ?? [];
    const max = comma === "" ? Number(least) : most === "" ? Infinity : Number(most);
    if (Number(least) <= max) return [Number(least), max];
    throw new PatternError(`${quote(`{${quantity}}`)} is not a count such as {3}, {3,} or {3,5}`);
  }

  /** charGroup ::= '^'? (charRange | charClassEsc)+ ('-' charClassExpr)? */
  #charGroup(): CharSet {
    const negated = this.#eat("^");
    const parts: CharSet[] = [];
    do parts.push(this.#charGroupPart(parts.length === 0)); while (!this.#endsCharGroup(0));
    const set = negated ? complement(union(parts)) : union(parts);
    if (!this.#eat("-")) return set;
    this.#take();
    const subtracted = this.#enclosed(() => this.#charGroup(), "]");
    return (code) => set(code) && !subtracted(code);
  }

  #endsCharGroup(ahead: number): boolean {
    const char = this.#peek(ahead);
    return char === "" || char === "]" || (char === "-" && this.#peek(ahead + 1) === "[");
  }

  /** charRange ::= charOrEsc ('-' charOrEsc)?, or a charClassEsc. A plain '-' may only stand first or last. */
  #charGroupPart(isFirst: boolean): CharSet {
    if ((isFirst || this.#endsCharGroup(1)) && this.#eat("-")) return range(0x2d, 0x2d);
    const first = this.#charOrEscape();
    if (typeof first !== "number") return first;
    if (this.#peek() !== "-" || this.#endsCharGroup(0) || this.#endsCharGroup(1)) return range(first, first);
    this.#take();
    const last = this.#charOrEscape();
    if (typeof last !== "number") throw new PatternError("a range must end in a single character");
    if (last < first) {
      throw new PatternError(`the range ${quote(String.fromCodePoint(first, 0x2d, last))} is backwards`);
    }
    return range(first, last);
  }

  #charOrEscape(): number | CharSet {
    const char = this.#take();
    if (char === "") throw new PatternError(`a "]" is missing`);
    if (char === "[" || char === "]") throw mustEscape(char);
    if (char === "-") this.#onSlip(mustEscape(char));
    return char === "\\" ? this.#escape() : char.codePointAt(0)!;
  }

  /** What follows a backslash: SingleCharEsc, MultiCharEsc, catEsc or complEsc. */
  #escape(): number | CharSet {
    const char = this.#take();
    if (char === "") throw new PatternError("it ends in a backslash");
    if (MARKS.test(char)) return char.charCodeAt(0);
    if (char === "p" || char === "P") return char === "p" ? this.#property() : complement(this.#property());
    const member = CONTROL_ESCAPES[char] ?? multiCharEscape(char);
    if (member === undefined) throw new PatternError(`XML Schema has no escape \\${char}`);
    return member;
  }

  #property(): CharSet {
    const name = this.#eat("{") ? this.#upToBrace() : "";
    const set = property(name);
    if (set === undefined) throw new PatternError(`${quote(name)} is neither a Unicode category nor a block`);
    return set;
  }

  #upToBrace(): string {
    const end = this.#chars.indexOf("}", this.#index);
    if (end < 0) throw new PatternError(`a "}" is missing`);
    const text = this.#chars.slice(this.#index, end).join("");
    this.#index = end + 1;
    return text;
  }

  #peek(ahead = 0): string {
    return this.#chars[this.#index + ahead] ?? "";
  }

  #take(): string {
    return this.#chars[this.#index++] ?? "";
  }

  #eat(char: string): boolean {
    if (this.#peek() !== char) return false;
    this.#index++;
    return true;
  }
}

function mustEscape(char: string): PatternError {
  return new PatternError(`"${char}" must be written \\${char} here`);
}
