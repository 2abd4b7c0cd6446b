/**
 * Keeps paths working when a handlers object is copied, as by spreading or `Object.assign`. Its paths are attached in a
 * private field, which a copy does not get. So the object also has ordinary properties, the links, which lead to its
 * paths and which a copy does get.
 */
import { PathNode } from "../paths/node.ts";
import { cannotUse } from "../syntax/advice.ts";
import { Link, type NodeHandlers, type XmlEvents } from "./handlers.ts";

/**
 * The key of the link that an object got last. If that link was copied from another object, there may be paths to
 * adopt.
 */
const LATEST: unique symbol = Symbol.for("xylem.paths");

/**
 * Each link is also stored under a key of its own, so that `{ ...a, ...b }` keeps the links of both. The keys are array
 * indexes. A distinct name or symbol would give each object its own shape in the engine, which would slow down every
 * access to a handler.
 */
const FIRST_KEY = 2 ** 20;
const KEYS = 2 ** 30 - FIRST_KEY;

type Linked = XmlEvents & { [LATEST]?: Link; [key: number]: unknown };

/**
 * Call this before a path is added to `node`. It makes later copies of the node's handlers lead to `node`, and no
 * longer to any object that those handlers were themselves copied from.
 */
export function linkPaths(node: PathNode<NodeHandlers>): void {
  const events = node.value.events as Linked;
  if (events[LATEST]?.node === node || !Object.isExtensible(events)) return;
  if (events[LATEST] !== undefined) {
    for (const [key] of linksOf(events)) delete events[key];
  }
  events[FIRST_KEY + node.id % KEYS] = events[LATEST] = node.value.latest = new Link(node);
}

/** Gives `node` the paths that its handlers were copied with, if it does not have them yet. */
export function adoptPaths(node: PathNode<NodeHandlers>): void {
  const events = node.value.events as Linked;
  // An attribute's node holds its element's handlers, but no path goes on from it.
  if (events[LATEST] === node.value.latest || node.value.attribute !== undefined) return;
  if (!(events[LATEST] instanceof Link)) {
    throw cannotUse("XmlEvents from another copy of Xylem", "use either import or require for both");
  }
  node.value.latest = events[LATEST];
  for (const [, link] of linksOf(events)) if (link.node !== node) addSteps(node, link.node);
}

function linksOf(events: Linked): [key: number, link: Link][] {
  const links: [number, Link][] = [];
  for (const key in events) {
    const value = events[Number(key)];
    if (value instanceof Link) links.push([Number(key), value]);
  }
  return links;
}

/**
 * Adds the steps of `original` to `node`. Where both have the same step, `node` then has it twice, and a scan follows
 * each.
 */
function addSteps(node: PathNode<NodeHandlers>, original: PathNode<NodeHandlers>): void {
  const known = [...node.edges.values()].flat();
  for (const { axis, test, target } of [...original.edges.values()].flat()) {
    const twins = known.filter((edge) => edge.axis === axis && edge.test === test).map((edge) => edge.target);
    if (axis !== "attribute") {
      if (!twins.includes(target)) node.addStep(axis, test, target);
    } else if (!twins.some((twin) => twin.value.attribute === target.value.attribute)) {
      // An attribute's node names the handlers of its element, so it cannot be shared.
      node.addStep(axis, test, new PathNode<NodeHandlers>({ ...target.value, events: node.value.events }));
    }
  }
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
  return cannotUse(`the handlers under "${key}" of these XmlEvents`, `add each with ${mend}()`);
}
