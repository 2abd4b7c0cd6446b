/** Plans a schema once for each dialect, and chooses its route. */

import type { Definition } from "../schema/definition.ts";
import type { ParseOptions } from "../schema/options.ts";
import type { Field } from "./field.ts";
import { fieldOf } from "./field_maker.ts";
import { compileProgram, type Program } from "./machine/compiler.ts";
import { Queries } from "./queries.ts";
import { leaverIn, levelOf, OUTSIDE } from "../selectors/containment.ts";
import type { Dialect } from "../selectors/shorthands.ts";
import { type Branch, split, tailOf } from "../../xpath/streaming/branches.ts";

/** The fastest route that a plan may take. The tests hold the three against each other. */
export type Route = "automaton" | "item" | "document";

export class Plan {
  readonly field: Field;
  readonly queries: Queries;
  /** Undefined if the whole tree is needed. */
  readonly program: Program | undefined;
  /** The selector for which more than one item has to be held, if there is one. */
  readonly blocker: string | undefined;

  constructor(definition: Definition, dialect: Dialect, route: Route = "automaton") {
    const field = this.field = fieldOf(definition, dialect);
    this.queries = new Queries(field, dialect);
    this.program = route === "document" ? undefined : compileProgram(field, this.queries, route === "item");
    const holdsItems = this.program !== undefined &&
      (field.kind !== "array" || split(field.expression!)!.every(holdsItem));
    this.blocker = holdsItems ? undefined : (leaverIn(field, 0, OUTSIDE) ?? field).xpath;
  }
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
