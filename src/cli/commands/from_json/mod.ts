/** `xylem from-json`: JSON as XML, or JSON lines as the records of one document. */
import type { FromObjectOptions, WriteObjectsOptions } from "../../../objects/types.ts";
import { fromObject } from "../../../objects/write/from_object.ts";
import { RecordWriter } from "../../../objects/write/write_objects.ts";
import { isBlank } from "../../../syntax/chars.ts";
import { XmlWriteError } from "../../../writer/error.ts";
import { Serializer } from "../../../writer/serializer.ts";
import { inFlags } from "../../arguments/flag_names.ts";
import type { Request } from "../../arguments/request.ts";
import { indentOf } from "../../arguments/shared.ts";
import type { Command, Job } from "../../command.ts";
import { InputError, UsageError } from "../../errors.ts";
import { bytesOf } from "../../io/input.ts";
import type { Terminal } from "../../io/terminal.ts";
import { SHAPE_OPTIONS, shapeOptionsOf } from "../json/flags.ts";
import { linesOf, parseJson, textOf } from "./json_input.ts";

export const command: Command = {
  usage: ["from-json [FILE...] [--each /root/item]"],
  about: `Prints JSON as XML: the inverse of xylem json, with the same flags for the shape. With --each, it streams JSON
    lines of any number into one document, each line as the last element of the path.`,
  options: {
    each: { value: "PATH", help: "read JSON lines, and write each as the element at this path" },
    head: { value: "JSON", help: "with --each, the document without the records, such as the root's attributes" },
    ns: { value: "prefix=uri", help: "declare a namespace on the root; --ns =uri is the default namespace" },
    indent: { value: "N", help: "put each element on a line of its own, indented by N spaces" },
    declaration: { help: "start with an XML declaration" },
    "forbidden-characters": {
      value: "replace|remove",
      help: "what to do with a character that XML forbids, if not to stop",
    },
    ...SHAPE_OPTIONS,
  },
  examples: ["xylem from-json config.json --indent 2", "xylem from-json urls.jsonl --each /urlset/url --declaration"],
  readsXml: false,
  start,
};

function start(request: Request, terminal: Terminal): Job {
  const indent = indentOf(request);
  const options: FromObjectOptions = {
    ...shapeOptionsOf(request),
    namespaces: request.namespaces,
    prettyPrint: indent !== undefined,
    indentString: " ".repeat(indent ?? 0),
    includeDeclaration: request.has("declaration"),
    invalidCharacters: request.value("forbidden-characters") as FromObjectOptions["invalidCharacters"],
  };
  const xml = asUsage(() => new Serializer(options));
  const path = request.value("each");
  const head = request.value("head");
  if (path === undefined && head !== undefined) throw new UsageError("Cannot use --head without --each");
  if (path === undefined) return documentJob(options, terminal);
  return eachJob(path, xml, { ...options, head: head === undefined ? undefined : parseHead(head) }, terminal);
}

function parseHead(json: string): object {
  try {
    return parseJson(json) as object;
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`Cannot use --head: ${error.message}`) : error;
  }
}

function documentJob(options: FromObjectOptions, terminal: Terminal): Job {
  return {
    syntax: "xml",
    async read({ chunks }) {
      const value = parseJson(textOf(await bytesOf(chunks)));
      try {
        await terminal.write(fromObject(value as object, options) + (options.prettyPrint ? "" : "\n"));
      } catch (error) {
        throw inputFault(error);
      }
    },
  };
}

/** After a fault the document is left open, so that what was printed cannot pass for all of it. */
function eachJob(path: string, xml: Serializer, options: WriteObjectsOptions, terminal: Terminal): Job {
  const records = asUsage(() => new RecordWriter(xml, path, options));
  asUsage(() => records.open());
  let hasRecords = false;
  let hasFailed = false;

  function writeLines(lines: readonly string[], first: number): void {
    for (let index = 0; index < lines.length; index++) {
      if (isBlank(lines[index])) continue;
      const complete = xml.length;
      try {
        records.write(parseJson(lines[index], first + index));
        hasRecords = true;
      } catch (error) {
        xml.output.length = complete;
        throw inputFault(error, first + index);
      }
    }
  }

  return {
    syntax: "xml",
    async read({ chunks }) {
      try {
        for await (const [lines, first] of linesOf(chunks)) {
          writeLines(lines, first);
          if (hasRecords) await terminal.write(xml.take());
        }
      } catch (error) {
        hasFailed = true;
        if (hasRecords) terminal.print(`${xml.take()}\n`);
        throw error;
      }
    },
    satisfied: () => hasFailed,
    finish() {
      if (hasFailed) return;
      records.close();
      terminal.print(xml.take() + (options.prettyPrint ? "" : "\n"));
    },
  };
}

function inputFault(error: unknown, line?: number): unknown {
  return error instanceof XmlWriteError ? new InputError(inFlags(error), { cause: error, line }) : error;
}

function asUsage<T>(setUp: () => T): T {
  try {
    return setUp();
  } catch (error) {
    throw error instanceof XmlWriteError ? new UsageError(inFlags(error)) : error;
  }
}
