/** The fields of a complex type: one for each attribute, for its text, and for each member of its content. */
import type { ComplexType, ElementDeclaration, SimpleType, ValueConstraint } from "../xsd/components.ts";
import { allows, showWildcard, unite } from "../xsd/wildcards.ts";
import { choiceCode, type Code, type Field, repeated, single, TEXT_BRANCH } from "./code.ts";
import type { Member } from "./content.ts";
import type { Context } from "./context.ts";
import { uses } from "./declarations.ts";
import { type ElementTerm, type Group, isEmptiable, leavesOf, type Term } from "./particles.ts";
import { attributesOf, elementsOf } from "./selectors.ts";
import { simpleCode, withFixed } from "./simple_types.ts";
import { indented, type Keys, quoted, typeName, union } from "./typescript.ts";

/** What the fields of one type share. */
export interface Owner {
  readonly context: Context;
  readonly keys: Keys;
  /** The attributes' names. A field with no selector would read one of these in place of an absent child. */
  readonly mayHaveAttribute: (name: string) => boolean;
  codeOf(element: ElementDeclaration): Code;
}

export function attributeFields({ context, keys }: Owner, { attributes, attributeWildcard }: ComplexType): Field[] {
  const fields = [...attributes.values()].map(({ name, type, constraint, required, documentation }): Field => {
    const selector = `@${context.spell(name, true)}`;
    const code = simpleCode(context, withFixed(type, constraint));
    return {
      key: keys.take(name.local, selector),
      ...single(code, selector, !required),
      documentation: constraint?.fixed === false
        ? `${documentation ?? ""}\n\nDefault: ${constraint.text || '""'}`
        : documentation,
    };
  });
  if (attributeWildcard === undefined) return fields;
  return [...fields, {
    key: keys.take("attributes", "otherAttributes"),
    schema: `xs.attributes(${quoted(attributesOf(attributeWildcard, [...attributes.keys()]))})`,
    type: "Record<string, string>",
    isOptional: false,
    documentation: `Also takes ${showWildcard(attributeWildcard, "attribute")}, by {uri}name.`,
  }];
}

/** An element with a default may be empty. It stays so, and is not filled in. */
export function textCode(context: Context, type: SimpleType, constraint: ValueConstraint | undefined): Code {
  const code = simpleCode(context, withFixed(type, constraint));
  if (constraint === undefined || (!constraint.fixed && takesEmptyText(type))) return code;
  return { schema: `xs.union([${code.schema}, x.enum([""])])`, type: union([code.type, '""']) };
}

function takesEmptyText({ builtIn, facets }: SimpleType): boolean {
  return /^(?:string|normalizedString|token|anyURI)$/.test(builtIn) &&
    !(facets.enumeration ?? facets.patterns ?? facets.length ?? facets.minLength);
}

export function memberField(owner: Owner, { term, isInChoice }: Member): Field {
  const { context, keys } = owner;
  if ("terms" in term) return listField(owner, term, isInChoice, false);
  if (term.kind === "wildcard") {
    const documentation = `Takes ${showWildcard(term.wildcard, "element")}, as XML.`;
    const code = counted({ schema: uses("rawElement"), type: "string" }, elementsOf(term.wildcard), term, isInChoice);
    return { ...code, key: keys.take("any"), documentation };
  }
  const { head, elements, documentation } = term;
  if (elements.length > 1 || elements[0] !== head) {
    const key = keys.take(head.name.local, context.spell(head.name));
    return { ...counted(groupCode(owner, term), undefined, term, isInChoice), key, documentation };
  }
  const name = context.spell(head.name);
  const key = keys.take(head.name.local, name);
  const code = owner.codeOf(head);
  const isPlain = key === name && !owner.mayHaveAttribute(name) && !code.schema.includes(uses("rawElement"));
  return {
    ...counted(code, isPlain ? undefined : name, term, isInChoice),
    key,
    isNullable: head.nillable,
    documentation: head.constraint?.fixed === false
      ? `${documentation ?? ""}\n\nEmpty means: ${head.constraint.text}`
      : documentation,
  };
}

/** The union of a substitution group. */
function groupCode(owner: Owner, { head, elements }: ElementTerm): Code {
  const wishes = () => owner.context.madeUp([head.name.local, "group"]);
  return owner.context.named(head, "group", wishes, () => choiceCode(branchesOf(owner, elements)));
}

function branchesOf({ context, codeOf }: Owner, elements: readonly ElementDeclaration[]): Map<string, Code> {
  const byName = new Map<string, ElementDeclaration>();
  for (const element of elements) {
    const name = context.spell(element.name);
    byName.set(name, widened(element, byName.get(name) ?? element));
  }
  return new Map([...byName].map(([name, element]) => [name, codeOf(element)]));
}

/** Two declarations of one name have the same type. One that takes what either takes stands for both. */
function widened(a: ElementDeclaration, b: ElementDeclaration): ElementDeclaration {
  const isSame = a.constraint?.text === b.constraint?.text && a.constraint?.fixed === b.constraint?.fixed;
  if (isSame && a.nillable === b.nillable) return a;
  const constraint = isSame ? a.constraint : { ...(a.constraint ?? b.constraint)!, fixed: false };
  return { ...a, nillable: a.nillable || b.nillable, constraint };
}

