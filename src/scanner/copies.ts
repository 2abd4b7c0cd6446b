/**
 * Lets paths follow handlers that are spread or assigned to another object. The paths of an object are attached to it
 * out of sight, so it also has a property that points to them, which a copy takes along.
 */
import { PathNode } from "../paths/node.ts";
import type { Place, XmlEvents } from "./events.ts";

export const PATHS: unique symbol = Symbol("paths");

export type Linked = XmlEvents & { [PATHS]?: PathNode<Place> };

/** Gives `node` the paths that its handlers were copied with, if it does not have them yet. */
export function adoptPaths(node: PathNode<Place>): void {
  const { events, adopted } = node.value;
  const original = (events as Linked)[PATHS];
  if (original === undefined || original === node || original === adopted) return;
  for (const { axis, test, target } of [...original.edges.values()].flat()) {
    // An attribute's node names the handlers of its element, so it cannot be shared.
    const own = axis === "attribute" ? new PathNode<Place>({ ...target.value, events }) : target;
    const found = node.step(axis, test, () => own);
    if (axis === "attribute" ? found.value.attribute !== own.value.attribute : found !== own) {
      throw new TypeError(`Cannot merge XmlEvents that both have a path to "${test}": one of the two would be lost`);
    }
  }
  node.value.adopted = original;
}

/** Throws for an object written by hand with handlers nested in it, which no scan would ever call. */
export function refuseNestedHandlers(events: object): void {
  const { children, attributes } = events as Record<string, unknown>;
  if (valuesOf(children).some(looksLikeEvents)) throw nested("children", "addElement");
  if (valuesOf(attributes).some((value) => typeof value === "function")) {
    throw nested("attributes", "addAttributeEvent");
  }
}

function valuesOf(table: unknown): unknown[] {
  if (typeof table !== "object" || table === null || Array.isArray(table)) return [];
  return table instanceof Map ? [...table.values()] : Object.values(table);
}

function looksLikeEvents(value: unknown): boolean {
  const { tagopen, tagclose, text, cdata, children, attributes } = (value ?? {}) as Record<string, unknown>;
  const handlers = [tagopen, tagclose, text, cdata, ...valuesOf(attributes)];
  return handlers.some((handler) => typeof handler === "function") || valuesOf(children).some(looksLikeEvents);
}

function nested(key: string, mend: string): TypeError {
  return new TypeError(`Cannot use the handlers under "${key}" of these XmlEvents: add each with ${mend}()`);
}
