/**
 * Translates XPath's regular expressions into JavaScript's. They are those of XML Schema with anchors, groups that
 * capture, back-references and reluctant repeats, which the validator's automaton cannot match.
 */

import { blockRanges } from "../../datatypes/pattern/blocks.ts";
import { CATEGORY } from "../../datatypes/pattern/char_sets.ts";
import { NAME_REST, NAME_START } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import { fail } from "../values/failure.ts";

/** A set of characters: the inside of a class, or all but those. */
interface CharSet {
  readonly members: string;
  readonly isNegated?: boolean;
}

const DEEPEST = 200;
const CONTROL_ESCAPES: Readonly<Record<string, number>> = { n: 0x0a, r: 0x0d, t: 0x09 };
const CLASS_ESCAPES: Readonly<Record<string, CharSet>> = {
  s: { members: " \\t\\n\\r" },
  d: { members: "\\p{Nd}" },
  w: { members: "\\p{L}\\p{M}\\p{N}\\p{S}" },
  i: { members: `${NAME_START}:` },
  c: { members: `${NAME_REST}:` },
};

/** Group number 1 has the name `g1`, and so on. */
export function translatePattern(pattern: string, flags: string): { native: RegExp; groupCount: number } {
  const translator = new Translator(pattern, flags);
  const source = translator.whole();
  try {
    const native = new RegExp(source, flags.includes("i") && !translator.spellsCases ? "giu" : "gu");
    // The engine compiles on first use, and only then finds a pattern too large.
    native.test("");
    return { native, groupCount: translator.groupCount };
  } catch {
    fail("FORX0002", `The pattern ${quote(pattern)} is too large`);
  }
}

class Translator {
  groupCount = 0;
  /** JavaScript's flag `i` would let `\p{Lu}` match small letters, so such a pattern lists both cases of each letter. */
  readonly spellsCases: boolean;
  readonly #pattern: string;
  readonly #flags: string;
  readonly #chars: string[];
  readonly #closedGroups = new Set<number>();
  #index = 0;
  #depth = 0;

  constructor(pattern: string, flags: string) {
    this.#pattern = pattern;
    this.#flags = flags;
    this.#chars = flags.includes("x") ? withoutSpace(pattern) : [...pattern];
    this.spellsCases = flags.includes("i") && /\\[pP]\{L[ult]/.test(pattern);
  }

  whole(): string {
    const source = this.#regExp();
    return this.#peek() === "" ? source : this.#fail(`a ")" has no "("`);
  }

  /** regExp ::= (atom quantifier?)* ('|' regExp)? */
  #regExp(): string {
    let source = "";
    while (this.#peek() !== "" && this.#peek() !== ")") {
      source += this.#eat("|") ? "|" : this.#atom() + this.#quantifier();
    }
    return source;
  }

