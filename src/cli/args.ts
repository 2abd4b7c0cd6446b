/** Turns the words of a command line into a checked request. */
import { existsSync } from "node:fs";
import { isNcName } from "../syntax/chars.ts";
import { encodingOf } from "../tokenizer/input/encoding/labels.ts";
import type { XmlReadOptions } from "../tokenizer/options.ts";

/** The command line is at fault, not the input. */
export class UsageError extends Error {}

const COMMANDS = ["paths", "select", "check", "format"] as const;

export interface Request {
  command: typeof COMMANDS[number];
  /** What `select` matches. */
  expression: string;
  /** `-` is standard input. */
  files: string[];
  /** The expression of each field, by name. */
  fields: Map<string, string>;
  csv: boolean;
  json: boolean;
  limit: number;
  namespaces?: Record<string, string>;
  reading: XmlReadOptions;
}

interface Option {
  takesValue?: boolean;
  /** The commands that it has an effect on, if not all. */
  commands?: readonly Request["command"][];
  apply(request: Request, value: string, flag: string): unknown;
}

/** The flag that raises each of the reader's limits. */
export const LIMIT_FLAGS: Record<string, string> = {
  maxDepth: "--max-depth",
  maxAttributes: "--max-attributes",
  maxTokenLength: "--max-token-length",
  maxEntityExpansion: "--max-entity-expansion",
};

const SHORT_FLAGS: Record<string, string> = { "-f": "--field", "-h": "--help", "-V": "--version" };

const OPTIONS: Record<string, Option> = {
  "--field": { takesValue: true, commands: ["select"], apply: addField },
  "--csv": { commands: ["select"], apply: (request) => request.csv = true },
  "--json": { commands: ["select"], apply: (request) => request.json = true },
  "--ns": { takesValue: true, apply: addNamespace },
  "--limit": {
    takesValue: true,
    commands: ["select", "paths"],
    apply: (request, value, flag) => request.limit = wholeNumber(flag, value, 0),
  },
  "--lenient": { apply: ({ reading }) => reading.lenient = true },
  "--encoding": { takesValue: true, apply: setEncoding },
  "--fragment": { apply: ({ reading }) => reading.documentMode = "fragment" },
  ...Object.fromEntries(Object.entries(LIMIT_FLAGS).map(([limit, flag]) => [flag, limitOption(limit)])),
};

function limitOption(limit: string): Option {
  return {
    takesValue: true,
    apply: ({ reading }, value, flag) => Object.assign(reading, { [limit]: wholeNumber(flag, value, 1) }),
  };
}

function wholeNumber(flag: string, value: string, least: number): number {
  if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
  throw new UsageError(`Cannot use ${flag} ${value}: it must be a whole number of at least ${least}`);
}

function setEncoding({ reading }: Request, value: string): void {
  if (!encodingOf(value)) {
    throw new UsageError(`Unknown encoding "${value}": use a name such as utf-8, utf-16, windows-1252 or shift_jis`);
  }
  reading.encoding = value;
}

/** A name has no bracket, so that the `=` of a predicate is never taken for the separator. */
const FIELD = /^([^=[(]+)=(.+)$/s;

function addField({ fields }: Request, value: string): void {
  const [, name, expression] = FIELD.exec(value) ?? [];
  if (!name) throw new UsageError(`Cannot use the field "${value}": write it as name=XPATH, such as -f id=@id`);
  if (fields.has(name)) throw new UsageError(`Cannot use the field "${name}" twice`);
  fields.set(name, expression);
}

function addNamespace(request: Request, value: string): void {
  const [, prefix, uri] = /^([^=]*)=(.+)$/s.exec(value) ?? [];
  if (!uri || (prefix !== "" && !isNcName(prefix))) {
    throw new UsageError(`Cannot use --ns ${value}: write it as prefix=uri, or =uri for unprefixed names`);
  }
  request.namespaces = { ...request.namespaces, [prefix]: uri };
}

/** In `-f a=x b=y` the second word is a field too, unless a file has that name. */
function continuesFields(word: string | undefined): boolean {
  return word !== undefined && /^[^-./\\=][^/\\=]*=/.test(word) && FIELD.test(word) && !existsSync(word);
}

/** Applies the options to `request`, and returns their flags and the other words. */
function readOptions(args: readonly string[], request: Request): { flags: string[]; words: string[] } {
  const rest = [...args];
  const flags: string[] = [];
  const words: string[] = [];
  for (let word; (word = rest.shift()) !== undefined;) {
    if (word === "--") words.push(...rest.splice(0));
    else if (word === "-" || !word.startsWith("-")) words.push(word);
    else {
      const [, written, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [word, word, undefined];
      const flag = SHORT_FLAGS[written!] ?? written;
      if (flag === "--help" || flag === "--version") return { flags: [flag], words: [] };
      const option = OPTIONS[flag];
      if (!option) throw new UsageError(`Unknown option ${written}`);
      if (!option.takesValue && attached !== undefined) throw new UsageError(`The option ${written} takes no value`);
      const value = option.takesValue ? attached ?? rest.shift() : "";
      if (value === undefined) throw new UsageError(`The option ${written} needs a value`);
      option.apply(request, value, flag);
      while (flag === "--field" && words.length > 1 && continuesFields(rest[0])) addField(request, rest.shift()!);
      flags.push(flag);
    }
  }
  return { flags, words };
}

function checkCombination(request: Request, flags: string[]): void {
  const { command, csv, json, fields, files } = request;
  const stray = flags.find((flag) => OPTIONS[flag].commands?.includes(command) === false);
  if (stray) throw new UsageError(`The option ${stray} does not apply to ${command}`);
  if (csv && json) throw new UsageError("Cannot use both --csv and --json");
  if (csv && fields.size === 0) throw new UsageError("The option --csv needs columns: name each with -f name=XPATH");
  if (command === "format" && files.length > 1) throw new UsageError("Cannot format more than one file at a time");
  if (files.indexOf("-") !== files.lastIndexOf("-")) throw new UsageError("Cannot read standard input twice");
}

export function parseArguments(args: readonly string[]): Request | "--help" | "--version" {
  const request: Request = {
    command: "check",
    expression: "",
    files: [],
    fields: new Map(),
    csv: false,
    json: false,
    limit: Infinity,
    reading: { documentMode: "document" },
  };
  const { flags, words: [name, ...operands] } = readOptions(args, request);
  if (flags[0] === "--help" || flags[0] === "--version") return flags[0];
  if (name === "help") return "--help";
  const command = COMMANDS.find((known) => known === name);
  if (!command) {
    const cause = name === undefined ? "No command" : `Unknown command "${name}"`;
    throw new UsageError(`${cause}: the commands are ${COMMANDS.join(", ")}`);
  }
  request.command = command;
  if (command === "select") {
    if (operands.length === 0) throw new UsageError("The command select needs an XPath, such as //item/title");
    request.expression = operands.shift()!;
  }
  request.files = operands.length > 0 ? operands : ["-"];
  checkCombination(request, flags);
  return request;
}
