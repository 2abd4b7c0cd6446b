/** `format -i` and `format --check`. Both stream, so they detect a change by comparing hashes of input and output. */
import { createHash, type Hash } from "node:crypto";
import { printable } from "../../../syntax/fault.ts";
import type { Input, Job, Warning } from "../../command.ts";
import { InputError } from "../../errors.ts";
import type { Chunks } from "../../io/input.ts";
import { replaceFile } from "../../io/replace.ts";
import type { Terminal } from "../../io/terminal.ts";
import { formatted } from "./formatter.ts";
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
  const output = formatted({ chunks: hashed(input.chunks, before), options: input.options, warn }, style);
  return { chunks: hashed(output, after), differs: () => before.digest("hex") !== after.digest("hex") };
}

async function* hashed(chunks: Chunks, hash: Hash): Chunks {
  for await (const chunk of chunks) {
    hash.update(chunk);
    yield chunk;
  }
}
