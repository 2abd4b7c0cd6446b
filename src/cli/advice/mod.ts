/** Explains two surprises of an XPath: that nothing matched, and that a number such as `2.5E3` was taken for NaN. */
import type { TapeReader } from "../../tokenizer/reader.ts";
import { START } from "../../tokenizer/tape.ts";
import { parseXPath } from "../../xpath/parser.ts";
import { spelling } from "../../xpath/streaming/expressions.ts";
import { onExponent } from "../../xpath/values.ts";
import type { Request } from "../arguments/request.ts";
import type { Input } from "../command.ts";
import type { Terminal } from "../io/terminal.ts";
import { type NameFinding, NameWatch, type Wanted, wantedIn } from "./names.ts";

export type AdviceFinding = NameFinding | { type: "match" } | { type: "exponent"; text: string };

export interface Watch {
  /** Is called when something has matched. */
  onMatch(): void;
  /** Is called before XPath's work, unless that follows the taking of a tape with no `await` between. */
  listen(): void;
}

export class Advice {
  readonly #wanted: readonly Wanted[];
  readonly #request: Request;
  readonly #met = new Set<number>();
  readonly #nearMisses = new Map<number, string>();
  #isAnyMatched = false;
  #isAnyRead = false;
  #exponent: string | undefined;

  constructor(xpath: string, request: Request) {
    this.#wanted = wantedIn(parseXPath(xpath));
    this.#request = request;
  }

  /** Looks at each tape of `reader` before its owner does. */
  watch(reader: TapeReader, { tell }: Input): Watch {
    const names = new NameWatch(this.#wanted, this.#request.namespaces, tell);
    const tellExponent = once((text: string) => tell({ type: "exponent", text: text.trim().slice(0, 40) }));
    // Two jobs may take turns on one thread, and XPath has one listener.
    const listen = () => onExponent(tellExponent);
    const next = reader.next.bind(reader);
    reader.next = () => {
      listen();
      const hasTape = next();
      if (hasTape) names.see(reader.tape);
      return hasTape;
    };
    const onMatch = once<void>(() => {
      names.stop();
      tell({ type: "match" });
    });
    return { onMatch, listen };
  }

  hear(finding: AdviceFinding): void {
    if (finding.type === "match") this.#isAnyMatched = true;
    else if (finding.type === "exponent") this.#exponent ??= finding.text;
    else if (finding.type === "name") this.#met.add(finding.wanted);
    else if (!this.#nearMisses.has(finding.wanted)) this.#nearMisses.set(finding.wanted, finding.spelled);
  }

  endInput(succeeded: boolean, warn: Input["warn"]): void {
    if (this.#exponent) warn({ message: `XPath 1.0 has no exponents, so it takes "${this.#exponent}" for NaN` });
    this.#exponent = undefined;
    this.#isAnyRead ||= succeeded;
  }

  /** A near miss is most likely a slip, so a script hears of it too. One part of a file may well have no match. */
  finish(terminal: Terminal, printsOnlyMatches = true): void {
    if (this.#isAnyMatched || !this.#isAnyRead || (this.#request.part?.count ?? 1) > 1) return;
    const causes = this.#wanted.flatMap(({ test, kind }, index) => {
      const spelled = this.#nearMisses.get(index);
      if (spelled === undefined || this.#met.has(index)) return [];
      return `no ${kind === START ? "element" : "attribute"} is named "${spelling(test)}", but there is ${spelled}`;
    });
    if (causes.length > 0) terminal.say(`xylem: nothing matched: ${[...new Set(causes)].join("; ")}`);
    else if (printsOnlyMatches) terminal.hint("nothing matched; xylem paths shows what is there");
  }
}

function once<T>(action: (value: T) => void): (value: T) => void {
  let isDone = false;
  return (value) => {
    if (!isDone) action(value);
    isDone = true;
  };
}
