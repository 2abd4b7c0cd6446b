/** Loading rules, and validating with them. */
import { IssueList } from "../reading/issue_list.ts";
import { openReader, openReaderSync } from "../reading/open.ts";
import { type Consumer, readAll, readAllSync } from "../reading/read_all.ts";
import { messageOf, withoutAdvice } from "../syntax/advice.ts";
import type { XmlLimitError, XmlSyntaxError } from "../syntax/errors.ts";
import { hasMethod, type XmlInput, type XmlSource } from "../tokenizer/input/kinds.ts";
import type { ReaderTraits, XmlReadOptions } from "../tokenizer/options.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { treeOf } from "../tree/parse.ts";
import type { Tree } from "../tree/tree.ts";
import { SchematronError } from "./error.ts";
import type { Loading } from "./files.ts";
import { Issues, resultOfFault, type SchematronIssue, type SchematronResult } from "./issues.ts";
import { loadRules, type RuleSet } from "./load.ts";
import { ruleSets } from "./svrl.ts";
import { Walk } from "./walk.ts";

/** How to load rules. */
export interface SchematronLoadOptions {
  /** The id of the phase whose patterns are checked, or `"#ALL"`. Default: the rules' `defaultPhase`, or else all. */
  phase?: string;
}

/** How to read and validate a document. */
export interface SchematronValidateOptions extends XmlReadOptions {
  /** The most issues that the result lists. Default 100. */
  maxIssues?: number;
}

/** Loaded rules. They can validate any number of documents, also at the same time. */
export interface Schematron {
  /** Checks a document. Its faults, syntax errors included, are in the result and are never thrown. */
  validateSync(input: XmlInput, options?: SchematronValidateOptions): SchematronResult;
  /** As `validateSync`, for a source that must be awaited. It rejects if the source fails or the signal aborts. */
  validate(source: XmlSource, options?: SchematronValidateOptions): Promise<SchematronResult>;
}

type Fault = XmlSyntaxError | XmlLimitError;

const TRAITS: ReaderTraits = { documentMode: "document", unboundPrefixes: false };

/**
 * Loads ISO Schematron rules, with the files that they include or open. `read` gives the file at a location, or
 * `undefined` if it has none. Rules that are faulty, or that use what is not supported, throw a `SchematronError`.
 *
 * ```ts
 * import { loadSchematronSync } from "@xylem/xml/schematron";
 *
 * const rules = loadSchematronSync("order.sch", () =>
 *   `<schema xmlns="http://purl.oclc.org/dsdl/schematron">
 *     <pattern><rule context="order"><assert test="item">An order needs an item.</assert></rule></pattern>
 *   </schema>`);
 * console.log(rules.validateSync("<order/>").issues[0].message); // An order needs an item.
 * ```
 */
export function loadSchematronSync(
  location: string,
  read: (location: string) => XmlInput | undefined,
  options?: SchematronLoadOptions,
): Schematron {
  const loading = startLoading(location, read, options);
  let request = loading.next();
  while (!request.done) {
    let tree: Tree | undefined;
    try {
      const input = read(request.value) ?? undefined;
      if (hasMethod(input, "then")) throw new TypeError("Cannot use a `read` that gives a promise: use loadSchematron");
      if (input !== undefined) tree = readAllSync(openReaderSync(input, {}, TRAITS), ruleFile(input, request.value));
    } catch (error) {
      if (!isNoSuchFile(error)) throw error;
    }
    request = loading.next(tree);
  }
  return schematronOf(request.value);
}

/**
 * As `loadSchematronSync`, with a `read` that may be asynchronous and may give any source.
 *
 * ```ts
 * import { loadSchematron } from "@xylem/xml/schematron";
 *
 * const rules = await loadSchematron("order.sch", () =>
 *   new Response(`<schema xmlns="http://purl.oclc.org/dsdl/schematron">
 *     <pattern><rule context="order"><assert test="item">An order needs an item.</assert></rule></pattern>
 *   </schema>`));
 * console.log((await rules.validate(new Response("<order><item/></order>"))).valid); // true
 * ```
 */
export async function loadSchematron(
  location: string,
  read: (location: string) => XmlSource | undefined | PromiseLike<XmlSource | undefined>,
  options?: SchematronLoadOptions,
): Promise<Schematron> {
  const loading = startLoading(location, read, options);
  let request = loading.next();
  while (!request.done) {
    let tree: Tree | undefined;
    try {
      const source = await read(request.value) ?? undefined;
      if (source !== undefined) tree = await readAll(openReader(source, {}, TRAITS), ruleFile(source, request.value));
    } catch (error) {
      if (!isNoSuchFile(error)) throw error;
    }
    request = loading.next(tree);
  }
  return schematronOf(request.value);
}

function startLoading(location: string, read: unknown, options: SchematronLoadOptions = {}): Loading<RuleSet> {
  if (typeof location !== "string") throw new TypeError("Cannot load rules: expected their location as a string");
  if (typeof read === "function") return loadRules(location, options.phase);
  throw new TypeError("Cannot load rules: expected a function that gives the file at a location, such as readFileSync");
}

/** `readFileSync` and its kin throw for a missing file, which the rules may be able to do without. */
function isNoSuchFile(error: unknown): boolean {
  return (error as { code?: unknown } | undefined)?.code === "ENOENT";
}

function schematronOf(rules: RuleSet): Schematron {
  function checking(source: XmlSource, options: SchematronValidateOptions | undefined) {
    const list = new IssueList<SchematronIssue>(options?.maxIssues);
    return withTree(source, (tree) => {
      const issues = new Issues(tree, list);
      rules.declarations.during(tree, () => new Walk(rules, tree, issues).run());
      const { result } = issues;
      ruleSets.set(result, rules);
      return result;
    }, resultOfFault);
  }
  // Rules are about the decoded values, and not about the way they are escaped.
  const decoding = (options?: XmlReadOptions) => ({ ...options, autoDecodeEntities: true });
  return {
    validateSync(input, options) {
      const start = checking(input, options);
      return readAllSync(openReaderSync(input, decoding(options), TRAITS), start);
    },
    async validate(source, options) {
      const start = checking(source, options);
      return await readAll(openReader(source, decoding(options), TRAITS), start);
    },
  };
}

function ruleFile(source: XmlSource, location: string): (reader: TapeReader) => Consumer<Tree> {
  return withTree(source, (tree) => tree, (cause) => {
    const { line, column, code } = cause;
    throw new SchematronError(withoutAdvice(messageOf(cause)), { location, line, column }, { code, cause });
  });
}

/** Reads a source into a tree with lines, and makes a result of that tree or of the fault in its XML. */
function withTree<Result>(
  source: XmlSource,
  ofTree: (tree: Tree) => Result,
  ofFault: (fault: Fault) => Result,
): (reader: TapeReader) => Consumer<Result> {
  return (reader) => {
    const { readTape, finish } = treeOf(reader, source, true);
    return {
      readTape,
      finish: () => ofTree(finish!()),
      recover(error) {
        if (reader.raised(error)) return ofFault(error as Fault);
        throw error;
      },
    };
  };
}
