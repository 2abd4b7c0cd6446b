/** Explains the surprises of an XPath: that nothing matched, that a field is empty, or that `2.5E3` was taken for NaN. */
import type { TapeReader } from "../../tokenizer/reader.ts";
import { START } from "../../tokenizer/tape.ts";
import type { Expression } from "../../xpath/ast.ts";
import { parseXPath } from "../../xpath/parser.ts";
import { spelling } from "../../xpath/expressions.ts";
import { onExponent } from "../../xpath/values.ts";
import type { Request } from "../arguments/request.ts";
import type { Input } from "../command.ts";
import type { Terminal } from "../io/terminal.ts";
import { type NameFinding, NameWatch, type Wanted, wantedIn } from "./names.ts";

export type AdviceFinding = NameFinding | { type: "match" } | { type: "exponent"; text: string };

export interface Watch {
  /** The job calls this when something has matched. */
  onMatch(): void;
  /**
   * Points XPath's one listener for exponents at this input. Taking a tape does so too, so a job needs to call this
   * only if it evaluates XPath after an `await`, during which another job may have taken the listener over.
   */
  listen(): void;
}

export class Advice {
  readonly #expression: Expression;
  /** The names of the expression, and then those of the fields. */
  readonly #wanted: readonly Wanted[];
  readonly #firstOfFields: number;
  readonly #request: Request;
  readonly #met = new Set<number>();
  readonly #nearMisses = new Map<number, string>();
  #isAnyMatched = false;
  #isAnyRead = false;
  #exponent: string | undefined;

  /** `fields` are the XPaths that are read from each match. */
  constructor(xpath: string, request: Request, fields: readonly string[] = []) {
    this.#expression = parseXPath(xpath);
    const own = wantedIn(this.#expression);
    this.#wanted = own.concat(fields.flatMap((field) => wantedIn(parseXPath(field))));
    this.#firstOfFields = own.length;
    this.#request = request;
  }

  /** Wraps `reader.next`, so as to see each tape before the job does. */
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
      names.drop(this.#firstOfFields);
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

  /**
   * Prints the advice. A near miss is most likely a mistake, so it is printed even if standard error is no terminal.
   * One `--part` of several may well have no match, so only the first of them advises, and only of a near miss.
   */
  finish(terminal: Terminal, printsOnlyMatches = true): void {
    const { index, count } = this.#request.part ?? { index: 0, count: 1 };
    if (!this.#isAnyRead || index > 0) return;
    const causes = this.#isAnyMatched ? this.#causes(this.#firstOfFields) : this.#causes(0, this.#firstOfFields);
    const where = count > 1 ? " in this part" : "";
    const surprise = (this.#isAnyMatched ? "a field matched nothing" : "nothing matched") + where;
    if (causes !== "") terminal.say(`xylem: ${surprise}: ${causes}`);
    else if (this.#isAnyMatched) return;
    else if (this.#isLoneName && this.#met.has(0)) {
      const search = `//${spelling(this.#wanted[0].test)}`;
      terminal.say(`xylem: ${surprise}: a path starts at the root element, and ${search} finds it at any depth`);
    } else if (printsOnlyMatches && count === 1) terminal.hint(`${surprise}; xylem paths shows what is there`);
  }

  /** Describes the near misses of a range of the wanted names. */
  #causes(from: number, to?: number): string {
    const wanted = this.#wanted.slice(from, to);
    // A near miss is not reported if the user asks for both forms and one was found, as in `title | Title`, or with a
    // field `id` beside `@id`.
    const met = new Set(wanted.filter((_, offset) => this.#met.has(from + offset)).map(({ lowerCase }) => lowerCase));
    const causes = wanted.flatMap(({ test, kind, lowerCase }, offset) => {
      const spelled = this.#nearMisses.get(from + offset);
      if (spelled === undefined || met.has(lowerCase)) return [];
      return `no ${kind === START ? "element" : "attribute"} is named "${spelling(test)}", but there is ${spelled}`;
    });
    return [...new Set(causes)].join("; ");
  }

  get #isLoneName(): boolean {
    const expression = this.#expression;
    const [step, ...more] = expression.type === "path" && expression.start === "context" ? expression.steps : [];
    return step?.axis === "child" && more.length + step.predicates.length === 0;
  }
}

function once<T>(action: (value: T) => void): (value: T) => void {
  let isDone = false;
  return (value) => {
    if (!isDone) action(value);
    isDone = true;
  };
}
