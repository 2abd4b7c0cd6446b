/** What the editing commands share. Each file streams if the XPath allows that, and is printed or replaced. */
import { Buffer } from "node:buffer";
import { stat } from "node:fs/promises";
import { PARSED, TO_NUMBER } from "../../../edit/edit.ts";
import { type EditOptions, editXml, XmlEditError, type XmlEdits } from "../../../edit/mod.ts";
import { heldBy, Rewriter } from "../../../edit/stream/rewriter.ts";
import { needNodes } from "../../../select/parse.ts";
import { NumberAdvice } from "../../advice.ts";
import { inFlags } from "../../arguments/flag_names.ts";
import type { Option, Options } from "../../arguments/flags.ts";
import type { Request } from "../../arguments/request.ts";
import { IN_PLACE_OPTION, isInPlace, XPATH_OPTIONS } from "../../arguments/shared.ts";
import { readXPath } from "../../arguments/xpaths.ts";
import type { Input, Job } from "../../command.ts";
import { InputError } from "../../errors.ts";
import { bytesOf } from "../../io/input.ts";
import type { Terminal } from "../../io/terminal.ts";
import { hintOfMemory } from "../../memory_hint.ts";

export const EDIT_OPTIONS: Options = {
  "in-place": IN_PLACE_OPTION,
  optional: { help: "a file with no match is no fault" },
  ...XPATH_OPTIONS,
};

export const NO_INDENT_OPTION: Option = { help: "add no white space" };

/** Nothing is printed before there is this much, so a small file with a fault prints nothing at all. */
const HELD_BACK = 16 << 20;

type Edit = (editor: XmlEdits<string>, options: EditOptions) => unknown;

/** What the command line says of its XPath. */
export async function xpathOptionsOf(request: Request, { toNumber }: NumberAdvice): Promise<EditOptions> {
  const xpath = await readXPath(request.operands[0], request);
  const expression = xpath.forms?.nodeSet ?? needNodes(xpath, "An edit needs a node-set").expression;
  const parsed = { [PARSED]: expression, [TO_NUMBER]: toNumber };
  return { namespaces: request.namespaces, optional: request.has("optional"), ...parsed };
}

export async function editJob(request: Request, terminal: Terminal, edit: Edit): Promise<Job> {
  const inPlace = isInPlace(request);
  const advice = new NumberAdvice();
  const options = await xpathOptionsOf(request, advice);
  const held = heldBy((editor) => edit(editor, options));
  const isWhole = hintOfMemory(request.operands[0], held, request, terminal);

  async function editWhole(input: Input): Promise<void> {
    const asRead = inPlace ? await stat(input.path!).catch(() => undefined) : undefined;
    const bytes = await bytesOf(input.chunks);
    const editor = editXml(bytes, input.options);
    edit(editor, options);
    const result = editor.toBytes();
    if (!inPlace) return await terminal.write(result);
    if (Buffer.compare(result, bytes) === 0) return;
    await (await import("../../io/replace.ts")).replaceFile(input, [result], { asRead });
  }

  async function rewrite(input: Input): Promise<void> {
    const rewriter = new Rewriter(input.chunks, input.options);
    edit(rewriter, options);
    if (!inPlace) return await print(rewriter, terminal);
    await (await import("../../io/replace.ts")).replaceFile(input, rewriter, { isNeeded: () => rewriter.hasChanged });
  }

  return {
    syntax: "xml",
    read: (input) => (isWhole ? editWhole : rewrite)(input).catch(asInputFault),
    endInput: advice.endInput,
  };
}

async function print(chunks: AsyncIterable<Uint8Array>, terminal: Terminal): Promise<void> {
  const held: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    if ((size += chunk.length) > HELD_BACK) { for (const each of held.splice(0)) await terminal.write(each); }
  }
  for (const each of held) await terminal.write(each);
}

export function asInputFault(cause: unknown): never {
  throw cause instanceof XmlEditError ? new InputError(inFlags(cause), { cause }) : cause;
}
