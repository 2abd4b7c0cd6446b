/** What the rules declare for all their expressions: prefixes, global variables, functions and keys. */
import { quote } from "../syntax/fault.ts";
import type { Namespaces } from "../syntax/namespace_options.ts";
import type { Tree } from "../tree/tree.ts";
import { expandedName } from "../tree/tree_names.ts";
import type { Expression } from "../xpath/ast.ts";
import type { Definition } from "../xpath2/expressions/calls.ts";
import type { Query2 } from "../xpath2/query.ts";
import { fail } from "../xpath2/values/failure.ts";
import { type Atom, NodeItem, QName } from "../xpath2/values/items.ts";
import { rankOf } from "../xpath2/values/sequences.ts";
import { FN_NAMESPACE } from "../xpath2/values/types.ts";
import { type Element, ofKind } from "./element.ts";
import type { Files } from "./files.ts";
import { formatNumber } from "./format_number.ts";
import { UserFunction } from "./functions.ts";
import { valueOfVariable } from "./instructions.ts";
import { Key } from "./keys.ts";
import { type Environment, Scope } from "./scope.ts";
import type { Variable } from "./values.ts";
import { functionInVersion1 } from "./version1.ts";

export const VARIABLES = ["let", "xsl:variable", "xsl:param"];

/** Variables by expanded name. Each is compiled when it is first named, so their order does not matter. */
export type Globals = ReadonlyMap<string, () => Variable>;

export class Declarations implements Environment {
  readonly isCompatible: boolean;
  readonly namespaces: Namespaces;
  readonly variables: Variable[] = [];
  readonly #files: Files;
  readonly #globals: Variable[] = [];
  /** By expanded name and number of parameters. */
  readonly #functions = new Map<string, UserFunction>();
  readonly #keys = new Map<string, Key>();
  readonly #bare: Scope = new Scope(this, () => undefined);

  constructor(schema: Element, prefixes: readonly Element[], files: Files) {
    const binding = schema.token("queryBinding")?.toLowerCase() ?? "xslt";
    this.isCompatible = /^(xslt1?|xpath|exslt)$/.test(binding);
    if (!this.isCompatible && !/^(xslt[23]|xpath(2|31?))$/.test(binding)) {
      schema.fail(`The query binding ${quote(binding)} is not supported`, "unsupported");
    }
    const pairs = prefixes.map((each) => [each.required("prefix").trim(), each.required("uri").trim()]);
    this.namespaces = Object.fromEntries(pairs.filter(([prefix]) => prefix !== ""));
    this.#files = files;
  }

  /** The variables among `elements`. They are compiled in the scope that `scope` gives by then. */
  globalsIn(elements: readonly Element[], scope: () => Scope, taken?: Globals): Globals {
    const globals = new Map<string, () => Variable>();
    for (const element of ofKind(elements, ...VARIABLES)) {
      const [key, name] = [this.#bare.nameOf(element), element.token("name")];
      if (globals.has(key) || taken?.has(key)) element.fail(`The variable $${name} is declared twice`);
      let variable: Variable | null | undefined;
      globals.set(key, () => {
        if (variable !== undefined) return variable ?? element.fail(`The variable $${name} depends on itself`);
        variable = null;
        [variable] = scope().declare(element, valueOfVariable(element, scope()));
        this.#globals.push(variable);
        return variable;
      });
    }
    return globals;
  }

  /** Compiles the functions and the keys among `elements`. */
  define(elements: readonly Element[], scope: Scope): void {
    for (const element of ofKind(elements, "xsl:function")) {
      const own = new UserFunction(element, scope);
      const key = `${scope.nameOf(element)} ${own.arity}`;
      if (this.#functions.has(key)) element.fail(`The function ${element.token("name")}() is declared twice`);
      this.#functions.set(key, own);
    }
    const keys = ofKind(elements, "xsl:key");
    for (const element of keys) this.#keys.set(scope.nameOf(element), new Key());
    for (const element of keys) this.#keys.get(scope.nameOf(element))!.add(element, scope);
    for (const own of this.#functions.values()) own.compile(scope);
  }

  function(name: QName, args: readonly Expression[], element: Element, query: () => Query2): Definition | undefined {
    const { uri, localName } = name;
    if (uri !== FN_NAMESPACE) return this.#functions.get(`${expandedName(uri, localName)} ${args.length}`)?.definition;
    switch (localName) {
      case "document":
      case "doc":
      case "doc-available":
        return args[0] && this.#files.define(localName, element, args[0], query);
      case "key":
        return this.#keyFunction(element, args);
      case "generate-id":
        return [
          "node?=.",
          "string",
          (item?: NodeItem) => item ? `d${rankOf(item.tree)}n${item.node}` : "",
          "evaluation",
        ];
      case "format-number":
        return ["numeric? string", "string", formatNumber];
      case "collection":
        return element.fail("The function collection() is not supported", "unsupported");
      default:
        return this.isCompatible ? functionInVersion1(localName, args) : undefined;
    }
  }

  /** Runs `work` with the global variables set for a document, and then lets go of that document. */
  during(tree: Tree, work: () => void): void {
    const focus = { tree, node: 0 };
    for (const variable of this.#globals) variable.reset(focus);
    try {
      work();
    } finally {
      for (const variable of this.variables) variable.reset();
      for (const key of this.#keys.values()) key.endDocument();
    }
  }

  #keyFunction(element: Element, args: readonly Expression[]): Definition {
    const namespaces = this.#bare.namespacesAt(element);
    const keyNamed = (written: string) => {
      const { prefix, localName } = new QName("", written);
      return this.#keys.get(expandedName(prefix && (namespaces[prefix] ?? prefix), localName));
    };
    const unknown = (written: string) => `No "xsl:key" has the name ${quote(written)}`;
    if (args[0]?.type === "string" && !keyNamed(args[0].value)) element.fail(unknown(args[0].value));
    const find = (written: string, values: Atom[], top: NodeItem) =>
      (keyNamed(written) ?? fail("XTDE1260", unknown(written)))
        .find(values, args.length > 2 ? top : new NodeItem(top.tree, 0));
    return ["string anyAtomicType* node=.", "node*", find, "evaluation"];
  }
}
