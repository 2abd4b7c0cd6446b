/** What the names in an expression stand for. */

import type { Namespaces } from "../../syntax/namespace_options.ts";
import { XML_NAMESPACE } from "../../syntax/namespaces.ts";
import { nearestTo } from "../../syntax/spelling.ts";
import { expandedName } from "../../tree/tree_names.ts";
import type { Expression } from "../../xpath/ast.ts";
import { UnboundNameError } from "../../xpath/error.ts";
import { anyNode, call, path } from "../../xpath/expressions.ts";
import type { Constants } from "../../xpath/parser.ts";
import { callInVersion1, checkArity, type Definition, functionCall } from "../expressions/calls.ts";
import { construct, errorAt, failing, type Site } from "../expressions/construct.ts";
import { giving } from "../expressions/static_types.ts";
import { castAs } from "../expressions/types.ts";
import { type Binding, variable } from "../expressions/variables.ts";
import { standardFunction, standardNames } from "../functions/library.ts";
import { containsInList } from "../functions/strings.ts";
import type { Instant } from "../values/calendar.ts";
import { QName } from "../values/items.ts";
import { FN_NAMESPACE, isAtomicType, XS_NAMESPACE } from "../values/types.ts";

/** What an expression is given before it is parsed. */
export interface StaticContext {
  /** Without these, names match as they are written. */
  readonly namespaces?: Namespaces | undefined;
  /** XPath 1.0 compatibility mode. */
  readonly isCompatible?: boolean;
  /** It is evaluated with no context item. */
  readonly lacksContext?: boolean;
  /** They are untyped, like the text of a node, so they compare with numbers and with strings. */
  readonly constants?: Constants;
  /** Holds the context item, which may then be any item. It is also what `current()` gives. */
  readonly contextItem?: Binding | undefined;
  variable?(name: QName): Binding | undefined;
  /** Asked before the standard functions are. A name with no prefix has their namespace. */
  function?(name: QName, args: readonly Expression[]): Definition | undefined;
}

/** What an evaluation starts with. */
export interface Start {
  /** Makes a call of `current()`. */
  current(site: Site): Expression;
  now(): Instant;
}

/** The context item is the context node of XPath 1.0, or is not there, or is any item and so is held by a variable. */
export type Focus = "node" | "absent" | Binding;

export function withStandardPrefixes(namespaces: Namespaces | undefined): Namespaces {
  return { xs: XS_NAMESPACE, fn: FN_NAMESPACE, ...namespaces, xml: XML_NAMESPACE };
}

export class Scope {
  focus: Focus;
  /** The variables of the `for`, `some` and `every` around this place, by expanded name. The innermost is last. */
  readonly locals: Binding[] = [];
  readonly isCompatible: boolean;
  /** Names match by URI, and not as they are written. */
  readonly matchesUris: boolean;
  readonly #context: StaticContext;
  readonly #start: Start;

  constructor(context: StaticContext, start: Start) {
    this.focus = context.contextItem ?? (context.lacksContext ? "absent" : "node");
    this.isCompatible = context.isCompatible === true;
    this.matchesUris = context.namespaces !== undefined;
    this.#context = context;
    this.#start = start;
  }

  readonly uriOf = (prefix: string): string | undefined => {
    const { namespaces } = this.#context;
    if (prefix === "xml") return XML_NAMESPACE;
    if (namespaces && Object.hasOwn(namespaces, prefix)) return namespaces[prefix] || undefined;
    return prefix === "xs" ? XS_NAMESPACE : prefix === "fn" ? FN_NAMESPACE : undefined;
  };

  /** Where names match as they are written, a prefix that is not bound stands for itself. */
  resolve(site: Site, written: string, defaultUri = ""): QName {
    const { prefix } = new QName("", written);
    const uri = prefix === "" ? defaultUri : this.uriOf(prefix) ?? (this.matchesUris ? undefined : prefix);
    if (uri !== undefined) return new QName(uri, written);
    const reason = `The prefix "${prefix}" is not bound: give its URI in the option namespaces`;
    throw new UnboundNameError("prefix", prefix, reason, site.source, site.position, "XPST0081");
  }

