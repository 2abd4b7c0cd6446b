/** Checks a schema document against the schema for schemas, and takes its annotations out. */
import { quote } from "../../syntax/fault.ts";
import { needsXsd11, XsdError } from "../error.ts";
import { listOf } from "../qnames.ts";
import { normalise } from "../simple/values.ts";
import { type Form, FORMS } from "./attribute_forms.ts";
import { RULES } from "./grammar.ts";
import type { SchemaNode } from "./node.ts";
import { isNewerAttribute, isNewerChild } from "./versions.ts";

interface CompiledRule {
  /** Null for an attribute that takes any text. */
  readonly forms: Map<string, Form | null>;
  readonly required: string[];
  readonly steps: Step[];
}

interface Step {
  /** Maps the name of each allowed child to the name of its rule in `RULES`. */
  readonly choices: Map<string, string>;
  readonly optional: boolean;
  readonly repeats: boolean;
}

const compiled = new Map<string, CompiledRule>();

export function checkDocument(root: SchemaNode): void {
  checkNode(root, ruleNamed("schema"), new Set());
}

function checkNode(node: SchemaNode, rule: CompiledRule, ids: Set<string>): void {
  checkAttributes(node, rule);
  const id = node.attributes.get("id");
  if (id !== undefined && ids.size === ids.add(id).size) throw new XsdError(`The id ${quote(id)} is used twice`, node);
  checkChildren(node, rule.steps, ids);
  if (node.children.some(isAnnotation)) node.children = node.children.filter((child) => !isAnnotation(child));
}

function isAnnotation(node: SchemaNode): boolean {
  return node.kind === "annotation";
}

function checkAttributes(node: SchemaNode, { forms, required }: CompiledRule): void {
  const { attributes, kind } = node;
  attributes.forEach((written, name) => {
    const form = forms.get(name);
    if (form === null) return;
    if (form === undefined) {
      if (isNewerAttribute(node, name)) throw needsXsd11(`The attribute ${quote(name)} of xs:${kind}`, node);
      const allowed = listOf([...forms.keys()].filter((name) => name !== "xml:lang").map(quote), "and", 20);
      throw new XsdError(`xs:${kind} cannot have the attribute ${quote(name)} here; it can have ${allowed}`, node);
    }
    const value = normalise(written, "collapse");
    if (value !== written) attributes.set(name, value);
    if (form.accepts(value)) return;
    if (name === "substitutionGroup" && FORMS.qnames.accepts(value) && value !== "") {
      throw needsXsd11("A list of substitution groups", node);
    }
    throw new XsdError(`Expected ${form.expected} as the ${name} of xs:${kind}, but found ${quote(value)}`, node);
  });
  for (const name of required) {
    if (!attributes.has(name)) throw new XsdError(`xs:${kind} needs the attribute ${quote(name)} here`, node);
  }
}

function checkChildren(node: SchemaNode, steps: Step[], ids: Set<string>): void {
  let current = -1;
  for (const child of node.children) {
    const next = stepFor(child.kind, steps, current);
    if (next < 0) {
      if (isNewerChild(node, child)) throw needsXsd11(`xs:${child.kind} in xs:${node.kind}`, child);
      throw new XsdError(`Expected ${expectedAfter(node, steps, current)}, but found xs:${child.kind}`, child);
    }
    checkNode(child, ruleNamed(steps[current = next].choices.get(child.kind)!), ids);
  }
  if (requiredAfter(steps, current) < 0) return;
  throw new XsdError(`Expected ${expectedAfter(node, steps, current)}, but xs:${node.kind} ends`, node);
}

/** The index of the step that accepts a child of this kind, when the previous child matched `current`; -1 if none. */
function stepFor(kind: string, steps: Step[], current: number): number {
  if (current >= 0 && steps[current].repeats && steps[current].choices.has(kind)) return current;
  for (let next = current + 1; next < steps.length; next++) {
    if (steps[next].choices.has(kind)) return next;
    if (!steps[next].optional) break;
  }
  return -1;
}

function requiredAfter(steps: Step[], current: number): number {
  return steps.findIndex((step, index) => index > current && !step.optional);
}

function expectedAfter(node: SchemaNode, steps: Step[], current: number): string {
  const kinds = new Set(steps.flatMap(({ choices }) => [...choices.keys()]));
  const expected = [...kinds].filter((kind) => stepFor(kind, steps, current) >= 0).map((kind) => `xs:${kind}`);
  return listOf(requiredAfter(steps, current) < 0 ? [...expected, `the end of xs:${node.kind}`] : expected, "or", 20);
}

function ruleNamed(name: string): CompiledRule {
  let rule = compiled.get(name);
  if (rule === undefined) compiled.set(name, rule = compile(name));
  return rule;
}

function compile(name: string): CompiledRule {
  const { attributes, children = "" } = RULES[name];
  const id = name === "appinfo" || name === "documentation" ? "" : "id:name";
  const declared = [...`${attributes} ${id} xml:lang:language`.matchAll(/(\S+):(\w+)(!?)/g)];
  const annotation = name === "annotation" || children.includes("annotation") ? "" : "annotation?";
  return {
    forms: new Map(declared.map(([, attribute, form]) => [attribute, FORMS[form] ?? null])),
    required: declared.filter((match) => match[3] === "!").map((match) => match[1]),
    steps: [...`${annotation} ${children}`.matchAll(/([\w.|]+)([?*+]?)/g)].map(([, rules, count]) => ({
      choices: new Map(rules.split("|").map((rule) => [rule.split(".")[0], rule])),
      optional: count === "?" || count === "*",
      repeats: count === "*" || count === "+",
    })),
  };
}
