/** Start tags, end tags and their names. */
import * as chars from "../../syntax/chars.ts";
import { isQName, skipNameChars, startsName } from "../../syntax/chars.ts";
import { misplacedColon } from "../../syntax/cursor.ts";
import { Fault, LimitFault, quote, unexpected } from "../../syntax/fault.ts";
import { duplicateAttribute, settleTag, tooManyAttributes } from "./attributes.ts";
import * as classes from "./classes.ts";
import { run, scanRun } from "./content.ts";
import * as names from "../interned_names.ts";
import type { Name } from "../interned_names.ts";
import * as states from "../state.ts";
import type { State } from "../state.ts";
import * as token from "../tape.ts";
import type { Tape } from "../tape.ts";
import { trySequence } from "./sequence.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { APOSTROPHE, codeAt, EQUALS, GREATER, QUOTE, SLASH } = chars;
const { NAME_CAPACITY } = names;
const { UNFINISHED } = states;
const { CLASSES, IN_NAME, IS_SPACE } = classes;
const { ATTRIBUTE, EMPTY, END, KIND, START, STORED, TEXT, URI_SHIFT } = token;

/** Up to this many attributes, looking through the tape for a duplicate beats a set. */
const FEW_ATTRIBUTES = 24;

/**
 * STag ::= '<' QName (S Attribute)* S? '>'
 * EmptyElemTag ::= '<' QName (S Attribute)* S? '/>'
 * Attribute ::= QName S? '=' S? AttValue
 */
export function startTag(state: State, text: string, start: number, limit: number): number {
  const tape = state.tape;
  const first = tape.end;
  let data = tape.data;
  let index = qualifiedName(tape, text, start + 1, limit, first);
  if (index === UNFINISHED) return UNFINISHED;
  const name = tape.nameOf(data[first + 1]);
  let plain = name.prefix === "" && state.attributeRules === undefined && state.expansion === undefined;
  let seen: Set<number> | undefined;
  let at = first + 4;
  let code = codeAt(text, index);
  while (code !== GREATER && code !== SLASH) {
    if ((CLASSES[code] & IS_SPACE) === 0) throw unexpected("invalid_tag", `white space, ">" or "/>"`, text, index);
    if ((index = afterSpace(text, index + 1, limit)) === limit) return UNFINISHED;
    code = codeAt(text, index);
    if (code === GREATER || code === SLASH) break;

    const count = (at - first >> 2) - 1;
    if (count === state.settings.maxAttributes) throw tooManyAttributes(state, start);
    if (at + 8 > data.length) data = tape.grow();
    const nameStart = index;
    if ((index = qualifiedName(tape, text, index, limit, at)) === UNFINISHED) return UNFINISHED;
    if (count === FEW_ATTRIBUTES) seen = namesOf(data, first + 4, at);
    const reference = data[at + 1];
    const attribute = tape.nameOf(reference);
    if (seen === undefined ? hasName(data, first + 4, at, reference) : seen.size === seen.add(reference).size) {
      throw duplicateAttribute(attribute, nameStart);
    }
    if ((index = attributeValue(state, at, text, index, limit)) >= limit) return UNFINISHED;
    if (attribute.prefix !== "" || attribute.declares || data[at] & STORED) plain = false;
    at += 4;
    code = codeAt(text, index);
  }
  if (code === SLASH) {
    if (++index === limit) return UNFINISHED;
    if (codeAt(text, index) !== GREATER) throw unexpected("invalid_tag", `">" after "/"`, text, index);
  }

  if (state.depth === 0 || state.depth === state.settings.maxDepth) checkPlace(state, name, start);
  data[first] = START | state.scope.defaultSlot << URI_SHIFT;
  data[first + 2] = start;
  if (!plain) {
    at = settleTag(state, text, first, at);
    data = tape.data;
  }
  data[first + 3] = (at - first >> 2) - 1;
  tape.end = at;
  state.openNames[state.depth] = name;
  state.openSlots[state.depth++] = data[first] >>> URI_SHIFT;
  if (code === SLASH) {
    data[first] |= EMPTY;
    closeElement(state, END | EMPTY, data[first + 1], index - 1, index + 1);
  }
  return index + 1;
}

/** ETag ::= '</' QName S? '>' */
export function endTag(state: State, text: string, start: number, limit: number): number {
  if (state.depth === 0) return wrongEndTag(undefined, text, start, limit);
  const name = state.openNames[state.depth - 1];
  const { id, qname } = name;
  let index = start + 2 + qname.length;
  if (
    index >= limit || !(id < 0 ? text.startsWith(qname, start + 2) : state.tape.table.standsAt(id, text, start + 2))
  ) {
    return wrongEndTag(name, text, start, limit);
  }
  if (codeAt(text, index) !== GREATER) {
    if (CLASSES[codeAt(text, index)] & IN_NAME) return wrongEndTag(name, text, start, limit);
    if ((index = afterSpace(text, index, limit)) === limit) return UNFINISHED;
    if (codeAt(text, index) !== GREATER) throw unexpected("invalid_tag", `">"`, text, index);
  }
  closeElement(state, END, id < 0 ? state.tape.extraName(qname, name) : id, start, index + 1);
  return index + 1;
}

function closeElement(state: State, word: number, reference: number, start: number, end: number): void {
  if (state.depth === state.scope.depth) state.scope.leave();
  state.tape.add(word | state.openSlots[--state.depth] << URI_SHIFT, reference, start, end);
  if (state.depth < state.leastDepth) state.leastDepth = state.depth;
}

