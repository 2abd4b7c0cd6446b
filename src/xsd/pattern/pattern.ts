/** The patterns that one restriction gives. */
import { leastLimitAbove, unboundedFrom } from "../regular/expression.ts";
import { Matcher } from "./matcher.ts";
import { parsePatterns } from "./parser.ts";

/** Each round of a counted repeat is a state, and beyond this many they are too dear to make for each value. */
const LARGE_COUNT = 200;

export class Pattern {
  /** A value must match one of these. */
  readonly sources: readonly string[];
  readonly #exact: Matcher;
  /** A value that is no longer than any large count cannot exceed one, so those need not be counted for it. */
  readonly #short: Matcher;
  readonly #longestShort: number;

  /** Throws a `PatternError`. */
  constructor(sources: readonly string[]) {
    const expression = parsePatterns(sources);
    const limit = leastLimitAbove(LARGE_COUNT, expression);
    this.sources = sources;
    this.#exact = new Matcher(expression);
    this.#short = limit === Infinity ? this.#exact : new Matcher(unboundedFrom(limit, expression));
    this.#longestShort = limit;
  }

  /** Whether all of the text from `start` to `end` matches. */
  matches(text: string, start: number, end: number): boolean {
    return (end - start <= this.#longestShort ? this.#short : this.#exact).matches(text, start, end);
  }
}
