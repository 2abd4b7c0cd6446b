/** Lays every name of an XPath, those in its predicates too, as paths for the finder of near misses. */
import { Automaton } from "../paths/automaton.ts";
import { nearMissWarner, warningOf, WatchedPaths } from "../paths/near_misses.ts";
import { PathNode } from "../paths/node.ts";
import type { Collector } from "../reading/batches.ts";
import type { Namespaces } from "../syntax/namespace_options.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { type Expression, isSearch, operandsOf, type Step } from "../xpath/ast.ts";
import { spelling } from "../xpath/expressions.ts";
import { parseXPath } from "../xpath/parser.ts";

type Nodes = readonly PathNode<unknown>[];

export class WatchedXPath {
  readonly paths: WatchedPaths;
  /** The end of each step. Those of the XPath come first, and those of the fields from `firstOfFields` on. */
  readonly ends: PathNode<unknown>[] = [];
  readonly firstOfFields: number;
  readonly #document = new PathNode(undefined);

  /** `fields` are XPaths that are read from each match. */
  constructor(xpath: string | Expression, namespaces: Namespaces | undefined, fields: readonly Expression[] = []) {
    const matches = this.#lay(typeof xpath === "string" ? parseXPath(xpath) : xpath, [this.#document]);
    this.firstOfFields = this.ends.length;
    for (const field of fields) this.#lay(field, matches);
    const automaton = new Automaton<unknown, unknown>(() => undefined, namespaces);
    this.paths = new WatchedPaths(automaton, automaton.stateOf([this.#document]));
  }

  /** Gives the places of the nodes that the expression may select. */
  #lay(expression: Expression, context: Nodes): Nodes {
    let nodes: Nodes = operandsOf(expression).flatMap((operand) => this.#lay(operand, context));
    if (expression.type === "filter") expression.predicates.forEach((predicate) => this.#lay(predicate, nodes));
    if (expression.type !== "path") return nodes;
    if (typeof expression.start === "string") nodes = expression.start === "root" ? [this.#document] : context;
    expression.steps.forEach((step, index, steps) => {
      const isDeep = index > 0 && isSearch(steps[index - 1]);
      if (!isSearch(step)) nodes = this.#follow(step, nodes, isDeep);
      step.predicates.forEach((predicate) => this.#lay(predicate, nodes));
    });
    return nodes;
  }

  /** A step that goes up or sideways is taken to reach any element. */
  #follow({ axis, test }: Step, from: Nodes, isDeep: boolean): Nodes {
    const name = test.type === "name" ? spelling(test) : "*";
    if (test.type !== "name" && test.type !== "node") return [];
    if (axis === "self" || axis === "namespace") return from;
    if (axis === "attribute") {
      return this.#step(isDeep ? [...from, ...this.#step(from, "descendant", "*")] : from, axis, name);
    }
    if (axis === "child" && !isDeep) return this.#step(from, axis, name);
    return this.#step(axis === "child" || axis === "descendant" ? from : [this.#document], "descendant", name);
  }

  #step(from: Nodes, axis: "child" | "descendant" | "attribute", name: string): Nodes {
    const end = new PathNode(undefined);
    for (const node of from) node.addStep(axis, name, end);
    this.ends.push(end);
    return [end];
  }
}

/** Makes the collector of an XPath's matches tell `onWarning` of near misses if it finds none. */
export function withNearMisses<Item>(
  collector: Collector<Item>,
  reader: TapeReader,
  xpath: string,
  namespaces: Namespaces | undefined,
): Collector<Item> {
  if (reader.settings.onWarning === undefined) return collector;
  let isMatched = false;
  let warner: ReturnType<typeof nearMissWarner> | undefined;
  return {
    readTape(items) {
      collector.readTape(items);
      isMatched ||= items.length > 0;
      if (isMatched) return;
      warner ??= nearMissWarner(new WatchedXPath(xpath, namespaces).paths, reader, (miss) => warningOf(miss, xpath));
      warner.readTape();
    },
    finish(items) {
      collector.finish?.(items);
      if (!isMatched && items.length === 0) warner?.finish?.();
    },
  };
}
