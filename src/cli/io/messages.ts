/** Faults and warnings as `file:line:column: cause`, which editors can jump to. */
import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import type { UnboundNameError, XPathError } from "../../xpath/error.ts";
import { inFlags } from "../arguments/flag_names.ts";
import type { Warning } from "../command.ts";
import { InputError, UsageError } from "../errors.ts";
import type { Terminal } from "./terminal.ts";

/**
 * Only this many warnings are printed for an input, since a broken export can have a slip on each of a million lines.
 */
export const MOST_WARNINGS = 100;

/**
 * The codes of warnings that a reader gives only once for each message. Each share of a file has its own reader and
 * would repeat them, so `Warnings` removes the duplicates.
 */
export const GIVEN_ONCE: ReadonlySet<string | undefined> = new Set(["order_lost"]);

function placeOf(name: string, { line, column }: { line?: number; column?: number }): string {
  return [name, line, column].filter((part) => part !== undefined).join(":");
}

export interface FaultReport {
  line: string;
  /** Further lines that show the place, each after a line break. */
  excerpt: string;
  /** Whether the input could be read, and the fault is in its XML. */
  inXml: boolean;
}

/** Describes a fault of the input. Any other error is thrown again. */
export function describeFault(name: string, error: unknown): FaultReport {
  if (error instanceof InputError) {
    return { line: `${placeOf(name, error)}: ${error.message}`, excerpt: "", inXml: false };
  }
  if (isXPathError(error)) {
    return { line: `${name}: ${error.reason} (${error.code})`, excerpt: `\n${error.excerpt}`, inXml: false };
  }
  if (!(error instanceof XmlSyntaxError || error instanceof XmlLimitError)) throw error;
  return {
    line: `${placeOf(name, error)}: ${inFlags(error)}`,
    excerpt: error instanceof XmlSyntaxError && error.excerpt ? `\n${error.excerpt}` : "",
    inXml: true,
  };
}

/** Describes a fault of the command line. Any other error is thrown again. */
export function describeUsageFault(error: unknown): Omit<FaultReport, "inXml"> {
  if (error instanceof UsageError) return { line: error.message, excerpt: "" };
  if (!isXPathError(error)) throw error;
  return { line: `${reasonOf(error)} (position ${error.position})`, excerpt: `\n${error.excerpt}` };
}

/** It is recognised by its name and not by its class, so that a command without XPath need not load that code. */
function isXPathError(error: unknown): error is XPathError {
  return (error as Error | undefined)?.name === "XPathError";
}

/** The library's advice names its options and schemas, which the user of the command does not have. */
function reasonOf({ reason, expression, kind, unbound }: XPathError & Partial<UnboundNameError>): string {
  if (kind === "prefix") return `The prefix "${unbound}" is not bound: give its URI with --ns ${unbound}=URI`;
  if (kind === "variable") {
    return `The command has no variables unless --var ${unbound}=VALUE gives them; for the shell to fill in $${unbound}, use double quotes`;
  }
  if (/^[A-Z]:\//.test(expression)) return `${reason}; if Git Bash rewrote the XPath, set MSYS_NO_PATHCONV=1`;
  return reason;
}

/** The warnings of one input. */
export class Warnings {
  readonly #name: string;
  readonly #terminal: Terminal;
  readonly #entityAdvice: string;
  readonly #givenOnce = new Map<string, Warning>();
  #count = 0;

  constructor(name: string, terminal: Terminal, hasDtd: boolean) {
    this.#name = name;
    this.#terminal = terminal;
    this.#entityAdvice = hasDtd
      ? "; --dtd gives only the entities that are plain text"
      : "; if a DTD declares it, name a local copy with --dtd FILE";
  }

  add(warning: Warning): void {
    if (!GIVEN_ONCE.has(warning.code)) this.#print(warning);
    else if (!this.#givenOnce.has(warning.message)) this.#givenOnce.set(warning.message, warning);
  }

  /**
   * Prints the GIVEN_ONCE warnings. They are held back until the input has ended, since their place among the
   * tokenizer's warnings would otherwise depend on how the input was cut.
   */
  printGivenOnce(): void {
    for (const warning of this.#givenOnce.values()) this.#print(warning);
  }

  #print(warning: Warning): void {
    if (++this.#count > MOST_WARNINGS) return;
    const advice = warning.code === "undeclared_entity" ? this.#entityAdvice : "";
    this.#terminal.say(`${placeOf(this.#name, warning)}: warning: ${warning.message}${advice}`);
  }

  /** Counts warnings that came too late to be printed. */
  addUnprinted(count: number): void {
    this.#count += count;
  }

  summarise(): void {
    const more = this.#count - MOST_WARNINGS;
    if (more > 0) this.#terminal.say(`${this.#name}: ${more} more ${more === 1 ? "warning" : "warnings"}`);
  }
}
