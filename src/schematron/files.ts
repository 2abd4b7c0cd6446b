/** The files of the rules. All are read while loading, so a document under test can never choose what is opened. */
import { normaliseLocation, resolveLocation } from "../reading/locations.ts";
import { quote } from "../syntax/fault.ts";
import type { Tree } from "../tree/tree.ts";
import type { Expression } from "../xpath/ast.ts";
import type { Definition } from "../xpath2/expressions/calls.ts";
import { isMany, staticTypeOf } from "../xpath2/expressions/static_types.ts";
import { noTree, type Query2 } from "../xpath2/query.ts";
import { fail } from "../xpath2/values/failure.ts";
import { type Atom, NodeItem } from "../xpath2/values/items.ts";
import { arrayOf, sorted } from "../xpath2/values/sequences.ts";
import { stringOf } from "../xpath2/values/strings.ts";
import { Element, elementsOf, type RuleFile } from "./element.ts";
import { SchematronError } from "./error.ts";
import { isFixed, whileLoading } from "./values.ts";

/** Work that yields each location that it needs, and is given the tree of that file if there is one. */
export type Loading<Result> = Generator<string, Result, Tree | undefined>;

/** A call of `document()`, `doc()` or `doc-available()`. */
interface Call {
  readonly element: Element;
  readonly argument: Expression;
  /** The expression that holds the call, once that is parsed. */
  readonly query: () => Query2;
  readonly isOptional: boolean;
}

const FILE_LITERAL = /(["'])([^"'\s]+\.(?:xml|gc))\1/gi;

export class Files {
  readonly #files = new Map<string, RuleFile>();
  readonly #missing = new Set<string>();
  readonly #calls: Call[] = [];

  /** Reads a file and all that it includes, and gives its root. */
  *readRules(location: string): Loading<Element> {
    const main = yield* this.#read(location);
    if (main === undefined) {
      throw new SchematronError(notFound(location), { location, line: 1, column: 1 }, { code: "unread_file" });
    }
    this.#files.set(normaliseLocation(location), main);
    const files = new Set([main]);
    for (const file of files) {
      for (const element of elementsOf(file)) {
        if (element.kind !== "") refuseSettings(element);
        const { included } = element;
        if (included === undefined) continue;
        files.add((yield* this.#read(included)) ?? element.fail(notFound(included), "unread_file"));
      }
    }
    return new Element(main, main.tree.root);
  }

  /** The function `name` for one call, whose file `readDocuments` will read. */
  define(name: string, element: Element, argument: Expression, query: () => Query2): Definition {
    const isOptional = name === "doc-available";
    this.#calls.push({ element, argument, query, isOptional });
    const { location } = element.file;
    const find = (reference: Atom) => this.#files.get(resolveLocation(stringOf(reference), location));
    const definition = (takes: string, gives: string, run: Definition[2]): Definition => {
      // The same reference names another file in rules that are in another folder.
      return [takes, gives, run, undefined, location];
    };
    if (isOptional) {
      return definition("anyAtomicType?", "boolean", (given?: Atom) => given !== undefined && !!find(given));
    }
    const open = (reference: Atom) => {
      const file = find(reference) ??
        fail("FODC0002", `${quote(stringOf(reference))} is not one of the files that were loaded with the rules`);
      return new NodeItem(file.tree, 0);
    };
    if (name === "doc" || !isMany(staticTypeOf(argument))) return definition("anyAtomicType!", "node", open);
    return definition("anyAtomicType*", "node*", (references: Atom[]) => sorted(references.map(open)));
  }

  *readDocuments(): Loading<void> {
    const mayBeMissing = new Set<string>();
    const ruleFiles = new Set(this.#files.values());
    for (const { element, argument, query, isOptional } of this.#calls) {
      if (!isFixed(argument)) {
        yield* this.#readCandidates(element, ruleFiles);
        continue;
      }
      for (const item of arrayOf(whileLoading(element, () => query().part(argument).items(noTree(), 0)))) {
        const location = resolveLocation(stringOf(item), element.file.location);
        if (isOptional) mayBeMissing.add(location);
        const file = yield* this.#read(location);
        if (file === undefined && !mayBeMissing.has(location)) element.fail(notFound(location), "unread_file");
      }
    }
  }

  /** A location that is computed for each document can only be one that the rules spell out in a string. */
  *#readCandidates(element: Element, ruleFiles: Iterable<RuleFile>): Loading<void> {
    let hasAny = false;
    for (const each of [...ruleFiles].flatMap((file) => elementsOf(file))) {
      const expressions = ["test", "select", "value", "context"].map((name) => each.attribute(name)).join(" ");
      for (const [, , reference] of expressions.matchAll(FILE_LITERAL)) {
        if (yield* this.#read(resolveLocation(reference, element.file.location))) hasAny = true;
      }
    }
    if (!hasAny) {
      element.fail("The rules must name the file to open: a document under test may not choose it", "unsupported");
    }
  }

  *#read(location: string): Loading<RuleFile | undefined> {
    if (!this.#files.has(location) && !this.#missing.has(location)) {
      const tree = yield location;
      if (tree === undefined) this.#missing.add(location);
      else this.#files.set(location, { location, tree, others: this.#files });
    }
    return this.#files.get(location);
  }
}

/** Refuses the attributes of XSLT that change the meaning of all that an element holds. */
function refuseSettings(element: Element): void {
  element.refuseAttributes("xpath-default-namespace", "default-collation", "use-when");
  const expandsText = /^(yes|true|1)$/.test(element.token("expand-text") ?? "");
  if (expandsText && /[{}]/.test(element.file.tree.text(element.node))) element.refuseAttributes("expand-text");
}

function notFound(location: string): string {
  return `The file ${JSON.stringify(location)} was not found`;
}
