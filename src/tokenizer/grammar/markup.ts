/** Puts on the tape what starts with `<!` or `<?`, and checks that it may stand where it does. */
import { TRY_LENIENT } from "../../syntax/advice.ts";
import { QUESTION } from "../../syntax/chars.ts";
import { Cursor } from "../../syntax/cursor.ts";
import { Fault, INCOMPLETE } from "../../syntax/fault.ts";
import {
  comment,
  instructionData,
  instructionTarget,
  misplacedDeclaration,
  xmlDeclaration,
} from "../../syntax/markup.ts";
import { lowerCaseDoctype } from "./diagnosis.ts";
import { doctype } from "./doctype.ts";
import { checkLaterEncoding, SECOND_DOCUMENT, startsNextDocument } from "./sequence.ts";
import { type State, UNFINISHED } from "../state.ts";
import { CDATA, COMMENT, DECLARATION, ESCAPED, INSTRUCTION } from "../tape.ts";

export function markup(state: State, whole: string, start: number, limit: number): number {
  const text = limit < whole.length ? whole.slice(0, limit) : whole;
  try {
    const end = text.charCodeAt(start + 1) === QUESTION ? instruction(state, text, start) : bang(state, text, start);
    if (state.stage === "blank") state.stage = "prolog";
    return end;
  } catch (fault) {
    if (fault === INCOMPLETE) return UNFINISHED;
    throw fault;
  }
}

function bang(state: State, text: string, start: number): number {
  const cursor = new Cursor(text, start + 2, "invalid_tag", state.keepsControls);
  if (cursor.eat("--")) addValue(state, COMMENT, 0, start + 4, comment(cursor));
  else if (cursor.eat("[CDATA[")) cdataSection(state, cursor, start);
  else if (cursor.eat("DOCTYPE")) return doctype(state, text, start);
  else if (cursor.eat("doctype") || cursor.eat("Doctype")) throw lowerCaseDoctype(start);
  else throw cursor.unexpected(`"--", "[CDATA[" or "DOCTYPE" after "<!"`);
  return cursor.index;
}

/** CDSect ::= '<![CDATA[' (Char* - (Char* ']]>' Char*)) ']]>' */
function cdataSection(state: State, cursor: Cursor, start: number): void {
  if (state.depth === 0 && !state.settings.fragment) {
    throw new Fault("text_outside_root", "A CDATA section cannot stand outside the root element", start, 9);
  }
  addValue(state, CDATA, 0, start + 9, cursor.until("]]>"));
  state.stage = "content";
}

function instruction(state: State, text: string, start: number): number {
  const cursor = new Cursor(text, start + 2, "invalid_instruction", state.keepsControls);
  const target = instructionTarget(cursor);
  if (target === "xml" && state.stage === "blank") {
    return declaration(state, new Cursor(text, cursor.index, "invalid_declaration"), start);
  }
  if (target === "xml" && startsNextDocument(state, text, start)) {
    throw new Fault("misplaced_declaration", SECOND_DOCUMENT, start, 5);
  }
  const data = instructionData(cursor, target);
  addValue(state, INSTRUCTION, state.tape.reference(target), cursor.index - 2 - data.length, data);
  return cursor.index;
}

function declaration(state: State, cursor: Cursor, start: number): number {
  if (state.offset + start > state.documentStart) {
    if (!state.settings.lenient) throw misplacedDeclaration(start, TRY_LENIENT);
    const { code, reason } = misplacedDeclaration(start);
    state.warnings?.add(code, reason, state.offset + start);
  }
  state.tape.declaration = xmlDeclaration(cursor);
  if (state.documentStart > 0) checkLaterEncoding(state, state.tape.declaration.encoding, start);
  state.tape.add(DECLARATION, 0, start, cursor.index);
  return cursor.index;
}

function addValue({ tape, expansion }: State, kind: number, reference: number, start: number, value: string): void {
  tape.add(value.includes("\r") ? kind | ESCAPED : kind, reference, start, start + value.length);
  if (expansion !== undefined) tape.store(tape.end - 4, value);
}
