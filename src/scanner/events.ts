/** The handlers of a scan, and the paths that they hang on. */
import { type Axis, PathNode } from "../paths/node.ts";
import { cannotUse } from "../syntax/advice.ts";
import { isNcName, isQName } from "../syntax/chars.ts";
import { attach, attachedTo } from "../syntax/attached.ts";
import { adoptPaths, linkPaths, refuseNestedHandlers } from "./copies.ts";
import type { NodeHandlers, XmlEvents } from "./handlers.ts";

/** A handler that returns this ends the scan without error, and the source is cancelled. */
export const STOP: unique symbol = Symbol.for("@xylem/xml.STOP");

export function nodeOf(events: XmlEvents): PathNode<NodeHandlers> {
  if (typeof events !== "object" || events === null) {
    throw cannotUse(`${events} as XmlEvents`, "make them with emptyXmlEvents()");
  }
  let node = attachedTo(events) as PathNode<NodeHandlers> | undefined;
  if (node === undefined) {
    refuseNestedHandlers(events);
    attach(events, node = createNode(events));
  }
  adoptPaths(node);
  return node;
}

function createNode(events: XmlEvents): PathNode<NodeHandlers> {
  return new PathNode<NodeHandlers>({
    events,
    attribute: undefined,
    plan: undefined,
    latest: undefined,
    isUnseen: false,
  });
}

function createStep(): PathNode<NodeHandlers> {
  const events = emptyXmlEvents();
  const node = createNode(events);
  node.value.isUnseen = true;
  attach(events, node);
  return node;
}

function step(
  from: PathNode<NodeHandlers>,
  axis: Axis,
  test: string,
  create: () => PathNode<NodeHandlers>,
): PathNode<NodeHandlers> {
  adoptPaths(from);
  if (!from.value.isUnseen) linkPaths(from);
  return from.step(axis, test, create);
}

/**
 * Handlers with no paths yet: the root of a scan.
 *
 * ```ts
 * import { emptyXmlEvents, xmlScanner } from "@xylem/xml";
 *
 * const events = emptyXmlEvents();
 * events.unknownElement = { tagopen: (name) => console.log(name) };
 * xmlScanner("<orchard><tree/></orchard>", events); // orchard
 * ```
 */
export function emptyXmlEvents(): XmlEvents {
  // Every field is there from the start, so that all these objects have one shape for the engine.
  return {
    tagopen: undefined,
    tagclose: undefined,
    text: undefined,
    cdata: undefined,
    comment: undefined,
    processinginstruction: undefined,
    xmlDeclaration: undefined,
    docType: undefined,
    unknownAttribute: undefined,
    unknownElement: undefined,
  };
}

/**
 * The handlers of the elements that `path` reaches from `events`: the same object each time for the same path. A path
 * is names joined by `/`, where `*` is any element, `*:name` that name with any prefix, and `//` any depth.
 *
 * ```ts
 * import { addElement, emptyXmlEvents, xmlScanner } from "@xylem/xml";
 *
 * const events = emptyXmlEvents();
 * addElement(events, "orchard//kind").text = (text) => console.log(text);
 * xmlScanner("<orchard><tree><kind>quince</kind></tree></orchard>", events); // quince
 * ```
 */
export function addElement(events: XmlEvents, path: string): XmlEvents {
  const steps = stepsOf(path);
  if (!steps.every(({ test }) => isNameTest(test))) {
    throw cannotUse(`the path "${path}"`, `each step must be an element's name, "*", "prefix:*" or "*:name"`);
  }
  let node = nodeOf(events);
  for (const { axis, test } of steps) node = step(node, axis, test, createStep);
  if (node.value.isUnseen && node.edges.size > 0) linkPaths(node);
  node.value.isUnseen = false;
  return node.value.events;
}

/**
 * Sets the handler for the attribute `name` of the elements that `path` reaches, or with `null`, of those that `events`
 * stands for. Gives those elements' handlers.
 *
 * ```ts
 * import { addAttributeEvent, emptyXmlEvents, xmlScanner } from "@xylem/xml";
 *
 * const events = emptyXmlEvents();
 * addAttributeEvent(events, "orchard/tree", "id", (id) => console.log(id));
 * xmlScanner('<orchard><tree id="7"/></orchard>', events); // 7
 * ```
 */
export function addAttributeEvent(
  events: XmlEvents,
  path: string | null,
  name: string,
  handler: (value: string) => unknown,
): XmlEvents {
  if (!isQName(name) && !isAnyPrefix(name)) throw new TypeError(`Cannot use "${name}" as an attribute's name`);
  const element = path ? addElement(events, path) : events;
  step(nodeOf(element), "attribute", name, () => createNode(element)).value.attribute = handler;
  return element;
}

/** Splits a path by hand, since a regular expression would take a twentieth of the time of scanning a small message. */
function stepsOf(path: string): { axis: Axis; test: string }[] {
  const steps: { axis: Axis; test: string }[] = [];
  let end = 0;
  do {
    const slashes = path.startsWith("//", end) ? 2 : path[end] === "/" ? 1 : 0;
    const start = end + slashes;
    end = path.indexOf("/", start);
    steps.push({ axis: slashes === 2 ? "descendant" : "child", test: path.slice(start, end < 0 ? path.length : end) });
  } while (end >= 0);
  return steps;
}

function isNameTest(test: string): boolean {
  return test === "*" || (test.endsWith(":*") ? isNcName(test.slice(0, -2)) : isQName(test) || isAnyPrefix(test));
}

function isAnyPrefix(test: string): boolean {
  return test.startsWith("*:") && isNcName(test.slice(2));
}
