/** A choice is planned as one element for each branch, and the data picks which of them is written. */

import { isContextNode, nameTest } from "../../../xpath/expressions.ts";
import { join } from "../../issues.ts";
import { type Composite, isText, type Resolved } from "../../schema/definition.ts";
import { resolve } from "../../schema/resolve.ts";
import { TEXT_NAME, uriOfPrefix } from "../../selectors/name_matching.ts";
import { stepNamed } from "../../selectors/plain_path.ts";
import type { ParsedXPath } from "../../../select/parse.ts";
import type { Collector } from "../../write/collector.ts";
import type { Planner } from "../../write/planner.ts";
import { cannotPlace, type NewElement, type WriteScope } from "../../write/scope.ts";
import { stringKind } from "../string.ts";
import { BranchChooser } from "./chooser.ts";

const NULL_BRANCH = "A branch that is null would be read back as null for the whole choice";

/** `by` says where the key of the chosen branch is written. If it is undefined, the key is the element's name. */
export function planBranches(
  planner: Planner,
  choice: Composite,
  keys: readonly string[],
  by: ParsedXPath | undefined,
  scope: WriteScope,
  make: NewElement,
): Collector {
  const collector = planner.collectorFor(choice, scope);
  if (!by) checkTwinNames(planner, keys, scope);
  const decider: Resolved = { ...stringKind(), selector: by, effects: [] };
  const branches = new Map(keys.map((key, index) => {
    const keyCollector = planner.collectorFor(decider, scope);
    // An absent `by` node is read as "", so the branch "" does not write the node. The node is still planned, so that
    // no other field may write it.
    const gate = key === "" ? scope.layout.size++ : keyCollector.slot;
    const nesting = scope.nesting + 1;
    const inner: WriteScope = { ...scope, role: "content", gate, keys: [...scope.keys, "value"], nesting };
    let branch = resolve(choice.parts[index].definition);
    if (!by && key === TEXT_NAME) return [key, { gate, value: planTextNode(planner, branch, inner) }];
    const own = by ? undefined : planner.dialect.renamingOf(branch);
    if (own !== undefined) branch = { ...branch, selector: undefined, writer: { ...own, element: undefined } };
    const value = planner.onOwnElement(branch, inner, (name) => {
      const made = make(by ? name : own?.element ?? key);
      made.element.gate = gate;
      planner.guard(collector, scope, "invalid_value", NULL_BRANCH, {
        isNeeded: () => collector.isNullable && made.element.nilSlot !== undefined,
        fails: (slots) => slots[made.element.nilSlot!] !== undefined,
      });
      if (by) planner.scalar(decider, keyCollector, { ...scope, ...made, keys: [...scope.keys, "kind"] });
      return made;
    });
    return [key, { gate, value }];
  }));
  collector.collectMore = (data, slots, streamed) => {
    const { gate, value } = branches.get(data.kind as string)!;
    slots[gate] = data.kind;
    const fault = value.collect(data.value, slots, streamed);
    return fault && join(undefined, fault, "value");
  };
  const nilName = keys.find((key) => key !== TEXT_NAME);
  if (collector.isNullable && nilName !== undefined) {
    const gate = collector.nilSlot = scope.layout.size++;
    planner.allowNil(collector, Object.assign(make(by ? undefined : nilName).element, { gate }), scope);
  }
  planner.guardAbsence(collector, { triggers: scope.gate === undefined ? [] : [scope.gate] }, scope);
  return collector;
}

/** Two keys can name one element, as `a` and `*:a` do, and reading would take only one of them. */
function checkTwinNames({ dialect }: Planner, keys: readonly string[], scope: WriteScope): void {
  const { namespaces } = dialect;
  const chooser = new BranchChooser(keys, undefined, namespaces);
  for (const [index, key] of keys.entries()) {
    const name = nameTest(stepNamed(key).name);
    const read = chooser.ofName(name, (namespaces && uriOfPrefix(name.prefix, namespaces, false)) ?? "", false);
    if (read < 0 || read === index) continue;
    dialect.wouldMisread(scope, `its branch "${key}" would be read back as "${keys[read]}"`);
  }
}

function planTextNode(planner: Planner, branch: Resolved, scope: WriteScope): Collector {
  if (!isText(branch) || (branch.selector && !isContextNode(branch.selector.expression))) {
    throw cannotPlace(scope, `the branch "${TEXT_NAME}" must be a scalar with no selector`);
  }
  const collector = Object.assign(planner.collectorFor(branch, scope), { needsText: true });
  const type = branch.writer?.cdata ? "cdata" : "text";
  scope.layout.holder.content.push({ type, slot: collector.slot, keys: scope.keys, isOwnText: true });
  planner.guardAbsence(collector, { triggers: [scope.gate!] }, scope);
  return collector;
}
