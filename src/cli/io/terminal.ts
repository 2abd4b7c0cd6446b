/** The command's two outputs: buffered results, and messages with a progress line under them. */
import { ByteOutput } from "../../select/copy/output.ts";
import { printable } from "../../syntax/fault.ts";
import { OutputError } from "../errors.ts";
import type { Colourer } from "./colour.ts";

/** The part of `process.stdout` and `process.stderr` that is used. */
export interface Sink {
  isTTY?: boolean;
  columns?: number;
  /** The bytes may be overwritten once `done` is called. */
  write(chunk: string | Uint8Array, done: (error?: Error | null) => void): unknown;
  on(event: "error", listener: () => void): unknown;
}

export interface Outputs {
  readonly stdout: Sink;
  readonly stderr: Sink;
}

const PROGRESS_DELAY_MS = 1000;
const PROGRESS_INTERVAL_MS = 200;
const ERASE_LINE = "\r\x1b[K";
/** Writing more at once saves nothing. */
const FULL = 1 << 16;
/** Has room for FULL characters, however many bytes of UTF-8 each takes. */
const BUFFER_SIZE = 4 * FULL;

const encoder = new TextEncoder();

/**
 * Each write learns of its own failure through its callback. But a stream with no error listener would also throw it.
 */
function silenced(sink: Sink): Sink {
  sink.on("error", () => {});
  return sink;
}

function send(sink: Sink, chunk: string | Uint8Array): Promise<Error | null | undefined> {
  return new Promise<Error | null | undefined>((resolve) => sink.write(chunk, resolve)).catch((error) => error);
}

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

export class Terminal {
  /** Is written before the first result, if there ever is one. */
  heading = "";
  readonly #outputs: Outputs;
  readonly #sinks: { stdout?: Sink; stderr?: Sink } = {};
  readonly #now: () => number;
  /** The results that wait are these bytes, and then the text. */
  readonly #pendingBytes = new ByteOutput();
  #pending = "";
  #lastMessage: Promise<unknown> = Promise.resolve();
  #progressDue: number;
  #progressShown = false;
  #colourer: Colourer | undefined;
  #buffer: Uint8Array | undefined;

  constructor(outputs: Outputs, now: () => number = Date.now) {
    this.#outputs = outputs;
    this.#now = now;
    this.#progressDue = now() + PROGRESS_DELAY_MS;
  }

  get #stdout(): Sink {
    return this.#sinks.stdout ??= silenced(this.#outputs.stdout);
  }

  get #stderr(): Sink {
    return this.#sinks.stderr ??= silenced(this.#outputs.stderr);
  }

  /** Colours all results from now on. */
  async colour(syntax: "xml" | "json"): Promise<void> {
    this.#colourer = new (await import("./colour.ts")).Colourer(syntax);
  }

  /** Adds to the results. Returns whether enough is waiting to be worth a `flush()`. */
  print(result: string | Uint8Array): boolean {
    if (typeof result === "string") return (this.#pending += result).length >= FULL;
    this.#pendingBytes.text(this.#pending);
    this.#pending = "";
    this.#pendingBytes.append(result);
    return this.#pendingBytes.length >= FULL;
  }

  /**
   * Resolves when standard output has taken what was printed. That is how a slow consumer slows down the reading of
   * input.
   */
  async flush(): Promise<void> {
    const text = this.#pending;
    this.#pending = "";
    if (this.#pendingBytes.length > 0) await this.write(this.#pendingBytes.take());
    await this.write(text);
  }

  /** Writes results at once. */
  async write(chunk: string | Uint8Array): Promise<void> {
    if (chunk.length === 0) return;
    if (this.heading !== "") await this.writeHeading();
    if (typeof chunk !== "string") return this.#writeBytes(chunk);
    // The text is encoded into one reused buffer. Given a string, the stream would measure it and allocate its bytes,
    // which on Node takes longer than the encoding itself.
    const buffer = this.#buffer ??= new Uint8Array(BUFFER_SIZE);
    for (let rest = chunk; rest !== "";) {
      const { read, written } = encoder.encodeInto(rest, buffer);
      rest = rest.slice(read);
      await this.#writeBytes(buffer.subarray(0, written));
    }
  }

  async #writeBytes(chunk: Uint8Array): Promise<void> {
    if (this.#stdout.isTTY) this.#eraseProgress();
    const cause = await send(this.#stdout, this.#colourer?.paint(chunk) ?? chunk);
    if (cause) throw new OutputError(`Cannot write the output: ${cause.message}`, { cause });
  }

  /** Writes the heading, unless that is done. */
  writeHeading(): Promise<void> {
    const { heading } = this;
    this.heading = "";
    return this.write(heading);
  }

  /** Writes a line to standard error. `below` is not escaped, and has a line break before each of its lines. */
  say(line: string, below = ""): void {
    this.#eraseProgress();
    this.#lastMessage = send(this.#stderr, `${printable(line)}${below}\n`);
  }

  /** Prints advice only if standard error is a terminal, so that a person sees it and a script does not. */
  hint(message: string): void {
    if (this.#stderr.isTTY) this.say(`xylem: ${message}`);
  }

  /** Shows how much of an input is read, once a run has become long. `total` is 0 where it is unknown. */
  progress(name: string, bytes: number, total: number): void {
    if (this.#now() < this.#progressDue || !this.#stderr.isTTY) return;
    this.#progressDue = this.#now() + PROGRESS_INTERVAL_MS;
    this.#progressShown = true;
    const share = total > 0 ? ` of ${megabytes(total)} (${Math.floor(100 * bytes / total)}%)` : "";
    // The line is cut to the terminal's width, because a line that wrapped could not be erased.
    const line = `${printable(name)}: ${megabytes(bytes)}${share}`.slice(1 - (this.#stderr.columns || 80));
    this.#lastMessage = send(this.#stderr, ERASE_LINE + line);
  }

  /** Resolves when every message is out. */
  async close(): Promise<void> {
    this.#eraseProgress();
    await this.#lastMessage;
  }

  #eraseProgress(): void {
    if (this.#progressShown) this.#lastMessage = send(this.#stderr, ERASE_LINE);
    this.#progressShown = false;
  }
}
