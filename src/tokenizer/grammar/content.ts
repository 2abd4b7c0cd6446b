/** Reads text and attribute values. A "run" is the text between two pieces of markup, or one attribute value. */
import * as chars from "../../syntax/chars.ts";
import {
  AMPERSAND,
  APOSTROPHE,
  CLOSE_BRACKET,
  indexOfForbidden,
  isBlank,
  isControl,
  isSpace,
  QUOTE,
  skipSpace,
} from "../../syntax/chars.ts";
import { lessInAttribute, strayCdataEnd } from "../../syntax/entities.ts";
import { forbiddenCharacter } from "../../syntax/fault.ts";
import { simpleReference } from "../../syntax/references.ts";
import * as classes from "./classes.ts";
import { isJsonRecord, jsonFault, textOutsideRoot } from "./diagnosis.ts";
import { type State, UNFINISHED } from "../state.ts";
import * as token from "../tape.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CLASSES, NOTABLE_IN_TEXT, NOTABLE_IN_VALUE } = classes;
const { codeAt, LESS } = chars;
const { ESCAPED, STORED, TEXT } = token;

const SHORT_RUN = 96;

/** What `charData` gives for a run that refers to an entity containing markup. The run ends at `run.end`. */
export const HOLDS_MARKUP = -2;

/**
 * Further results for the run that was scanned last. `flags` has STORED if the run has a reference that must be
 * resolved by `state.entities`, such as `&name;`.
 */
export const run = { flags: 0, end: 0 };

/**
 * CharData ::= [^<&]* - ([^<&]* ']]>' [^<&]*), or the inside of an AttValue, with the references in it.
 * Gives the index of the terminator, or `limit`.
 */
export function scanRun(state: State, text: string, index: number, limit: number, terminator: number): number {
  const notable = terminator === LESS ? NOTABLE_IN_TEXT : NOTABLE_IN_VALUE;
  const near = Math.min(limit, index + SHORT_RUN);
  index = skipPlain(text, index, near, notable);
  run.flags = 0;
  return index < near && codeAt(text, index) === terminator ? index : scanRest(state, text, index, limit, terminator);
}

/** This loop is a separate function because a loop with a call in its body takes twice as long. */
function skipPlain(text: string, index: number, limit: number, notable: number): number {
  while (index < limit && (CLASSES[codeAt(text, index)] & notable) === 0) index++;
  return index;
}

function scanRest(state: State, text: string, index: number, limit: number, terminator: number): number {
  const inText = terminator === LESS;
  const found = text.indexOf(inText ? "<" : terminator === QUOTE ? '"' : "'", index);
  const end = found < 0 || found > limit ? limit : found;
  if (end - index > SHORT_RUN) {
    // On a long run, the engine's built-in searches are faster than any loop. If they find no forbidden character or
    // sequence, only the references are left to inspect one by one.
    const rest = text.slice(index, end);
    if (indexOfForbidden(rest) < 0 && !rest.includes(inText ? "]]>" : "<")) {
      if (rest.includes("\r") || (!inText && (rest.includes("\n") || rest.includes("\t")))) run.flags = ESCAPED;
      for (let at = rest.indexOf("&"); at >= 0; at = rest.indexOf("&", at + 1)) {
        run.flags |= inspect(state, text, index + at, limit, AMPERSAND);
      }
      return end;
    }
  }
  const notable = inText ? NOTABLE_IN_TEXT : NOTABLE_IN_VALUE;
  for (; (index = skipPlain(text, index, end, notable)) < end; index++) {
    run.flags |= inspect(state, text, index, limit, codeAt(text, index));
  }
  return end;
}

/** Checks a character that `CLASSES` marks as notable, and gives the token flags that its run needs because of it. */
function inspect(state: State, text: string, index: number, limit: number, code: number): number {
  if (code === AMPERSAND) return simpleReference(text, index) === undefined ? STORED : ESCAPED;
  if (isSpace(code)) return ESCAPED;
  if (code === QUOTE || code === APOSTROPHE) return 0;
  if (code === LESS) throw lessInAttribute(index);
  if (code === CLOSE_BRACKET) {
    if (index + 2 < limit && text.startsWith("]]>", index)) throw strayCdataEnd(index);
    return 0;
  }
  if (state.keepsControls && isControl(code)) return 0;
  // A surrogate is allowed as half of a pair. A window never ends inside a pair, so the other half is in `text`.
  if (text.codePointAt(index)! > 0xffff || (index > 0 && text.codePointAt(index - 1)! > 0xffff && code >= 0xdc00)) {
    return 0;
  }
  throw forbiddenCharacter(text, index);
}

/** The text up to the next markup, inside an element. */
export function charData(state: State, text: string, start: number, limit: number): number {
  const end = scanRun(state, text, start, limit, LESS);
  return end < limit ? addText(state, text, start, end) : UNFINISHED;
}

function addText(state: State, text: string, start: number, end: number): number {
  if (run.flags & STORED) return addExpandedText(state, text, start, end);
  state.tape.add(TEXT | run.flags, 0, start, end);
  return end;
}

function addExpandedText(state: State, text: string, start: number, end: number): number {
  const { entities, tape } = state;
  const spent = entities.spent;
  const expanded = entities.expand(text, start, end, "content");
  if (expanded.markup !== undefined) {
    entities.spent = spent;
    run.end = end;
    return HOLDS_MARKUP;
  }
  if (!state.settings.decode) tape.add(TEXT | ESCAPED, 0, start, end);
  else if (expanded.text !== "") {
    tape.add(TEXT, 0, start, end);
    tape.store(tape.end - 4, expanded.text);
  }
  return end;
}

/**
 * Reads text outside all elements. A document may have only white space there. A fragment may have any text, but a run
 * of only white space at the fragment's start or end is dropped.
 */
export function outerText(state: State, text: string, start: number, limit: number): number {
  if (!state.settings.fragment) {
    // When files are concatenated, each may start with its own byte-order mark.
    if (state.settings.sequence && state.root !== undefined && text[start] === "\uFEFF") return start + 1;
    if (!isSpace(codeAt(text, start))) throw textOutsideRoot(state, text, start);
    const most = Math.min(text.length, start + state.settings.maxTokenLength);
    let end = start + 1;
    while (end < most && isSpace(codeAt(text, end))) end++;
    return end;
  }
  const end = scanRun(state, text, start, limit, LESS);
  const last = end === text.length && state.final;
  if (end === limit && !last) return UNFINISHED;
  const written = text.slice(start, end);
  if ((last || state.stage !== "content") && isBlank(written)) return end;
  if (state.stage === "blank" && isJsonRecord(written, last)) throw jsonFault(skipSpace(text, start));
  const next = addText(state, text, start, end);
  state.stage = "content";
  return next;
}
