/**
 * Puts the DOCTYPE on the tape, and makes its declarations apply to the document. Under `lenient`, an internal subset
 * that is not well-formed is skipped.
 */
import { advises, TRY_LENIENT } from "../../syntax/advice.ts";
import { indexOfForbidden } from "../../syntax/chars.ts";
import { Cursor } from "../../syntax/cursor.ts";
import {
  type AttributeLists,
  doctypeEnd,
  doctypeStart,
  internalSubset,
  type XmlDocType,
} from "../../syntax/doctype.ts";
import { Fault, forbiddenCharacter, INCOMPLETE, LimitFault } from "../../syntax/fault.ts";
import type { State } from "../state.ts";
import { DOCTYPE } from "../tape.ts";
import { attributeRules, noteIdAttributes } from "./attributes.ts";
import { metForbidden } from "./forbidden.ts";
import { SECOND_DOCUMENT, startsNextDocument } from "./sequence.ts";

const NAME_AFTER = /[ \t\r\n]*<([^ \t\r\n/<>"']*)[ \t\r\n/>]/y;

export function doctype(state: State, text: string, start: number): number {
  const { tape } = state;
  if (!state.settings.allowDoctype) throw new Fault("forbidden_doctype", "A DOCTYPE is not allowed", start, 9);
  if (state.stage === "content" || tape.doctype !== undefined) {
    const isLater = startsNextDocument(state, text, start);
    const reason = isLater ? SECOND_DOCUMENT : "A DOCTYPE may stand only once, before the root element";
    throw new Fault("misplaced_doctype", reason, start, 9);
  }
  const cursor = new Cursor(text, start + "<!DOCTYPE".length, "invalid_doctype", state.keepsControls);
  const found = doctypeStart(cursor);
  state.resetEntities(found);
  const lists = cursor.eat("[") ? subset(state, cursor, found) : undefined;
  doctypeEnd(cursor);
  tape.doctype = found;
  state.attributeRules = lists && attributeRules(lists);
  noteIdAttributes(state);
  tape.add(DOCTYPE, 0, start, cursor.index);
  return cursor.index;
}

/**
 * Reads the internal subset, including its closing bracket. If the subset is skipped, all its declarations are dropped,
 * even those before the fault.
 */
function subset(state: State, cursor: Cursor, found: XmlDocType): AttributeLists | undefined {
  const start = cursor.index;
  const lists: AttributeLists = new Map();
  try {
    found.internalSubset = internalSubset(cursor, state.entities, lists);
    return lists;
  } catch (fault) {
    if (!(fault instanceof Fault) || fault === INCOMPLETE || fault instanceof LimitFault) throw fault;
    if (advises(fault.reason, "lenient") || (state.settings.lenient && metForbidden(state, fault))) throw fault;
    fault.reason = [fault.reason, " (in the DOCTYPE)", state.settings.lenient ? "" : TRY_LENIENT];
    if (!state.settings.lenient) throw fault;
    cursor.index = skipSubset(state, cursor.text, start, found.name, fault);
    const { spent } = state.entities;
    state.resetEntities(found).spent = spent;
    return undefined;
  }
}

/** Gives the index after the closing bracket. */
function skipSubset(state: State, text: string, start: number, root: string, fault: Fault): number {
  const end = closingBracket(text, start, root);
  if (end < 0) throw fault;
  // A forbidden character is thrown even from a skipped subset, so that `tokenize` replaces it like any other. Ignoring
  // it would make the outcome depend on how the input is cut, since an earlier repair in the same window may already
  // have replaced it.
  const forbidden = indexOfForbidden(text.slice(0, end), start, state.keepsControls);
  if (forbidden >= 0) throw forbiddenCharacter(text, forbidden);
  const { offset, warnings } = state;
  warnings?.retract(offset + start);
  warnings?.add(fault.code, [fault.reason, "; the internal subset is skipped"], offset + Math.min(fault.index, end));
  return end + 1;
}

/**
 * Finds the `]` that ends an internal subset, without parsing the declarations. Gives -1 if a tag comes first, because
 * the end cannot then be found reliably.
 */
function closingBracket(text: string, start: number, root: string): number {
  // A quote, the opening of a comment or an instruction, a tag, or a `]>` that does not end a `]]>`.
  const landmark = /["']|<!--|<\?|<\/?[\p{L}_]|(?<!\])\][ \t\r\n]*>/gu;
  let quote = "";
  landmark.lastIndex = start;
  for (let match; (match = landmark.exec(text)) !== null;) {
    const [mark] = match;
    // A quoted literal may contain "]>". But if the root's start tag comes next, the subset does end here, and the
    // literal lacks its closing quote.
    if (mark[0] === "]" && (quote === "" || nameAfter(text, landmark.lastIndex) === root)) return match.index;
    if (quote !== "") quote = mark === quote ? "" : quote;
    else if (mark.length === 1) quote = mark;
    else if (mark !== "<!--" && mark !== "<?") return -1;
    else if ((landmark.lastIndex = text.indexOf(mark === "<?" ? "?>" : "-->", landmark.lastIndex) + 1) === 0) break;
  }
  throw INCOMPLETE;
}

/** The name of the start tag that follows `index` after white space, if one does. */
function nameAfter(text: string, index: number): string | undefined {
  NAME_AFTER.lastIndex = index;
  return NAME_AFTER.exec(text)?.[1];
}
