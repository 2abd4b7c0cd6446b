import { isNcName } from "../../syntax/chars.ts";
import type { XmlPart } from "../../reading/parts/part.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { UsageError } from "../errors.ts";
import { Flags, type Options } from "./flags.ts";
import { readOptionsOf } from "./reading.ts";

/** A command line whose options are all known to its command. */
export class Request extends Flags {
  /** The words before the files, as many as the command declares. */
  readonly operands: readonly string[];
  /** At least one. `-` is standard input. */
  readonly files: readonly string[];
  /** The globs of `--entry`. Undefined if the command does not look into zip files. */
  readonly entries: readonly string[] | undefined;
  /** What `--ns` binds, with `""` for unprefixed names. */
  readonly namespaces: Record<string, string> | undefined;
  readonly reading: XmlReadOptions;
  readonly jobs: number | "auto";
  readonly part: XmlPart | undefined;

  constructor(
    operands: readonly string[],
    files: readonly string[],
    values: ReadonlyMap<string, readonly string[]>,
    { readsXml = true, options }: { readsXml?: boolean; options: Options },
  ) {
    super(values);
    this.operands = operands;
    this.files = files;
    this.allowOneOf("entry", "in-place");
    this.entries = "entry" in options && !this.has("in-place") ? this.values("entry") : undefined;
    this.namespaces = this.has("ns") ? Object.fromEntries(this.values("ns").map(bindingOf)) : undefined;
    this.reading = readsXml ? readOptionsOf(this) : {};
    this.jobs = this.value("jobs") === "auto" ? "auto" : this.wholeNumber("jobs", 1) ?? 1;
    this.part = this.has("part") ? partOf(this.value("part")!) : undefined;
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