  withFocus<T>(focus: Focus, parse: () => T): T {
    const outer = this.focus;
    this.focus = focus;
    const parsed = parse();
    this.focus = outer;
    return parsed;
  }

  contextItem(site: Site): Expression {
    const { focus } = this;
    if (focus === "node") return { ...path("context", anyNode("self")), position: site.position };
    return focus === "absent" ? failing(site, "XPDY0002", "There is no context item") : variable(site, focus);
  }

  variableKey(site: Site, written: string): string {
    const { uri, localName } = this.resolve(site, written);
    return expandedName(uri, localName);
  }

  variable(site: Site, written: string): Expression {
    const key = this.variableKey(site, written);
    const binding = this.locals.findLast(({ name }) => name === key) ??
      this.#context.variable?.(this.resolve(site, written));
    if (binding) return variable(site, binding);
    const value = this.#context.constants?.get(written);
    if (value !== undefined) {
      const literal: Expression = { type: "string", value, position: site.position };
      return this.isCompatible
        ? literal
        : castAs(site, literal, { type: "untypedAtomic", allowsEmpty: false, uriOf: this.uriOf });
    }
    const reason = `The variable $${written} has no value: give it one in the option variables`;
    throw new UnboundNameError("variable", written, reason, site.source, site.position, "XPST0008");
  }

  call(site: Site, written: string, args: Expression[]): Expression {
    const name = this.resolve(site, written, FN_NAMESPACE);
    const { uri, localName } = name;
    const own = this.#context.function?.(name, args);
    if (own) return functionCall(site, written, own, args, () => this.contextItem(site));
    if (uri === XS_NAMESPACE && isAtomicType(localName) && localName !== "NOTATION" && localName !== "anyAtomicType") {
      checkArity(site, written, args.length, 1);
      return castAs(site, args[0], { type: localName, allowsEmpty: true, uriOf: this.uriOf });
    }
    const standard = uri === FN_NAMESPACE ? this.#standardCall(site, localName, args) : undefined;
    if (standard) return standard;
    const type = localName.replace(/^./, (first) => first.toLowerCase());
    const meant = isAtomicType(type) && `xs:${type}` !== written
      ? `xs:${type}`
      : nearestTo(localName, standardNames(), String);
    throw errorAt(site, "XPST0017", `Unknown function ${written}()${meant ? `; did you mean ${meant}()?` : ""}`);
  }

  #standardCall(site: Site, name: string, given: Expression[]): Expression | undefined {
    if (/^(position|last|current(-dateTime|-date|-time)?)$/.test(name)) {
      checkArity(site, name, given.length, 0);
      return this.#ofContext(site, name);
    }
    const definition = name === "contains" && given[0]?.type === "string" ? containsInList() : standardFunction(name);
    if (definition === undefined) return undefined;
    let args = given;
    if (given.length === 0 && definition[0].endsWith("=.") && !definition[0].includes(" ")) {
      const item = this.contextItem(site);
      args = [definition[0] === "text=." ? this.#standardCall(site, "string", [item])! : item];
    }
    return callInVersion1(site, name, args) ?? functionCall(site, name, definition, args, () => this.contextItem(site));
  }

  #ofContext(site: Site, name: string): Expression {
    if (name === "current") {
      if (this.#context.contextItem) return variable(site, this.#context.contextItem);
      return this.#context.lacksContext
        ? failing(site, "XPDY0002", "There is no context item")
        : this.#start.current(site);
    }
    if (name === "position" || name === "last") {
      return this.focus === "absent"
        ? this.contextItem(site)
        : giving("count", { ...call(name), position: site.position });
    }
    const type = name.slice("current-".length);
    return construct(site, {
      meaning: name,
      gives: type,
      operands: [],
      alsoReads: (reads) => ({ ...reads, changing: [name] }),
      evaluator: () => () => this.#start.now().as(type),
    });
  }
}