/** Throws the fault for an end tag that does not match, or gives UNFINISHED if its name may go on past `limit`. */
function wrongEndTag(open: Name | undefined, text: string, start: number, limit: number): number {
  let end = start + 2;
  while (end < limit && CLASSES[codeAt(text, end)] & IN_NAME) end++;
  if (end >= limit) return UNFINISHED;
  if (end === start + 2) throw unexpected("invalid_name", "the name of an element", text, end);
  const problem = open ? `does not match the start tag ${quote(open.qname)}` : "has no start tag";
  throw new Fault("mismatched_tag", `The end tag ${quote(text.slice(start + 2, end))} ${problem}`, start, end - start);
}

/**
 * Reads the name at `start`, and stores its `Tape.reference` in the token `at`. Gives the index after the name, which
 * is less than `limit`, or UNFINISHED.
 */
function qualifiedName(tape: Tape, text: string, start: number, limit: number, at: number): number {
  const { table, data } = tape;
  // Guess that this is the name which followed the previous name last time. Checking a guess takes one pass over the
  // name, where looking the name up takes two.
  const before = at < 8 ? 0 : at - ((data[at - 4] & KIND) === TEXT ? 8 : 4);
  const cell = (data[before + 1] & NAME_CAPACITY - 1) << 1 | (at === tape.end ? 0 : 1);
  const guess = table.followers[cell];
  const end = start + table.starts[guess + 1] - table.starts[guess];
  if (
    end < limit && end > start && (CLASSES[codeAt(text, end)] & IN_NAME) === 0 &&
    table.standsAt(guess, text, start)
  ) {
    data[at + 1] = guess;
    return end;
  }
  return lookUpName(tape, text, start, limit, at, cell);
}

function lookUpName(tape: Tape, text: string, start: number, limit: number, at: number, cell: number): number {
  let hash = 0;
  for (let index = start; index < limit; index++) {
    const code = codeAt(text, index);
    if ((CLASSES[code] & IN_NAME) === 0) {
      const id = tape.table.find(text, start, index, hash);
      if (id >= 0) tape.table.followers[cell] = id;
      tape.data[at + 1] = id >= 0 ? id : newName(tape, text, start, index, at === tape.end);
      return index;
    }
    hash = Math.imul(hash, 31) + code | 0;
  }
  return UNFINISHED;
}

function newName(tape: Tape, text: string, start: number, end: number, ofElement: boolean): number {
  const qname = text.slice(start, end);
  if (isQName(qname)) return tape.reference(qname);
  if (!startsName(text, start)) {
    const expected = ofElement
      ? `the name of an element after "<" (in text, write "&lt;")`
      : "the name of an attribute";
    throw unexpected("invalid_name", expected, text, start);
  }
  const stray = skipNameChars(text, start);
  throw stray < end ? unexpected("invalid_name", "a name character", text, stray) : misplacedColon(qname, start);
}

/**
 * Reads the `="value"` that follows an attribute's name into the token `at`. Gives the index after the closing quote,
 * or at least `limit` if the value is unfinished.
 */
function attributeValue(state: State, at: number, text: string, index: number, limit: number): number {
  if (codeAt(text, index) !== EQUALS) {
    if ((index = afterSpace(text, index, limit)) === limit) return limit;
    if (codeAt(text, index) !== EQUALS) throw unexpected("invalid_attribute", `"=" and a value`, text, index);
  }
  if (++index === limit) return limit;
  let mark = codeAt(text, index);
  if (mark !== QUOTE) {
    if ((index = afterSpace(text, index, limit)) === limit) return limit;
    mark = codeAt(text, index);
    if (mark !== QUOTE && mark !== APOSTROPHE) throw unexpected("invalid_attribute", "a value in quotes", text, index);
  }
  const end = scanRun(state, text, index + 1, limit, mark);
  const { data } = state.tape;
  data[at] = ATTRIBUTE | run.flags;
  data[at + 2] = index + 1;
  data[at + 3] = end;
  return end + 1;
}

function afterSpace(text: string, index: number, limit: number): number {
  while (index < limit && CLASSES[codeAt(text, index)] & IS_SPACE) index++;
  return index;
}

function hasName(data: Int32Array, from: number, to: number, reference: number): boolean {
  for (let at = from; at < to; at += 4) if (data[at + 1] === reference) return true;
  return false;
}

function namesOf(data: Int32Array, from: number, to: number): Set<number> {
  const references = new Set<number>();
  for (let at = from; at < to; at += 4) references.add(data[at + 1]);
  return references;
}

/** Checks an element that is at the top level or would exceed `maxDepth`, and records the name of the root. */
function checkPlace(state: State, name: Name, start: number): void {
  if (state.depth > 0) throw new LimitFault("maxDepth", `Elements are nested more than ${state.depth} deep`, start);
  if (state.root !== undefined && !state.settings.fragment) {
    const reason = [
      `A second root element, ${quote(name.qname)}, follows the first`,
      { before: "; ", option: "documentMode", value: "fragment", after: " reads several" },
      trySequence(", and ", " several whole documents"),
    ];
    throw new Fault("multiple_roots", reason, start, name.qname.length + 1);
  }
  state.root ??= name.qname;
  state.stage = "content";
}
