/** Turns the window into tokens. It does no I/O, and it stops at a token that the window does not finish. */
import * as chars from "../../syntax/chars.ts";
import { Fault, LimitFault, tokenTooLong } from "../../syntax/fault.ts";
import { charData, HOLDS_MARKUP, outerText, run } from "./content.ts";
import { Expansion } from "./expansion.ts";
import { metForbidden, replaceForbidden } from "./forbidden.ts";
import { markup } from "./markup.ts";
import { startsNextDocument } from "./sequence.ts";
import type { Lane } from "../simd/lane.ts";
import { type State, UNFINISHED } from "../state.ts";
import { endTag, startTag } from "./tags.ts";
import * as token from "../tape.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { BANG, codeAt, LESS, QUESTION, SLASH } = chars;
const { TAPE_FULL } = token;

/** The next document of a sequence starts here, and needs a tape of its own. */
const NEXT_DOCUMENT = -3;

/**
 * Adds the tokens that start before `stop`, as far as the tape has room. Gives false if it met an unfinished one.
 * Throws a `Fault`, with the tokens before it on the tape.
 */
export function tokenize(state: State, lane: Lane | undefined, stop: number): boolean {
  for (;;) {
    try {
      if (state.expansion !== undefined) state.expansion.resume();
      const outcome = readTokens(state, lane, stop);
      if (outcome >= 0 || outcome === NEXT_DOCUMENT) return true;
      state.warnings?.retract(state.offset + state.index);
      if (outcome === UNFINISHED) return false;
      state.expansion = new Expansion(state, run.end, readMarkup);
    } catch (fault) {
      if (state.expansion !== undefined || !(fault instanceof Fault)) throw fault;
      state.warnings?.retract(state.offset + state.index);
      if (!state.settings.lenient || fault instanceof LimitFault || !metForbidden(state, fault)) throw fault;
      replaceForbidden(state);
    }
  }
}

/** Gives 0 on reaching `stop` or filling the tape, and otherwise UNFINISHED, HOLDS_MARKUP or NEXT_DOCUMENT. */
function readTokens(state: State, lane: Lane | undefined, stop: number): number {
  const { tape } = state;
  while (state.index < stop && tape.end < TAPE_FULL) {
    let until = stop;
    // The SIMD kernel reads only inside the root element, and cannot apply a DTD's attribute defaults or types.
    if (lane !== undefined && state.attributeRules === undefined) {
      const resumeAt = state.depth === 0 ? state.index + 1 : lane.resumeAt - state.offset;
      if (resumeAt <= state.index) {
        if (lane.run(state, stop)) continue;
        return UNFINISHED;
      }
      if (resumeAt < stop) until = resumeAt | 0;
    }
    const outcome = readByProductions(state, until);
    if (outcome < 0) return outcome;
  }
  return 0;
}

function readByProductions(state: State, stop: number): number {
  const { tape } = state;
  const { text } = tape;
  const { maxTokenLength, sequence } = state.settings;
  let index = state.index;
  while (index < stop && tape.end < TAPE_FULL) {
    if (sequence && startsNextDocument(state, text, index)) {
      if (tape.end > 0) return NEXT_DOCUMENT;
      state.nextDocument();
    }
    // A production may look only one character past `maxTokenLength`, so that its result does not depend on how much
    // input has arrived.
    const limit = Math.min(text.length, index + maxTokenLength + 1);
    const first = tape.end;
    const end = codeAt(text, index) === LESS
      ? readMarkup(state, text, index, limit)
      : state.depth > 0
      ? charData(state, text, index, limit)
      : outerText(state, text, index, limit);
    if ((end < 0 ? limit : end) - index > maxTokenLength && end !== HOLDS_MARKUP) {
      tape.end = first;
      throw tokenTooLong(maxTokenLength, index);
    }
    if (end < 0) return end;
    state.index = index = end;
  }
  return 0;
}

function readMarkup(state: State, text: string, start: number, limit: number): number {
  if (start + 1 === limit) return UNFINISHED;
  const code = codeAt(text, start + 1);
  if (code === SLASH) return endTag(state, text, start, limit);
  return code === BANG || code === QUESTION ? markup(state, text, start, limit) : startTag(state, text, start, limit);
}
