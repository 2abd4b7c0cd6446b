/** The patterns of XML Schema as JavaScript's regular expressions. The loader has checked their syntax. */
import { blockRanges } from "../datatypes/pattern/blocks.ts";
import { NAME_REST, NAME_START } from "../syntax/chars.ts";
import type { SimpleType } from "../xsd/components.ts";

/** What each escape stands for, as the inside of a class. The capital letters stand for all other characters. */
const ESCAPES: Readonly<Record<string, string>> = {
  s: " \\t\\n\\r",
  i: `:${NAME_START}`,
  c: `${NAME_REST}:`,
  d: "\\p{Nd}",
  w: "\\p{L}\\p{M}\\p{N}\\p{S}",
};
const LEGIBLE = /[ -~\p{L}]/u;
const SPECIAL_IN_CLASS = /[\\[\]^/-]/;
const TOKEN = /\\[pP]\{[^}]*\}|\\[^]|-\[|[^]/gu;

/** A literal for all the patterns that the schema gives a type, or undefined if it gives none. */
export function patternOf({ facets }: SimpleType): string | undefined {
  const steps: string[] = [];
  for (let step = facets.patterns; step !== undefined && !step.builtIn; step = step.inherited) {
    const source = step.pattern.sources.map(translate).join("|");
    steps.push(source.includes("|") ? `(?:${source})$` : `${source}$`);
  }
  const [own, ...inherited] = new Set(steps);
  return own && `/^${inherited.map((source) => `(?=${source})`).join("")}${own}/u`;
}

function translate(source: string): string {
  const tokens = [...source.matchAll(TOKEN)].map(([token]) => token).reverse();
  let result = "";
  while (tokens.length > 0) {
    const token = tokens.pop()!;
    if (token === "[" || token === "-[") result += token.slice(0, -1) + characterClass(tokens);
    else if (token === "{") {
      for (result += token; !result.endsWith("}");) result += tokens.pop();
    } else if ("()|?*+".includes(token)) result += token;
    else if (token === ".") result += "[^\\n\\r]";
    else {
      const set = setOf(token);
      result += set === undefined ? literal(token, /[$^\\.*+?()[\]{}|/]/) : classOf(set.members, set.isNegated);
    }
  }
  return result;
}

/** Takes the tokens after a `[`, up to its `]`. They are given last first. */
function characterClass(tokens: string[]): string {
  const isNegated = tokens.at(-1) === "^" && tokens.pop() !== undefined;
  let members = "";
  /** A class cannot hold the complement of another, so those are alternatives to it. */
  const complements: string[] = [];
  let token = tokens.pop()!;
  for (; token !== "]" && token !== "-["; token = tokens.pop()!) {
    const set = setOf(token);
    if (set?.isNegated) complements.push(classOf(set.members, true));
    else members += set?.members ?? literal(token, SPECIAL_IN_CLASS);
    const isRange = set === undefined && tokens.at(-1) === "-" && !["]", "-["].includes(tokens.at(-2)!);
    if (isRange) members += tokens.pop() + literal(tokens.pop()!, SPECIAL_IN_CLASS);
  }
  const either = [...members === "" ? [] : [`[${members}]`], ...complements].join("|");
  const whole = complements.length === 0
    ? classOf(members, isNegated)
    : `(?:${isNegated ? `(?!${either})[^]` : `(?=${either})[^]`})`;
  if (token === "]") return whole;
  const subtracted = characterClass(tokens);
  tokens.pop();
  return `(?:(?!${subtracted})${whole})`;
}

function classOf(members: string, isNegated: boolean): string {
  return /^\\p\{\w+\}$/.test(members) && !isNegated ? members : `[${isNegated ? "^" : ""}${members}]`;
}

/** Undefined for a token that is one character. */
function setOf(token: string): { members: string; isNegated: boolean } | undefined {
  const [, letter, name] = /^\\([sicdwp])(?:\{(.*)\})?$/i.exec(token) ?? [];
  if (letter === undefined) return undefined;
  const isNegated = letter < "a";
  if (name === undefined) return { members: ESCAPES[letter.toLowerCase()], isNegated };
  const bounds = name.startsWith("Is") ? blockRanges(name.slice(2)) : undefined;
  return {
    members: bounds?.map((code, i) => (i % 2 ? "-" : "") + escaped(code)).join("") ?? `\\p{${name}}`,
    isNegated,
  };
}

function literal(token: string, special: RegExp): string {
  if (/^\\[nrt]$/.test(token)) return token;
  const char = token.startsWith("\\") ? token.slice(1) : token;
  return special.test(char) ? `\\${char}` : LEGIBLE.test(char) ? char : escaped(char.codePointAt(0)!);
}

function escaped(code: number): string {
  return `\\u{${code.toString(16).toUpperCase()}}`;
}
