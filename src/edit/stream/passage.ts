import type { Style } from "../changes/style.ts";
import type { PassingDocument } from "./document.ts";
import type { Offsets } from "./offsets.ts";
import type { KeepingReader } from "./reader.ts";

/** One input on its way through. */
export interface Passage {
  readonly reader: KeepingReader;
  readonly offsets: Offsets;
  readonly document: PassingDocument;
  readonly style: Style;
}
