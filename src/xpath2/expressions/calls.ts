/** Calls of functions. */

import type { Expression } from "../../xpath/ast.ts";
import { call, isContextNode } from "../../xpath/expressions.ts";
import { chain, combine, type Evaluate } from "../../xpath/operand.ts";
import { describeArity } from "../../xpath/parser.ts";
import { ANYWHERE, type Reads, type Use } from "../../xpath/reads.ts";
import type { FunctionName } from "../../xpath/signatures.ts";
import { argumentAs } from "./arguments.ts";
import { construct, errorAt, type Site, useOfSingle } from "./construct.ts";
import { condition } from "./logic.ts";
import { giving, isMany, isOne, itemTypeOf, mayHoldNodes, type StaticType, staticTypeOf } from "./static_types.ts";

/**
 * What a function's value depends on besides its arguments:
 * - `"scope"`: the namespaces or the language that a node inherits;
 * - `"document"`: any node of an argument's document;
 * - `"evaluation"`: something that stays the same during one evaluation;
 * - `"anything"`: it must be called each time.
 */
export type Dependence = "scope" | "document" | "evaluation" | "anything";

/**
 * A function. `takes` has a word for each parameter: a type as `argumentAs` takes it, or one that ends in `!` for "if
 * this is empty, so is the result". After it, `=` means that the argument may be left out, `=.` that the context item
 * then stands for it, and `...` that it may be left out or repeated. In `gives`, `same` is the first argument's item type.
 * `variant` tells it from another function of the same name, so that they never share a cached result.
 */
export type Definition = readonly [
  takes: string,
  gives: StaticType,
  // deno-lint-ignore no-explicit-any
  run: (...args: any[]) => unknown,
  dependsOn?: Dependence | undefined,
  variant?: string,
];

export type Library = Readonly<Record<string, Definition>>;

export function functionCall(
  site: Site,
  name: string,
  definition: Definition,
  given: readonly Expression[],
  contextItem: () => Expression,
): Expression {
  const [takes, declared, run, dependsOn, variant] = definition;
  const words = takes === "" ? [] : takes.split(" ");
  const least = words.filter((word) => !/[=.]/.test(word)).length;
  checkArity(site, name, given.length, least, takes.endsWith("...") ? Infinity : words.length);
  const operands = words[given.length]?.endsWith("=.") ? [...given, contextItem()] : given;
  const types = operands.map((_, index) => (words[index] ?? words.at(-1)).replace(/[=.]+$/, ""));
  const stops = types.flatMap((type, index) =>
    type.endsWith("!") && !isOne(staticTypeOf(operands[index])) ? index : []
  );
  const gives = declared.replace("same", () => itemTypeOf(staticTypeOf(operands[0])));
  const isOptional = stops.length > 0 && isOne(gives);
  return construct(site, {
    meaning: ["call", name, variant],
    gives: isOptional ? `${gives}?` : gives,
    operands,
    uses: types.map((type): Use => mayHoldNodes(type) ? "further" : isMany(type) ? "every" : useOfSingle(site)),
    alsoReads: dependsOn && ((reads) => dependingOn(dependsOn, name, reads)),
    evaluator(terms) {
      const args = terms.map((term, index) =>
        argumentAs(types[index].replace("!", "?"), term, site, `Argument ${index + 1} of ${name}()`)
      );
      return applying(
        args,
        stops.length === 0
          ? run
          : (...values) => stops.some((at) => values[at] === undefined) ? undefined : run(...values),
      );
    },
  });
}

export function checkArity(site: Site, name: string, count: number, least: number, most = least): void {
  if (count >= least && count <= most) return;
  throw errorAt(site, "XPST0017", `${name}() takes ${describeArity(least, most)}, not ${count}`);
}

/** The call of XPath 1.0 that means the same, for the functions that streams and indexes understand. */
export function callInVersion1(site: Site, name: string, args: readonly Expression[]): Expression | undefined {
  const callOf = (name: string, ...args: Expression[]) => ({
    ...call(name as FunctionName, ...args),
    position: site.position,
  });
  if (args.length !== 1) return undefined;
  const [arg] = args;
  if (name === "not" || name === "boolean") return callOf(name, condition(site, arg));
  if (staticTypeOf(arg) !== "node-set") return undefined;
  if (name === "count") return giving("count", callOf(name, arg));
  if (name === "exists" || name === "empty") return callOf(name === "exists" ? "boolean" : "not", arg);
  const isSingle = site.isCompatible || isContextNode(arg) ||
    (arg.type === "path" && typeof arg.start === "string" && arg.steps.every(({ axis }) => axis === "parent"));
  const isOfName = name === "name" || name === "local-name" || (name === "namespace-uri" && site.isCompatible);
  return isSingle && isOfName ? callOf(name, arg) : undefined;
}

function dependingOn(dependence: Dependence, name: string, reads: Reads): Reads {
  if (dependence === "scope") return { ...reads, language: true };
  const far = { ...reads, fromContext: ANYWHERE };
  if (dependence === "document") return far;
  if (dependence === "anything") return { ...far, changing: [...reads.changing, name] };
  return { ...far, variables: [...reads.variables, { type: "variable", name, position: 0 }] };
}

function applying(args: Evaluate<unknown>[], run: Definition[2]): Evaluate<unknown> {
  if (args.length === 1) return chain(args[0], run);
  if (args.length === 2) return combine(args[0], args[1], run);
  if (args.length === 3) {
    const [a, b, c] = args;
    return (tree, node, position, size) =>
      run(a(tree, node, position, size), b(tree, node, position, size), c(tree, node, position, size));
  }
  return (tree, node, position, size) => run(...args.map((arg) => arg(tree, node, position, size)));
}
