/** The messages for elements and attributes that are out of place: what was found, and what could have stood there. */
import type { Prefixes } from "../../reading/prefixes.ts";
import { isBlank, trimSpace } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import { nearestTo } from "../../syntax/spelling.ts";
import type { Name } from "../../tokenizer/interned_names.ts";
import type { ComplexType, Schema } from "../components.ts";
import type { Slot } from "../content/expression.ts";
import { listOf, mayBeIn, type QName, shortened, showNamespace } from "../qnames.ts";
import { showWildcard } from "../wildcards.ts";
import type { ElementFrame } from "./frames.ts";

/** An element or attribute of the document. */
export interface Found {
  readonly written: Name;
  readonly namespace: string;
}

const MOST_LISTED = 20;

/** Quotes a name from the schema, with the prefix that the document would use for it here. */
export function showInScope({ inScope }: Prefixes, { namespace, local }: QName, isAttribute = false): string {
  if (namespace === "" || (!isAttribute && inScope.uriOf("") === namespace)) return quote(local);
  const prefix = ["xml", ...inScope.namespaces.keys()].find((each) => each !== "" && inScope.uriOf(each) === namespace);
  return quote(prefix === undefined ? local : `${prefix}:${local}`);
}

export function unexpectedElement(parent: ElementFrame, name: QName, found: Found, prefixes: Prefixes): string {
  const subject = `The element ${quote(found.written.qname)}`;
  const { state } = parent;
  if (state.automaton.model.slots.length === 0) return `${subject} is not allowed here: ${whyNoContent(parent)}`;
  const open = inOrder(state.progress.open());
  const names = namesIn(open);
  const slot = state.automaton.model.slotFor(name);
  const problem = slot === undefined
    ? `is not allowed here${suggestion(found, names, prefixes, false)}`
    : !state.complete && open.every(({ id }) => id < slot.id)
    ? "comes too early"
    : whyTooLate(slot, state.progress.passed(), prefixes);
  return wrongNamespace("element", found, names) ?? `${subject} ${problem}; expected ${expectedIn(parent, prefixes)}`;
}

/** `passed` holds the slots of the last child that fitted or, in an `xs:all`, those of all children so far. */
function whyTooLate(slot: Slot, passed: readonly Slot[], prefixes: Prefixes): string {
  if (passed.includes(slot)) return "occurs too often";
  const names = namesIn(passed);
  return names.length === 1
    ? `cannot follow ${showInScope(prefixes, names[0])}`
    : "is out of order, or occurs too often";
}

export function missingElement(frame: ElementFrame, prefixes: Prefixes): string {
  return `The element ${quote(frame.qname)} ends too early; expected ${expectedIn(frame, prefixes)}`;
}

export function unexpectedText(frame: ElementFrame, text: string, prefixes: Prefixes): string {
  const subject = isBlank(text) ? "White space" : `The text ${quote(trimSpace(text))}`;
  if (frame.state.automaton.model.slots.length === 0) return `${subject} is not allowed here: ${whyNoContent(frame)}`;
  return `${subject} is not allowed in ${quote(frame.qname)}; expected ${expectedIn(frame, prefixes)}`;
}

export function undeclaredElement(frame: ElementFrame, found: Found, schema: Schema, prefixes: Prefixes): string {
  const names = [...schema.elements.values()].filter(({ abstract }) => !abstract).map(({ name }) => name);
  const subject = `The element ${quote(found.written.qname)} in ${showNamespace(found.namespace)}`;
  const unread = schema.unread.get(found.namespace);
  if (unread !== undefined) return `${subject} is not in the schema${mayBeIn(unread)}`;
  const problem = `is not in the schema${suggestion(found, names, prefixes, false)}`;
  const expected = frame.depth === 1 && names.length > 0 ? expectedRoots(names, prefixes) : "a declared element here";
  return wrongNamespace("element", found, names) ?? `${subject} ${problem}; expected ${expected}`;
}

