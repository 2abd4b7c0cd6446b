/** What the four commands have in common. */
import type { XmlReadOptions, XmlWarning } from "../tokenizer/options.ts";
import type { Chunks } from "./input.ts";

/** One file, or standard input, ready to be read. */
export interface Input {
  chunks: Chunks;
  options: XmlReadOptions;
  warn(warning: Omit<XmlWarning, "code">): void;
}

/** A command at work. It is given each input in turn. */
export interface Job {
  read(input: Input): Promise<void>;
  /** Whether further inputs could add nothing. */
  satisfied?(): boolean;
  /** Prints what had to wait for the last input. */
  finish?(): void | Promise<void>;
}
