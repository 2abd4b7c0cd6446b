/** The markup declarations of a DTD. Each starts with the cursor just past its keyword. */
import { APOSTROPHE, HASH, QUOTE } from "./chars.ts";
import type { Cursor } from "./cursor.ts";
import { type Entities, type Entity, entityName } from "./entities.ts";
import { quote } from "./fault.ts";
import { characterOf, normaliseLineEnds, normaliseSpaces, normaliseTokens } from "./references.ts";
import { TextBuilder } from "./text_builder.ts";

export interface ExternalId {
  publicId?: string;
  systemId?: string;
}

export interface AttributeDefinition {
  readonly name: string;
  /** `CDATA`, `ID` and so on; `ENUMERATION` for a list of names. */
  readonly type: string;
  readonly defaultValue: string | undefined;
}

/** elementdecl ::= '<!ELEMENT' S Name S contentspec S? '>' */
export function elementDeclaration(cursor: Cursor): void {
  cursor.expectSpace();
  cursor.qualifiedName("an element name");
  cursor.expectSpace();
  if (!cursor.eat("EMPTY") && !cursor.eat("ANY")) {
    if (!cursor.eat("(")) throw cursor.unexpected(`"EMPTY", "ANY" or "("`);
    cursor.space();
    if (cursor.eat("#PCDATA")) mixed(cursor);
    else children(cursor);
  }
  close(cursor);
}

/** Mixed ::= '(' S? '#PCDATA' (S? '|' S? Name)* S? ')*' | '(' S? '#PCDATA' S? ')' */
function mixed(cursor: Cursor): void {
  let named = false;
  for (cursor.space(); cursor.eat("|"); cursor.space()) {
    cursor.space();
    cursor.qualifiedName("an element name");
    named = true;
  }
  cursor.expect(")");
  if (named) cursor.expect("*");
  else cursor.eat("*");
}

/** children ::= (choice | seq) ('?' | '*' | '+')?, from inside the first parenthesis */
function children(cursor: Cursor): void {
  // The separator of each open group; a stack, since groups nest without limit.
  const separators = [""];
  for (;;) {
    for (cursor.space(); cursor.eat("("); cursor.space()) separators.push("");
    cursor.qualifiedName(`an element name or "("`);
    for (;;) {
      if (!cursor.eat("?") && !cursor.eat("*")) cursor.eat("+");
      if (separators.length === 0) return;
      cursor.space();
      if (!cursor.eat(")")) break;
      separators.pop();
    }
    const used = separators.pop()!;
    const separator = (used ? [used] : ["|", ","]).find((mark) => cursor.eat(mark));
    if (!separator) throw cursor.unexpected(used ? `"${used}" or ")"` : `"|", "," or ")"`);
    separators.push(separator);
  }
}

/** AttlistDecl ::= '<!ATTLIST' S Name (S Name S AttType S DefaultDecl)* S? '>' */
export function attributeListDeclaration(cursor: Cursor, entities: Entities): [string, AttributeDefinition[]] {
  cursor.expectSpace();
  const element = cursor.qualifiedName("an element name");
  const definitions: AttributeDefinition[] = [];
  for (;;) {
    const spaced = cursor.space();
    if (cursor.eat(">")) return [element, definitions];
    if (!spaced) throw cursor.unexpected(`white space or ">"`);
    const name = cursor.qualifiedName("an attribute name");
    cursor.expectSpace();
    const type = attributeType(cursor);
    cursor.expectSpace();
    const value = defaultDeclaration(cursor, entities);
    definitions.push({ name, type, defaultValue: value && type !== "CDATA" ? normaliseTokens(value) : value });
  }
}

/** AttType ::= StringType | TokenizedType | EnumeratedType */
function attributeType(cursor: Cursor): string {
  if (cursor.eat("(")) {
    alternatives(cursor, () => cursor.nameToken("a name token"));
    return "ENUMERATION";
  }
  const start = cursor.index;
  const type = cursor.nameToken("an attribute type");
  if (type === "NOTATION") {
    cursor.expectSpace();
    cursor.expect("(");
    alternatives(cursor, () => cursor.plainName("a notation name"));
  } else if (!/^(CDATA|ID|IDREFS?|ENTITY|ENTITIES|NMTOKENS?)$/.test(type)) {
    throw cursor.fault(`${quote(type)} is not an attribute type`, start, type.length);
  }
  return type;
}

function alternatives(cursor: Cursor, item: () => unknown): void {
  do {
    cursor.space();
    item();
    cursor.space();
  } while (cursor.eat("|"));
  cursor.expect(")");
}

