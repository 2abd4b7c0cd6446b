/** The options that every reader takes. */
import { cannotUse } from "../syntax/advice.ts";

/** What the input holds: one document, any well-formed content, or whole documents that follow one another. */
export type DocumentMode = "document" | "fragment" | "sequence";

/** A repair made under `lenient`, or an entity that was left as written. */
export interface XmlWarning {
  /** The code that the same fault has as an error. */
  code: string;
  /** The cause. */
  message: string;
  /** The line, from 1. */
  line: number;
  /** The column, from 1, in UTF-16 units. */
  column: number;
  /** With the option `part`, the distance from the start of the file, in bytes. */
  byteOffset?: number;
}

/** How to read. */
export interface XmlReadOptions {
  /** The encoding of byte input; overrides what the input says. */
  encoding?: string;
  /**
   * A `"fragment"` may have several roots, text between them and unbound prefixes. A `"sequence"` is whole documents,
   * each with its own prolog. Default `"document"`.
   */
  documentMode?: DocumentMode;
  /** Extra named entities. Each value is text, never markup. */
  addEntities?: { entity: string; value: string }[];
  /** `false` leaves references as written. They are still checked. Default `true`. */
  autoDecodeEntities?: boolean;
  /** `false` refuses any DOCTYPE, as SOAP and SAML ask. Default `true`. */
  allowDoctype?: boolean;
  /** Accepts the slips of real feeds and exports, but never broken structure. Default `false`. */
  lenient?: boolean;
  /** `"keep"` passes U+0001 to U+001F through, written as references or not. Default `"throw"`. */
  invalidCharacters?: "throw" | "keep";
  /** Gives each event of a pull parser, and each node of a tree, its `position`. Default `false`. */
  positions?: boolean;
  /** Hears of each repair, and of each entity that could not be read. */
  onWarning?: (warning: XmlWarning) => unknown;
  /** Aborts with its reason and cancels the source. */
  signal?: AbortSignal | null;
  /** How much input is worked on at once; a larger token still parses. Default 64 KiB. */
  maxBufferSize?: number;
  /** Copies values out of streamed input, so that keeping one does not keep its chunk. Default `true`. */
  enableBufferCompaction?: boolean;
  /** The most elements open at once. Default 1,000. */
  maxDepth?: number;
  /** The most attributes on one element. Default 10,000. */
  maxAttributes?: number;
  /** The most characters in one tag, text run, comment, DOCTYPE or joined value. Default 128 Mi. */
  maxTokenLength?: number;
  /**
   * The most characters that declared entities and attribute defaults may produce. Default: the larger of 8 Mi and
   * 100 times the offset of the reference.
   */
  maxEntityExpansion?: number;
  /** `false` never touches WebAssembly. Default `true`. */
  simd?: boolean;
}

/** What differs between the readers themselves. */
export interface ReaderTraits {
  /** The mode when the options name none. */
  documentMode?: DocumentMode;
  /** A prefix need not be declared. */
  unboundPrefixes?: boolean;
  /**
   * The caller gets values only from the accessors of `Tape`, and positions only from the `TapeReader`. UTF-8 input
   * then need not be decoded in advance: see `Tape`.
   */
  valuesOnly?: boolean;
  /** The size of a window that stays bytes, in place of `maxBufferSize`. */
  byteWindow?: number;
  /** The caller gives `xmlns` attributes as data, so a node is to bring only the declarations that it needs. */
  showsDeclarations?: boolean;
}

/** The options, checked and with their defaults. */
export interface Settings {
  readonly encoding: string | undefined;
  readonly fragment: boolean;
  readonly sequence: boolean;
  readonly unboundPrefixes: boolean;
  readonly addedEntities: ReadonlyMap<string, string> | undefined;
  readonly decode: boolean;
  readonly allowDoctype: boolean;
  readonly lenient: boolean;
  readonly keepsControls: boolean;
  readonly positions: boolean;
  readonly onWarning: ((warning: XmlWarning) => unknown) | undefined;
  readonly signal: AbortSignal | undefined;
  readonly windowSize: number;
  readonly byteWindow: number | undefined;
  readonly compact: boolean;
  readonly maxDepth: number;
  readonly maxAttributes: number;
  readonly maxTokenLength: number;
  readonly maxEntityExpansion: number | undefined;
  readonly simd: boolean;
}

