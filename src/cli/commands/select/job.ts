import type { Cell, Row, Selection } from "../../../converter/read/selection.ts";
import { batches } from "../../../reading/batches.ts";
import type { Records } from "../../../reading/parts/records.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import type { Advice, AdviceFinding } from "../../advice.ts";
import type { Request } from "../../arguments/request.ts";
import { limitOf } from "../../arguments/shared.ts";
import type { PerFile } from "../../arguments/xpaths.ts";
import type { Input, Job } from "../../command.ts";
import { holdsMuch, keepRoomForCopy, needHeap } from "../../io/heap.ts";
import type { Terminal } from "../../io/terminal.ts";
import { type RowPrinter, rowPrinter } from "./rows.ts";

/** `sum()` reports every amount, since adding up a subtotal for each share of a file would round differently. */
type Finding = AdviceFinding | { type: "amounts"; amounts: number[] } | { type: "guarded" };

/** One row, or the bytes of whole lines. */
type Lines = Row | Uint8Array;

/** What a computed expression gives when its paths select nothing. */
const EMPTY_VALUES: readonly Cell[] = ["", 0, NaN, false];

export interface Setup {
  readonly selections: PerFile<Selection>;
  /** Those of the fields. */
  readonly names: readonly string[];
  readonly advice: Advice;
  readonly request: Request;
  readonly terminal: Terminal;
}

function longestIn(rows: readonly Lines[]): number {
  const lengthOf = (value: unknown): number =>
    Array.isArray(value)
      ? value.reduce((sum, each) => sum + lengthOf(each), 0)
      : typeof value === "string"
      ? value.length
      : 0;
  return rows.reduce((most, row) => Math.max(most, lengthOf(row)), 0);
}

export class SelectJob implements Job {
  readonly syntax: Job["syntax"];
  readonly records: Records | undefined;
  readonly #selections: PerFile<Selection>;
  /** For what is the same in all inputs. */
  readonly #selection: Selection;
  #printer!: RowPrinter;
  readonly #terminal: Terminal;
  readonly #advice: Advice;
  readonly #isFirstPart: boolean;
  /** How many more rows `--limit` allows. */
  #left: number;
  #isAnyRead = false;
  #isAnyGuarded = false;
  #total = 0;

  constructor({ selections, names, advice, request, terminal }: Setup) {
    this.#selections = selections;
    this.#selection = selections.first;
    this.#terminal = terminal;
    this.#advice = advice;
    this.#left = limitOf(request);
    this.records = this.#left === Infinity ? this.#selection.plan.records : undefined;
    this.#isFirstPart = !request.part?.index;
    this.usePrinter(rowPrinter(request, names));
    this.syntax = this.#printer.syntax;
  }

  protected usePrinter(printer: RowPrinter): void {
    this.#printer = printer;
    // Held back until an input proves readable, so that a mistyped file name prints no table.
    if (this.#isFirstPart) this.#terminal.heading = printer.heading;
  }

  /** `watch` must be given the reader before it is read. */
  protected rowsOf(input: Input, selection: Selection, watch: (reader: TapeReader) => void): AsyncIterable<Lines[]> {
    // No value outlives its line, so none need be copied out of the input.
    const reader = input.open({ enableBufferCompaction: false }, selection.traits);
    watch(reader);
    // Lines that are copied are not counted, so they do not serve `--limit`.
    const copy = this.#left === Infinity ? this.#printer.copy : undefined;
    return batches(reader, () => (copy && selection.copying(reader, copy)) ?? selection.collector(reader));
  }

  async read(input: Input): Promise<void> {
    keepRoomForCopy(this.syntax === "xml");
    try {
      await this.#read(input);
    } finally {
      keepRoomForCopy(false);
    }
  }

  async #read(input: Input): Promise<void> {
    const selection = await this.#selections.of(input.name);
    const { total, computes, toNumber = this.#advice.toNumber } = selection;
    const amountOf = ([text]: Lines) => toNumber(text as string);
    let onMatch!: () => void;
    for await (const rows of this.rowsOf(input, selection, (reader) => onMatch = this.#advice.watch(reader, input))) {
      if (rows.length > 0 && !(computes && !total && EMPTY_VALUES.includes(rows[0][0]))) onMatch();
      if (total) input.tell({ type: "amounts", amounts: total === "sum" ? rows.map(amountOf) : [rows.length] });
      else await this.#print(rows);
      if (this.#printer.hasGuarded) input.tell({ type: "guarded" });
      this.#printer.hasGuarded = false;
      if (this.satisfied()) return;
    }
  }

  async #print(rows: readonly Lines[]): Promise<void> {
    const end = Math.min(rows.length, this.#left);
    // Printing joins the pieces of a value, at up to two bytes for a character.
    if (holdsMuch()) needHeap(2 * longestIn(rows));
    this.#left -= end;
    for (let index = 0; index < end; await this.#terminal.flush()) index = this.#printUntilFull(rows, index, end);
  }

  /** Gives the index of the first row that is left. V8 optimises this loop sooner outside an async function. */
  #printUntilFull(rows: readonly Lines[], index: number, end: number): number {
    while (index < end) {
      const row = rows[index++];
      if (this.#terminal.print(row instanceof Uint8Array ? row : this.#printer.line(row))) break;
    }
    return index;
  }

  hear(finding: Finding): void {
    if (finding.type === "guarded") this.#isAnyGuarded = true;
    else if (finding.type !== "amounts") this.#advice.hear(finding);
    else for (const amount of finding.amounts) this.#total += amount;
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
    if (this.#isAnyGuarded) {
      this.#terminal.say(
        "xylem: a ' was put before each cell that looks like a formula; --verbatim leaves them as read",
      );
    }
    this.#advice.finish(this.#terminal, !this.#selection.computes);
  }
}