/** DefaultDecl ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue) */
function defaultDeclaration(cursor: Cursor, entities: Entities): string | undefined {
  if (cursor.eat("#REQUIRED") || cursor.eat("#IMPLIED")) return undefined;
  if (cursor.eat("#FIXED")) cursor.expectSpace();
  const start = cursor.index + 1;
  const written = cursor.quoted("#REQUIRED, #IMPLIED or a default value");
  const { text } = entities.expand(cursor.text, start, cursor.index - 1, "attribute");
  return entities.decodesDefaults ? text : normaliseSpaces(normaliseLineEnds(written));
}

/** EntityDecl ::= '<!ENTITY' S ('%' S)? Name S (EntityValue | ExternalID NDataDecl?) S? '>' */
export function entityDeclaration(
  cursor: Cursor,
  entities: Entities,
): { entity: Entity; parameter: boolean; id: ExternalId | undefined } {
  cursor.expectSpace();
  const parameter = cursor.eat("%");
  if (parameter) cursor.expectSpace();
  const name = cursor.plainName("an entity name");
  cursor.expectSpace();
  const text = atQuote(cursor) ? entityValue(cursor, entities) : undefined;
  const id = text === undefined ? externalId(cursor, false) : undefined;
  let unparsed = false;
  if (text === undefined) {
    if (!id) throw cursor.unexpected(`a value in quotes, "SYSTEM" or "PUBLIC"`);
    unparsed = !parameter && cursor.space() && cursor.eat("NDATA");
    if (unparsed) {
      cursor.expectSpace();
      cursor.plainName("a notation name");
    }
  }
  close(cursor);
  const markup = text?.includes("<") ?? false;
  return { entity: { name, text, unparsed, indirect: entities.anchor >= 0, markup, active: false }, parameter, id };
}

/** EntityValue. Section 4.5: character references are replaced now, entity references when the entity is used. */
function entityValue(cursor: Cursor, entities: Entities): string {
  const start = cursor.index + 1;
  const literal = cursor.quoted("a value");
  const percent = literal.indexOf("%");
  if (percent >= 0) {
    throw cursor.fault(`In the internal subset, an entity's value cannot hold "%"; write "&#37;"`, start + percent);
  }
  const value = new TextBuilder();
  const copy = (part: string): void => value.add(entities.anchor < 0 ? normaliseLineEnds(part) : part);
  let from = 0;
  for (let at = literal.indexOf("&"); at >= 0; at = literal.indexOf("&", at + 1)) {
    if (at < from || entityName(literal, at) !== undefined) continue;
    copy(literal.slice(from, at));
    const character = literal.charCodeAt(at + 1) === HASH ? entities.character(literal, at, start + at) : undefined;
    value.add(character ? characterOf(character.codePoint) : `${entities.bareAmpersand(start + at)}amp;`);
    from = character?.end ?? at + 1;
  }
  copy(literal.slice(from));
  return value.take();
}

/** NotationDecl ::= '<!NOTATION' S Name S (ExternalID | PublicID) S? '>' */
export function notationDeclaration(cursor: Cursor): void {
  cursor.expectSpace();
  cursor.plainName("a notation name");
  cursor.expectSpace();
  if (!externalId(cursor, true)) throw cursor.unexpected(`"SYSTEM" or "PUBLIC"`);
  close(cursor);
}

/** ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral */
export function externalId(cursor: Cursor, publicAlone: boolean): ExternalId | undefined {
  const id: ExternalId = {};
  if (cursor.eat("PUBLIC")) {
    cursor.expectSpace();
    id.publicId = publicLiteral(cursor);
    const spaced = cursor.space();
    if (publicAlone && !atQuote(cursor)) return id;
    if (!spaced) throw cursor.unexpected("white space and a system identifier");
  } else if (cursor.eat("SYSTEM")) cursor.expectSpace();
  else return undefined;
  id.systemId = normaliseLineEnds(cursor.quoted("a system identifier"));
  return id;
}

/** PubidChar ::= #x20 | #xD | #xA | [a-zA-Z0-9] | [-'()+,./:=?;!*#@$_%] */
function publicLiteral(cursor: Cursor): string {
  const start = cursor.index + 1;
  const literal = cursor.quoted("a public identifier");
  const illegal = literal.search(/[^ \r\n\w\-'()+,./:=?;!*#@$%]/);
  if (illegal >= 0) throw cursor.fault(`A public identifier cannot hold ${quote(literal[illegal])}`, start + illegal);
  return normaliseLineEnds(literal);
}

function atQuote(cursor: Cursor): boolean {
  return cursor.peek() === QUOTE || cursor.peek() === APOSTROPHE;
}

function close(cursor: Cursor): void {
  cursor.space();
  cursor.expect(">");
}
