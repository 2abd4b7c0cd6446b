/** Loads an XML Schema from files, and words its faults and warnings for the command. */
import { messageOf, reword, word } from "../../syntax/advice.ts";
import type { Schema } from "../../xsd/components.ts";
import type { DocumentationReader } from "../../xsd/documents/tree_builder.ts";
import { UnreadSchemaError, XsdError, type XsdPlace } from "../../xsd/error.ts";
import { loadSchemaSync } from "../../xsd/load.ts";
import type { XsdWarning } from "../../xsd/tolerance.ts";
import type { Flags } from "../arguments/flags.ts";
import { UsageError } from "../errors.ts";
import type { Terminal } from "../io/terminal.ts";
import { adviceOn, SchemaFiles, whyUnread } from "./files.ts";

/** The schema for `xml:lang` and the other `xml:` attributes. The validator has it built in, so it needs no file. */
const BUILT_IN = /(^|[\\/])xml\.xsd$/;

const CONVERT = "convert it to an XML Schema first, with a tool such as Trang";
/** How a file in another schema language starts, once comments and instructions are taken out, and what to do. */
const OTHER_LANGUAGES: readonly (readonly [RegExp, string])[] = [
  [/^\s*<!(ELEMENT|ATTLIST|ENTITY|NOTATION|\[)/, `it is a DTD, and Xylem does not validate against those; ${CONVERT}`],
  [/^\s*<[^<>]*relaxng\.org\/ns\/structure/, `it is a RELAX NG schema; ${CONVERT}`],
  [/^\s*<[^<>]*purl\.oclc\.org\/dsdl\/schematron/, "it holds Schematron rules; use check --schematron"],
];

/** `flags` has the values of `SCHEMA_OPTIONS`. A message about one of `paths` names it after `flag`, if there is one. */
export function loadSchemaFiles(
  paths: readonly string[],
  flags: Flags,
  terminal: Terminal,
  flag?: string,
  documentation?: DocumentationReader,
): Schema {
  const warn = (message: string) => terminal.say(`xylem: warning: ${message}`);
  const files = new SchemaFiles(flags, warn);
  const refusal = (path: string, cause: string) =>
    new UsageError(`Cannot use ${flag ? `${flag} ` : ""}${path}: ${cause}`);
  const placed = ({ location, line, column }: XsdPlace) => `${files.pathOf(location) ?? location}:${line}:${column}`;
  const read = (location: string) => {
    const bytes = files.read(location);
    if (bytes === undefined && paths.includes(location)) throw refusal(location, whyUnread(location));
    return bytes;
  };
  const warnings: XsdWarning[] = [];
  try {
    const options = { lenient: flags.has("lenient-xsd"), onWarning: (warning: XsdWarning) => warnings.push(warning) };
    const schema = loadSchemaSync(
      paths,
      read,
      options,
      (location, namespace) => files.locate(location, namespace),
      documentation,
    );
    for (const { unread, message, ...place } of warnings) {
      if (unread === undefined) warn(`${placed(place)}: ${message}`);
      else if (!BUILT_IN.test(unread)) warn(notRead(unread));
    }
    for (const url of files.unusedMappings()) warn(`--map ${url} is not used: no schema names that location`);
    return schema;
  } catch (error) {
    if (!(error instanceof XsdError)) throw error;
    const language = paths.includes(error.location) ? otherLanguageOf(read(error.location)!) : undefined;
    if (language !== undefined) throw refusal(error.location, language);
    const reason = word(reword(messageOf(error), ({ before, after }) => `${before}--lenient-xsd${after}`));
    throw new UsageError(
      `${placed(error)}: ${reason}${error instanceof UnreadSchemaError ? adviceOn(error.unread) : ""}`,
    );
  }
}

function otherLanguageOf(bytes: Uint8Array): string | undefined {
  const start = new TextDecoder().decode(bytes.subarray(0, 65536)).replace(/<!--[^]*?(-->|$)|<\?[^]*?(\?>|$)/g, "");
  if (/^\s*<[^<>]*www\.w3\.org\/2001\/XMLSchema["']/.test(start) && !/^\s*<(\w+:)?grammar/.test(start)) {
    return undefined;
  }
  return OTHER_LANGUAGES.find(([form]) => form.test(start))?.[1];
}

/** That deserves a warning, because a lax wildcard then accepts elements that the document would have refused. */
function notRead(location: string): string {
  return `the schema ${JSON.stringify(location)} was not read, so nothing is checked against it${adviceOn([location])}`;
}
