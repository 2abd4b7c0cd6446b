import type { Cell, Row, Selection } from "../../../converter/read/selection.ts";
import type { Records } from "../../../reading/parts/records.ts";
import type { Advice, AdviceFinding } from "../../advice.ts";
import type { Request } from "../../arguments/request.ts";
import type { Input, Job } from "../../command.ts";
import { UsageError } from "../../errors.ts";
import type { Terminal } from "../../io/terminal.ts";
import type { RowPrinter } from "./rows.ts";

/** `sum()` reports every amount, since adding up a subtotal for each share of a file would round differently. */
type Finding = AdviceFinding | { type: "amounts"; amounts: number[] };

/** What a computed expression gives when its paths select nothing. */
const EMPTY_VALUES: readonly Cell[] = ["", 0, NaN, false];

export class SelectJob implements Job {
  readonly syntax: Job["syntax"];
  readonly records: Records | undefined;
  readonly #selection: Selection;
  readonly #printer: RowPrinter;
  readonly #terminal: Terminal;
  readonly #advice: Advice;
  readonly #isFirstPart: boolean;
  /** How many more rows `--limit` allows. */
  #left: number;
  #isAnyRead = false;
  #total = 0;

  constructor(selection: Selection, advice: Advice, printer: RowPrinter, request: Request, terminal: Terminal) {
    this.#selection = selection;
    this.#printer = printer;
    this.#terminal = terminal;
    this.#advice = advice;
    this.#left = request.wholeNumber("limit", 0) ?? Infinity;
    this.syntax = printer.syntax;
    // With `--limit`, the work is not shared out, since no share would know when enough is printed. A part that stopped
    // early would also leave its cut unproved.
    const isLimited = this.#left !== Infinity;
    if (isLimited && request.part) throw new UsageError("Cannot use --limit with --part: leave one of them out");
    this.records = isLimited ? undefined : selection.plan.records;
    this.#isFirstPart = !request.part?.index;
    // Held back until an input proves readable, so that a mistyped file name prints no table.
    if (this.#isFirstPart) terminal.heading = printer.heading;
  }

  async read(input: Input): Promise<void> {
    // No value outlives its line, so none need be copied out of the input.
    const reader = input.open({ enableBufferCompaction: false }, { valuesOnly: true });
    const onMatch = this.#advice.watch(reader, input);
    const { total, computes, toNumber = this.#advice.toNumber } = this.#selection;
    const amountOf = ([text]: Row) => toNumber(text as string);
    for await (const rows of this.#selection.batches(reader)) {
      if (rows.length > 0 && !(computes && !total && EMPTY_VALUES.includes(rows[0][0]))) onMatch();
      if (total) input.tell({ type: "amounts", amounts: total === "sum" ? rows.map(amountOf) : [rows.length] });
      else await this.#print(rows);
      if (this.satisfied()) return;
    }
  }

  async #print(rows: readonly Row[]): Promise<void> {
    const end = Math.min(rows.length, this.#left);
    this.#left -= end;
    for (let index = 0; index < end; await this.#terminal.flush()) index = this.#printUntilFull(rows, index, end);
  }

  /** Gives the index of the first row that is left. V8 optimises this loop sooner outside an async function. */
  #printUntilFull(rows: readonly Row[], index: number, end: number): number {
    while (index < end) if (this.#terminal.print(this.#printer.line(rows[index++]))) break;
    return index;
  }

  hear(finding: Finding): void {
    if (finding.type !== "amounts") return this.#advice.hear(finding);
    for (const amount of finding.amounts) this.#total += amount;
  }

  endInput(succeeded: boolean, warn: Input["warn"]): void {
    this.#advice.endInput(succeeded, warn);
    if (succeeded && this.#selection.total) {
      this.#terminal.print(this.#printer.line([this.#total]));
      this.#left--;
    }
    this.#isAnyRead ||= succeeded;
    this.#total = 0;
  }

  satisfied(): boolean {
    return this.#left === 0;
  }

  async finish(): Promise<void> {
    if (this.#isAnyRead || this.satisfied()) await this.#terminal.writeHeading();
    const wildcard = this.#selection.fields.find(({ source, isList }) =>
      !isList && (source === "@*" || source === "*")
    );
    if (wildcard && this.#isAnyRead && this.#isFirstPart) {
      this.#terminal.say(
        `xylem: the field ${wildcard.source} gives only its first node; --all-fields gives a column for each`,
      );
    }
    this.#advice.finish(this.#terminal, !this.#selection.computes);
  }
}
