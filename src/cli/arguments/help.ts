/** The help, made from what the commands declare. */
import type { Command } from "../command.ts";
import { COMMANDS } from "../commands/list.ts";
import type { Options } from "./flags.ts";
import { READING_OPTIONS } from "./reading.ts";
import { GENERAL_OPTIONS } from "./shared.ts";

const WIDTH = 80;
const OPTION_COLUMN = 28;
const INPUT = "With no FILE, or with -, it reads standard input. It unpacks gzip.";
const EXAMPLE = "xylem select //item -f title -f url=enclosure/@url --csv feed.xml.gz";

/** Breaks lines between words, for text that starts in the column `indent`. */
function wrap(text: string, indent = 0): string {
  const line = new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?=\\s|$)|\\S+`, "g");
  return (text.replace(/\s+/g, " ").match(line) ?? []).join("\n" + " ".repeat(indent));
}

function row(term: string, text: string, column: number): string {
  const lead = term.length < column - 3 ? term.padEnd(column - 2) : `${term}\n${" ".repeat(column)}`;
  return lead + wrap(text, column);
}

function section(title: string, lines: readonly string[]): string {
  return lines.length === 0 ? "" : [`${title}:`, ...lines].join("\n  ");
}

function optionRows(options: Options): string[] {
  return Object.entries(options).map(([flag, { short, value, help }]) =>
    row(`${short ? `-${short}, ` : ""}--${flag}${value ? ` ${value}` : ""}`, help, OPTION_COLUMN)
  );
}

function page(...paragraphs: string[]): string {
  return paragraphs.filter(Boolean).join("\n\n") + "\n";
}

export function overview(): string {
  return page(
    `Usage: xylem COMMAND [OPTION...] [FILE...]\nExample: ${EXAMPLE}`,
    section("Commands", Object.entries(COMMANDS).map(([name, { summary }]) => row(name, summary, 13))),
    [
      INPUT,
      "xylem COMMAND --help tells more of a command, and xylem --version the version.",
      "Exit status: 0 done, 1 bad input, 2 bad usage.",
    ].join("\n"),
  );
}

export function helpFor(command: Command): string {
  const reading = Object.entries(READING_OPTIONS).filter(([name]) => !Object.hasOwn(command.options, name));
  return page(
    section("Usage", command.usage.map((line) => `xylem ${line}`)),
    section(command.examples.length > 1 ? "Examples" : "Example", command.examples),
    wrap(`${command.about} ${INPUT}`),
    section("Options", optionRows({ ...command.options, help: GENERAL_OPTIONS.help })),
    section("Reading", command.readsXml === false ? [] : optionRows(Object.fromEntries(reading))),
  );
}
