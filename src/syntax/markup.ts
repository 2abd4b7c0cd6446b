/** Comments, processing instructions and the XML declaration. Each starts with the cursor just past its opening. */
import type { Message } from "./advice.ts";
import { GREATER } from "./chars.ts";
import type { Cursor } from "./cursor.ts";
import { Fault, quote } from "./fault.ts";

/** What an XML declaration says. */
export interface Declaration {
  version: string;
  encoding?: string;
  standalone?: boolean;
}

/** Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->' */
export function comment(cursor: Cursor): string {
  const content = cursor.until("--");
  if (cursor.peek() !== GREATER) throw new Fault("invalid_comment", `A comment cannot hold "--"`, cursor.index - 2, 2);
  cursor.index++;
  return content;
}

/** PITarget ::= Name; the caller tells a declaration by the target `xml`. */
export function instructionTarget(cursor: Cursor): string {
  return cursor.plainName("the target of a processing instruction");
}

/** PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>', from just past the target */
export function instructionData(cursor: Cursor, target: string): string {
  if (target.length === 3 && target.toLowerCase() === "xml") {
    if (target === "xml") throw misplacedDeclaration(cursor.index - 5);
    throw new Fault("invalid_instruction", `The target ${quote(target)} is reserved`, cursor.index - 3, 3);
  }
  if (cursor.eat("?>")) return "";
  cursor.expectSpace();
  return cursor.until("?>");
}

export function misplacedDeclaration(index: number, advice: Message = ""): Fault {
  return new Fault("misplaced_declaration", ["The XML declaration must be at the very start", advice], index, 5);
}

/** XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>' */
export function xmlDeclaration(cursor: Cursor): Declaration {
  const version = pseudoAttribute(cursor, "version", /^1\.[0-9]+$/);
  if (version === undefined) {
    cursor.space();
    throw cursor.unexpected(`"version"`);
  }
  const declaration: Declaration = { version };
  const encoding = pseudoAttribute(cursor, "encoding", /^[A-Za-z][\w.-]*$/);
  if (encoding !== undefined) declaration.encoding = encoding;
  const standalone = pseudoAttribute(cursor, "standalone", /^(yes|no)$/);
  if (standalone !== undefined) declaration.standalone = standalone === "yes";
  cursor.space();
  cursor.expect("?>");
  return declaration;
}

function pseudoAttribute(cursor: Cursor, name: string, form: RegExp): string | undefined {
  const from = cursor.index;
  if (!cursor.space() || !cursor.eat(name)) {
    cursor.index = from;
    return undefined;
  }
  cursor.space();
  cursor.expect("=");
  cursor.space();
  const start = cursor.index;
  const value = cursor.quoted(`the ${name}`);
  if (!form.test(value)) throw cursor.fault(`${quote(value)} is not a valid ${name}`, start, value.length + 2);
  return value;
}
