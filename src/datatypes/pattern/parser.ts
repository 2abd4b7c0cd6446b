/** The regular expressions of Part 2, appendix F. */
import { type Expression, groupOf, leafOf } from "../regular/expression.ts";
import { anyButLineEnd, type CharSet, complement, multiCharEscape, property, range, union } from "./char_sets.ts";
import { type Dialect, PatternError, PatternReader } from "./reader.ts";

export interface Atom {
  readonly id: number;
  readonly set: CharSet;
}

/** Hears of a fault whose meaning is clear all the same. If it returns, the pattern is read in that meaning. */
export type OnSlip = (slip: PatternError) => void;

const XML_SCHEMA: Dialect<CharSet, CharSet> = {
  name: "XML Schema",
  // All of the ASCII marks, though the grammar lists only some of them.
  marks: /[ -/:-@[-`{-~]/,
  range,
  escape: multiCharEscape,
  property,
  complement,
  group(parts, isNegated, subtracted) {
    const set = isNegated ? complement(union(parts)) : union(parts);
    return subtracted ? (code) => set(code) && !subtracted(code) : set;
  },
};

/** The expression that matches what any of `sources` does. */
export function parsePatterns(sources: readonly string[], onSlip?: OnSlip): Expression<Atom> {
  const alternatives: Expression<Atom>[] = [];
  const onStrayDash: OnSlip = (slip) => {
    if (onSlip === undefined) throw slip;
    slip.index = alternatives.length;
    onSlip(slip);
  };
  let atoms = 0;
  const leaf = (set: CharSet) => leafOf({ id: atoms++, set });
  try {
    for (const source of sources) {
      alternatives.push(parse(new PatternReader([...source], { ...XML_SCHEMA, onStrayDash }), leaf));
    }
  } catch (error) {
    if (error instanceof PatternError) error.index = alternatives.length;
    throw error;
  }
  return groupOf("choice", alternatives);
}

function parse(reader: PatternReader<CharSet, CharSet>, leaf: (set: CharSet) => Expression<Atom>): Expression<Atom> {
  /** regExp ::= branch ('|' branch)* */
  function regExp(): Expression<Atom> {
    const branches = [branch()];
    while (reader.eat("|")) branches.push(branch());
    return branches.length === 1 ? branches[0] : groupOf("choice", branches);
  }

  /** branch ::= (atom quantifier?)* */
  function branch(): Expression<Atom> {
    const runs: { source: string; item: Expression<Atom>; min: number; max: number }[] = [];
    while (reader.peek() !== "" && reader.peek() !== "|" && reader.peek() !== ")") {
      const start = reader.index;
      const item = atom();
      const source = reader.textFrom(start);
      const [min, max] = reader.quantifier() ?? [1, 1];
      const last = runs.at(-1);
      // `a?a?a?` is read as `a{0,3}`, which can match in one way only.
      if (last?.source === source) [last.min, last.max] = [last.min + min, last.max + max];
      else if (max > 0) runs.push({ source, item, min, max });
    }
    const pieces = runs.map(({ item, min, max }) => groupOf("sequence", [item], min, max));
    return pieces.length === 1 ? pieces[0] : groupOf("sequence", pieces);
  }

  /** atom ::= Char | charClass | '(' regExp ')' */
  function atom(): Expression<Atom> {
    if (reader.eat("(")) return reader.enclosed(regExp, ")");
    if (reader.eat("[")) return leaf(reader.charClass());
    return leaf(reader.eat(".") ? anyButLineEnd : reader.single());
  }

  return reader.whole(regExp);
}
