/** What the rules find in a document. */
import type { IssueList } from "../reading/issue_list.ts";
import { advised, messageOf, word } from "../syntax/advice.ts";
import type { XmlLimitError, XmlSyntaxError } from "../syntax/errors.ts";
import { detach } from "../syntax/text_builder.ts";
import type { Tree } from "../tree/tree.ts";
import { NodeItem } from "../xpath2/values/items.ts";
import { Places } from "./places.ts";
import type { Assertion, Labels, Rule } from "./rules.ts";
import { reasonOf } from "./values.ts";

/** One finding of a rule, or the syntax error of a document. */
export interface SchematronIssue {
  /** `failed_assert`, `successful_report`, `rule_error` for what could not be evaluated, or a syntax error's code. */
  code: string;
  /** The text of the assertion, with its values filled in. */
  message: string;
  /** The node, such as `/Invoice/Line[2]/@id`. The first of its name among its siblings has no index. */
  path: string;
  /** The line of the element's start tag, from 1. */
  line: number;
  /** The column, from 1, in UTF-16 units. */
  column: number;
  /** The assertion's `id`, such as `BR-CO-10`. */
  id?: string;
  /** The assertion's `flag`, such as `fatal` or `warning`. */
  flag?: string;
  /** The assertion's `role`. */
  role?: string;
  /** The expression that was tested. */
  test?: string;
  /** The diagnostics that the assertion names. */
  diagnostics: SchematronDiagnostic[];
}

/** More words about an issue. */
export interface SchematronDiagnostic {
  /** The diagnostic's `id`. */
  id: string;
  /** Its text, with the values filled in. */
  message: string;
  /** Its `xml:lang`. */
  language?: string;
}

/** The verdict on a document. */
export interface SchematronResult {
  /** Whether all its issues, the omitted ones too, are flagged as warnings or information. */
  valid: boolean;
  /** The first `maxIssues` issues, in the order of the document. */
  issues: SchematronIssue[];
  /** How many more issues there were than `issues` lists. */
  omitted: number;
}

/** What only the standard report tells of an issue. */
export interface Origin {
  readonly rule: Rule;
  readonly location: string;
  readonly properties: readonly { readonly id: string; readonly xml: string }[];
}

export const origins: WeakMap<SchematronIssue, Origin> = /* @__PURE__ */ new WeakMap();

const MILD = /^(warn(ing)?|caution|info(rmation(al)?|rmative)?|note|notice|hint)$/i;

export function isMild({ flag, role }: Partial<Labels>): boolean {
  return MILD.test(flag ?? "") || MILD.test(role ?? "");
}

export function resultOfFault(fault: XmlSyntaxError | XmlLimitError): SchematronResult {
  const { code, line, column } = fault;
  const message = messageOf(fault);
  const issue = { code, message: word(message), path: "/", line, column, diagnostics: [] };
  return { valid: false, issues: [advised(issue, message)], omitted: 0 };
}

export class Issues {
  readonly #tree: Tree;
  readonly #places: Places;
  readonly #list: IssueList<SchematronIssue>;
  #valid = true;

  constructor(tree: Tree, list: IssueList<SchematronIssue>) {
    this.#tree = tree;
    this.#places = new Places(tree);
    this.#list = list;
  }

  get result(): SchematronResult {
    return { valid: this.#valid, issues: this.#list.issues, omitted: this.#list.omitted };
  }

  addFinding(rule: Rule, assertion: Assertion, node: number): void {
    this.#add(assertion, () => {
      const focus = { tree: this.#tree, node };
      const { isReport, test } = assertion;
      const code = isReport ? "successful_report" : "failed_assert";
      const message = assertion.message(focus) || `The test ${test} is ${isReport}`;
      const properties = assertion.properties.map(({ id, content }) => ({ id, xml: content(focus) }));
      const issue = this.#issue(code, message, rule, assertion, this.#subjectOf(assertion, node), properties);
      issue.diagnostics = assertion.diagnostics.map(({ id, language, content }) =>
        defined({ id, message: content(focus), language })
      );
      return issue;
    });
  }

  addTestError(rule: Rule, assertion: Assertion, node: number, reason: string): void {
    const message = `Cannot check ${assertion.id ?? "a rule"}: ${reason}`;
    this.#add(assertion, () => this.#issue("rule_error", detach(message), rule, assertion, node));
  }

  /** It is as grave as the gravest assertion that may have been missed. */
  addContextError(rule: Rule, node: number, reason: string): void {
    const { flag, role } = rule.assertions.find((each) => !isMild(each)) ?? rule.assertions[0] ?? rule;
    const labels = { id: rule.id, flag, role, test: rule.context };
    const message = `Cannot tell whether a rule applies: ${reason}`;
    this.#add(labels, () => this.#issue("rule_error", detach(message), rule, labels, node));
  }

  #add(labels: Labels, make: () => SchematronIssue): void {
    this.#valid &&= isMild(labels);
    this.#list.add(make);
  }

  #issue(
    code: string,
    message: string,
    rule: Rule,
    { id, flag, role, test }: Labels & { test: string },
    node: number,
    properties: Origin["properties"] = [],
  ): SchematronIssue {
    const { location, ...place } = this.#places.of(node);
    const issue = defined({ code, message, ...place, id, flag, role, test, diagnostics: [] });
    origins.set(issue, { rule, location, properties });
    return issue;
  }

  /** The context stands in for a subject that is missing, or that cannot be evaluated. */
  #subjectOf({ subject }: Assertion, node: number): number {
    try {
      const item = subject?.items(this.#tree, node).at(0);
      return item instanceof NodeItem && item.tree === this.#tree ? item.node : node;
    } catch (error) {
      reasonOf(error);
      return node;
    }
  }
}

/** The object without its undefined properties. */
export function defined<T extends object>(object: T): { [Key in keyof T]: Exclude<T[Key], undefined> } {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as never;
}
