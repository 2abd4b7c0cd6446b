/**
 * `select --all-fields`. A first pass over the files finds the columns. A pipe cannot be read twice, so its first
 * matches are held back and show them.
 */
import type { Row, Selection } from "../../../converter/read/selection.ts";
import { batches, type Collector } from "../../../reading/batches.ts";
import { Selector } from "../../../select/selector.ts";
import { isBlank } from "../../../syntax/chars.ts";
import { quote } from "../../../syntax/fault.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import { limitOf } from "../../arguments/shared.ts";
import { type PerFile, perFile, readXPath } from "../../arguments/xpaths.ts";
import type { Input, Job } from "../../command.ts";
import { InputError } from "../../errors.ts";
import { isOrdinaryFile } from "../../io/files.ts";
import { type Speller, speller } from "../../speller.ts";
import { SelectJob, type Setup } from "./job.ts";
import { leafCollector, type Leaves } from "./leaves.ts";
import { rowPrinter } from "./rows.ts";

/** How many matches of a pipe are held back. */
const SAMPLE_SIZE = 1000;

/** The cells of the fields that `-f` names, and all the values of the match. */
type Match = readonly [named: Row, leaves: Leaves];

export async function allFieldsJob(setup: Setup): Promise<Job> {
  const { request, advice } = setup;
  const make = async (file: string) =>
    new Selector(await readXPath(request.operands[0], request, { file }), request.namespaces, advice.toNumber);
  return new AllFieldsJob(setup, await perFile(request.operands, make));
}

class AllFieldsJob extends SelectJob {
  /** The columns are known to this thread alone. */
  override readonly records = undefined;
  readonly firstPass: Job["firstPass"];
  readonly #setup: Setup;
  readonly #selectors: PerFile<Selector>;
  readonly #spell: Speller | undefined;
  readonly #columns = new Columns();
  /** How many more matches the first pass may look at under `--limit`. */
  #toLearn: number;
  #isSettled = false;

  constructor(setup: Setup, selectors: PerFile<Selector>) {
    super(setup);
    this.#setup = setup;
    this.#selectors = selectors;
    this.#spell = speller(setup.request.namespaces);
    this.#toLearn = limitOf(setup.request);
    this.firstPass = { read: (input) => this.#learnFrom(input), satisfied: () => this.#toLearn === 0 };
  }

  async #learnFrom(input: Input): Promise<void> {
    const selector = await this.#selectors.of(input.name);
    const reader = input.open({ enableBufferCompaction: false }, selector.traits);
    for await (const matches of batches(reader, () => leafCollector(selector, reader, this.#spell))) {
      for (const leaves of matches) {
        this.#columns.learn(leaves);
        if (--this.#toLearn === 0) return;
      }
    }
  }

  protected override async *rowsOf(
    input: Input,
    selection: Selection,
    watch: (reader: TapeReader) => void,
  ): AsyncGenerator<Row[]> {
    const selector = await this.#selectors.of(input.name);
    const reader = input.open({}, selector.traits);
    watch(reader);
    const isPipe = !isOrdinaryFile(input.path ?? "-");
    const sampleSize = isPipe ? Math.min(SAMPLE_SIZE, limitOf(this.#setup.request)) : 0;
    const start = () =>
      paired(
        selection.fields.length > 0 ? selection.collector(reader) : undefined,
        leafCollector(selector, reader, this.#spell),
      );
    let held: Match[] = [];
    try {
      for await (const matches of batches(reader, start)) {
        held = held.concat(matches);
        if (this.#isSettled || held.length >= sampleSize) yield* this.#release(held.splice(0), sampleSize);
      }
    } finally {
      if (held.length > 0) yield* this.#release(held, sampleSize);
    }
  }

  /** Yields the rows up to one that does not fit the columns, and then throws. */
  *#release(matches: readonly Match[], sampleSize: number): Generator<Row[]> {
    const columns = this.#columns;
    if (!this.#isSettled) {
      for (const [, leaves] of matches.slice(0, sampleSize)) columns.learn(leaves);
      const { request, names } = this.#setup;
      this.usePrinter(
        rowPrinter(request, names, columns.paths.map((path) => names.includes(path) ? `./${path}` : path)),
      );
      this.#isSettled = true;
    }
    const rows: Row[] = [];
    for (const [named, leaves] of matches) {
      const misfit = columns.misfitIn(leaves);
      if (misfit === undefined) {
        rows.push([...named, ...columns.cellsOf(leaves)]);
        continue;
      }
      yield rows;
      throw new InputError(
        `${misfit} only after the columns were printed; name a file instead of a pipe, or name the fields with -f`,
      );
    }
    yield rows;
  }
}

/** Joins the items that two collectors make of the same matches, each in its own time. */
function paired(named: Collector<Row> | undefined, leaves: Collector<Leaves>): Collector<Match> {
  const rows: Row[] = [];
  const values: Leaves[] = [];
  const collect = (step: "readTape" | "finish") => (matches: Match[]) => {
    try {
      leaves[step]?.(values);
      named?.[step]?.(rows);
    } finally {
      const ready = values.splice(0, named ? rows.length : Infinity);
      ready.forEach((each, index) => matches.push([rows[index] ?? [], each]));
      rows.splice(0, ready.length);
    }
  };
  return { readTape: collect("readTape"), finish: collect("finish") };
}

class Columns {
  /** In the order of their first values. */
  readonly paths: string[] = [];
  readonly #known = new Set<string>();
  /** The paths that some match has more than once. Their cells are arrays in every row. */
  readonly #repeated = new Set<string>();

  learn(leaves: Leaves): void {
    for (const [path, values] of leaves) {
      if (values.length > 1) this.#repeated.add(path);
      if (this.#known.has(path) || !needsColumn(path, values)) continue;
      this.#known.add(path);
      this.paths.push(path);
    }
  }

  misfitIn(leaves: Leaves): string | undefined {
    for (const [path, values] of leaves) {
      if (!this.#known.has(path)) {
        if (needsColumn(path, values)) return `The field ${quote(path)} turns up`;
      } else if (values.length > 1 && !this.#repeated.has(path)) return `The field ${quote(path)} repeats`;
    }
    return undefined;
  }

  cellsOf(leaves: Leaves): Row {
    return this.paths.map((path) => this.#repeated.has(path) ? leaves.get(path) ?? [] : leaves.get(path)?.[0]);
  }
}

/** An element that holds only white space is most likely an empty list. */
function needsColumn(path: string, values: readonly string[]): boolean {
  return !values.every((value) => isBlank(value)) || /(^|\/)@[^/]*$/.test(path);
}
