/** Lets a schema read the element at whose start tag a pull parser stands. */
import { attach, attachedTo } from "../syntax/attached.ts";
import type { StartElementEvent } from "../syntax/events.ts";

interface Cursor {
  openElement(): StartElementEvent | undefined;
}

export function offerOpenElement(parser: object, cursor: Cursor): void {
  attach(parser, cursor);
}

/** If the input is a pull parser whose last event was a start tag: that event, declaring every namespace in scope. */
export function openElementOf(input: object): StartElementEvent | undefined {
  return (attachedTo(input) as Partial<Cursor> | undefined)?.openElement?.();
}
