/** `xylem generate`: typed schemas for the converter, from an XML Schema. */
import { basename } from "node:path";
import { documentationReader } from "../../generate/documentation.ts";
import { generateModule } from "../../generate/module.ts";
import { defaultRoots, rootsNamed } from "../../generate/roots.ts";
import type { ElementDeclaration, Schema } from "../../xsd/components.ts";
import { listOf } from "../../xsd/qnames.ts";
import { SCHEMA_OPTIONS } from "../arguments/shared.ts";
import type { Command } from "../command.ts";
import { UsageError } from "../errors.ts";
import { loadSchemaFiles } from "../schemas/load.ts";

export const command: Command = {
  usage: ["generate SCHEMA... [--root NAME]..."],
  about: `Prints a TypeScript module that reads and writes the documents of an XML Schema, or of the schemas in a WSDL,
    as typed objects. It has a document and a type for each root, and its export schema takes any of them.`,
  options: {
    root: { value: "NAME", help: "a root element, as name or {uri}name; by default those that nothing refers to" },
    ...SCHEMA_OPTIONS,
  },
  examples: ["xylem generate pain.001.001.09.xsd > payment.ts", "xylem generate shop.wsdl --root GetStock > shop.ts"],
  readsXml: false,
  start(request, terminal) {
    const { files } = request;
    if (files.includes("-")) {
      throw new UsageError("The command needs a schema as a file, so that it can find what that imports");
    }
    const schema = loadSchemaFiles(files, request, terminal, undefined, documentationReader());
    const roots = request.has("root")
      ? request.values("root").map((name) => rootNamed(schema, name))
      : defaultRoots(schema);
    if (roots.length === 0) {
      if (schema.types.size === 0) {
        throw new UsageError(`Cannot use ${files[0]}: it has no global element and no named type`);
      }
      terminal.say("xylem: warning: the schema has no global element, so the module has only its types");
    }
    const { source, warnings } = generateModule(schema, [...new Set(roots)], files.map((file) => basename(file)));
    for (const warning of warnings) terminal.say(`xylem: warning: ${warning}`);
    // The loader has read the files already.
    return { satisfied: () => true, read: () => Promise.resolve(), finish: () => void terminal.print(source) };
  },
};

function rootNamed(schema: Schema, name: string): ElementDeclaration {
  const found = rootsNamed(schema, name);
  const refusal = (cause: string) => new UsageError(`Cannot use --root ${name}: ${cause}`);
  if (found.length > 1) throw refusal(`write ${listOf(found.map(({ name }) => `{${name.namespace}}${name.local}`))}`);
  if (found[0]?.abstract) throw refusal("the element is abstract");
  if (found.length === 1) return found[0];
  const roots = defaultRoots(schema).map(({ name }) => name.local);
  throw refusal(`the schema has no such global element${roots.length > 0 ? `; try ${listOf(roots)}` : ""}`);
}
