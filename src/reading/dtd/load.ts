/** The general entities of an external DTD, for the option `addEntities`. */
import { cannotUse } from "../../syntax/advice.ts";
import { Entities, type Entity } from "../../syntax/entities.ts";
import { Fault, LimitFault } from "../../syntax/fault.ts";
import { simpleReference } from "../../syntax/references.ts";
import { detach } from "../../syntax/text_builder.ts";
import { hasMethod, type XmlInput, type XmlSource } from "../../tokenizer/input/kinds.ts";
import { settle, type XmlReadOptions } from "../../tokenizer/options.ts";
import { type Locate, type Reading, Sources } from "./sources.ts";
import { ExternalSubset } from "./subset.ts";
import { textOf, textOfSync } from "./text.ts";

/**
 * Gives the general entities of an external DTD, as a value for the option `addEntities`. `read` gives the file at a
 * location, or `undefined` if it has none. Entities that are not plain text are left out.
 *
 * ```ts
 * import { loadDtdEntitiesSync, parseXml } from "@xylem/xml";
 *
 * const addEntities = loadDtdEntitiesSync("note.dtd", () => `<!ENTITY firm "Quince &amp; Sons">`);
 * console.log(parseXml("<note>&firm;</note>", { addEntities }).root.text); // Quince & Sons
 * ```
 *
 * @throws {XmlSyntaxError} If the DTD is not well-formed, or one of its files is missing.
 * @throws {XmlLimitError} If its entities produce more than `maxEntityExpansion`.
 */
export function loadDtdEntitiesSync(
  location: string,
  read: (location: string) => XmlInput | undefined,
  options: Pick<XmlReadOptions, "maxEntityExpansion"> = {},
): { entity: string; value: string }[] {
  return locatedEntities(location, read, options);
}

/** The same, for a caller that has catalogs. */
export function locatedEntities(
  location: string,
  read: (location: string) => XmlInput | undefined,
  options: XmlReadOptions,
  locate?: Locate,
): { entity: string; value: string }[] {
  const reading = readEntities(location, read, options, locate);
  let request = reading.next();
  while (!request.done) {
    const input = read(request.value) ?? undefined;
    if (hasMethod(input, "then")) throw cannotUse("a `read` that gives a promise", "use loadDtdEntities");
    request = reading.next(input === undefined ? undefined : textOfSync(input));
  }
  return request.value;
}

/**
 * As `loadDtdEntitiesSync`, with a `read` that may be asynchronous and may give any source.
 *
 * ```ts
 * import { loadDtdEntities } from "@xylem/xml";
 *
 * const [{ entity, value }] = await loadDtdEntities("note.dtd", () => new Response(`<!ENTITY percnt "&#37;">`));
 * console.log(entity, value); // percnt %
 * ```
 */
export async function loadDtdEntities(
  location: string,
  read: (location: string) => XmlSource | undefined | PromiseLike<XmlSource | undefined>,
  options: Pick<XmlReadOptions, "maxEntityExpansion"> = {},
): Promise<{ entity: string; value: string }[]> {
  const reading = readEntities(location, read, options);
  let request = reading.next();
  while (!request.done) {
    const source = await read(request.value) ?? undefined;
    request = reading.next(source === undefined ? undefined : await textOf(source));
  }
  return request.value;
}

function* readEntities(
  location: string,
  read: unknown,
  options: XmlReadOptions,
  locate?: Locate,
): Reading<{ entity: string; value: string }[]> {
  if (typeof location !== "string" || typeof read !== "function") {
    throw new TypeError("Cannot load a DTD: expected its location, and a function that gives the file at a location");
  }
  const { maxEntityExpansion, maxTokenLength } = settle({ maxEntityExpansion: options.maxEntityExpansion }, {});
  const entities = new TextEntities({
    lenient: false,
    added: undefined,
    maxLength: Infinity,
    heard: false,
    fallback: () => undefined,
    warn: () => {},
    allowance: (): number => maxEntityExpansion ?? Math.min(Math.max(8 << 20, 100 * sources.length), maxTokenLength),
  });
  const sources = new Sources(entities, locate);
  try {
    yield* sources.start(location);
    yield* new ExternalSubset(sources, entities).read();
    return [...entities.declared.keys()].flatMap((entity) => {
      const value = simpleReference(`&${entity};`, 0) ? undefined : entities.textOf(entity);
      return value === undefined ? [] : { entity: detach(entity), value: detach(value) };
    });
  } catch (fault) {
    throw fault instanceof Fault ? sources.errorFor(fault) : fault;
  }
}

class TextEntities extends Entities {
  /** Line ends were normalised when their file was read, so any CR that is left comes from a reference. */
  override anchor = 0;
  /** An attribute's default may refer to an entity that only the document declares. */
  override mayBeUndeclared = true;
  #entered: Entity[] = [];

  override enter(entity: Entity, index: number): void {
    super.enter(entity, index);
    this.#entered.push(entity);
  }

  /** Undefined if the entity holds markup, is external, or would be a fault where it is used. */
  textOf(name: string): string | undefined {
    this.#entered = [];
    try {
      const { text, markup } = this.expand(`&${name};`, 0, name.length + 2, "content");
      return markup ? undefined : text;
    } catch (fault) {
      if (!(fault instanceof Fault) || fault instanceof LimitFault || fault.code === "recursive_entity") throw fault;
      // The entities that were cut short count as markup from here on, so that none is expanded again.
      for (const entity of this.#entered) if (entity.active) Object.assign(entity, { markup: true, active: false });
      return undefined;
    }
  }
}
