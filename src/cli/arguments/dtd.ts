/** `--dtd`. It stands apart so that a run without the flag does not load the reader of DTDs. */
import { statSync } from "node:fs";
import { locatedEntities } from "../../reading/dtd/load.ts";
import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { UsageError } from "../errors.ts";
import { SchemaFiles, whyUnread } from "../schemas/files.ts";
import { inFlags } from "./flag_names.ts";
import type { Request } from "./request.ts";

/** Where several DTDs declare a name, the first one wins. */
export function entitiesOf(request: Request): { entity: string; value: string }[] {
  const files = new SchemaFiles(request, () => {});
  const locate = (location: string, publicId?: string) =>
    files.locate(location, publicId?.trim().replace(/\s+/g, " "))!;
  return request.values("dtd").flatMap((path) => {
    const refusal = (cause: string) => new UsageError(`Cannot use --dtd ${path}: ${cause}`);
    const read = (location: string) => {
      const bytes = files.read(location);
      if (bytes === undefined) throw refusal((location === path ? "" : `it needs ${location}: `) + whyUnread(location));
      if (request.jobs === 1 || statSync(files.pathOf(location)!).isFile()) return bytes;
      throw refusal("with --jobs it must be a file, since each thread reads it");
    };
    try {
      return locatedEntities(locate(path), read, request.reading, locate);
    } catch (error) {
      if (!(error instanceof XmlSyntaxError || error instanceof XmlLimitError)) throw error;
      throw refusal(`line ${error.line}, column ${error.column}: ${inFlags(error)}`);
    }
  }).reverse();
}
