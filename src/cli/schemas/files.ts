/** Finds the file for the location of a schema, by `--map` and `--catalog`. */
import { readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { messageOf, withoutAdvice } from "../../syntax/advice.ts";
import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import type { XmlNode } from "../../tree/node.ts";
import { parseXml } from "../../tree/parse.ts";
import { Catalogs, isCatalog } from "../../xsd/catalog.ts";
import type { Flags } from "../arguments/flags.ts";
import { UsageError } from "../errors.ts";

type Mapping = readonly [url: string, file: string];

/** A URL, or a path that starts with a host. A scheme has at least two characters, so that `C:` is a drive. */
const REMOTE = /^([a-z][a-z0-9+.-]+:|[\\/]{2})/i;
/** A `file:` URL that names no other host. */
const LOCAL_URL = /^file:(\/\/(localhost)?)?\/(?![\\/])/i;

function isRemote(location: string): boolean {
  return REMOTE.test(location) && !LOCAL_URL.test(location);
}

export function whyUnread(location: string): string {
  return isRemote(location) ? "nothing is downloaded" : "no such file";
}

/** What to do about locations that were not read, if one of them is a URL. */
export function adviceOn(unread: readonly string[]): string {
  const url = unread.find(isRemote);
  return url === undefined ? "" : `; nothing is downloaded, so name a local copy with --map ${url}=FILE`;
}

export class SchemaFiles {
  readonly #mappings: readonly Mapping[];
  readonly #used = new Set<Mapping>();
  readonly #catalogs: Catalogs;

  constructor(flags: Flags, warn: (message: string) => void) {
    this.#mappings = flags.values("map").map(mappingOf);
    const named = flags.values("catalog");
    this.#catalogs = new Catalogs(named, (location) => {
      const bytes = this.read(location);
      if (bytes !== undefined) return catalogIn(bytes, location);
      if (named.includes(location)) throw new UsageError(`Cannot use --catalog ${location}: ${whyUnread(location)}`);
      warn(`the catalog ${JSON.stringify(location)} was not read: ${whyUnread(location)}`);
      return undefined;
    });
  }

  /** `--map` comes before the catalogs. They are asked for a namespace or a public identifier only if the location has no file. */
  locate(location: string | undefined, namespace?: string): string | undefined {
    if (location !== undefined) {
      if (this.#mappings.some(([url]) => url === location)) return location;
      location = this.#catalogs.resolve(location) ?? location;
      if (this.#hasFile(location)) return location;
    }
    const copy = namespace ? this.#catalogs.resolve(namespace) : undefined;
    return copy !== undefined && this.#hasFile(copy) ? copy : location;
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
    return undefined;
  }

  unusedMappings(): string[] {
    return this.#mappings.filter((mapping) => !this.#used.has(mapping)).map(([url]) => url);
  }

  /**
   * The file for a location. If a mapped schema names another by a relative path, that is sought beside the local copy.
   */
  pathOf(location: string): string | undefined {
    const exact = this.#mappingFor(([url]) => url === location);
    if (exact !== undefined) return exact[1];
    if (LOCAL_URL.test(location)) return pathOfUrl(location);
    if (!REMOTE.test(location)) return location;
    const [url, file] = this.#mappingFor(([url]) => folderOf(url) !== "" && location.startsWith(folderOf(url))) ?? [];
    return url === undefined ? undefined : folderOf(file!) + location.slice(folderOf(url).length);
  }

  #hasFile(location: string): boolean {
    try {
      return statSync(this.pathOf(location) ?? "").isFile();
    } catch {
      return false;
    }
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

function mappingOf(value: string): Mapping {
  const [, url, file] = /^(.+)=(.+)$/s.exec(value) ?? [];
  if (url !== undefined) return [url, file];
  throw new UsageError(`Cannot use --map ${value}: write it as URL=FILE`);
}

/** Undefined if no file can have that URL, as when it holds an escaped slash. */
function pathOfUrl(url: string): string | undefined {
  try {
    return fileURLToPath(url);
  } catch {
    return undefined;
  }
}

function catalogIn(bytes: Uint8Array, location: string): XmlNode {
  try {
    const { root } = parseXml(bytes);
    if (isCatalog(root)) return root;
  } catch (error) {
    if (!(error instanceof XmlSyntaxError || error instanceof XmlLimitError)) throw error;
    throw new UsageError(`${location}:${error.line}:${error.column}: ${withoutAdvice(messageOf(error))}`);
  }
  throw new UsageError(`Cannot use the catalog ${location}: its root is not the "catalog" of OASIS XML Catalogs`);
}
