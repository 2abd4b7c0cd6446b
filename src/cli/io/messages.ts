/** Faults and warnings as `file:line:column: cause`, which editors can jump to. */
import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import type { XmlWarning } from "../../tokenizer/options.ts";
import { inFlags } from "../arguments/reading.ts";
import { InputError } from "../errors.ts";
import type { Terminal } from "./terminal.ts";

/** A broken export can have a slip on each of a million lines. */
const MOST_WARNINGS = 100;

export interface FaultReport {
  line: string;
  /** Further lines that show the place, each after a line break. */
  excerpt: string;
  /** Whether the input could be read, and the fault is in its XML. */
  inXml: boolean;
}

/** Returns undefined for an error that is no fault of the input. */
export function describeFault(name: string, error: unknown): FaultReport | undefined {
  if (error instanceof InputError) {
    const place = [name, error.line, error.column].filter((part) => part !== undefined).join(":");
    return { line: `${place}: ${error.message}`, excerpt: "", inXml: false };
  }
  if (!(error instanceof XmlSyntaxError || error instanceof XmlLimitError)) return undefined;
  return {
    line: `${name}:${error.line}:${error.column}: ${inFlags(error.reason)}`,
    excerpt: error.message.slice(error.reason.length).replace(/^.*/, ""),
    inXml: true,
  };
}

/** The warnings of one input. */
export class Warnings {
  readonly #name: string;
  readonly #terminal: Terminal;
  #count = 0;

  constructor(name: string, terminal: Terminal) {
    this.#name = name;
    this.#terminal = terminal;
  }

  add({ line, column, message }: Omit<XmlWarning, "code">): void {
    if (++this.#count > MOST_WARNINGS) return;
    this.#terminal.say(`${this.#name}:${line}:${column}: warning: ${inFlags(message)}`);
  }

  summarise(): void {
    const more = this.#count - MOST_WARNINGS;
    if (more > 0) this.#terminal.say(`${this.#name}: ${more} more ${more === 1 ? "warning" : "warnings"}`);
  }
}
