/** The option `-i` of the commands that rewrite a document. `io/replace.ts` does the work. */
import { UsageError } from "../errors.ts";
import type { Option } from "./flags.ts";
import type { Request } from "./request.ts";

export const IN_PLACE_OPTION: Option = { short: "i", help: "replace each file, instead of printing the result" };

export function isInPlace(request: Request): boolean {
  if (!request.has("in-place")) return false;
  if (request.files.includes("-")) throw new UsageError("Cannot use -i on standard input: name a file");
  return true;
}
