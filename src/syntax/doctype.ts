/** The document type declaration and its internal subset. */
import { withoutAdvice } from "./advice.ts";
import { CLOSE_BRACKET, skipSpace } from "./chars.ts";
import { Cursor } from "./cursor.ts";
import {
  type AttributeDefinition,
  attributeListDeclaration,
  elementDeclaration,
  entityDeclaration,
  externalId,
  notationDeclaration,
} from "./declarations.ts";
import { Entities, type Entity } from "./entities.ts";
import { Fault, INCOMPLETE, quote } from "./fault.ts";
import { comment, instructionData, instructionTarget } from "./markup.ts";
import { normaliseLineEnds } from "./references.ts";

/** A document type declaration. A pull parser's `DOCTYPE` event is one. */
export interface XmlDocType {
  /** The name of the root element. */
  name: string;
  /** The public identifier; it needs a `systemId`. */
  publicId?: string;
  /** The system identifier. */
  systemId?: string;
  /** The declarations between the brackets. A writer checks them, and writes them as they are. */
  internalSubset?: string;
}

/** The attributes declared for each element, both by name as written. */
export type AttributeLists = Map<string, Map<string, AttributeDefinition>>;

/**
 * doctypedecl ::= '<!DOCTYPE' S Name (S ExternalID)? S? ('[' intSubset ']' S?)? '>'
 *
 * Reads from just past the keyword up to where the subset may start.
 */
export function doctypeStart(cursor: Cursor): XmlDocType {
  cursor.expectSpace();
  const doctype: XmlDocType = { name: cursor.qualifiedName("the name of the root element") };
  if (cursor.space()) Object.assign(doctype, externalId(cursor, false));
  cursor.space();
  return doctype;
}

/** Reads past the closing bracket, puts what the subset declares into `entities` and `lists`, and gives its text. */
export function internalSubset(cursor: Cursor, entities: Entities, lists: AttributeLists): string {
  const start = cursor.index;
  new Subset(entities, lists).read(cursor);
  return normaliseLineEnds(cursor.text.slice(start, cursor.index++));
}

export function doctypeEnd(cursor: Cursor): void {
  cursor.space();
  cursor.expect(">");
}

/** Why `subset` cannot stand between the brackets of a DOCTYPE; undefined if it can. */
export function internalSubsetFault(subset: string, external: boolean, standalone = false): string | undefined {
  const entities = new Entities({
    lenient: false,
    added: undefined,
    maxLength: Infinity,
    heard: true,
    fallback: () => undefined,
    warn: () => {},
    allowance: () => 8 << 20,
  });
  entities.standalone = standalone;
  entities.mayBeUndeclared = external && !standalone;
  const cursor = new Cursor(`${subset}]`, 0, "invalid_doctype");
  try {
    new Subset(entities, new Map()).read(cursor);
    return cursor.index === subset.length ? undefined : `A "]" ends the subset early`;
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    return fault === INCOMPLETE ? "The subset ends inside a declaration" : withoutAdvice(fault.reason);
  }
}

class Subset {
  readonly #entities: Entities;
  readonly #lists: AttributeLists;
  readonly #parameters = new Map<string, Entity>();
  /** The parameter entities being read, innermost last. */
  readonly #open: { entity: Entity; cursor: Cursor }[] = [];
  /**
   * False after a reference to a parameter entity that was not read. That entity may have declared the same names
   * first, so section 5.1 says to ignore the entity and attribute declarations that follow it.
   */
  #applying = true;

  constructor(entities: Entities, lists: AttributeLists) {
    this.#entities = entities;
    this.#lists = lists;
  }

  /** intSubset ::= (markupdecl | PEReference | S)*. Stops at the closing bracket. */
  read(cursor: Cursor): void {
    for (cursor.space(); cursor.peek() !== CLOSE_BRACKET; cursor.space()) {
      const start = cursor.index;
      this.#item(cursor);
      if (this.#open.length > 0) this.#readParameters(start);
    }
  }

  #readParameters(reference: number): void {
    const open = this.#open;
    this.#entities.anchor = reference;
    try {
      while (open.length > 0) {
        const { entity, cursor } = open[open.length - 1];
        cursor.index = skipSpace(cursor.text, cursor.index);
        if (cursor.index < cursor.text.length) this.#item(cursor);
        else {
          entity.active = false;
          open.pop();
        }
      }
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      const cause = fault === INCOMPLETE ? new Fault("invalid_doctype", "A declaration is not closed", 0) : fault;
      throw cause.inEntity(`%${open[open.length - 1].entity.name}`, reference);
    } finally {
      this.#entities.anchor = -1;
    }
  }

  /** markupdecl ::= elementdecl | AttlistDecl | EntityDecl | NotationDecl | PI | Comment, or a PEReference */
  #item(cursor: Cursor): void {
    if (cursor.eat("%")) this.#parameterReference(cursor);
    else if (cursor.eat("<!ENTITY")) this.#entity(cursor);
    else if (cursor.eat("<!ATTLIST")) this.#attributeList(cursor);
    else if (cursor.eat("<!ELEMENT")) elementDeclaration(cursor);
    else if (cursor.eat("<!NOTATION")) notationDeclaration(cursor);
    else if (cursor.eat("<!--")) comment(cursor);
    else if (cursor.eat("<?")) instructionData(cursor, instructionTarget(cursor));
    else throw cursor.unexpected(cursor.eat("<!") ? "ELEMENT, ATTLIST, ENTITY or NOTATION" : `a declaration or "]"`);
  }

  #entity(cursor: Cursor): void {
    const { entity, parameter } = entityDeclaration(cursor, this.#entities);
    if (!this.#applying) {
      if (!parameter) (this.#entities.overridable ??= new Set()).add(entity.name);
    } else if (!parameter) this.#entities.declare(entity);
    else if (!this.#parameters.has(entity.name)) this.#parameters.set(entity.name, entity);
  }

  #attributeList(cursor: Cursor): void {
    const entities = this.#entities;
    if (!this.#applying) return void entities.quietly(() => attributeListDeclaration(cursor, entities));
    const [element, definitions] = attributeListDeclaration(cursor, entities);
    const list = this.#lists.get(element) ?? new Map<string, AttributeDefinition>();
    for (const definition of definitions) if (!list.has(definition.name)) list.set(definition.name, definition);
    this.#lists.set(element, list);
  }

  /** PEReference ::= '%' Name ';' */
  #parameterReference(cursor: Cursor): void {
    const entities = this.#entities;
    const start = cursor.index - 1;
    const name = cursor.plainName("the name of a parameter entity");
    cursor.expect(";");
    entities.mayBeUndeclared = !entities.standalone;
    const entity = this.#parameters.get(name);
    if (entity?.text !== undefined) {
      entities.charge(entity.text.length + 1, start);
      entities.enter(entity, start);
      this.#open.push({ entity, cursor: new Cursor(entity.text, 0, "invalid_doctype", entities.readsControls) });
      return;
    }
    const code = entity ? "external_entity" : "undeclared_entity";
    const reason = `The parameter entity ${quote(name)} is ${entity ? "external, and is not read" : "not declared"}`;
    if (!entity && entities.standalone) throw new Fault(code, reason, start);
    entities.warn(code, reason, start);
    if (!entities.standalone) this.#applying = false;
  }
}