  /** atom ::= Char | charClass | '(' regExp ')' | backReference | '^' | '$' */
  #atom(): string {
    const char = this.#take();
    const isMultiline = this.#flags.includes("m");
    if (char === "(") return this.#group();
    if (char === "[") return this.#enclosed(() => this.#charGroup(), "]");
    if (char === ".") return this.#flags.includes("s") ? "[^]" : "[^\\n\\r]";
    if (char === "^") return isMultiline ? "(?:^|(?<=\\n)(?!$))" : "(?:^)";
    if (char === "$") return isMultiline ? "(?:(?=\\n)|$(?<!\\n))" : "(?:$)";
    if ("?*+{".includes(char)) this.#fail(`${quote(char)} has nothing to repeat`);
    if ("]}".includes(char)) this.#fail(`"${char}" must be written \\${char} here`);
    if (char === "\\" && /[1-9]/.test(this.#peek())) return this.#backReference();
    const member = char === "\\" ? this.#escape() : char.codePointAt(0)!;
    return classOf(typeof member === "number" ? this.#range(member, member) : member);
  }

  #group(): string {
    const number = ++this.groupCount;
    const inside = this.#enclosed(() => this.#regExp(), ")");
    this.#closedGroups.add(number);
    return `(?<g${number}>${inside})`;
  }

  /** A further digit belongs to the number only if there are that many groups so far. */
  #backReference(): string {
    let digits = this.#take();
    while (/\d/.test(this.#peek()) && Number(digits + this.#peek()) <= this.groupCount) digits += this.#take();
    return this.#closedGroups.has(Number(digits))
      ? `\\k<g${digits}>`
      : this.#fail(`no group ${digits} ends before \\${digits}`);
  }

  #enclosed(read: () => string, closer: string): string {
    if (++this.#depth > DEEPEST) this.#fail(`it is nested more than ${DEEPEST} deep`);
    const inside = read();
    if (!this.#eat(closer)) this.#fail(`a "${closer}" is missing`);
    this.#depth--;
    return inside;
  }

  /** quantifier ::= ([?*+] | '{' [0-9]+ (',' [0-9]*)? '}') '?'? */
  #quantifier(): string {
    if (!/[?*+{]/.test(this.#peek())) return "";
    const repeat = this.#eat("{") ? `{${this.#upToBrace()}}` : this.#take();
    const [isCount, least, most] = /^\{(\d+)(?:,(\d*))?\}$/.exec(repeat) ?? [];
    if (repeat.length > 1 && (!isCount || (most && Number(most) < Number(least)))) {
      this.#fail(`${quote(repeat)} is not a count such as {3}, {3,} or {3,5}`);
    }
    return this.#eat("?") ? `${repeat}?` : repeat;
  }

  /** charGroup ::= '^'? (charRange | charClassEsc)+ ('-' charClassExpr)? */
  #charGroup(): string {
    const isNegated = this.#eat("^");
    const parts: CharSet[] = [];
    do parts.push(this.#charGroupPart()); while (!this.#endsCharGroup(0));
    const members = parts.map((part) => part.isNegated ? "" : part.members).join("");
    const excluded = parts.filter((part) => part.isNegated).map((part) => `(?=[${part.members}])`).join("");
    // A character is outside the group if it is in none of the plain parts, and among the members of each negated one.
    const outside = `${excluded}[^${members}]`;
    const set = isNegated ? `(?:${outside})` : excluded === "" ? `[${members}]` : `(?:(?!${outside})[^])`;
    if (!this.#eat("-")) return set;
    this.#take();
    return `(?:(?!${this.#enclosed(() => this.#charGroup(), "]")})${set})`;
  }

  #endsCharGroup(ahead: number): boolean {
    const char = this.#peek(ahead);
    return char === "" || char === "]" || (char === "-" && this.#peek(ahead + 1) === "[");
  }

  /** charRange ::= charOrEsc ('-' charOrEsc)?, or a charClassEsc. */
  #charGroupPart(): CharSet {
    const first = this.#charOrEscape();
    if (typeof first !== "number") return first;
    if (this.#peek() !== "-" || this.#endsCharGroup(0) || this.#endsCharGroup(1)) return this.#range(first, first);
    this.#take();
    const last = this.#charOrEscape();
    return typeof last === "number" && last >= first
      ? this.#range(first, last)
      : this.#fail("a range must end in a later character");
  }

  #charOrEscape(): number | CharSet {
    const char = this.#take();
    if (char === "") this.#fail(`a "]" is missing`);
    if ("[]".includes(char)) this.#fail(`"${char}" must be written \\${char} here`);
    return char === "\\" ? this.#escape() : char.codePointAt(0)!;
  }

  /** What follows a backslash: SingleCharEsc, MultiCharEsc, catEsc or complEsc. */
  #escape(): number | CharSet {
    const char = this.#take();
    if (char === "") this.#fail("it ends in a backslash");
    if ("\\|.?*+(){}-[]^$".includes(char)) return char.charCodeAt(0);
    if (char in CONTROL_ESCAPES) return CONTROL_ESCAPES[char];
    if (!/[psdwic]/i.test(char)) this.#fail(`XPath has no escape \\${char}`);
    const letter = char.toLowerCase();
    return { ...(letter === "p" ? this.#property() : CLASS_ESCAPES[letter]), isNegated: letter !== char };
  }

  #property(): CharSet {
    const name = this.#eat("{") ? this.#upToBrace() : "";
    if (CATEGORY.test(name)) return { members: `\\p{${name}}` };
    const ranges = name.startsWith("Is") ? blockRanges(name.slice(2)) : undefined;
    if (ranges === undefined) this.#fail(`${quote(name)} is neither a Unicode category nor a block`);
    return { members: ranges.map((code, index) => (index % 2 === 0 ? "" : "-") + escaped(code)).join("") };
  }

  #range(first: number, last: number): CharSet {
    let members = first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}`;
    for (let code = first; this.spellsCases && code <= Math.min(last, 0xffff); code++) {
      const char = String.fromCharCode(code);
      for (const other of [char.toLowerCase(), char.toUpperCase()]) {
        if (other !== char && other.length === 1) members += escaped(other.charCodeAt(0));
      }
    }
    return { members };
  }

  #upToBrace(): string {
    let text = "";
    while (!this.#eat("}")) text += this.#take() || this.#fail(`a "}" is missing`);
    return text;
  }

  #peek(ahead = 0): string {
    return this.#chars[this.#index + ahead] ?? "";
  }

  #take(): string {
    return this.#chars[this.#index++] ?? "";
  }

  #eat(char: string): boolean {
    return this.#peek() === char && this.#take() !== "";
  }

  #fail(cause: string): never {
    fail("FORX0002", `The pattern ${quote(this.#pattern)} is not valid: ${cause}`);
  }
}

function escaped(code: number): string {
  return `\\u{${code.toString(16)}}`;
}

function classOf({ members, isNegated }: CharSet): string {
  return `[${isNegated ? "^" : ""}${members}]`;
}

/** The flag `x` drops white space, except inside a class. */
function withoutSpace(pattern: string): string[] {
  let depth = 0;
  let isEscaped = false;
  return [...pattern].filter((char) => {
    if (depth === 0 && " \t\n\r".includes(char)) return false;
    if (!isEscaped) depth += char === "[" ? 1 : char === "]" ? -1 : 0;
    isEscaped = !isEscaped && char === "\\";
    return true;
  });
}
