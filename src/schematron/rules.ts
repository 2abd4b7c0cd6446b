/** The rules of one pattern, compiled. */
import { quote } from "../syntax/fault.ts";
import type { Query2 } from "../xpath2/query.ts";
import { type Settles, settling } from "./absence.ts";
import { type Branch, branchesOfContext, resolverAt } from "./contexts.ts";
import { VARIABLES } from "./declarations.ts";
import type { Element } from "./element.ts";
import { valueOfVariable } from "./instructions.ts";
import { type Template, textTemplate, xmlTemplate } from "./messages.ts";
import type { Scope } from "./scope.ts";
import type { Variable } from "./values.ts";

export interface Pattern {
  readonly id: string | undefined;
  readonly name: string | undefined;
}

export interface Labels {
  readonly id: string | undefined;
  readonly flag: string | undefined;
  readonly role: string | undefined;
}

export interface Rule extends Labels {
  readonly pattern: Pattern;
  readonly context: string;
  readonly branches: readonly Branch[];
  readonly variables: readonly Variable[];
  readonly assertions: readonly Assertion[];
}

/** An `assert` or a `report`. */
export interface Assertion extends Labels {
  readonly isReport: boolean;
  readonly test: string;
  readonly query: Query2;
  /** Tells from a document's names that it gives no issue. */
  readonly isSilent: Settles | undefined;
  /** Selects the node to blame, if that is not the context. */
  readonly subject: Query2 | undefined;
  readonly message: Template;
  readonly diagnostics: readonly Note[];
  readonly properties: readonly Note[];
}

/** A diagnostic, whose content is text, or a property, whose content is XML. */
export interface Note {
  readonly id: string;
  readonly language: string | undefined;
  readonly content: Template;
}

/** Finds the abstract rule, the diagnostic or the property with an id. */
export type Find = (kind: string, id: string) => Element | undefined;

export function compileRule(rule: Element, pattern: Pattern, scope: Scope, find: Find): Rule {
  rule.refuseAttributes("visit-each");
  const branches = branchesOfContext(rule, scope);
  const variables: Variable[] = [];
  const assertions: Assertion[] = [];

  function addContent(holder: Element, extended: readonly string[]): void {
    const names = new Set<string>();
    for (const child of holder.children("assert", "report", "extends", ...VARIABLES)) {
      if (child.kind === "extends") {
        const id = child.token("rule")!;
        if (extended.includes(id)) child.fail(`The rule ${quote(id)} extends itself`);
        addContent(referenced(child, "rule", id, find), [...extended, id]);
      } else if (VARIABLES.includes(child.kind)) {
        const name = scope.nameOf(child);
        if (names.has(name)) child.fail(`The variable $${child.token("name")} is declared twice`);
        names.add(name);
        const [variable, after] = scope.declare(child, valueOfVariable(child, scope));
        variables.push(variable);
        scope = after;
      } else assertions.push(compileAssertion(child, rule, scope, find));
    }
  }

  addContent(rule, []);
  return { ...labelsOf(rule), pattern, context: rule.required("context"), branches, variables, assertions };
}

function compileAssertion(element: Element, rule: Element, scope: Scope, find: Find): Assertion {
  const isReport = element.kind === "report";
  const test = element.required("test");
  const query = scope.query(element, "test", test);
  const own = labelsOf(element);
  // A rule's flag and role hold for the assertions that do not say how grave they are.
  const { flag, role } = own.flag === undefined && own.role === undefined ? labelsOf(rule) : own;
  const withSubject = [element, rule].find((each) => each.attribute("subject") !== undefined);
  const notes = (attribute: string, kind: string, template: typeof textTemplate) =>
    (element.attribute(attribute)?.match(/\S+/g) ?? []).map((id): Note => {
      const note = referenced(element, kind, id, find);
      return { id, language: note.file.tree.scopes.language(note.node), content: template(note, scope) };
    });
  return {
    id: own.id,
    flag,
    role,
    isReport,
    test,
    query,
    isSilent: settling(query.expression, !isReport, resolverAt(element, scope)),
    subject: withSubject && scope.query(withSubject, "subject"),
    message: textTemplate(element, scope),
    diagnostics: notes("diagnostics", "diagnostic", textTemplate),
    properties: notes("properties", "property", xmlTemplate),
  };
}

function labelsOf(element: Element): Labels {
  return {
    id: element.token("id"),
    flag: element.token("flag"),
    role: element.token("role") ?? element.token("severity"),
  };
}

function referenced(user: Element, kind: string, id: string, find: Find): Element {
  return (find(kind, id) ?? user.fail(`No ${kind} has the id ${quote(id)}`)).usedBy(user);
}
