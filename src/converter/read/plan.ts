/** Plans a schema once for each dialect, and chooses its route. */

import type { Records } from "../../tokenizer/input/parts/records.ts";
import { levelOf, OUTSIDE } from "../../xpath/reads.ts";
import { type Branch, split, tailOf } from "../../xpath/streaming/branches.ts";
import { recordsOf } from "../../xpath/streaming/records.ts";
import type { Definition } from "../schema/definition.ts";
import { checkSpellings } from "../schema/document.ts";
import type { ParseOptions } from "../schema/options.ts";
import { depthOfItems } from "../selectors/ancestor_paths.ts";
import { leaverIn } from "../selectors/containment.ts";
import type { Dialect } from "../selectors/dialect.ts";
import { XSI_NAMESPACE } from "../selectors/names.ts";
import type { Field } from "./field.ts";
import { FieldMaker } from "./field_maker.ts";
import { compileProgram, type Program } from "./machine/compiler.ts";
import { Queries } from "./queries.ts";

/** The fastest route that a plan may take. The tests hold the three against each other. */
export type Route = "automaton" | "item" | "document";

export class Plan {
  readonly field: Field;
  readonly queries: Queries;
  /** Undefined if the whole tree is needed. */
  readonly program: Program | undefined;
  /** The tree of each item is built inside the start tags of its ancestors. */
  readonly keepsAncestors: boolean;
  /** The selector for which more than one item has to be held, if there is one. */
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
    const holdsItems = this.program !== undefined &&
      (field.shape !== "array" || split(field.expression!)!.every(holdsItem));
    const level = (field.expression && depthOfItems(field.expression)) ?? 0;
    this.blocker = holdsItems ? undefined : (leaverIn(field, level, OUTSIDE) ?? field).xpath;
    this.#replan = (other) => new Plan(definition, other, route);
  }

  /** What the parts of a file need to know of the items. */
  get records(): Records {
    const { shape, expression } = this.field;
    const streams = shape === "array" && this.blocker === undefined;
    return recordsOf(streams ? split(expression!) : undefined, this.queries.dialect.xpathNamespaces);
  }

  /** A plan whose items look back to their ancestors, if that is what it takes to stream them. Otherwise this one. */
  forStream(): Plan {
    if (this.blocker === undefined || this.field.shape !== "array") return this;
    if (this.#forStream !== undefined) return this.#forStream;
    const other = this.#replan({ ...this.queries.dialect, looksBack: true });
    // The other plan knows better what is really in the way, but cannot be run on a tree of the document.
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
  return { ...dialect, root: document.root, hasOneRoot: true, xpathNamespaces };
}

/** A tree that is built for a branch may be that of the item or of a record around it, but not that of a list. */
function holdsItem(branch: Branch): boolean {
  const { moves, tail, ending } = branch;
  if (ending !== undefined) return true;
  const isRoot = moves.length === 1 && !moves[0].deep;
  return (tail[0].axis === "self" || tail[0].axis === "attribute") &&
    !(isRoot && levelOf(tailOf(branch), 0, OUTSIDE) > 0);
}

/** More than any program uses, unless it makes up new prefixes for each message. */
const MOST_DIALECTS = 32;
const plans = /* @__PURE__ */ new WeakMap<Definition, Map<string | number, Plan>>();

export function planFor(definition: Definition, options: ParseOptions): Plan {
  const { strict = false, trimText = false, xpathNamespaces } = options;
  const flags = (strict ? 1 : 0) | (trimText ? 2 : 0);
  const key = xpathNamespaces ? flags + JSON.stringify(xpathNamespaces) : flags;
  let known = plans.get(definition);
  let plan = known?.get(key);
  if (plan === undefined) {
    if (known === undefined || known.size === MOST_DIALECTS) plans.set(definition, known = new Map());
    const dialect = { plain: false, strict, trimText, xpathNamespaces: xpathNamespaces && { ...xpathNamespaces } };
    known.set(key, plan = new Plan(definition, dialect));
  }
  return plan;
}
