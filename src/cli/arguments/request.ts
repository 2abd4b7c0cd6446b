import { isNcName } from "../../syntax/chars.ts";
import type { XmlPart } from "../../reading/parts/part.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { UsageError } from "../errors.ts";
import { readOptionsOf } from "./reading.ts";

/** A command line whose options are all known to its command. Flags are named without their dashes. */
export class Request {
  /** The words before the files, as many as the command declares. */
  readonly operands: readonly string[];
  /** At least one. `-` is standard input. */
  readonly files: readonly string[];
  /** What `--ns` binds, with `""` for unprefixed names. */
  readonly namespaces: Record<string, string> | undefined;
  readonly reading: XmlReadOptions;
  readonly jobs: number | "auto";
  readonly part: XmlPart | undefined;
  readonly #values: ReadonlyMap<string, readonly string[]>;

  constructor(
    operands: readonly string[],
    files: readonly string[],
    values: ReadonlyMap<string, readonly string[]>,
    readsXml: boolean,
  ) {
    this.operands = operands;
    this.files = files;
    this.#values = values;
    this.namespaces = this.has("ns") ? Object.fromEntries(this.values("ns").map(bindingOf)) : undefined;
    this.reading = readsXml ? readOptionsOf(this) : {};
    this.jobs = this.value("jobs") === "auto" ? "auto" : this.wholeNumber("jobs", 1) ?? 1;
    this.part = this.has("part") ? partOf(this.value("part")!) : undefined;
  }

  has(flag: string): boolean {
    return this.#values.has(flag);
  }

  /** Every value of an option that may be repeated. */
  values(flag: string): readonly string[] {
    return this.#values.get(flag) ?? [];
  }

  /** The last value, if the option is given. */
  value(flag: string): string | undefined {
    return this.values(flag).at(-1);
  }

  wholeNumber(flag: string, least: number): number | undefined {
    const value = this.value(flag);
    if (value === undefined) return undefined;
    if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
    throw new UsageError(`Cannot use --${flag} ${value}: it must be a whole number of at least ${least}`);
  }

  /** Refuses a command line that has more than one of these options. */
  allowOneOf(...flags: string[]): void {
    const [first, second] = flags.filter((flag) => this.has(flag));
    if (second !== undefined) throw new UsageError(`Cannot use both --${first} and --${second}`);
  }
}

function partOf(value: string): XmlPart {
  const [number, count] = /^(\d{1,15})\/(\d{1,15})$/.exec(value)?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= count) return { index: number - 1, count };
  throw new UsageError(`Cannot use --part ${value}: write it as K/N with K from 1 to N, such as 2/8`);
}

function bindingOf(value: string): [prefix: string, uri: string] {
  const [, prefix, uri] = /^([^=]*)=(.+)$/s.exec(value) ?? [];
  if (uri && (prefix === "" || isNcName(prefix))) return [prefix, uri];
  throw new UsageError(`Cannot use --ns ${value}: write it as prefix=uri, or =uri for unprefixed names`);
}