export function unexpectedAttribute(frame: ElementFrame, found: Found, prefixes: Prefixes): string {
  const names = [...frame.plan.attributes.keys()];
  const wildcard = (frame.plan.type as ComplexType).attributeWildcard;
  const allowed = shortened(names.map((name) => showInScope(prefixes, name, true)), MOST_LISTED);
  if (wildcard !== undefined) allowed.push(showWildcard(wildcard, "attribute"));
  const problem = `is not allowed on ${quote(frame.qname)}${suggestion(found, names, prefixes, true)}`;
  return wrongNamespace("attribute", found, names) ??
    `The attribute ${quote(found.written.qname)} ${problem}; expected ${anyOf(allowed) || "no attributes"}`;
}

/**
 * Lists only the roots in the first name's namespace: they come from the schema's first document, and are likeliest.
 */
function expectedRoots(names: readonly QName[], prefixes: Prefixes): string {
  const { namespace } = names[0];
  const roots = names.filter((name) => name.namespace === namespace).map((name) => showInScope(prefixes, name));
  return `${listOf(roots, "or", 6)} in ${showNamespace(namespace)}`;
}

function whyNoContent({ qname, nil, plan, constraint }: ElementFrame): string {
  if (nil) return `${quote(qname)} has xsi:nil="true", so it must be empty`;
  if (plan.simple !== undefined || plan.type.kind === "complex" && plan.type.mixed) {
    return `expected ${constraint?.fixed ? `just the text ${quote(constraint.text)}` : "only text"} in ${quote(qname)}`;
  }
  return `expected ${quote(qname)} to be empty`;
}

function inOrder(slots: readonly Slot[]): Slot[] {
  return [...new Set(slots)].sort((a, b) => a.id - b.id);
}

/** An abstract element is named only if nothing can stand for it. */
function namesIn(slots: readonly Slot[]): QName[] {
  return slots.flatMap(({ elements }) => elements.filter(({ abstract }) => !abstract || elements.length === 1))
    .map(({ name }) => name);
}

/** What must come next is named first, since that is what was most likely forgotten. */
function expectedIn({ state, qname }: ElementFrame, prefixes: Prefixes): string {
  const showSlot = (slot: Slot) =>
    slot.wildcard ? showWildcard(slot.wildcard, "element") : namesIn([slot]).map((name) => showInScope(prefixes, name));
  const show = (slots: readonly Slot[]) => shortened(inOrder(slots).flatMap(showSlot), MOST_LISTED);
  const needed = new Set(state.progress.needed());
  const optional = show(state.progress.open().filter((slot) => !needed.has(slot)));
  if (state.complete) return anyOf([...optional, `the end of ${quote(qname)}`]);
  const isEach = state.progress.needsEach && [...needed].every((slot) => namesIn([slot]).length === 1);
  const required = listOf(show([...needed]), isEach ? "and" : "or", Infinity) ||
    "content that the schema makes impossible";
  return optional.length === 0 ? required : `${required}, or before that ${anyOf(optional)}`;
}

function anyOf(items: readonly string[]): string {
  return listOf(items, "or", Infinity);
}

function wrongNamespace(noun: string, { written, namespace }: Found, names: readonly QName[]): string | undefined {
  const namesake = names.find(({ local }) => local === written.localName);
  if (namesake === undefined) return undefined;
  const expected = `${quote(namesake.local)} in ${showNamespace(namesake.namespace)}`;
  return `Expected the ${noun} ${expected}, but found it in ${showNamespace(namespace)}`;
}

/** Where there is more than one to choose from, the name that was probably meant. */
function suggestion({ written }: Found, names: readonly QName[], prefixes: Prefixes, isAttribute: boolean): string {
  const best = names.length > 1 ? nearestTo(written.localName, names, ({ local }) => local) : undefined;
  return best === undefined ? "" : ` (did you mean ${showInScope(prefixes, best, isAttribute)}?)`;
}
