import type { StartElementEvent } from "./events.ts";

/** The key of a method that a pull parser's start events have. */
export const AS_EDITED: unique symbol = /* @__PURE__ */ Symbol.for("xylem.asEdited");

/**
 * The event with its `name` and `attributes` following what a caller has changed in `localName`, `prefix`, `uri` or
 * `attributesWithPrefix`. An attribute that was renamed has its `AttributeInfo` in place of its value.
 */
export function asEdited(event: StartElementEvent & { [AS_EDITED]?(): StartElementEvent }): StartElementEvent {
  return event[AS_EDITED]?.() ?? event;
}