/** Counts stay small integers, which engines compare fastest; no string or array reaches this size anyway. */
const LARGEST_COUNT = 2 ** 30 - 1;
/** Beyond this a window only costs memory. */
const LARGEST_WINDOW = 2 ** 24;

export function settle(options: XmlReadOptions, traits: ReaderTraits): Settings {
  const mode = options.documentMode ?? traits.documentMode ?? "document";
  if (mode !== "document" && mode !== "fragment" && mode !== "sequence") {
    throw cannotUse(`documentMode "${mode}"`, 'it must be "document", "fragment" or "sequence"');
  }
  const expansion = options.maxEntityExpansion;
  return {
    encoding: options.encoding,
    fragment: mode === "fragment",
    sequence: mode === "sequence",
    unboundPrefixes: mode === "fragment" || traits.unboundPrefixes === true,
    addedEntities: options.addEntities && entityMap(options.addEntities),
    decode: options.autoDecodeEntities ?? true,
    allowDoctype: allowsDoctype(options),
    lenient: options.lenient ?? false,
    keepsControls: keepsControls(options.invalidCharacters ?? "throw"),
    positions: options.positions ?? false,
    onWarning: options.onWarning,
    signal: options.signal ?? undefined,
    windowSize: count("maxBufferSize", options.maxBufferSize ?? 65536, 1, LARGEST_WINDOW),
    byteWindow: traits.byteWindow,
    compact: options.enableBufferCompaction ?? true,
    maxDepth: count("maxDepth", options.maxDepth ?? 1000, 1, LARGEST_COUNT),
    maxAttributes: count("maxAttributes", options.maxAttributes ?? 10_000, 0, LARGEST_COUNT),
    maxTokenLength: count("maxTokenLength", options.maxTokenLength ?? 128 << 20, 1, LARGEST_COUNT),
    maxEntityExpansion: expansion === undefined ? undefined : count("maxEntityExpansion", expansion, 0, Infinity),
    simd: options.simd ?? true,
  };
}

/**
 * The options for reading without reporting warnings. `onWarning` is replaced with an empty function and not removed,
 * because some faults are warnings only if there is a listener, and errors otherwise.
 */
export function muted(options: XmlReadOptions): XmlReadOptions {
  return { ...options, onWarning: options.onWarning && (() => {}) };
}

export function misnamedOption(given: string, proper: string): TypeError {
  return cannotUse(`the option ${given}`, `there is no such option; use ${proper}`);
}

/** A slip in a guard must not turn the guard off. */
function allowsDoctype(options: XmlReadOptions & { allowDocType?: unknown }): boolean {
  if (options.allowDocType !== undefined) throw misnamedOption("allowDocType", "allowDoctype");
  const value = options.allowDoctype ?? true;
  if (typeof value !== "boolean") throw cannotUse("allowDoctype", "it must be true or false");
  return value;
}

function keepsControls(value: string): boolean {
  // "replace" and "remove" belong to the writers' option of the same name. They are accepted here, so that one object
  // of options can serve for both reading and writing.
  if (value === "throw" || value === "replace" || value === "remove") return false;
  if (value === "keep") return true;
  throw cannotUse(`invalidCharacters "${value}" for reading`, 'it must be "throw" or "keep"');
}

/** Checks the value of an option that is a count, and lowers it to `cap`. */
export function count(option: string, value: number, least: number, cap: number): number {
  if (typeof value !== "number" || !(value >= least)) {
    throw cannotUse(`${option} ${value}`, `it must be a number of at least ${least}`);
  }
  return value > cap ? cap : Math.floor(value);
}

function entityMap(entities: readonly { entity: string; value: string }[]): Map<string, string> {
  if (!Array.isArray(entities)) {
    throw cannotUse("addEntities", "it must be an array; await a promise first");
  }
  return new Map(entities.map(({ entity, value }) => {
    if (typeof entity !== "string" || typeof value !== "string") {
      throw cannotUse("addEntities", "each item needs the strings `entity` and `value`");
    }
    return [entity.replace(/^&(.*);$/, "$1"), value];
  }));
}
