/** The subcommands, in the order of the help. Each is loaded only when it runs. */
import type { Command } from "../command.ts";

interface Entry {
  /** One line for the help. */
  readonly summary: string;
  load(): Promise<{ command: Command }>;
}

export const COMMANDS: Readonly<Record<string, Entry>> = {
  paths: {
    summary: "the distinct paths with counts: a first look at an unknown file",
    load: () => import("./paths.ts"),
  },
  select: {
    summary: "a line of text, a JSON line or a CSV row for each match of an XPath",
    load: () => import("./select/mod.ts"),
  },
  json: {
    summary: "the document as JSON, or a JSON line for each match of an XPath",
    load: () => import("./json/mod.ts"),
  },
  "from-json": {
    summary: "JSON, or JSON lines, as XML",
    load: () => import("./from_json/mod.ts"),
  },
  infer: {
    summary: "a typed schema for the converter, from samples",
    load: () => import("./infer/mod.ts"),
  },
  generate: {
    summary: "typed schemas for the converter, from an XSD or a WSDL",
    load: () => import("./generate.ts"),
  },
  check: {
    summary: "the faults of each file, as file:line:column: cause",
    load: () => import("./check.ts"),
  },
  format: {
    summary: "the document, indented",
    load: () => import("./format/mod.ts"),
  },
  set: {
    summary: "the document with a new value for each match of an XPath",
    load: () => import("./edit/set.ts"),
  },
  remove: {
    summary: "the document without the matches of an XPath",
    load: () => import("./edit/remove.ts"),
  },
  insert: {
    summary: "the document with new XML at each match of an XPath",
    load: () => import("./edit/insert.ts"),
  },
  replace: {
    summary: "the document with new XML in the place of each match of an XPath",
    load: () => import("./edit/replace.ts"),
  },
  rename: {
    summary: "the document with a new name for each match of an XPath",
    load: () => import("./edit/rename.ts"),
  },
  split: {
    summary: "well-formed files, each with some of the matches of an XPath",
    load: () => import("./edit/split.ts"),
  },
};
