/**
 * An external subset. Unlike an internal one it has conditional sections, and may refer to parameter entities inside a
 * declaration. So each declaration is first written out in full, and then given to the productions of both.
 */
import { skipSpace, startsName } from "../../syntax/chars.ts";
import type { Cursor } from "../../syntax/cursor.ts";
import {
  attributeListDeclaration,
  elementDeclaration,
  entityDeclaration,
  notationDeclaration,
} from "../../syntax/declarations.ts";
import type { Entities } from "../../syntax/entities.ts";
import { Fault, INCOMPLETE, quote } from "../../syntax/fault.ts";
import { comment, instructionData, instructionTarget } from "../../syntax/markup.ts";
import { TextBuilder } from "../../syntax/text_builder.ts";
import { cursorOn, type Reading, type Sources } from "./sources.ts";

/** What stands before the value in the declaration of an entity, after the `<!`. */
const BEFORE_VALUE = /^ENTITY[ \t\r\n]+(%[ \t\r\n]+)?[^ \t\r\n]+[ \t\r\n]+$/;

export class ExternalSubset {
  readonly #sources: Sources;
  readonly #entities: Entities;
  /** The number of INCLUDE sections that are open. */
  #sections = 0;

  constructor(sources: Sources, entities: Entities) {
    this.#sources = sources;
    this.#entities = entities;
  }

  /** extSubsetDecl ::= (markupdecl | conditionalSect | PEReference | S)* */
  *read(): Reading<void> {
    const sources = this.#sources;
    try {
      for (;;) {
        const { cursor } = sources;
        cursor.index = skipSpace(cursor.text, cursor.index);
        sources.mark();
        if (cursor.index < cursor.text.length) yield* this.#item(cursor);
        else if (!sources.leave()) break;
      }
    } catch (fault) {
      throw fault === INCOMPLETE ? new Fault("unexpected_end", "A declaration or section is not closed", 0) : fault;
    }
    if (this.#sections > 0) throw new Fault("unexpected_end", "An INCLUDE section is not closed", 0);
  }

  *#item(cursor: Cursor): Reading<void> {
    if (cursor.eat("%")) yield* this.#sources.enter();
    else if (cursor.eat("<!--")) comment(cursor);
    else if (cursor.eat("<?")) instructionData(cursor, instructionTarget(cursor));
    else if (cursor.eat("<![")) this.#conditionalSection((yield* this.#writtenOut("[")).trim());
    else if (cursor.eat("<!")) this.#declaration(cursorOn(`${yield* this.#writtenOut(">")}>`));
    else if (this.#sections > 0 && cursor.eat("]]>")) this.#sections--;
    else throw cursor.unexpected("a declaration");
  }

  /** markupdecl ::= elementdecl | AttlistDecl | EntityDecl | NotationDecl, from just past the `<!` */
  #declaration(cursor: Cursor): void {
    const entities = this.#entities;
    if (cursor.eat("ENTITY")) {
      const { entity, parameter, id } = entityDeclaration(cursor, entities);
      if (parameter) this.#sources.declare(entity, id);
      else entities.declare(entity);
    } else if (cursor.eat("ATTLIST")) entities.quietly(() => attributeListDeclaration(cursor, entities));
    else if (cursor.eat("ELEMENT")) elementDeclaration(cursor);
    else if (cursor.eat("NOTATION")) notationDeclaration(cursor);
    else throw cursor.unexpected("ELEMENT, ATTLIST, ENTITY or NOTATION");
  }

  /** conditionalSect ::= '<![' S? ('INCLUDE' S? '[' extSubsetDecl | 'IGNORE' S? '[' ignoreSectContents*) ']]>' */
  #conditionalSection(keyword: string): void {
    const { cursor } = this.#sources;
    if (keyword === "INCLUDE") return void this.#sections++;
    if (keyword !== "IGNORE") throw cursor.fault(`Expected INCLUDE or IGNORE but found ${quote(keyword)}`, 0);
    for (let depth = 1; depth > 0;) {
      const [, mark] = upTo(cursor, /<!\[|\]\]>/g);
      if (mark === "") throw INCOMPLETE;
      depth += mark === "]]>" ? -1 : 1;
    }
  }

  /** The text up to `end`, in which each parameter entity is replaced, with a space on either side (section 4.4.8). */
  *#writtenOut(end: ">" | "["): Reading<string> {
    const sources = this.#sources;
    let text = "";
    let isFirstLiteral = true;
    for (;;) {
      const { cursor } = sources;
      const [before, mark] = upTo(cursor, /["'%>[]/g);
      text += before;
      if (mark === end) return text;
      if (mark === '"' || mark === "'") {
        const isValue = isFirstLiteral && BEFORE_VALUE.test(text);
        text += isValue ? `"${yield* this.#entityValue(mark)}"` : mark + cursor.until(mark) + mark;
        isFirstLiteral = false;
      } else if (mark === "%" && startsName(cursor.text, cursor.index)) {
        yield* sources.enter();
        text += " ";
      } else if (mark === "" && !sources.leave()) throw INCOMPLETE;
      else text += mark || " ";
    }
  }

  /**
   * The text up to the quote `end`, in which each parameter entity is replaced. Their own quotes are just characters
   * (section 4.4.5). The result can stand in double quotes.
   */
  *#entityValue(end: string): Reading<string> {
    const sources = this.#sources;
    const { depth } = sources;
    const value = new TextBuilder();
    for (;;) {
      const [before, mark] = upTo(sources.cursor, /["'%]/g);
      value.add(before);
      if (mark === "%") yield* sources.enter();
      else if (mark === end && sources.depth === depth) return value.take();
      else if (mark !== "") value.add(mark === '"' ? "&#34;" : mark);
      else if (sources.depth === depth) throw INCOMPLETE;
      else sources.leave();
    }
  }
}

/** Steps past the next match of `marks`. The mark is `""` if the text ends first. */
function upTo(cursor: Cursor, marks: RegExp): [before: string, mark: string] {
  const { text, index } = cursor;
  marks.lastIndex = index;
  const match = marks.exec(text);
  cursor.index = match ? marks.lastIndex : text.length;
  return [text.slice(index, match?.index), match?.[0] ?? ""];
}
