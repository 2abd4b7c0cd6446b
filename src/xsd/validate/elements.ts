/** The full checks at the start and end of an element, beyond the fast path in `pass.ts`: Part 1, section 3.3.4. */
import { XSI_NAMESPACE } from "../../syntax/namespaces.ts";
import { quote } from "../../syntax/fault.ts";
import { ANY_TYPE, builtInType, showType } from "../any_type.ts";
import type { ElementDeclaration, Type, Value } from "../components.ts";
import { derivesFrom } from "../constraints/derivation.ts";
import { substitutesFor } from "../constraints/substitution.ts";
import { listOf, type QName, XSD_NAMESPACE } from "../qnames.ts";
import { BUILT_IN_TYPES } from "../simple/built_in.ts";
import { resolveQName } from "../simple/primitives.ts";
import { normalise } from "../simple/values.ts";
import { checkAttributes } from "./attributes.ts";
import { type Context, foundAt } from "./context.ts";
import type { ElementFrame } from "./frames.ts";
import { showInScope, undeclaredElement } from "./messages.ts";
import { type Child, NOTHING, VALUE } from "./plans.ts";
import { notFixed } from "./values.ts";

/** Opens the child of `parent` whose start tag is `token`. */
export function startElement(
  context: Context,
  parent: ElementFrame,
  name: QName,
  child: Child,
  token: number,
): ElementFrame {
  const { plans, keys } = context;
  const { declaration } = child;
  const frame = parent.open(name, plans.skipped, token);
  frame.special = true;
  const xsi = readSpecialAttributes(context, frame);
  const type = child.process === "skip" ? undefined : typeOf(context, frame, child, xsi.type);
  if (type !== undefined) {
    frame.usePlan(plans.of(type));
    if (declaration !== undefined) applyDeclaration(context, frame, declaration, xsi.nil);
  }
  keys.enter(frame, declaration);
  checkAttributes(context, frame);
  return frame;
}

/**
 * Checks the text of an element with simple content or a fixed value. Gives the parsed value, or undefined if the text
 * is not valid or did not need parsing.
 */
export function checkText({ values, keys }: Context, frame: ElementFrame, text: string): Value | undefined {
  const { constraint, plan: { simple, check } } = frame;
  if (simple === undefined) {
    return text === "" || text === constraint!.text ? undefined : values.refuse(notFixed(constraint!, text), frame);
  }
  if (text === "" && constraint !== undefined) return values.supply(simple, constraint, frame);
  if (!constraint?.fixed && !keys.wantsValue(frame) && check!.accepts(text, 0, text.length)) return undefined;
  return values.check(simple, text, constraint, frame);
}

/** Records the tag's namespace declarations, and gives the tokens of `xsi:type` and `xsi:nil`. */
function readSpecialAttributes(context: Context, frame: ElementFrame): { type?: number; nil?: number } {
  const { tape, prefixes } = context;
  let type: number | undefined;
  let nil: number | undefined;
  prefixes.enter(tape, frame.token, frame.depth);
  for (let token = tape.next(frame.token), end = tape.after(frame.token); token < end; token = tape.next(token)) {
    const name = tape.name(token);
    if (name.localName === "type" && tape.uri(token) === XSI_NAMESPACE) type = token;
    else if (name.localName === "nil" && tape.uri(token) === XSI_NAMESPACE) nil = token;
  }
  return { type, nil };
}

/** The type to check the element against; undefined, after an issue is reported, if it has no usable type. */
function typeOf(
  context: Context,
  frame: ElementFrame,
  { declaration, process }: Child,
  xsiType?: number,
): Type | undefined {
  const { issues, plans, prefixes } = context;
  if (declaration?.abstract) issues.add("abstract_element", frame, () => abstractElement(context, frame, declaration));
  if (declaration === undefined && xsiType === undefined && process === "strict") {
    const found = foundAt(context, frame.token);
    issues.add("undeclared_element", frame, () => undeclaredElement(frame, found, plans.schema, prefixes));
    return undefined;
  }
  const type = xsiType === undefined ? declaration?.type ?? ANY_TYPE : namedType(context, frame, declaration, xsiType);
  if (type?.kind !== "complex" || !type.abstract) return type;
  issues.add("abstract_type", frame, () => {
    const problem = `The element ${quote(frame.qname)} has ${showType(type)}, which is abstract`;
    return `${problem}; expected an xsi:type that names ${usableTypes(context, declaration)}`;
  });
  return undefined;
}

function namedType(
  context: Context,
  frame: ElementFrame,
  declaration: ElementDeclaration | undefined,
  token: number,
): Type | undefined {
  const { tape, plans: { schema }, prefixes, issues } = context;
  const written = normalise(tape.view(token), "collapse");
  const [namespace, local = ""] = resolveQName(written, prefixes.resolve) ?? [];
  const type = namespace === undefined ? undefined : (namespace === XSD_NAMESPACE ? builtInType(local) : undefined) ??
    schema.types.get(schema.names.find(namespace, local));
  if (type !== undefined && mayHaveType(declaration, type)) return type;
  issues.add("invalid_type", frame, () => {
    const problem = type !== undefined
      ? `cannot be used for ${quote(frame.qname)}`
      : namespace === undefined
      ? "is not a name with a declared prefix"
      : "is not in the schema";
    return `The xsi:type ${quote(written)} ${problem}; expected ${usableTypes(context, declaration)}`;
  }, token);
  return undefined;
}

function mayHaveType(declaration: ElementDeclaration | undefined, type: Type): boolean {
  if (declaration === undefined) return true;
  const { block, type: declared } = declaration;
  return derivesFrom(type, declared, declared.kind === "complex" ? [...block, ...declared.block] : block);
}

function usableTypes({ plans, prefixes }: Context, declaration: ElementDeclaration | undefined): string {
  const usable = [...plans.schema.types.values(), ...BUILT_IN_TYPES.values()]
    .filter((type) => !(type.kind === "complex" && type.abstract) && mayHaveType(declaration, type));
  return listOf(usable.map(({ name }) => showInScope(prefixes, name!))) || "a type derived from the declared one";
}

function abstractElement({ prefixes }: Context, frame: ElementFrame, declaration: ElementDeclaration): string {
  const substitutes = substitutesFor(declaration).slice(1).map(({ name }) => showInScope(prefixes, name));
  const expected = listOf(substitutes) || "an element of its substitution group";
  return `The element ${quote(frame.qname)} is abstract and cannot be used itself; expected ${expected}`;
}

function applyDeclaration(
  context: Context,
  frame: ElementFrame,
  declaration: ElementDeclaration,
  xsiNil?: number,
): void {
  frame.constraint = declaration.constraint;
  frame.nil = xsiNil !== undefined && isNil(context, frame, declaration, xsiNil);
  if (!frame.nil && !declaration.constraint?.fixed) return;
  frame.state = context.plans.childless;
  frame.text = frame.nil ? NOTHING : VALUE;
}

function isNil(
  { tape, issues, values }: Context,
  frame: ElementFrame,
  declaration: ElementDeclaration,
  token: number,
): boolean {
  const nil = values.check(BUILT_IN_TYPES.get("boolean")!, tape.view(token), undefined, frame, token)?.data === true;
  if (!declaration.nillable || (nil && declaration.constraint?.fixed)) {
    const reason = declaration.nillable ? "its value is fixed" : "the schema does not make it nillable";
    issues.add("invalid_nil", frame, () => `The element ${quote(frame.qname)} cannot have xsi:nil: ${reason}`, token);
  }
  return nil;
}
