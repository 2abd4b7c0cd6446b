/** Finds the subcommand among the words of a command line, and checks the other words against what it declares. */
import { parseArgs } from "node:util";
import type { Command } from "../command.ts";
import { COMMANDS } from "../commands/list.ts";
import { UsageError } from "../errors.ts";
import type { Options } from "./flags.ts";
import { READING_OPTIONS } from "./reading.ts";
import { Request } from "./request.ts";
import { GENERAL_OPTIONS, NAMESPACE_OPTION } from "./shared.ts";

export type Invocation =
  | { kind: "help"; command?: Command }
  | { kind: "version" }
  | { kind: "run"; command: Command; request: Request };

type Token = ReturnType<typeof tokensOf>[number];
type OptionToken = Extract<Token, { kind: "option" }>;

const isCommand = (word: string | undefined): word is string => word !== undefined && Object.hasOwn(COMMANDS, word);

/**
 * Every command accepts `--ns`, even where it has no effect, so that users can give several commands the same options.
 */
function optionsOf(command: Command | undefined): Options {
  const reading = command?.readsXml === false ? {} : READING_OPTIONS;
  return { ...GENERAL_OPTIONS, ...reading, ns: NAMESPACE_OPTION, ...command?.options };
}

/** `parseArgs` is not run strictly: its messages differ between runtimes, and ours can say how to mend the mistake. */
function tokensOf(args: readonly string[], declared: Options) {
  const options = Object.fromEntries(
    Object.entries(declared).map(([flag, { short, value }]) => {
      return [flag, { type: value === undefined ? "boolean" as const : "string" as const, ...(short && { short }) }];
    }),
  );
  return parseArgs({ args: [...args], options, strict: false, allowPositionals: true, tokens: true }).tokens;
}

function wordsOf(tokens: Token[]): string[] {
  return tokens.flatMap((token) => token.kind === "positional" ? [token.value] : []);
}

interface Found {
  name?: string;
  command?: Command;
  tokens: Token[];
}

/** Options may stand before the command, and only the command knows which of them take the next word as a value. */
async function findCommand(args: readonly string[]): Promise<Found> {
  let afterUnknownOption: Found | undefined;
  for (const name of args.filter(isCommand)) {
    const { command } = await COMMANDS[name].load();
    const options = optionsOf(command);
    const tokens = tokensOf(args, options);
    if (wordsOf(tokens)[0] === name) return { name, command, tokens };
    // In `--limit 2 check`, `check` has no `--limit`, so the 2 looks like the command. The error must name the option.
    const first = tokens.find((token) => token.kind !== "option" || !Object.hasOwn(options, token.name));
    if (first?.kind === "option") afterUnknownOption ??= { name, command, tokens };
  }
  return afterUnknownOption ?? { tokens: tokensOf(args, optionsOf(undefined)) };
}

async function unknownOption(token: OptionToken, written: string, commandName: string): Promise<UsageError> {
  for (const { load } of Object.values(COMMANDS)) {
    const options = Object.entries(optionsOf((await load()).command));
    if (options.some(([flag, { short }]) => written === `--${flag}` || written === `-${short}`)) {
      return new UsageError(`The option ${token.rawName} does not apply to ${commandName}`);
    }
  }
  const looksLikeOption = /^--?[a-z]/i.test(written);
  const advice = looksLikeOption
    ? `xylem ${commandName} --help lists the options`
    : "if it is no option, put -- before it";
  return new UsageError(`Unknown option ${written}: ${advice}`);
}

function valueOf(token: OptionToken, options: Options): string {
  const takesValue = options[token.name].value !== undefined;
  if (takesValue === (token.value !== undefined)) return token.value ?? "";
  throw new UsageError(`The option ${token.rawName} ${takesValue ? "needs a value" : "takes no value"}`);
}

function requestOf(command: Command, tokens: Token[]): Request {
  const options = optionsOf(command);
  const needed = command.operands ?? [];
  const values = new Map<string, string[]>();
  const words: string[] = [];
  let lastFlag: string | undefined;
  for (const token of tokens) {
    if (token.kind === "option") {
      lastFlag = token.name;
      values.set(lastFlag, [...values.get(lastFlag) ?? [], valueOf(token, options)]);
    } else if (token.kind !== "positional") lastFlag = undefined;
    else if (lastFlag && words.length > needed.length && options[lastFlag].continues?.(token.value)) {
      values.get(lastFlag)!.push(token.value);
    } else {
      lastFlag = undefined;
      words.push(token.value);
    }
  }
  const [name, ...operands] = words;
  if (operands.length < needed.length) throw new UsageError(`The command ${name} needs ${needed[operands.length]}`);
  const files = operands.splice(needed.length);
  if (files.indexOf("-") !== files.lastIndexOf("-")) throw new UsageError("Cannot read standard input twice");
  return new Request(operands, files.length > 0 ? files : ["-"], values, command);
}

export async function parseArguments(args: readonly string[]): Promise<Invocation> {
  const { name: commandName, command, tokens } = await findCommand(args);
  const [name, topic] = wordsOf(tokens);
  const given = tokens.filter((token): token is OptionToken => token.kind === "option");
  const general = given.find(({ name, rawName, index }) =>
    Object.hasOwn(GENERAL_OPTIONS, name) && args[index] === rawName
  );
  if (general) return general.name === "help" ? { kind: "help", command } : { kind: "version" };
  if (name === "help") return { kind: "help", ...(isCommand(topic) && await COMMANDS[topic].load()) };
  if (!command) {
    const cause = name === undefined ? "No command" : `Unknown command "${name}"`;
    throw new UsageError(`${cause}: the commands are ${Object.keys(COMMANDS).join(", ")}`);
  }
  const options = optionsOf(command);
  const unknown = given.find((token) => !Object.hasOwn(options, token.name));
  if (unknown) throw await unknownOption(unknown, args[unknown.index].replace(/^(--[^=]+)=.*/s, "$1"), commandName!);
  const request = requestOf(command, tokens);
  if (request.has("dtd")) request.reading.addEntities = (await import("./dtd.ts")).entitiesOf(request);
  else if (request.has("catalog") && !command.options.catalog) {
    throw new UsageError("Cannot use --catalog without --dtd");
  }
  return { kind: "run", command, request };
}
