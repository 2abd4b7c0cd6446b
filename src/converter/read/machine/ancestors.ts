/** Lets the command stream fields such as `../@id`: the tree of each match is built inside its ancestors' start tags. */

import type { AttributeInfo, StartElementEvent } from "../../../syntax/events.ts";
import { setOwn } from "../../../syntax/records.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import { type Expression, operandsOf, type Path, type Step } from "../../../xpath/ast.ts";
import { isStay } from "../../../xpath/streaming/expressions.ts";
import { readsOnlyTag } from "../../../xpath/streaming/branches.ts";

const marked = /* @__PURE__ */ new WeakSet<Expression>();

/** Whether `markAncestorReads` has found that the ancestors' start tags are all that this path needs. */
export function readsAncestorTags(expression: Expression): boolean {
  return marked.has(expression);
}

/** Gives true if there are any. With `hasOneRoot`, the root element is known to be an ancestor. */
export function markAncestorReads(expression: Expression, hasOneRoot: boolean, isNamed = false): boolean {
  if (expression.type === "path") return needsOnlyTags(expression, hasOneRoot, isNamed) && !!marked.add(expression);
  if (expression.type === "filter" || expression.type === "union") return false;
  const names = expression.type === "call" && /name$|^namespace-uri$|^count$/.test(expression.name);
  return operandsOf(expression).map((operand) => markAncestorReads(operand, hasOneRoot, names)).includes(true);
}

/** `isNamed` says that nobody asks for the text of its nodes. */
function needsOnlyTags({ start, steps: written }: Path, hasOneRoot: boolean, isNamed: boolean): boolean {
  const steps = written.filter((step) => !isStay(step));
  const last = steps.at(-1);
  const toElement = last?.axis === "attribute" ? steps.slice(0, -1) : steps;
  const isOnTag = ({ predicates }: Step) => predicates.every((predicate) => readsOnlyTag(predicate, true));
  if (toElement.length === 0 || !steps.every(isOnTag) || (toElement === steps && !isNamed)) return false;
  if (last!.axis === "attribute" && last!.predicates.length > 0) return false;
  if (start === "context") return toElement.every(({ axis }) => axis === "parent" || axis.startsWith("ancestor"));
  const [{ axis, test }] = toElement;
  return start === "root" && hasOneRoot && toElement.length === 1 && axis === "child" && test.type === "name";
}

/** A start tag, in a form that outlives its tape. */
export function startTagAt(tape: Tape, token: number): StartElementEvent {
  const attributes: Record<string, string> = {};
  const attributesWithPrefix: Record<string, AttributeInfo> = {};
  for (let attribute = token + 4, left = tape.data[token + 3]; left > 0; attribute += 4, left--) {
    const { qname, localName, prefix } = tape.name(attribute);
    const value = tape.value(attribute);
    setOwn(attributes, qname, value);
    if (prefix !== "") attributesWithPrefix[qname] = { value, localName, prefix, uri: tape.uri(attribute) };
  }
  return {
    type: "START_ELEMENT",
    name: tape.name(token).qname,
    uri: tape.uri(token),
    attributes,
    attributesWithPrefix,
  };
}
