/** From the locations of schema documents to the components of the schema. */
import { cannotUse } from "../syntax/advice.ts";
import { hasMethod, type XmlInput, type XmlSource } from "../tokenizer/input/kinds.ts";
import { buildSchema } from "./build/schema.ts";
import type { Schema } from "./components.ts";
import { Collector, type Locate } from "./documents/collect.ts";
import { parseDocument, parseDocumentSync } from "./documents/parse.ts";
import type { DocumentationReader } from "./documents/tree_builder.ts";
import { Tolerance, type XsdLoadOptions } from "./tolerance.ts";

export function loadSchemaSync(
  locations: string | readonly string[],
  read: (location: string) => XmlInput | undefined,
  options?: XsdLoadOptions,
  locate?: Locate,
  documentation?: DocumentationReader,
): Schema {
  const tolerance = new Tolerance(options);
  const reading = new Collector(tolerance, locate).collect(checkArguments(locations, read));
  let request = reading.next();
  while (!request.done) {
    const input = read(request.value) ?? undefined;
    if (hasMethod(input, "then")) throw cannotUse("a `read` that gives a promise", "use loadXsd");
    request = reading.next(input === undefined ? undefined : parseDocumentSync(input, request.value, documentation));
  }
  return buildSchema(request.value, tolerance);
}

export async function loadSchema(
  locations: string | readonly string[],
  read: (location: string) => XmlSource | undefined | PromiseLike<XmlSource | undefined>,
  options?: XsdLoadOptions,
): Promise<Schema> {
  const tolerance = new Tolerance(options);
  const reading = new Collector(tolerance).collect(checkArguments(locations, read));
  let request = reading.next();
  while (!request.done) {
    const source = await read(request.value) ?? undefined;
    request = reading.next(source === undefined ? undefined : await parseDocument(source, request.value));
  }
  return buildSchema(request.value, tolerance);
}

function checkArguments(locations: string | readonly string[], read: unknown): readonly string[] {
  const all: readonly string[] = Array.isArray(locations) ? locations : [locations];
  if (all.length === 0 || all.some((location) => typeof location !== "string")) {
    throw new TypeError("Cannot load a schema: expected its location as a string, or an array of at least one");
  }
  if (typeof read === "function") return all;
  throw new TypeError(
    "Cannot load a schema: expected a function that gives the document at a location, such as readFileSync",
  );
}
