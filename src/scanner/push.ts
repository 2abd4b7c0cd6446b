/** The scanner for a source that hands over chunks when it pleases, such as a socket's `data` event. */
import { refusePart } from "../reading/open.ts";
import { drain } from "../reading/read_all.ts";
import { namespacesToMatch } from "../syntax/namespace_options.ts";
import type { XmlChunk } from "../tokenizer/input/kinds.ts";
import { PUSHED, TapeReader } from "../tokenizer/reader.ts";
import type { XmlEvents } from "./handlers.ts";
import { planFor } from "./plan.ts";
import { traitsOf, type XmlScannerOptions } from "./scanner.ts";
import { Walk } from "./walk.ts";

/** A scan that is given its input piece by piece. After an error, both methods throw that error again. */
export interface XmlPushScanner {
  /** Calls the handlers for all that `chunk` completes. Gives false once one has returned `STOP`. */
  write(chunk: XmlChunk): boolean;
  /** Tells that the input is over, and throws if it ended too soon. */
  end(): void;
}

class PushReader extends TapeReader {
  /** Takes a chunk, or the end of the input. The reader must have used up the last one. */
  give(result: IteratorResult<XmlChunk>): void {
    this.receive(result);
  }
}

/**
 * As `xmlScanner`, for input that you write to it. Handlers run inside `write`, and the chunk may be reused afterwards.
 *
 * ```ts
 * import { addElement, createXmlScanner, emptyXmlEvents } from "@xylem/xml";
 *
 * const events = emptyXmlEvents();
 * addElement(events, "orchard/tree").text = (text) => console.log(text);
 * const scanner = createXmlScanner(events);
 * scanner.write("<orchard><tree>qui");
 * scanner.write("nce</tree></orchard>"); // quince
 * scanner.end();
 * ```
 */
export function createXmlScanner(events: XmlEvents, options: XmlScannerOptions = {}): XmlPushScanner {
  const plan = planFor(events, namespacesToMatch(options));
  refusePart(options);
  const reader = new PushReader(PUSHED, options, traitsOf(options));
  const walk = new Walk(reader, plan);
  let stage: "open" | "scanning" | "stopped" | "ended" = "open";
  let failure: { error: unknown } | undefined;

  function scan(result: IteratorResult<XmlChunk>): boolean {
    if (failure !== undefined) throw failure.error;
    if (stage === "scanning") throw new TypeError("Cannot write to a scanner or end it from one of its own handlers");
    if (stage === "ended" && !result.done) throw new TypeError("Cannot write to a scanner after end()");
    if (stage !== "open") return false;
    stage = "scanning";
    try {
      stage = !read(result) ? "stopped" : result.done ? "ended" : "open";
      return stage === "open";
    } catch (error) {
      failure = { error };
      throw error;
    } finally {
      if (stage !== "open") reader.close();
    }
  }

  /** Gives false if a handler returned `STOP` before the end. */
  function read(result: IteratorResult<XmlChunk>): boolean {
    try {
      reader.give(result);
      if (drain(reader, walk)) return false;
      if (result.done) walk.finish();
      return true;
    } catch (error) {
      walk.recover(error);
      return false;
    }
  }

  // The methods do not use `this`, so they can be passed to an event emitter without being bound.
  return { write: (value) => scan({ value }), end: () => void scan({ done: true, value: undefined }) };
}
