/** Checks the attributes of an element: Part 1, sections 3.2.4 and 3.4.4. */
import { quote } from "../../syntax/fault.ts";
import { XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import type { AttributeDeclaration, ComplexType } from "../components.ts";
import { type QName, showNamespace } from "../qnames.ts";
import { ANY_SIMPLE_TYPE } from "../simple/built_in.ts";
import { allows } from "../wildcards.ts";
import { type Context, foundAt } from "./context.ts";
import type { ElementFrame } from "./frames.ts";
import { showInScope, unexpectedAttribute } from "./messages.ts";

const XSI_ATTRIBUTES = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"];

export function checkAttributes(context: Context, frame: ElementFrame): void {
  const { tape, names, keys, values } = context;
  const { plan } = frame;
  let required = 0;
  let wildIds = 0;
  for (let token = tape.next(frame.token), end = tape.after(frame.token); token < end; token = tape.next(token)) {
    if (tape.name(token).declares) continue;
    const name = names.of(token);
    const known = plan.attributes.get(name);
    const declaration = known?.use ?? undeclared(context, frame, token, name);
    if (known?.use.required) required++;
    const isField = keys.wantsAttribute(frame, name);
    const text = tape.view(token);
    if (!isField && (declaration === undefined || known?.check?.accepts(text, 0, text.length))) continue;
    const value = values.check(declaration?.type ?? ANY_SIMPLE_TYPE, text, declaration?.constraint, frame, token);
    if (isField) keys.takeAttribute(frame, name, value);
    if (known === undefined && declaration?.type.builtIn === "ID") checkWildId(context, frame, token, ++wildIds);
  }
  if (required < plan.requiredAttributes) reportMissing(context, frame);
  for (const { name, type, constraint } of plan.defaults) {
    if (hasAttribute(context, frame, name)) continue;
    const value = values.supply(type, constraint!, frame);
    if (keys.wantsAttribute(frame, name)) keys.takeAttribute(frame, name, value);
  }
}

/**
 * Handles an attribute that the type does not list. Reports it unless a wildcard allows it, and gives the global
 * declaration to check its value against, if there is one.
 */
function undeclared(
  context: Context,
  frame: ElementFrame,
  token: number,
  name: QName,
): AttributeDeclaration | undefined {
  const { tape, issues, plans, prefixes } = context;
  if (tape.uri(token) === XSI_NAMESPACE && XSI_ATTRIBUTES.includes(tape.name(token).localName)) return undefined;
  const wildcard = (frame.plan.type as ComplexType).attributeWildcard;
  if (wildcard === undefined || !allows(wildcard, name.namespace)) {
    issues.add(
      "unexpected_attribute",
      frame,
      () => unexpectedAttribute(frame, foundAt(context, token), prefixes),
      token,
    );
    return undefined;
  }
  const declaration = wildcard.process === "skip" ? undefined : plans.schema.attributes.get(name);
  if (declaration === undefined && wildcard.process === "strict") {
    issues.add("undeclared_attribute", frame, () => {
      const subject = `The attribute ${quote(tape.name(token).qname)} in ${showNamespace(tape.uri(token))}`;
      return `${subject} is not in the schema; expected a declared attribute here`;
    }, token);
  }
  return declaration;
}

/** An element can have only one ID attribute, so one that a wildcard allows must not be a second. */
function checkWildId({ tape, issues }: Context, frame: ElementFrame, token: number, wildIds: number): void {
  if (wildIds === 1 && ![...frame.plan.attributes.values()].some(({ use }) => use.type.builtIn === "ID")) return;
  const message = () =>
    `The attribute ${quote(tape.name(token).qname)} is an ID, but ${quote(frame.qname)} has another`;
  issues.add("unexpected_attribute", frame, message, token);
}

function reportMissing(context: Context, frame: ElementFrame): void {
  for (const { use: { name, required } } of frame.plan.attributes.values()) {
    if (!required || hasAttribute(context, frame, name)) continue;
    context.issues.add("missing_attribute", frame, () => {
      const where = name.namespace === "" ? "" : ` in ${showNamespace(name.namespace)}`;
      return `Expected the attribute ${showInScope(context.prefixes, name, true)}${where} on ${
        quote(frame.qname)
      }, but it is missing`;
    });
  }
}

function hasAttribute({ tape, names }: Context, frame: ElementFrame, name: QName): boolean {
  return tape.attributes(frame.token).some((token) => names.of(token) === name);
}
