/**
 * Translates XPath's regular expressions into JavaScript's. They are those of XML Schema with anchors, groups that
 * capture, back-references and reluctant repeats, which the validator's automaton cannot match.
 */

import { blockRanges } from "../../datatypes/pattern/blocks.ts";
import { CATEGORY } from "../../datatypes/pattern/char_sets.ts";
import { type Dialect, mustEscape, PatternError, PatternReader } from "../../datatypes/pattern/reader.ts";
import { NAME_REST, NAME_START } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import { fail } from "../values/failure.ts";

/** A set of characters: the inside of a class, or all but those. */
interface CharSet {
  readonly members: string;
  readonly isNegated?: boolean;
}

/** No string is this long, so any greater count means the same. */
const GREATEST_COUNT = 2 ** 31;
const CLASS_ESCAPES: Readonly<Record<string, CharSet>> = {
  s: { members: " \\t\\n\\r" },
  d: { members: "\\p{Nd}" },
  w: { members: "\\p{L}\\p{M}\\p{N}\\p{S}" },
  i: { members: `${NAME_START}:` },
  c: { members: `${NAME_REST}:` },
};

const XPATH: Dialect<CharSet, string> = {
  name: "XPath",
  marks: /[\\|.?*+(){}\-[\]^$]/,
  range,
  escape: (letter) => CLASS_ESCAPES[letter],
  property,
  complement: (set) => ({ ...set, isNegated: true }),
  group,
};

/** Group number 1 has the name `g1`, and so on. */
export function translatePattern(pattern: string, flags: string): { native: RegExp; groupCount: number } {
  // JavaScript's flag `i` would let `\p{Lu}` match small letters, so such a pattern lists both cases of each letter.
  const spellsCases = flags.includes("i") && /\\[pP]\{L[ult]/.test(pattern);
  const chars = flags.includes("x") ? withoutSpace(pattern) : [...pattern];
  const reader = new PatternReader(chars, spellsCases ? { ...XPATH, range: rangeInBothCases } : XPATH);
  const translator = new Translator(reader, flags);
  try {
    const native = new RegExp(translator.whole(), flags.includes("i") && !spellsCases ? "giu" : "gu");
    // The engine compiles on first use, and only then finds a pattern too large.
    native.test("");
    return { native, groupCount: translator.groupCount };
  } catch (error) {
    const fault = error instanceof PatternError ? `not valid: ${error.message}` : "too large";
    fail("FORX0002", `The pattern ${quote(pattern)} is ${fault}`);
  }
}

class Translator {
  groupCount = 0;
  readonly #reader: PatternReader<CharSet, string>;
  readonly #flags: string;
  readonly #closedGroups = new Set<number>();

  constructor(reader: PatternReader<CharSet, string>, flags: string) {
    this.#reader = reader;
    this.#flags = flags;
  }

  whole(): string {
    return this.#reader.whole(() => this.#regExp());
  }

  /** regExp ::= (atom quantifier?)* ('|' regExp)? */
  #regExp(): string {
    const reader = this.#reader;
    let source = "";
    while (reader.peek() !== "" && reader.peek() !== ")") {
      source += reader.eat("|") ? "|" : this.#atom() + this.#quantifier();
    }
    return source;
  }

  /** atom ::= Char | charClass | '(' regExp ')' | backReference | '^' | '$' */
  #atom(): string {
    const reader = this.#reader;
    const isMultiline = this.#flags.includes("m");
    if (reader.eat("(")) return this.#group();
    if (reader.eat("[")) return reader.charClass();
    if (reader.eat(".")) return this.#flags.includes("s") ? "[^]" : "[^\\n\\r]";
    if (reader.eat("^")) return isMultiline ? "(?:^|(?<=\\n)(?!$))" : "(?:^)";
    if (reader.eat("$")) return isMultiline ? "(?:(?=\\n)|$(?<!\\n))" : "(?:$)";
    if (reader.eat("}")) throw mustEscape("}");
    if (/[1-9]/.test(reader.peek(1)) && reader.eat("\\")) return this.#backReference();
    return classOf(reader.single());
  }

  #group(): string {
    if (this.#reader.peek() === "?") {
      throw new PatternError(`XPath 2.0 has no "(?": use a plain group, and give flags as an argument`);
    }
    const number = ++this.groupCount;
    const inside = this.#reader.enclosed(() => this.#regExp(), ")");
    this.#closedGroups.add(number);
    return `(?<g${number}>${inside})`;
  }

  /** A further digit belongs to the number only if there are that many groups so far. */
  #backReference(): string {
    const reader = this.#reader;
    let digits = reader.take();
    while (/\d/.test(reader.peek()) && Number(digits + reader.peek()) <= this.groupCount) digits += reader.take();
    if (!this.#closedGroups.has(Number(digits))) throw new PatternError(`no group ${digits} ends before \\${digits}`);
    return `\\k<g${digits}>`;
  }

  /** A "?" after a quantifier makes it reluctant. */
  #quantifier(): string {
    const counts = this.#reader.quantifier();
    if (counts === undefined) return "";
    const [min, max] = counts;
    const repeat = `{${Math.min(min, GREATEST_COUNT)},${max < GREATEST_COUNT ? max : ""}}`;
    return this.#reader.eat("?") ? `${repeat}?` : repeat;
  }
}

function range(first: number, last: number): CharSet {
  return { members: first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}` };
}

function rangeInBothCases(first: number, last: number): CharSet {
  let { members } = range(first, last);
  for (let code = first; code <= Math.min(last, 0xffff); code++) {
    const char = String.fromCharCode(code);
    for (const other of [char.toLowerCase(), char.toUpperCase()]) {
      if (other !== char && other.length === 1) members += escaped(other.charCodeAt(0));
    }
  }
  return { members };
}

function property(name: string): CharSet | undefined {
  if (CATEGORY.test(name)) return { members: `\\p{${name}}` };
  const ranges = name.startsWith("Is") ? blockRanges(name.slice(2)) : undefined;
  return ranges && { members: ranges.map((code, index) => (index % 2 === 0 ? "" : "-") + escaped(code)).join("") };
}

function group(parts: CharSet[], isNegated: boolean, subtracted: string | undefined): string {
  const members = parts.map((part) => part.isNegated ? "" : part.members).join("");
  const excluded = parts.filter((part) => part.isNegated).map((part) => `(?=[${part.members}])`).join("");
  // A character is outside the group if it is in none of the plain parts, and among the members of each negated one.
  const outside = `${excluded}[^${members}]`;
  const set = isNegated ? `(?:${outside})` : excluded === "" ? `[${members}]` : `(?:(?!${outside})[^])`;
  return subtracted === undefined ? set : `(?:(?!${subtracted})${set})`;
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
