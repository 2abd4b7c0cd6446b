/** What the names in an expression mean at one place in the rules. */
import { quote } from "../syntax/fault.ts";
import type { Namespaces } from "../syntax/namespace_options.ts";
import { expandedName } from "../tree/tree_names.ts";
import type { Expression } from "../xpath/ast.ts";
import { UnboundNameError, XPathError } from "../xpath/error.ts";
import type { Definition } from "../xpath2/expressions/calls.ts";
import type { Binding } from "../xpath2/expressions/variables.ts";
import { withStandardPrefixes } from "../xpath2/grammar/scope.ts";
import { noTree, parseSequenceType, Query2 } from "../xpath2/query.ts";
import { QName } from "../xpath2/values/items.ts";
import type { SequenceType } from "../xpath2/values/sequence_types.ts";
import type { Element } from "./element.ts";
import { type Value, Variable } from "./values.ts";

/** What holds throughout the rules. */
export interface Environment {
  /** The query binding is `xslt`, which has XPath 1.0. */
  readonly isCompatible: boolean;
  /** Those of the `ns` elements. */
  readonly namespaces: Namespaces;
  /** Every variable that has been made. */
  readonly variables: Variable[];
  function(name: QName, args: readonly Expression[], element: Element, query: () => Query2): Definition | undefined;
}

type FindVariable = (expandedName: string) => Variable | undefined;

/** The prefixes for each set of declarations, as Schematron's elements and as XSLT's see them. */
const merged = /* @__PURE__ */ new WeakMap<object, [Namespaces, Namespaces]>();

export class Scope {
  readonly environment: Environment;
  /** Collects the variables of the function that this place is in. */
  readonly locals: Variable[] | undefined;
  readonly #find: FindVariable;
  /** Holds the item of the innermost `xsl:for-each`. */
  readonly #item: Binding | undefined;

  constructor(environment: Environment, find: FindVariable, locals?: Variable[], item?: Binding) {
    this.environment = environment;
    this.locals = locals;
    this.#find = find;
    this.#item = item;
  }

  /** The scope in which the variables that `find` knows hide all others. */
  with(find: FindVariable): Scope {
    return new Scope(this.environment, (key) => find(key) ?? this.#find(key), this.locals, this.#item);
  }

  inFunction(): Scope {
    return new Scope(this.environment, this.#find, []);
  }

  inLoop(item: Binding): Scope {
    return new Scope(this.environment, this.#find, this.locals, item);
  }

  /** Makes the variable that `element` names, and the scope after it. */
  declare(element: Element, value: Value): [Variable, Scope] {
    const { variables } = this.environment;
    const key = this.nameOf(element);
    const variable = new Variable(element.token("name")!, `${key} ${variables.length}`, value, !this.locals);
    if (value.isFixed) variable.reset({ tree: noTree(), node: 0 });
    variables.push(variable);
    this.locals?.push(variable);
    return [variable, this.with((wanted) => wanted === key ? variable : undefined)];
  }

  /** The expanded name that the attribute `name` gives, or that `written` has at the element. */
  nameOf(element: Element, written = element.required("name").trim()): string {
    const { prefix, localName } = new QName("", written);
    const uri = prefix && (this.namespacesAt(element)[prefix] ?? element.fail(unboundPrefix(prefix)));
    return expandedName(uri, localName);
  }

  /** Both `ns` and `xmlns` declare prefixes. Where they differ, XSLT's elements go by `xmlns`. */
  namespacesAt({ file, node, isXslt }: Element): Namespaces {
    const inScope = file.tree.scopes.namespaces(node);
    if (!merged.has(inScope)) {
      const { "": _, ...own } = Object.fromEntries(inScope);
      const { namespaces } = this.environment;
      merged.set(inScope, [
        withStandardPrefixes({ ...own, ...namespaces }),
        withStandardPrefixes({ ...namespaces, ...own }),
      ]);
    }
    return merged.get(inScope)![+isXslt];
  }

  /** Parses the expression in an attribute, or `source` in its place. */
  query(element: Element, attribute: string, source = element.required(attribute)): Query2 {
    const { environment } = this;
    const query: Query2 = parsing(element, attribute, () =>
      new Query2(source, {
        namespaces: this.namespacesAt(element),
        isCompatible: environment.isCompatible,
        lacksContext: this.locals !== undefined,
        contextItem: this.#item,
        variable: ({ uri, localName }) => this.#find(expandedName(uri, localName))?.binding,
        function: (name, args) => environment.function(name, args, element, () => query),
      }));
    return query;
  }

  /** The type in the attribute `as`. */
  typeOf(element: Element): SequenceType | undefined {
    const source = element.attribute("as");
    if (source === undefined) return undefined;
    return parsing(element, "as", () => parseSequenceType(source, { namespaces: this.namespacesAt(element) }));
  }
}

function parsing<T>(element: Element, attribute: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    const near = error.expression.slice(error.position < error.expression.length ? error.position : -40);
    element.fail(`${causeOf(error)}, in the attribute "${attribute}" at ${quote(near)}`, "invalid_expression", error);
  }
}

/** XPath's own words advise options, which rules do not have. */
function causeOf(error: XPathError): string {
  if (!(error instanceof UnboundNameError)) return error.reason;
  return error.kind === "prefix" ? unboundPrefix(error.unbound) : `The variable $${error.unbound} is not declared`;
}

function unboundPrefix(prefix: string): string {
  return `No "ns" element declares the prefix ${quote(prefix)}`;
}
