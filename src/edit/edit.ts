/** One call of an editing method. Both editors check its arguments here, and plan its changes by the same rules. */

import { messageOf, withoutAdvice } from "../syntax/advice.ts";
import { type Namespaces, namespacesToMatch } from "../syntax/namespace_options.ts";
import { slipBetween } from "../syntax/spelling.ts";
import { isNode, type NodeInput } from "../tokenizer/input/kinds.ts";
import { misnamedOption } from "../tokenizer/options.ts";
import type { XmlNode } from "../tree/node.ts";
import { asText, XmlWriteError } from "../writer/error.ts";
import type { Expression } from "../xpath/ast.ts";
import type { CompileOptions } from "../xpath/compile.ts";
import type { XPathOptions } from "../xpath/options.ts";
import type { AttributeName } from "./changes/attributes.ts";
import { createdBy, type NewPath } from "./changes/create.ts";
import type { Inserter, Markup } from "./changes/insert.ts";
import type { At } from "./changes/placement.ts";
import { planRemove } from "./changes/remove.ts";
import { planRename } from "./changes/rename.ts";
import { planSet } from "./changes/set.ts";
import type { Change, Style } from "./changes/style.ts";
import type { Editable } from "./document/editable.ts";
import type { LiveNode, Target } from "./document/node.ts";
import { XmlEditError } from "./error.ts";
import type { InsertOptions, SetOptions } from "./types.ts";

/** An option for the command, which has parsed the XPath already, perhaps as XPath 2.0. */
export const PARSED: unique symbol = /* @__PURE__ */ Symbol("parsed");
/** An option for the command, which warns of text that its XPath takes for NaN. */
export const TO_NUMBER: unique symbol = /* @__PURE__ */ Symbol("toNumber");

interface CommandOptions {
  [PARSED]?: Expression;
  [TO_NUMBER]?: CompileOptions["toNumber"];
}

export type Verb = "set" | "remove" | "insert" | "replace" | "rename";

/** What changes are made with. */
export interface Tools {
  readonly document: Editable;
  readonly style: Style;
  readonly inserter: Inserter;
}

/** What a `set` adds to the elements that it finds: an attribute, or the elements that its path lacks. */
export interface Addition {
  readonly attribute?: AttributeName;
  readonly elements?: readonly NewPath[];
}

export class Edit {
  readonly verb: Verb;
  readonly options: SetOptions & InsertOptions & CommandOptions;
  /** The prefixes and variables of its XPath. */
  readonly scope: CompileOptions & { xpathNamespaces: Namespaces | undefined };
  readonly at: At;
  /** A function of the caller's must see each match. */
  readonly needsNodes: boolean;
  /** The value, name or XML, or the function that gives it. */
  readonly given: unknown;

  constructor(verb: Verb, given: unknown, options: SetOptions & InsertOptions = {}, defaults: XPathOptions = {}) {
    if (typeof options === "function") throw new TypeError(`Cannot ${verb}: give the function as { where }`);
    if (verb === "insert") checkPlace(options);
    const { where, create, variables, at = "end" } = options;
    if (where !== undefined && typeof where !== "function") {
      throw new TypeError("Cannot use where: it must be a function");
    }
    const [shared, own] = [namespacesToMatch(defaults), namespacesToMatch(options)];
    this.verb = verb;
    this.options = options;
    this.scope = {
      xpathNamespaces: shared ? { ...shared, ...own } : own,
      variables: defaults.variables ? { ...defaults.variables, ...variables } : variables,
      toNumber: this.options[TO_NUMBER],
    };
    this.at = verb === "replace" ? "instead" : verb === "insert" ? at : "end";
    this.needsNodes = where !== undefined || typeof given === "function";
    checkKeys(options, verb === "replace" || verb === "rename" || typeof given === "function");
    if (create && this.needsNodes) {
      throw new TypeError("Cannot use create with a function: there is no node to give it");
    }
    this.given = typeof given === "function" ? given : this.#checked(given);
  }

  /** The value, name or XML for a match, or undefined to leave it alone. Without `needsNodes`, no node is needed. */
  valueFor(node?: XmlNode): Markup | undefined {
    const { given } = this;
    const { where } = this.options;
    if (where !== undefined && !answerOf(where, node)) return undefined;
    if (typeof given !== "function") return given as Markup;
    const value = answerOf(given as Callback, node);
    return value === undefined ? undefined : this.#checked(value);
  }

