/** Explains the surprises of an XPath: that nothing matched, that a field is empty, or that text was taken for NaN. */
import { describeNearMisses, type NearMiss, NearMissFinder } from "../paths/near_misses.ts";
import { WatchedXPath } from "../select/near_misses.ts";
import type { ParsedXPath } from "../select/parse.ts";
import { isBlank } from "../syntax/chars.ts";
import { quote } from "../syntax/fault.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { stringToNumber, type ToNumber } from "../xpath/values.ts";
import type { Request } from "./arguments/request.ts";
import type { Input } from "./command.ts";
import type { Terminal } from "./io/terminal.ts";

/** Steps are told by their numbers, since a finding may come from another thread. */
export type AdviceFinding =
  | { type: "steps"; reached: number[]; misses: [step: number, NearMiss][] }
  | { type: "match" }
  | { type: "not a number"; text: string };

const SEE_PATHS = "xylem paths shows what is there";
const WITH_EXPONENT = /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)[eE][-+]?\d+\s*$/;

export class Advice {
  /** An XPath such as `/feed` picks the files that have this root, so another root is no mistake. */
  readonly #asksForRoot: boolean;
  readonly #xpath: WatchedXPath;
  readonly #request: Request;
  /** The steps that have found a node in some input. */
  readonly #reached = new Set<number>();
  readonly #misses = new Map<number, NearMiss>();
  #isAnyMatched = false;
  #isAnyRead = false;
  #notANumber: string | undefined;
  #tellNotANumber: ((text: string) => void) | undefined;

  /** `fields` are the XPaths that are read from each match. */
  constructor({ source, expression }: ParsedXPath, request: Request, fields: readonly ParsedXPath[] = []) {
    this.#xpath = new WatchedXPath(expression, request.namespaces, fields.map((field) => field.expression));
    this.#asksForRoot = /^\/[^/]*$/.test(source);
    this.#request = request;
  }

  /** For compiling the XPaths. It tells the watched input of text that is silently taken for NaN. */
  readonly toNumber: ToNumber = telling((text) => this.#tellNotANumber?.(text));

  /** Gives the function to call at a match. */
  watch(reader: TapeReader, { tell }: Input): () => void {
    const { paths, ends, firstOfFields } = this.#xpath;
    const finder = new NearMissFinder(paths, reader);
    this.#tellNotANumber = once((text: string) => tell({ type: "not a number", text }));
    let told = "";
    reader.onTape = () => {
      if (finder.isDone) return;
      finder.readTape();
      const reached = ends.flatMap((end, step) => finder.reached.has(end) ? step : []);
      const misses = finder.misses.map(([end, miss]) => [ends.indexOf(end), miss]);
      if (told !== (told = `${reached.length} ${misses.length}`)) tell({ type: "steps", reached, misses });
    };
    return once<void>(() => {
      for (const end of ends.slice(0, firstOfFields)) finder.reached.add(end);
      tell({ type: "match" });
    });
  }

  hear(finding: AdviceFinding): void {
    if (finding.type === "match") this.#isAnyMatched = true;
    else if (finding.type === "not a number") this.#notANumber ??= finding.text;
    else {
      for (const step of finding.reached) this.#reached.add(step);
      for (const [step, miss] of finding.misses) if (!this.#misses.has(step)) this.#misses.set(step, miss);
    }
  }

  endInput(succeeded: boolean, warn: Input["warn"]): void {
    if (this.#notANumber) warn({ message: describeNotANumber(this.#notANumber) });
    this.#notANumber = undefined;
    this.#isAnyRead ||= succeeded;
  }

  /**
   * Prints the advice. A near miss is most likely a mistake, so it is printed even if standard error is no terminal.
   * One `--part` of several may well have no match, so only the first of them advises, and only of a near miss.
   */
  finish(terminal: Terminal, printsOnlyMatches = true): void {
    const { index, count } = this.#request.part ?? { index: 0, count: 1 };
    if (!this.#isAnyRead || index > 0) return;
    const misses = this.nearMisses;
    const where = count > 1 ? " in this part" : "";
    const surprise = (this.#isAnyMatched ? "a field matched nothing" : "nothing matched") + where;
    const causes = describeNearMisses(misses);
    if (misses.some(({ isAlike }) => isAlike)) terminal.say(`xylem: ${surprise}: ${causes}`);
    else if (causes !== "" && !this.#asksForRoot) terminal.say(`xylem: ${surprise}: ${causes}; ${SEE_PATHS}`);
    else if (!this.#isAnyMatched && printsOnlyMatches && count === 1) terminal.hint(`${surprise}; ${SEE_PATHS}`);
  }

  /** Those of the XPath if nothing matched, and else those of the fields, in the order in which they are written. */
  get nearMisses(): NearMiss[] {
    const isAsked = (step: number) => step >= this.#xpath.firstOfFields === this.#isAnyMatched;
    const misses = [...this.#misses].filter(([step]) => isAsked(step) && !this.#reached.has(step));
    return misses.sort(([a], [b]) => a - b).map(([, miss]) => miss);
  }
}

/** Warns once for each input of text that is silently taken for NaN, in a command that needs no other advice. */
export class NumberAdvice {
  #text: string | undefined;

  readonly toNumber: ToNumber = telling((text) => this.#text ??= text);

  readonly endInput = (_succeeded: boolean, warn: Input["warn"]): void => {
    if (this.#text) warn({ message: describeNotANumber(this.#text) });
    this.#text = undefined;
  };
}

function telling(tell: (text: string) => void): ToNumber {
  return (text, isForOrder) => {
    const number = stringToNumber(text);
    const isSurprise = Number.isNaN(number) && (isForOrder ? !isBlank(text) : WITH_EXPONENT.test(text));
    if (isSurprise) tell(text.trim().slice(0, 40));
    return number;
  };
}

function describeNotANumber(text: string): string {
  if (WITH_EXPONENT.test(text)) return `XPath 1.0 has no exponents, so it takes "${text}" for NaN`;
  return `In XPath 1.0, < and > compare numbers, so they are false for ${
    quote(text)
  }; use xs:date() to compare dates, or --xpath 2 to compare text`;
}

function once<T>(action: (value: T) => void): (value: T) => void {
  let isDone = false;
  return (value) => {
    if (!isDone) action(value);
    isDone = true;
  };
}
