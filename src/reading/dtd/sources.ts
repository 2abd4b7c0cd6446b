/** The texts of a DTD that are being read: its files, and the parameter entities that they refer to. */
import { withoutAdvice } from "../../syntax/advice.ts";
import { Cursor } from "../../syntax/cursor.ts";
import type { ExternalId } from "../../syntax/declarations.ts";
import type { Entities, Entity } from "../../syntax/entities.ts";
import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { Fault, LimitFault, quote } from "../../syntax/fault.ts";
import { normaliseLineEnds } from "../../syntax/references.ts";
import { resolveLocation } from "../locations.ts";
import type { FileText } from "./text.ts";

/**
 * A generator that yields each location that it needs, and is resumed with the file there. So the synchronous and the
 * asynchronous loader can drive the same code.
 */
export type Reading<Result> = Generator<string, Result, FileText | undefined>;

/** Gives the location to read in place of one that a DTD names, as a catalog does. */
export type Locate = (location: string, publicId?: string) => string;

interface File {
  readonly location: string;
  readonly cursor: Cursor;
  /** The number of files that are open, with this one. */
  readonly depth: number;
  /** Where its latest declaration or reference starts. */
  mark: number;
}

interface Source {
  readonly cursor: Cursor;
  /** Undefined for the DTD's first file. */
  readonly entity: Entity | undefined;
  /** The file that this is, or else the innermost one that is open. */
  readonly file: File;
}

/** A `read` that has a file for every location could otherwise lead on without end. */
const DEEPEST_FILE = 100;
/** TextDecl ::= '<?xml' VersionInfo? EncodingDecl S? '?>' */
const TEXT_DECLARATION = /^<\?xml[ \t\n][^<>?]*\?>/;

export class Sources {
  /** The characters of all files so far. */
  length = 0;
  readonly #entities: Entities;
  readonly #locate: Locate;
  /** Innermost last. The first file stays here when it has ended. */
  readonly #open: Source[] = [];
  readonly #texts = new Map<string, string>();
  /** The parameter entities by name, each with its location if it is external. */
  readonly #parameters = new Map<string, [Entity, string | undefined]>();

  constructor(entities: Entities, locate: Locate = (location) => location) {
    this.#locate = locate;
    this.#entities = entities;
  }

  get cursor(): Cursor {
    return this.#open.at(-1)!.cursor;
  }

  get depth(): number {
    return this.#open.length;
  }

  *start(location: string): Reading<void> {
    // Until the file is read, an empty one gives faults their place.
    this.#openFile(location, "", undefined);
    yield* this.#read(location, undefined);
  }

  /** The first declaration of a name holds. A location is relative to the file that declares it. */
  declare(entity: Entity, { systemId, publicId }: ExternalId = {}): void {
    if (this.#parameters.has(entity.name)) return;
    const location = systemId === undefined
      ? undefined
      : this.#locate(resolveLocation(systemId, this.#file.location), publicId);
    this.#parameters.set(entity.name, [entity, location]);
  }

  /** PEReference ::= '%' Name ';', from just past the `%`. Reading goes on in the entity's text. */
  *enter(): Reading<void> {
    const name = this.cursor.plainName("the name of a parameter entity");
    this.cursor.expect(";");
    const [entity, location] = this.#parameters.get(name) ?? [];
    if (!entity) throw new Fault("undeclared_entity", `The parameter entity ${quote(name)} is not declared`, 0);
    this.#entities.enter(entity, 0);
    if (location !== undefined) yield* this.#read(location, entity);
    else this.#open.push({ cursor: cursorOn(entity.text!), entity, file: this.#file });
    this.#entities.charge(this.cursor.text.length + 1, 0);
  }

  /** Goes back from an entity that has ended. Gives false at the end of the DTD. */
  leave(): boolean {
    const { entity } = this.#open.at(-1)!;
    if (entity === undefined) return false;
    entity.active = false;
    this.#open.pop();
    return true;
  }

  /** Notes that a declaration starts here, which is where its faults are placed. */
  mark(): void {
    if (this.cursor === this.#file.cursor) this.#file.mark = this.cursor.index;
  }

  errorFor(fault: Fault): Error {
    const { location, cursor: { text }, mark: offset } = this.#file;
    const lines = text.slice(0, offset).split("\n");
    const position = { line: lines.length, column: lines.at(-1)!.length + 1, offset };
    const cause = `${withoutAdvice(fault.reason)} (in ${JSON.stringify(location)})`;
    return new (fault instanceof LimitFault ? XmlLimitError : XmlSyntaxError)(fault.code, cause, position);
  }

  get #file(): File {
    return this.#open.at(-1)!.file;
  }

  *#read(location: string, entity: Entity | undefined): Reading<void> {
    if (this.#file.depth > DEEPEST_FILE) {
      throw new Fault("recursive_entity", `Files refer to further files more than ${DEEPEST_FILE} deep`, 0);
    }
    let text = this.#texts.get(location);
    if (text !== undefined) return this.#openFile(location, text, entity);
    const file = yield location;
    if (file === undefined) {
      throw new Fault(
        "external_entity",
        `The file ${entity ? `${JSON.stringify(location)} ` : ""}could not be read`,
        0,
      );
    }
    this.#texts.set(location, text = normaliseLineEnds(file.text));
    this.length += text.length;
    this.#openFile(location, text, entity);
    if (file.fault === undefined) return;
    this.#file.mark = text.length;
    throw file.fault;
  }

  #openFile(location: string, text: string, entity: Entity | undefined): void {
    const cursor = cursorOn(text, TEXT_DECLARATION.exec(text)?.[0].length);
    this.#open.push({ cursor, entity, file: { location, cursor, depth: entity ? this.#file.depth + 1 : 1, mark: 0 } });
  }
}

export function cursorOn(text: string, index = 0): Cursor {
  return new Cursor(text, index, "invalid_doctype");
}
