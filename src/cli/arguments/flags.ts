/** The options that a command declares, and those that a command line gives. */
import { UsageError } from "../errors.ts";

export interface Option {
  /** The letter of its short form. */
  readonly short?: string;
  /** What the help calls its value. An option without one is a switch. */
  readonly value?: string;
  readonly help: string;
  /** Whether a word right after its value is another value, and not a file. */
  continues?(word: string): boolean;
}

/** By flag, without the dashes. */
export type Options = Readonly<Record<string, Option>>;

/** The options that were given. Flags are named without their dashes. */
export class Flags {
  readonly #values: ReadonlyMap<string, readonly string[]>;

  constructor(values: ReadonlyMap<string, readonly string[]>) {
    this.#values = values;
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
