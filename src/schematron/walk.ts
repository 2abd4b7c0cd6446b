/** The one walk over a document, which matches the contexts of all patterns and tests the rules that fire. */
import { DECLARATION, ESCAPED, KIND, STORED, WIDTH } from "../tree/layout.ts";
import type { Tree } from "../tree/tree.ts";
import { expandedName } from "../tree/tree_names.ts";
import type { Branch } from "./contexts.ts";
import type { Issues } from "./issues.ts";
import type { RuleSet } from "./load.ts";
import type { Assertion, Pattern, Rule } from "./rules.ts";
import { reasonOf } from "./values.ts";

type Candidates = readonly (Branch & { readonly rule: Rule })[];

export class Walk {
  readonly #rules: RuleSet;
  readonly #tree: Tree;
  readonly #issues: Issues;
  /** For each rule that has fired, the assertions that the document's names do not settle. */
  readonly #open = new Map<Rule, readonly Assertion[]>();

  constructor(rules: RuleSet, tree: Tree, issues: Issues) {
    this.#rules = rules;
    this.#tree = tree;
    this.#issues = issues;
  }

  run(): void {
    const tree = this.#tree;
    const byTag = new Map<number, Candidates>();
    for (let node = 0; node < tree.size; node++) {
      const tag = tree.nodes[node * WIDTH] & ~(STORED | ESCAPED);
      if ((tag & KIND) === DECLARATION) continue;
      let candidates = byTag.get(tag);
      if (candidates === undefined) {
        const { uri, localName } = tree.name(node);
        byTag.set(tag, candidates = this.#rules.contexts.find(tag & KIND, expandedName(uri, localName)));
      }
      if (candidates.length > 0) this.#visit(node, candidates);
    }
  }

  /** In each pattern, only the first rule that matches fires. */
  #visit(node: number, candidates: Candidates): void {
    let done: Pattern | undefined;
    let failed: Rule | undefined;
    for (const { rule, matches } of candidates) {
      if (rule.pattern === done) continue;
      try {
        if (!matches(this.#tree, node, node)) continue;
      } catch (error) {
        if (rule !== failed) this.#issues.addContextError(failed = rule, node, reasonOf(error));
        continue;
      }
      done = rule.pattern;
      this.#fire(rule, node);
    }
  }

  #fire(rule: Rule, node: number): void {
    const tree = this.#tree;
    for (const variable of rule.variables) variable.reset({ tree, node });
    for (const assertion of this.#open.get(rule) ?? this.#openAssertions(rule)) {
      try {
        if (assertion.query.truth(tree, node) !== assertion.isReport) continue;
      } catch (error) {
        this.#issues.addTestError(rule, assertion, node, reasonOf(error));
        continue;
      }
      this.#issues.addFinding(rule, assertion, node);
    }
  }

  #openAssertions(rule: Rule): readonly Assertion[] {
    const names = this.#tree.names.classes("expanded").ofKey;
    const open = rule.assertions.filter(({ isSilent }) => !isSilent?.(names));
    this.#open.set(rule, open);
    return open;
  }
}
