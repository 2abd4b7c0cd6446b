/** `x.choice()`: one of several schemas, chosen by a node's name or by a string that is read from it. */

import { cannotMake } from "../../../syntax/advice.ts";
import { XSI_NAMESPACE } from "../../../syntax/namespaces.ts";
import { parseXPath } from "../../../xpath/parser.ts";
import { join, wrongType } from "../../issues.ts";
import type { Composite, Definition } from "../../schema/definition.ts";
import { impliedBy, resolve } from "../../schema/resolve.ts";
import { TEXT_NAME } from "../../selectors/name_matching.ts";
import { type ParsedXPath, parseSelector } from "../../../select/parse.ts";
import { isContextNode, isNameCall } from "../../../xpath/expressions.ts";
import { isRecord } from "../../values/objects.ts";
import { planSingle } from "../../write/lists.ts";
import type { Kind, RoleInParent } from "../kind.ts";
import { stringKind } from "../string.ts";
import { BranchChooser, isXsiType, notAmong } from "./chooser.ts";
import { planBranches } from "./writing.ts";

/** Selects the `xsi:type` attribute by the same rule as `isXsi`. */
const XSI_TYPE = `@*:type[namespace-uri() = '${XSI_NAMESPACE}' or name() = 'xsi:type' and namespace-uri() = '']`;

export function choiceKind(branches: ReadonlyMap<string, Definition>, source: string | undefined): Kind {
  if (branches.size === 0) throw cannotMake("a choice", "it needs at least one key");
  const keys = [...branches.keys()];
  const by = source === undefined ? undefined : parseSelector(source);
  const byName = by === undefined || isNameCall(by.expression);
  // With a `#text` branch every element is selected, so that an unknown one is an issue: skipping the `<i>` of
  // `<p>a <i>b</i> c</p>` would silently drop a word.
  const children = branches.has(TEXT_NAME) ? ["*", TEXT_NAME] : keys;
  const ignoresNil = source === "@xsi:nil";
  return {
    shape: "choice",
    name: "choice",
    parts: [...branches.values()].map((branch) => ({
      role: "content",
      definition: ignoresNil ? ignoringNil(branch) : branch,
    })),
    keys,
    ignoresNil,
    implied: (_choice, { role }) => !by && (role === "field" || role === "content") ? children : undefined,
    impliedForItems: ({ key }) => !by ? children : key === undefined ? ["*"] : undefined,
    decider: by && deciderOf(by),
    chooser: (namespaces) => new BranchChooser(keys, by, namespaces, by && [...branches.values()].map(readsOwnType)),
    split(data) {
      if (!isRecord(data)) return wrongType("an object with a kind and a value", data);
      return branches.has(data.kind as string) ? data : join(undefined, notAmong(keys, data.kind), "kind");
    },
    plan: planSingle,
    dataDecides: (choice, role) => !readsContext(choice, role) ? undefined : byName ? "name" : "value",
    planElement: (planner, choice, scope, make) =>
      readsContext(choice, scope)
        ? planBranches(planner, choice, keys, byName ? undefined : by, scope, make)
        : undefined,
  };
}

/** Where `xsi:nil` chooses the branch, it has no other meaning. */
function ignoringNil(branch: Definition): Definition {
  if (branch.shape === "lazy") return { ...branch, get: () => ignoringNil(branch.get()) };
  return branch.shape === "scalar" ? branch : { ...branch, ignoresNil: true };
}

/** Whether it is an `xs.object()` with a `type`, or chooses among such objects. */
function readsOwnType(definition: Definition): boolean {
  const resolved = resolve(definition);
  if (resolved.shape === "scalar") return false;
  return resolved.parts.some(({ definition }) =>
    definition.isAside || (resolved.ignoresNil && resolved.shape === "choice" && readsOwnType(definition))
  );
}

function deciderOf(by: ParsedXPath): Definition {
  const selector = isXsiType(by, undefined) ? { ...by, expression: parseXPath(XSI_TYPE) } : by;
  return { ...stringKind(), selector, effects: [{ type: "fallback", value: "" }] };
}

function readsContext(choice: Composite, role: RoleInParent): boolean {
  return choice.selector ? isContextNode(choice.selector.expression) : impliedBy(choice, role) === "context";
}
