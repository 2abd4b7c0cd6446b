/** `xylem check --xsd`. It stands apart so that a plain `check` does not load the validator. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { UnreadSchemaError } from "../../xsd/error.ts";
import { loadXsdSync, type Xsd, XsdError } from "../../xsd/mod.ts";
import { inFlags } from "../arguments/flag_names.ts";
import type { Request } from "../arguments/request.ts";
import type { Job } from "../command.ts";
import { UsageError } from "../errors.ts";
import type { Terminal } from "../io/terminal.ts";

type Mapping = readonly [url: string, file: string];

/** A URL, or a path that starts with a host. A scheme has at least two characters, so that `C:` is a drive. */
const REMOTE = /^([a-z][a-z0-9+.-]+:|[\\/]{2})/i;

/** The schema for `xml:lang` and the other `xml:` attributes. The validator has it built in, so it needs no file. */
const BUILT_IN = /(^|[\\/])xml\.xsd$/;

export function validatingJob(request: Request, terminal: Terminal): Job {
  const files = new SchemaFiles(request.values("map").map(mappingOf));
  const xsd = load(request.values("xsd"), files);
  for (const warning of files.warnings()) terminal.say(`xylem: warning: ${warning}`);
  return {
    printsFaults: true,
    async read({ name, chunks, options, fail }) {
      const { valid, issues, omitted } = await xsd.validate(chunks, options);
      if (valid) return;
      fail();
      for (const issue of issues) terminal.print(`${name}:${issue.line}:${issue.column}: ${inFlags(issue)}\n`);
      if (omitted > 0) terminal.print(`${name}: ${omitted} more ${omitted === 1 ? "issue" : "issues"}\n`);
      await terminal.flush();
    },
  };
}

function load(paths: readonly string[], files: SchemaFiles): Xsd {
  const read = (location: string) => {
    const bytes = files.read(location);
    if (bytes !== undefined || !paths.includes(location)) return bytes;
    throw new UsageError(
      `Cannot use --xsd ${location}: ${REMOTE.test(location) ? "nothing is downloaded" : "no such file"}`,
    );
  };
  try {
    return loadXsdSync(paths, read);
  } catch (error) {
    if (!(error instanceof XsdError)) throw error;
    const { location, line, column, reason } = error;
    const advice = error instanceof UnreadSchemaError ? adviceOn(error.unread.find((url) => REMOTE.test(url))) : "";
    throw new UsageError(`${files.pathOf(location)}:${line}:${column}: ${reason}${advice}`);
  }
}

function adviceOn(location: string | undefined): string {
  if (location === undefined || !REMOTE.test(location)) return "";
  return `; nothing is downloaded, so name a local copy with --map ${location}=FILE`;
}

function mappingOf(value: string): Mapping {
  const [, url, file] = /^(.+)=(.+)$/s.exec(value) ?? [];
  if (url !== undefined) return [url, file];
  throw new UsageError(`Cannot use --map ${value}: write it as URL=FILE`);
}

class SchemaFiles {
  /** The locations that were asked for, and have no file. */
  readonly #unread: string[] = [];
  readonly #mappings: readonly Mapping[];
  readonly #used = new Set<Mapping>();

  constructor(mappings: readonly Mapping[]) {
    this.#mappings = mappings;
  }

  read(location: string): Uint8Array | undefined {
    const path = this.pathOf(location);
    try {
      if (path !== undefined) return readFileSync(path);
    } catch (error) {
      const { code, message } = error as Error & { code?: string };
      if (code !== "ENOENT" && code !== "ENOTDIR") throw new UsageError(`Cannot read the schema ${path}: ${message}`);
      if (this.#mappings.some(([url]) => url === location)) {
        throw new UsageError(`Cannot use --map ${location}=${path}: no such file`);
      }
    }
    this.#unread.push(location);
    return undefined;
  }

  /**
   * A schema loads even if a document that it names is missing. That deserves a warning, because a lax wildcard then
   * accepts elements that the missing document would have refused.
   */
  warnings(): string[] {
    const unread = this.#unread.filter((location) => !BUILT_IN.test(location));
    const unused = this.#mappings.filter((mapping) => !this.#used.has(mapping));
    return [
      ...unread.map((location) =>
        `the schema ${JSON.stringify(location)} was not read, so nothing is checked against it${adviceOn(location)}`
      ),
      ...unused.map(([url]) => `--map ${url} is not used: no schema names that location`),
    ];
  }

  /**
   * The file for a location. If a mapped schema names another by a relative path, that is sought beside the local copy.
   */
  pathOf(location: string): string | undefined {
    const exact = this.#mappingFor(([url]) => url === location);
    if (exact !== undefined) return exact[1];
    if (location.startsWith("file:///")) return fileURLToPath(location);
    if (!REMOTE.test(location)) return location;
    const [url, file] = this.#mappingFor(([url]) => folderOf(url) !== "" && location.startsWith(folderOf(url))) ?? [];
    return url === undefined ? undefined : folderOf(file!) + location.slice(folderOf(url).length);
  }

  #mappingFor(applies: (mapping: Mapping) => boolean): Mapping | undefined {
    const mapping = this.#mappings.findLast(applies);
    if (mapping !== undefined) this.#used.add(mapping);
    return mapping;
  }
}

function folderOf(location: string): string {
  return location.replace(/[^\\/]*$/, "");
}
