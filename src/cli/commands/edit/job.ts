/** What `set`, `remove` and `insert` share: each file is read whole, edited, and printed or replaced. */
import { Buffer } from "node:buffer";
import { stat } from "node:fs/promises";
import { type EditOptions, editXml, XmlEditError, type XmlEditor } from "../../../edit/mod.ts";
import { inFlags } from "../../arguments/flag_names.ts";
import type { Options } from "../../arguments/flags.ts";
import { IN_PLACE_OPTION, isInPlace } from "../../arguments/in_place.ts";
import type { Request } from "../../arguments/request.ts";
import { NAMESPACE_OPTION } from "../../arguments/shared.ts";
import type { Job } from "../../command.ts";
import { InputError } from "../../errors.ts";
import { bytesOf } from "../../io/input.ts";
import type { Terminal } from "../../io/terminal.ts";

export const EDIT_OPTIONS: Options = {
  "in-place": IN_PLACE_OPTION,
  optional: { help: "a file with no match is no fault" },
  ns: NAMESPACE_OPTION,
};

type Edit = (editor: XmlEditor, options: EditOptions) => XmlEditor;

export function editJob(request: Request, terminal: Terminal, edit: Edit): Job {
  const inPlace = isInPlace(request);
  const options = { namespaces: request.namespaces, optional: request.has("optional") };
  checkXPath(edit, options);
  return {
    syntax: "xml",
    async read(input) {
      const asRead = inPlace ? await stat(input.path!).catch(() => undefined) : undefined;
      const bytes = await bytesOf(input.chunks);
      const result = asInputFault(() => edit(editXml(bytes, input.options), options).toBytes());
      if (!inPlace) return await terminal.write(result);
      if (Buffer.compare(result, bytes) === 0) return;
      const { replaceFile } = await import("../../io/replace.ts");
      await replaceFile(input, [result], { asRead });
    },
  };
}

/** A wrong XPath is a usage error whatever the files hold, so the edit is tried on `<a/>` before any file is read. */
function checkXPath(edit: Edit, options: EditOptions): void {
  try {
    edit(editXml("<a/>"), options);
  } catch (error) {
    if (!(error instanceof XmlEditError)) throw error;
  }
}

function asInputFault(work: () => Uint8Array): Uint8Array {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof XmlEditError)) throw cause;
    throw new InputError(inFlags(cause), { cause });
  }
}
