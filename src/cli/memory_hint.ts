import type { Held } from "../select/holding.ts";
import type { Request } from "./arguments/request.ts";
import type { Terminal } from "./io/terminal.ts";

/** Says beforehand that an XPath will hold all of a document, and gives whether it will. */
export function hintOfMemory(xpath: string, held: Held, { reading }: Request, terminal: Terminal): boolean {
  const isWhole = held === "document" || (held === "root" && reading.documentMode === "document");
  if (isWhole) terminal.hint(`${xpath} needs the whole document, which is held in memory`);
  return isWhole;
}
