/** The patterns that one restriction gives. */
import { leastLimitAbove, unboundedFrom } from "../regular/expression.ts";
import { Matcher } from "./matcher.ts";
import { type OnSlip, parsePatterns } from "./parser.ts";

/**
 * A repeat such as `.{1,4000}` needs a state for each count. Beyond this many, making them for each value is too slow.
 */
const LARGE_COUNT = 200;

export class Pattern {
  /** A value must match one of these. */
  readonly sources: readonly string[];
  readonly #exact: Matcher;
  /**
   * Treats each limit above `LARGE_COUNT` as unbounded, which needs far fewer states. That gives the same answer for a
   * value of up to `#longestShort` characters, since it is too short to exceed any of those limits.
   */
  readonly #short: Matcher;
  readonly #longestShort: number;

  /** Throws a `PatternError`. */
  constructor(sources: readonly string[], onSlip?: OnSlip) {
    const expression = parsePatterns(sources, onSlip);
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
