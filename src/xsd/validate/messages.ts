/** The messages for elements and attributes that are out of place: what was found, and what could have stood there. */
import { quote } from "../../syntax/fault.ts";
import type { Name } from "../../tokenizer/names.ts";
import type { ComplexType, Schema } from "../components.ts";
import type { Slot } from "../content/expression.ts";
import { listOf, type QName, showNamespace } from "../names.ts";
import { showWildcard } from "../wildcards.ts";
import type { Frame } from "./frames.ts";
import type { Prefixes } from "./prefixes.ts";

/** An element or attribute of the document. */
export interface Found {
  readonly written: Name;
  readonly namespace: string;
}

/** A longer list loses its middle: what may come first and what must come last say the most. */
const MOST_LISTED = 20;

export function unexpectedElement(parent: Frame, name: QName, found: Found, prefixes: Prefixes): string {
  const subject = `The element ${quote(found.written.qname)}`;
  const { state } = parent;
  if (state.automaton.slots.length === 0) return `${subject} is not allowed here: ${whyNoContent(parent)}`;
  const open = openSlots(parent);
  const names = namesIn(open);
  const misplaced = wrongNamespace("element", found, names);
  if (misplaced !== undefined) return misplaced;
  const expected = `expected ${expectedIn(parent, open, prefixes)}`;
  const slot = state.slotFor(name);
  if (slot === undefined) {
    return `${subject} is not allowed here; ${expected}${suggestion(found, names, prefixes, false)}`;
  }
  const isEarly = open.length > 0 && slot.id > open[open.length - 1].id && !state.complete;
  return `${subject} ${isEarly ? "comes too early" : "is out of order, or occurs too often"}; ${expected}`;
}

export function missingElement(frame: Frame, prefixes: Prefixes): string {
  const open = openSlots(frame);
  const required = frame.plan.type.kind === "complex" && frame.plan.type.particle?.term.kind === "all"
    ? open.filter(({ particle }) => particle.min > 0)
    : open;
  return `The element ${quote(frame.qname)} is incomplete; expected ${
    expectedIn(frame, required, prefixes)
  } before its end`;
}

export function unexpectedText(frame: Frame, text: string, prefixes: Prefixes): string {
  const subject = text.trim() === "" ? "White space" : `The text ${quote(text.trim())}`;
  if (frame.state.automaton.slots.length === 0) return `${subject} is not allowed here: ${whyNoContent(frame)}`;
  return `${subject} is not allowed in ${quote(frame.qname)}; expected ${
    expectedIn(frame, openSlots(frame), prefixes)
  }`;
}

export function undeclaredElement(frame: Frame, found: Found, schema: Schema, prefixes: Prefixes): string {
  const names = [...schema.elements.values()].filter(({ abstract }) => !abstract).map(({ name }) => name);
  const subject = `The element ${quote(found.written.qname)} in ${showNamespace(found.namespace)}`;
  const expected = frame.depth > 1 || names.length === 0
    ? "only declared elements are allowed here"
    : `expected ${listOf(names.map((name) => prefixes.show(name)), "or", 5)}`;
  return wrongNamespace("element", found, names) ??
    `${subject} is not in the schema; ${expected}${suggestion(found, names, prefixes, false)}`;
}

export function unexpectedAttribute(frame: Frame, found: Found, prefixes: Prefixes): string {
  const names = [...frame.plan.attributes.keys()];
  const wildcard = (frame.plan.type as ComplexType).attributeWildcard;
  const allowed = shortened(names.map((name) => prefixes.show(name, true)));
  if (wildcard !== undefined) allowed.push(showWildcard(wildcard, "attribute"));
  const expected = allowed.length === 0 ? "no attributes" : listOf(allowed, "or", Infinity);
  const subject = `The attribute ${quote(found.written.qname)}`;
  return wrongNamespace("attribute", found, names) ??
    `${subject} is not allowed on ${quote(frame.qname)}; expected ${expected}${
      suggestion(found, names, prefixes, true)
    }`;
}

function whyNoContent({ qname, nil, plan, constraint }: Frame): string {
  if (nil) return `${quote(qname)} has xsi:nil="true", so it must be empty`;
  if (plan.simple !== undefined || plan.type.kind === "complex" && plan.type.mixed) {
    return `expected ${constraint?.fixed ? `just the text ${quote(constraint.text)}` : "only text"} in ${quote(qname)}`;
  }
  return `expected ${quote(qname)} to be empty`;
}

function openSlots({ state }: Frame): Slot[] {
  return [...new Set(state.progress.open())].sort((a, b) => a.id - b.id);
}

/** An abstract element is named only if nothing can stand for it. */
function namesIn(slots: readonly Slot[]): QName[] {
  return slots.flatMap(({ elements }) => elements.filter(({ abstract }) => !abstract || elements.length === 1))
    .map(({ name }) => name);
}

function expectedIn(frame: Frame, slots: readonly Slot[], prefixes: Prefixes): string {
  const expected = shortened(
    slots.flatMap((slot) =>
      slot.wildcard ? showWildcard(slot.wildcard, "element") : namesIn([slot]).map((name) => prefixes.show(name))
    ),
  );
  if (frame.state.complete) expected.push(`the end of ${quote(frame.qname)}`);
  return listOf(expected, "or", Infinity) || "content that the schema makes impossible";
}

function shortened(items: string[]): string[] {
  if (items.length <= MOST_LISTED) return items;
  const kept = MOST_LISTED / 2 - 1;
  return [...items.slice(0, kept), `(${items.length - 2 * kept} more)`, ...items.slice(-kept)];
}

function wrongNamespace(noun: string, { written, namespace }: Found, names: readonly QName[]): string | undefined {
  const namesake = names.find(({ local }) => local === written.localName);
  if (namesake === undefined) return undefined;
  const expected = `${quote(namesake.local)} in ${showNamespace(namesake.namespace)}`;
  return `Expected the ${noun} ${expected}, but found it in ${showNamespace(namespace)}`;
}

/** Where there is more than one to choose from, the name that was probably meant. */
function suggestion({ written }: Found, names: readonly QName[], prefixes: Prefixes, isAttribute: boolean): string {
  const typed = written.localName.toLowerCase();
  let best: QName | undefined;
  let fewest = Math.min(3, typed.length / 2);
  for (const name of names.length > 1 ? names : []) {
    const differing = differingLength(typed, name.local.toLowerCase());
    if (differing >= fewest) continue;
    best = name;
    fewest = differing;
  }
  return best === undefined ? "" : ` (did you mean ${prefixes.show(best, isAttribute)}?)`;
}

/** The length of what is left of the longer word without the start and the end that both share. */
function differingLength(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  let start = 0;
  while (start < shorter && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return Math.max(a.length, b.length) - start - end;
}
