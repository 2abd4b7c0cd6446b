/** Puts on the tape what starts with `<!` or `<?`, and checks that it may stand where it does. */
import { QUESTION } from "../../syntax/chars.ts";
import { Cursor } from "../../syntax/cursor.ts";
import { type AttributeLists, doctypeDeclaration } from "../../syntax/doctype.ts";
import { Fault, INCOMPLETE, TRY_LENIENT } from "../../syntax/fault.ts";
import {
  comment,
  instructionData,
  instructionTarget,
  misplacedDeclaration,
  xmlDeclaration,
} from "../../syntax/markup.ts";
import { attributeRules, noteIdAttributes } from "./attributes.ts";
import { lowerCaseDoctype } from "./diagnosis.ts";
import { type State, UNFINISHED } from "../state.ts";
import { CDATA, COMMENT, DECLARATION, DOCTYPE, ESCAPED, INSTRUCTION } from "../tape.ts";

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
  const cursor = new Cursor(text, start + 2, "invalid_tag");
  if (cursor.eat("--")) addValue(state, COMMENT, 0, start + 4, comment(cursor));
  else if (cursor.eat("[CDATA[")) cdataSection(state, cursor, start);
  else if (cursor.eat("DOCTYPE")) return doctype(state, new Cursor(text, cursor.index, "invalid_doctype"), start);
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

function doctype(state: State, cursor: Cursor, start: number): number {
  const { tape } = state;
  if (state.stage === "content" || tape.doctype !== undefined) {
    throw new Fault("misplaced_doctype", "A DOCTYPE may stand only once, before the root element", start, 9);
  }
  const lists: AttributeLists = new Map();
  const entities = state.resetEntities();
  entities.decodesDefaults = state.settings.decode;
  tape.doctype = doctypeDeclaration(cursor, entities, lists);
  state.attributeRules = attributeRules(lists);
  noteIdAttributes(state);
  tape.add(DOCTYPE, 0, start, cursor.index);
  return cursor.index;
}

function instruction(state: State, text: string, start: number): number {
  const cursor = new Cursor(text, start + 2, "invalid_instruction");
  const target = instructionTarget(cursor);
  if (target === "xml" && state.stage === "blank") {
    return declaration(state, new Cursor(text, cursor.index, "invalid_declaration"), start);
  }
  const data = instructionData(cursor, target);
  addValue(state, INSTRUCTION, state.tape.reference(target), cursor.index - 2 - data.length, data);
  return cursor.index;
}

function declaration(state: State, cursor: Cursor, start: number): number {
  if (state.offset + start > 0) {
    if (!state.settings.lenient) throw misplacedDeclaration(start, TRY_LENIENT);
    const { code, reason } = misplacedDeclaration(start);
    state.warnings?.add(code, reason, state.offset + start);
  }
  state.tape.declaration = xmlDeclaration(cursor);
  state.tape.add(DECLARATION, 0, start, cursor.index);
  return cursor.index;
}

function addValue({ tape, expansion }: State, kind: number, reference: number, start: number, value: string): void {
  tape.add(value.includes("\r") ? kind | ESCAPED : kind, reference, start, start + value.length);
  if (expansion !== undefined) tape.store(tape.end - 4, value);
}
