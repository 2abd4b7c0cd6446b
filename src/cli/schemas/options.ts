/** The options of the commands that load an XML Schema. They stand apart so that the help need not load the loader. */
import type { Options } from "../arguments/flags.ts";

export const SCHEMA_OPTIONS: Options = {
  "map": { value: "URL=FILE", help: "the local copy of a schema that is imported by URL; nothing is downloaded" },
  "catalog": { value: "FILE", help: "an OASIS XML catalog that names such copies; it may repeat" },
  "lenient-xsd": { help: "load a schema that only breaks the rules on restriction or ambiguity, with warnings" },
};