/** The elements of a group in their order, and with `isMixed` the text between them. */
export function listField(owner: Owner, group: Group, isInChoice: boolean, isMixed: boolean): Field {
  const leaves = leavesOf(group);
  const elements = leaves.flatMap((leaf) => leaf.kind === "element" ? leaf.elements : []);
  const wildcards = leaves.flatMap((leaf) => leaf.kind === "wildcard" ? [leaf.wildcard] : []);
  const branches = branchesOf(owner, elements);
  const names = [...branches.keys()];
  const selector = wildcards.length > 0
    ? [...names, elementsOf(wildcards.reduce(unite)), ...isMixed ? ["text()"] : []].join(" | ")
    : undefined;
  if (wildcards.length > 0) branches.set("*", { schema: uses("rawElement"), type: "string" });
  const item = choiceCode(isMixed ? [TEXT_BRANCH, ...branches] : branches);
  const locals = [...new Set(elements.map(({ name }) => name.local))];
  const isShort = group.kind === "choice" && wildcards.length === 0 && locals.length <= 3;
  const key = owner.keys.take(
    isMixed ? "content" : isShort ? locals.map((local, i) => i > 0 ? typeName(local) : local).join("Or") : "children",
  );
  const isFlat = group.kind === "choice" &&
    group.terms.every((term) => !("terms" in term) && term.min === 1 && term.max === 1);
  const isFree = group.min === 0 && group.max === Infinity;
  if (isFlat && (isMixed ? isFree : group.max > 1)) return { ...counted(item, selector, group, isInChoice), key };
  const list = counted(item, selector, { min: 0, max: Infinity }, false);
  // In a choice the list is empty whenever another branch is taken.
  const model = modelOf(owner, isInChoice ? { kind: "sequence", terms: [group], min: 0, max: 1 } : group, elements);
  const schema = `${uses("inOrder")}(\n${
    indented([list.schema, model, quoted(notationOf(owner, group))].join(",\n"))
  },\n)`;
  return { key, type: list.type, isOptional: isInChoice, schema: isInChoice ? `${uses("ifAny")}(${schema})` : schema };
}

/** The term as a call of the helpers that `inOrder` takes. */
function modelOf(owner: Owner, term: Term, listed: readonly ElementDeclaration[]): string {
  const call = (helper: string, parts: string[]) => {
    if (parts.length === 1) return parts[0];
    const inline = parts.join(", ");
    return `${uses(helper)}(${inline.length > 90 ? `\n${indented(parts.join(",\n"))},\n` : inline})`;
  };
  const names = (elements: readonly ElementDeclaration[]) =>
    elements.map(({ name }) => quoted(owner.context.spell(name)));
  let once: string;
  if (term.kind === "element") once = call("either", names(term.elements));
  else if (term.kind === "wildcard") {
    once = call("either", [
      '"*"',
      ...new Set(names(listed.filter(({ name }) => allows(term.wildcard, name.namespace)))),
    ]);
  } else if (term.kind === "all") {
    const parts = term.terms.map((each) => modelOf(owner, { ...each, min: 1 }, listed));
    once = `${uses("times")}(${term.terms.filter(({ min }) => min > 0).length}, ${parts.length}, ${
      call("either", parts)
    })`;
  } else {once = call(
      term.kind === "choice" ? "either" : "sequence",
      term.terms.map((each) => modelOf(owner, each, listed)),
    );}
  return term.min === 1 && term.max === 1
    ? once
    : `${uses("times")}(${isEmptiable(term) ? 0 : term.min}, ${term.max}, ${once})`;
}

/** The term as a DTD would write it, for messages. */
function notationOf(owner: Owner, term: Term): string {
  const { min, max } = term;
  const joint = { sequence: ", ", choice: " | ", all: " & " };
  const once = "terms" in term
    ? `(${term.terms.map((each) => notationOf(owner, each)).join(joint[term.kind])})`
    : term.kind === "element"
    ? term.head.name.local
    : "any";
  const marks: Record<string, string> = { "1,1": "", "0,1": "?", "0,": "*", "1,": "+" };
  const count = `${min},${max < Infinity ? max : ""}`;
  return once + (marks[count] ?? `{${count}}`);
}

function counted(
  item: Code,
  selector: string | undefined,
  { min, max }: Pick<Term, "min" | "max">,
  isInChoice: boolean,
) {
  if (max === 1) return single(item, selector, min === 0 || isInChoice);
  const list = repeated(item, selector);
  const array = list.schema + (min > 0 && !isInChoice ? `.min(${min})` : "") + (max < Infinity ? `.max(${max})` : "");
  const schema = isInChoice ? `${uses("ifAny")}(${array}${min > 1 ? `, ${min}` : ""})` : array;
  return { schema, type: list.type, isOptional: isInChoice };
}
