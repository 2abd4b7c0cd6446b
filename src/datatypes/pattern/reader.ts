/** The syntax that the regular expressions of XML Schema and of XPath share: classes, escapes and counts. */
import { quote } from "../../syntax/fault.ts";

/** The message is a phrase that completes "The pattern … is not valid: ". */
export class PatternError extends Error {
  /** Which of the sources has the fault. */
  index = 0;
}

/** What differs between the two languages. A `Part` is a set of characters, and a `Group` is a class in brackets. */
export interface Dialect<Part, Group> {
  readonly name: string;
  /** The characters that a backslash makes stand for themselves. */
  readonly marks: RegExp;
  /** Hears of a plain "-" that is neither first nor last in a class. Without this, it is a character like any other. */
  readonly onStrayDash?: (slip: PatternError) => void;
  range(first: number, last: number): Part;
  /** The set of an escape such as `\d`, if the letter has one. */
  escape(letter: string): Part | undefined;
  /** The set of `\p{name}`, if there is one. */
  property(name: string): Part | undefined;
  complement(part: Part): Part;
  group(parts: Part[], isNegated: boolean, subtracted: Group | undefined): Group;
}

const DEEPEST = 200;
const CONTROL_ESCAPES: Record<string, number> = { n: 0x0a, r: 0x0d, t: 0x09 };

/** A cursor over the characters of a pattern. It throws `PatternError`. */
export class PatternReader<Part, Group> {
  index = 0;
  readonly #chars: readonly string[];
  readonly #dialect: Dialect<Part, Group>;
  #depth = 0;

  constructor(chars: readonly string[], dialect: Dialect<Part, Group>) {
    this.#chars = chars;
    this.#dialect = dialect;
  }

  /** Gives what `read` does, which must take the whole pattern. */
  whole<T>(read: () => T): T {
    const all = read();
    if (this.peek() !== "") throw new PatternError(`a ")" has no "("`);
    return all;
  }

  /** Gives what `read` does, and takes the `closer` after it. */
  enclosed<T>(read: () => T, closer: string): T {
    if (++this.#depth > DEEPEST) throw new PatternError(`it is nested more than ${DEEPEST} deep`);
    const inside = read();
    if (!this.eat(closer)) throw new PatternError(`a "${closer}" is missing`);
    this.#depth--;
    return inside;
  }

  /** A plain character or an escape, outside a class. */
  single(): Part {
    if ("?*+{".includes(this.peek())) throw new PatternError(`${quote(this.peek())} has nothing to repeat`);
    const read = this.#charOrEscape();
    return typeof read === "number" ? this.#dialect.range(read, read) : read;
  }

  /** quantifier ::= [?*+] | '{' [0-9]+ (',' [0-9]*)? '}' */
  quantifier(): [min: number, max: number] | undefined {
    if (this.eat("?")) return [0, 1];
    if (this.eat("*")) return [0, Infinity];
    if (this.eat("+")) return [1, Infinity];
    if (!this.eat("{")) return undefined;
    const quantity = this.#upToBrace();
    const [, least, comma, most] = /^(\d+)(,?)(\d*)$/.exec(quantity) ?? [];
    const max = comma === "" ? Number(least) : most === "" ? Infinity : Number(most);
    if (Number(least) <= max) return [Number(least), max];
    throw new PatternError(`${quote(`{${quantity}}`)} is not a count such as {3}, {3,} or {3,5}`);
  }

  /** What follows a "[": '^'? (charRange | charClassEsc)+ ('-' charClassExpr)? ']' */
  charClass(): Group {
    return this.enclosed(() => {
      const isNegated = this.eat("^");
      const parts: Part[] = [];
      do parts.push(this.#part(parts.length === 0)); while (!this.#endsParts(0));
      return this.#dialect.group(parts, isNegated, this.eat("-") && this.eat("[") ? this.charClass() : undefined);
    }, "]");
  }

  /** The end of the pattern is `""`. */
  peek(ahead = 0): string {
    return this.#chars[this.index + ahead] ?? "";
  }

  take(): string {
    return this.#chars[this.index++] ?? "";
  }

  eat(char: string): boolean {
    if (this.peek() !== char) return false;
    this.index++;
    return true;
  }

  textFrom(start: number, end = this.index): string {
    return this.#chars.slice(start, end).join("");
  }

  #endsParts(ahead: number): boolean {
    const char = this.peek(ahead);
    return char === "" || char === "]" || (char === "-" && this.peek(ahead + 1) === "[");
  }

  /** charRange ::= charOrEsc ('-' charOrEsc)?, or a charClassEsc. */
  #part(isFirst: boolean): Part {
    const { range, onStrayDash } = this.#dialect;
    if (onStrayDash && (isFirst || this.#endsParts(1)) && this.eat("-")) return range(0x2d, 0x2d);
    const first = this.#inClass();
    if (typeof first !== "number") return first;
    if (this.#endsParts(0) || this.#endsParts(1) || !this.eat("-")) return range(first, first);
    const last = this.#inClass();
    if (typeof last !== "number") throw new PatternError("a range must end in a single character");
    if (last < first) {
      throw new PatternError(`the range ${quote(String.fromCodePoint(first, 0x2d, last))} is backwards`);
    }
    return range(first, last);
  }

  #inClass(): number | Part {
    if (this.peek() === "") throw new PatternError(`a "]" is missing`);
    if (this.peek() === "-") this.#dialect.onStrayDash?.(mustEscape("-"));
    return this.#charOrEscape();
  }

  #charOrEscape(): number | Part {
    const char = this.take();
    if (char === "[" || char === "]") throw mustEscape(char);
    return char === "\\" ? this.#escape() : char.codePointAt(0)!;
  }

  /** What follows a backslash: SingleCharEsc, MultiCharEsc, catEsc or complEsc. */
  #escape(): number | Part {
    const { name, marks, escape, complement } = this.#dialect;
    const char = this.take();
    if (char === "") throw new PatternError("it ends in a backslash");
    if (marks.test(char)) return char.charCodeAt(0);
    if (/[PSICDW]/.test(char)) return complement(char === "P" ? this.#property() : escape(char.toLowerCase())!);
    const read = char === "p" ? this.#property() : CONTROL_ESCAPES[char] ?? escape(char);
    if (read === undefined) throw new PatternError(`${name} has no escape \\${char}`);
    return read;
  }

  #property(): Part {
    const name = this.eat("{") ? this.#upToBrace() : "";
    const part = this.#dialect.property(name);
    if (part === undefined) throw new PatternError(`${quote(name)} is neither a Unicode category nor a block`);
    return part;
  }

  #upToBrace(): string {
    const end = this.#chars.indexOf("}", this.index);
    if (end < 0) throw new PatternError(`a "}" is missing`);
    const text = this.textFrom(this.index, end);
    this.index = end + 1;
    return text;
  }
}

export function mustEscape(char: string): PatternError {
  return new PatternError(`"${char}" must be written \\${char} here`);
}
