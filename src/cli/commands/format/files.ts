/** `format -i` and `format --check`. Both stream, so they detect a change by comparing hashes of input and output. */
import { createHash } from "node:crypto";
import { printable } from "../../../syntax/fault.ts";
import type { Input, Job, Warning } from "../../command.ts";
import { InputError } from "../../errors.ts";
import type { Chunks } from "../../io/files.ts";
import { replaceFile } from "../../io/replace.ts";
import type { Terminal } from "../../io/terminal.ts";
import { formatted, watched } from "./formatter.ts";
import type { Style } from "./spacer.ts";

export function inPlaceJob(style: Style): Job {
  return {
    async read(input) {
      const { chunks, differs } = compared(input, style, refuse);
      await replaceFile(input, chunks, { isNeeded: differs });
    },
  };
}

export function checkJob(style: Style, terminal: Terminal): Job {
  return {
    async read(input) {
      const { chunks, differs } = compared(input, style, input.warn);
      for await (const _ of chunks);
      if (!differs()) return;
      input.fail();
      await terminal.write(`${printable(input.name)}\n`);
    },
  };
}

/**
 * With `-i`, the warning about indented mixed content is an error: the added white space could not be taken out again.
 */
function refuse({ message, line, column }: Warning): never {
  throw new InputError(`${message}; the file is left as it was`, { line, column });
}

/** `differs` may be asked once, after the last chunk. */
function compared(input: Input, style: Style, warn: Input["warn"]): { chunks: Chunks; differs(): boolean } {
  const [before, after] = [createHash("sha256"), createHash("sha256")];
  const read = watched(input.chunks, (chunk) => before.update(chunk));
  const output = formatted({ chunks: read, options: input.options, warn }, style);
  const chunks = watched(output, (chunk) => after.update(chunk));
  return { chunks, differs: () => before.digest("hex") !== after.digest("hex") };
}
