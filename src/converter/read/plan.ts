/** Plans a schema once for each dialect, and chooses its route. */

import { detachedNamespaces, namespacesToMatch } from "../../syntax/namespace_options.ts";
import { XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import { Recent } from "../../syntax/recent.ts";
import type { Records } from "../../reading/parts/records.ts";
import { OUTSIDE } from "../../xpath/reads.ts";
import { type Holding, holdingOf, WHOLE_DOCUMENT } from "../../select/holding.ts";
import { recordsOf } from "../../select/records.ts";
import type { Definition } from "../schema/definition.ts";
import { checkSpellings } from "../schema/document.ts";
import type { ParseOptions } from "../schema/options.ts";
import { depthOfItems } from "../../select/ancestor_paths.ts";
import { firstFieldLeaving } from "../selectors/containment.ts";
import type { Dialect } from "../selectors/dialect.ts";
import type { Field } from "./field.ts";
import { FieldMaker } from "./field_maker.ts";
import { compileProgram, type Program } from "./machine/compiler.ts";
import { Queries } from "./queries.ts";

/**
 * The fastest way of reading that a plan may use: the automaton alone, a tree for each item, or a tree of the whole
 * document. The tests check that all three give the same result.
 */
export type Route = "automaton" | "item" | "document";

export class Plan {
  readonly field: Field;
  readonly queries: Queries;
  /** Undefined if the whole tree is needed. */
  readonly program: Program | undefined;
  /** The tree of each item is built inside the start tags of its ancestors. */
  readonly keepsAncestors: boolean;
  /** What must be held to find the items of an array, or to read its fields if they need the document. */
  readonly holding: Holding;
  /** The selector that prevents streaming, because it needs more than one item in memory. Undefined if none does. */
  blocker: string | undefined;
  readonly #replan: (dialect: Dialect) => Plan;
  #forStream: Plan | undefined = undefined;

  constructor(definition: Definition, given: Dialect, route: Route = "automaton") {
    const dialect = dialectFor(definition, given);
    const { top: field, lookBacks, keepsAncestors } = new FieldMaker(definition, dialect);
    this.field = field;
    this.keepsAncestors = keepsAncestors;
    this.queries = new Queries(field, dialect, lookBacks);
    this.program = route === "document" ? undefined : compileProgram(field, lookBacks, this.queries, route === "item");
    const isArray = field.shape === "array";
    this.holding = !this.program
      ? WHOLE_DOCUMENT
      : isArray
      ? holdingOf(field.expression!)
      : { held: "nothing", branches: [] };
    const level = (field.expression && depthOfItems(field.expression)) ?? 0;
    this.blocker = this.program ? undefined : (firstFieldLeaving(field, level, OUTSIDE) ?? field).xpath;
    this.#replan = (other) => new Plan(definition, other, route);
  }

  get isDocument(): boolean {
    return this.queries.dialect.root !== undefined;
  }

  /** Describes the items' elements, so that a file can be split into parts between them. */
  get records(): Records {
    const { xpathNamespaces, looksBack } = this.queries.dialect;
    return { ...recordsOf(this.holding.branches, xpathNamespaces, this.blocker), mayWait: looksBack };
  }

  /** A plan whose items look back to their ancestors, if that is what it takes to stream them. Otherwise this one. */
  forStream(): Plan {
    if (this.blocker === undefined || this.field.shape !== "array") return this;
    if (this.#forStream !== undefined) return this.#forStream;
    const other = this.#replan({ ...this.queries.dialect, looksBack: true });
    // The look-back plan names the real blocker more exactly, but cannot be run on a tree of the whole document.
    if (other.blocker !== undefined) this.blocker = other.blocker;
    return this.#forStream = other.blocker === undefined ? other : this;
  }
}

function dialectFor(definition: Definition, dialect: Dialect): Dialect {
  const { document } = definition;
  if (document === undefined) return dialect;
  checkSpellings(definition, document, true);
  const given = document.namespaces ?? dialect.xpathNamespaces;
  const xpathNamespaces = given && { xsi: XSI_NAMESPACE, ...dialect.xpathNamespaces, ...given };
  return { ...dialect, root: document.root, exact: document.exact, hasOneRoot: true, xpathNamespaces };
}

/** The most plans to cache for a schema. Only a program that makes up new prefixes for each message reaches this. */
const MOST_DIALECTS = 32;
const plans = /* @__PURE__ */ new WeakMap<Definition, Recent<Plan>>();

export function planFor(definition: Definition, options: ParseOptions): Plan {
  const { strict = false, trimText = false } = options;
  const xpathNamespaces = namespacesToMatch(options);
  const warns = options.onWarning !== undefined;
  const flags = (strict ? 1 : 0) | (trimText ? 2 : 0) | (warns ? 4 : 0);
  const key = xpathNamespaces ? flags + JSON.stringify(xpathNamespaces) : flags;
  let known = plans.get(definition);
  let plan = known?.get(key);
  if (plan === undefined) {
    if (known === undefined) plans.set(definition, known = new Recent(MOST_DIALECTS));
    const dialect = {
      plain: false,
      strict,
      trimText,
      warns,
      xpathNamespaces: xpathNamespaces && detachedNamespaces(xpathNamespaces),
    };
    plan = known.add(key, new Plan(definition, dialect));
  }
  return plan;
}