  /** Everything that can fail happens here. It may open nodes, but does not change the document's text. */
  plan({ document, style, inserter }: Tools, targets: readonly Target<Markup>[], addition?: Addition): Change {
    const texts = targets as readonly Target<string>[];
    try {
      if (addition?.elements) {
        return inserter.plan(targets, "end", true, createdBy(addition.elements, style));
      }
      if (this.verb === "set") return planSet(document, style, texts, addition?.attribute);
      if (this.verb === "remove") return planRemove(document, nodesOf(targets));
      if (this.verb === "rename") return planRename(document, style, texts, this.scope.xpathNamespaces);
      return inserter.plan(targets, this.at, this.options.indent !== false);
    } catch (error) {
      throw asEditError(error);
    }
  }

  #checked(value: unknown): string | NodeInput {
    const { verb } = this;
    if (verb === "remove") return "";
    if (typeof value === "string") return value;
    if (verb === "rename") throw new TypeError("Cannot rename: the name must be a string");
    try {
      if (verb === "set") return asText(value, "the value");
    } catch (error) {
      throw asEditError(error);
    }
    if (isNode(value) && value.kind !== "attribute" && value.kind !== "namespace") return value;
    throw new TypeError(`Cannot ${verb}: the XML must be a string, or a node that is no attribute`);
  }
}

type Callback = (node: XmlNode) => unknown;

/** A promise would pass for true, whatever it comes to. */
function answerOf(callback: Callback, node: XmlNode | undefined): unknown {
  const answer = callback(node!);
  if (typeof (answer as Promise<unknown>)?.then !== "function") return answer;
  throw new TypeError("Cannot wait for a promise: an edit's function must not be async");
}

function nodesOf(targets: readonly Target<unknown>[]): LiveNode[] {
  const nodes = [];
  for (const { match } of targets) for (const node of match) nodes.push(node);
  return nodes;
}

const KEYS = ["where", "create", "indent", "at", "optional", "variables", "namespaces", "xpathNamespaces"];

/**
 * An ignored `were` would edit every match. But programs may give `set`, `remove` and `insert` of `editXml` an object
 * that has other uses too, so unless the check `isStrict`, only a slip for `where`, `create` or `indent` is refused.
 */
export function checkKeys(options: object, isStrict: boolean): void {
  for (const [key, value] of Object.entries(options)) {
    if (KEYS.includes(key)) continue;
    const type = typeof value;
    const meant = KEYS.find((each) => slipBetween(/^(filter|when|if|predicate)$/.test(key) ? "where" : key, each));
    const isSlip = meant === "where" ? type === "function" : type === "boolean" && /create|indent/.test(meant!);
    if (isStrict || isSlip) throw misnamedOption(key, meant ?? KEYS.join(", "));
  }
}

function checkPlace(options: InsertOptions): void {
  if (typeof options === "string") throw new TypeError(`Cannot insert: give the place as { at: "${options}" }`);
  const misnamed = typeof options.where === "string" ? "where" : ["position", "place"].find((name) => name in options);
  if (misnamed) throw misnamedOption(misnamed, "at");
  const { at = "end" } = options;
  if (!["start", "end", "before", "after"].includes(at)) {
    throw new TypeError(`Cannot insert at "${at}": it must be "start", "end", "before" or "after"`);
  }
}

export function asEditError(error: unknown): unknown {
  if (!(error instanceof XmlWriteError)) return error;
  // The writers' advice names an option that the editors do not have.
  return new XmlEditError("invalid_value", withoutAdvice(messageOf(error)), { cause: error });
}

/** The editing methods. */
export abstract class Edits<Aim> {
  readonly #defaults: XPathOptions;

  constructor(defaults: XPathOptions) {
    this.#defaults = defaults;
  }

  protected abstract add(target: Aim, edit: Edit): void;

  set(target: Aim, value: unknown, options?: SetOptions): this {
    return this.#call("set", target, value, options);
  }

  remove(target: Aim, options?: SetOptions): this {
    return this.#call("remove", target, "", options);
  }

  insert(target: Aim, xml: unknown, options?: InsertOptions): this {
    return this.#call("insert", target, xml, options);
  }

  replace(target: Aim, xml: unknown, options?: InsertOptions): this {
    return this.#call("replace", target, xml, options);
  }

  rename(target: Aim, name: unknown, options?: SetOptions): this {
    return this.#call("rename", target, name, options);
  }

  #call(verb: Verb, target: Aim, given: unknown, options?: SetOptions & InsertOptions): this {
    this.add(target, new Edit(verb, given, options, this.#defaults));
    return this;
  }
}
