/** What the four commands have in common. */
import type { XmlReadOptions } from "../tokenizer/options.ts";
import type { Chunks } from "./input.ts";

/** One file, or standard input, ready to be read. */
export interface Input {
  /** What to call it in messages. */
  name: string;
  chunks: Chunks;
  options: XmlReadOptions;
}

/** A command at work. It is given each input in turn. */
export interface Job {
  read(input: Input): Promise<void>;
  /** Whether further inputs could add nothing. */
  satisfied?(): boolean;
  /** Prints what had to wait for the last input. */
  finish?(): Promise<void>;
}
