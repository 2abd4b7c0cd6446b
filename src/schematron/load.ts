/** From the location of a schema to the compiled rules of its active patterns. */
import { quote } from "../syntax/fault.ts";
import { collapseSpace } from "../syntax/references.ts";
import { type Branch, BranchTable } from "./contexts.ts";
import { Declarations, type Globals, VARIABLES } from "./declarations.ts";
import { Element, ofKind } from "./element.ts";
import { Files, type Loading } from "./files.ts";
import { compileRule, type Find, type Pattern, type Rule } from "./rules.ts";
import { Scope } from "./scope.ts";

export interface RuleSet {
  readonly title: string | undefined;
  readonly version: string | undefined;
  readonly phase: string | undefined;
  readonly declarations: Declarations;
  readonly patterns: readonly Pattern[];
  /** In the order of the patterns, and of the rules in each. */
  readonly contexts: BranchTable<Branch & { readonly rule: Rule }>;
}

/** A pattern with its content, which is that of its abstract pattern if it has one. */
interface Instance {
  readonly element: Element;
  readonly content: readonly Element[];
}

const DECLARATIONS = [...VARIABLES, "xsl:function", "xsl:key"];
/** `xsl:output` only says how a report is laid out. */
const IN_SCHEMA = ["ns", "phase", "pattern", "rules", "diagnostics", "properties", "xsl:output", ...DECLARATIONS];

export function* loadRules(location: string, phaseName: string | undefined): Loading<RuleSet> {
  const files = new Files();
  const schema = yield* files.readRules(location);
  if (schema.kind !== "schema") {
    schema.fail(`Expected the element "schema" of ISO Schematron, but found ${schema.name}${inNamespace(schema)}`);
  }
  const rules = compileSchema(schema, phaseName, files);
  yield* files.readDocuments();
  return rules;
}

function compileSchema(schema: Element, phaseName: string | undefined, files: Files): RuleSet {
  const top = schema.children(...IN_SCHEMA);
  const declarations = new Declarations(schema, ofKind(top, "ns"), files);
  const phase = phaseOf(schema, ofKind(top, "phase"), phaseName);
  const inPhase = phase?.children("active", ...VARIABLES) ?? [];
  const instances = instancesOf(ofKind(top, "pattern"));
  const active = phase ? activeIn(inPhase, instances) : instances;

  const ofSchema = declarations.globalsIn(top, () => global);
  const ofPhase = declarations.globalsIn(inPhase, () => global);
  const ofPatterns = new Map<Instance, Globals>();
  const scopeOf = (instance: Instance): Scope => global.with((key) => ofPatterns.get(instance)!.get(key)?.());
  for (const instance of new Set([...active, ...instances])) {
    ofPatterns.set(instance, declarations.globalsIn(instance.content, () => scopeOf(instance), ofSchema));
  }
  // The variables of a pattern are visible in all the others, even if the phase leaves that pattern out.
  const visible = [ofPhase, ofSchema, ...ofPatterns.values()].filter(({ size }) => size > 0);
  const global: Scope = new Scope(declarations, (key) => visible.find((each) => each.has(key))?.get(key)?.());
  declarations.define([...top, ...instances.flatMap(({ content }) => content)], global);
  for (const globals of [ofSchema, ofPhase, ...active.map((each) => ofPatterns.get(each)!)]) {
    for (const compile of globals.values()) compile();
  }

  const referables = referablesIn(top);
  ofKind(referables, "rule").find((rule) => !isAbstract(rule))?.fail("A rule outside a pattern must be abstract");
  const shared = finder([...referables, ...instances.flatMap(({ content }) => content)]);
  const patterns = active.map(({ element }) => ({ id: element.token("id"), name: titleOf(element) }));
  const rules = active.flatMap((instance, index) => {
    instance.element.refuseAttributes("documents");
    const own = finder(instance.content);
    const find: Find = (kind, id) => own(kind, id) ?? shared(kind, id);
    const concrete = ofKind(instance.content, "rule").filter((rule) => !isAbstract(rule));
    return concrete.map((rule) => compileRule(rule, patterns[index], scopeOf(instance), find));
  });
  return {
    title: titleOf(schema),
    version: schema.token("schemaVersion"),
    phase: phase?.token("id"),
    declarations,
    patterns,
    contexts: new BranchTable(rules.flatMap((rule) => rule.branches.map((branch) => ({ ...branch, rule })))),
  };
}

/** Undefined means all patterns. */
function phaseOf(schema: Element, phases: readonly Element[], name = "#DEFAULT"): Element | undefined {
  const id = name === "#DEFAULT" ? schema.token("defaultPhase") ?? "#ALL" : name;
  if (id === "#ALL") return undefined;
  const ids = phases.map((phase) => phase.token("id"));
  const phase = phases[ids.indexOf(id)] ??
    schema.fail(
      `The rules have no phase ${quote(id)}, only ${[...ids, "#ALL"].map(quote).join(", ")}`,
      "unknown_phase",
    );
  phase.refuseAttributes("from");
  return phase;
}

function activeIn(inPhase: readonly Element[], instances: readonly Instance[]): Instance[] {
  const ids = ofKind(inPhase, "active").map((active) => {
    const id = active.required("pattern").trim();
    return instances.some(({ element }) => element.token("id") === id)
      ? id
      : active.fail(`No pattern has the id ${quote(id)}`);
  });
  return instances.filter(({ element }) => ids.includes(element.token("id")!));
}

function instancesOf(patterns: readonly Element[]): Instance[] {
  const contentOf = (pattern: Element) => pattern.children("rule", "param", ...DECLARATIONS);
  return patterns.filter((pattern) => !isAbstract(pattern)).map((element) => {
    const content = contentOf(element);
    const id = element.token("is-a");
    if (id === undefined) return { element, content };
    const model = patterns.find((each) => isAbstract(each) && each.token("id") === id) ??
      element.fail(`No abstract pattern has the id ${quote(id)}`);
    model.refuseAttributes("documents", "is-a");
    const parameters = new Map<string, string>();
    for (const parameter of ofKind(content, "param")) {
      const name = parameter.required("name").trim();
      if (!parameters.has(name)) parameters.set(name, parameter.required("value"));
    }
    return { element, content: [...contentOf(model.withParameters(parameters)), ...content] };
  });
}

function referablesIn(top: readonly Element[]): Element[] {
  return [["diagnostics", "diagnostic"], ["properties", "property"], ["rules", "rule"]].flatMap(([holder, kind]) =>
    ofKind(top, holder).flatMap((each) => each.children(kind))
  );
}

/** Of several elements with one id, the first is found. */
function finder(elements: readonly Element[]): Find {
  let byId: Map<string, Element> | undefined;
  return (kind, id) => {
    byId ??= new Map(elements.map((each) => [`${each.kind} ${each.token("id")}`, each] as const).reverse());
    return byId.get(`${kind} ${id}`);
  };
}

function isAbstract(element: Element): boolean {
  return element.token("abstract") === "true";
}

function titleOf({ file, node }: Element): string | undefined {
  const title = file.tree.children(node).find((child) => new Element(file, child).kind === "title");
  return title === undefined ? undefined : collapseSpace(file.tree.text(title));
}

function inNamespace({ file, node }: Element): string {
  const { uri } = file.tree.name(node);
  return uri === "" ? " in no namespace" : ` in the namespace ${quote(uri)}`;
}
