/** What a subcommand declares, and what it is given. `commands/list.ts` names them all. */
import type { AsyncTapeReader } from "../tokenizer/async_reader.ts";
import type { Records } from "../reading/parts/records.ts";
import type { ReaderTraits, XmlReadOptions, XmlWarning } from "../tokenizer/options.ts";
import type { Options } from "./arguments/flags.ts";
import type { Request } from "./arguments/request.ts";
import type { Chunks } from "./io/files.ts";
import type { Terminal } from "./io/terminal.ts";

export interface Command {
  /** Each way to call it, without the leading `xylem`. */
  readonly usage: readonly string[];
  /** A few sentences for its help. */
  readonly about: string;
  /** The words that it needs before the files. Each is phrased to complete the sentence "The command needs ...". */
  readonly operands?: readonly string[];
  readonly options: Options;
  /** Whole command lines. */
  readonly examples: readonly string[];
  /** False if its input is not XML, so that `--lenient` and its kin do not apply. */
  readonly readsXml?: boolean;
  /** Throws `UsageError` or `XPathError` for a request that makes no sense. No input has been read yet. */
  start(request: Request, terminal: Terminal): Job | Promise<Job>;
}

/** The line and column are optional, because a warning about the input as a whole has none. */
export type Warning = Partial<XmlWarning> & { message: string };

/** One file, one entry of a zip file, or standard input, ready to be read. */
export interface Input {
  /** What messages call it. */
  readonly name: string;
  /** Undefined for standard input. For an entry, it is that of the zip file. */
  readonly path: string | undefined;
  /** Its bytes, unpacked. A chunk is overwritten when the next one is asked for: copy what must last. */
  readonly chunks: Chunks;
  /** Whether it is stored as gzip, which is known from the first chunk on. */
  readonly gzip: boolean;
  /** Other bytes follow the gzip data, which is known after the last chunk. */
  readonly hasGzipJunk?: boolean;
  readonly options: XmlReadOptions;
  /**
   * Whether the current tape holds the file's head, which an earlier share reports. While this is true, all output,
   * findings and warnings are dropped.
   */
  readonly inHead: boolean;
  /** A reader of the chunks or, under `--part` and `--jobs`, of one share of the file. `options` are added. */
  open(options?: XmlReadOptions, traits?: ReaderTraits): AsyncTapeReader;
  warn(warning: Warning): void;
  /** Makes the exit status 1, for a fault that the job has printed itself. */
  fail(): void;
  /** Passes plain data to `Job.hear`. */
  tell(finding: unknown): void;
}

/** Where an input sends what is not output. */
export interface Listener {
  warn(warning: Warning): void;
  fail(): void;
  hear(finding: unknown): void;
  /**
   * Reports how many bytes have been read, counted before unpacking. `total` is 0 where it is unknown. If this returns
   * a promise, the reading waits for it.
   */
  progress(bytes: number, total: number): void | Promise<void>;
}

/** A command at work. It is given each input in turn. */
export interface Job {
  /** What it prints, if that is to be coloured on a terminal. */
  readonly syntax?: "xml" | "json";
  /** Whether faults in the XML are its results, which go to standard output. */
  readonly printsFaults?: boolean;
  /**
   * Is given, before any `read`, each input that can be read twice. Its warnings and faults are not printed, since
   * `read` meets them again.
   */
  readonly firstPass?: Pick<Job, "read" | "satisfied">;
  /** An `InputError`, or a syntax or limit error, is reported as this input's fault, and the next input is read. */
  read(input: Input): Promise<void>;
  /**
   * Lets `--part` and `--jobs` share out the work. If the records have an `obstacle`, only whole files are shared out.
   * `read` may then run on a copy of the job in another thread. So it must use `input.open()`, print the results of
   * each tape before it takes the next, and have no effect other than its output and what it passes to `input.tell`.
   */
  readonly records?: Records;
  /**
   * Receives everything that `read` passes to `input.tell`, in the order of the input. This method and those below
   * always run on the main thread.
   */
  hear?(finding: unknown): void;
  /** Is called after each input, before its fault is printed. */
  endInput?(succeeded: boolean, warn: Input["warn"]): void;
  /** Whether further inputs could add nothing. */
  satisfied?(): boolean;
  /** Prints what had to wait for the last input. */
  finish?(): void | Promise<void>;
}
