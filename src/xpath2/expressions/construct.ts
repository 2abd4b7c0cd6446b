/**
 * Makes the parts of a syntax tree that XPath 1.0 does not have. Wherever 2.0 means the same as 1.0, the parser makes
 * the part of 1.0 instead, and so gets its indexes, its caches and its streaming.
 */

import type { Expression, Extension } from "../../xpath/ast.ts";
import { XPathError } from "../../xpath/error.ts";
import { type Evaluate, nodeSet, type Operand } from "../../xpath/operand.ts";
import type { Nodes } from "../../xpath/order.ts";
import { type Analysable, converted, type Reads, readsOf, together, type Use, usedAs } from "../../xpath/reads.ts";
import type { Compilable, PathContext } from "../../xpath/shortcuts.ts";
import { BEYOND_LIMIT, fail, Failure } from "../values/failure.ts";
import type { Atom, Item } from "../values/items.ts";
import { isNode } from "../values/sequences.ts";
import { stringOf } from "../values/strings.ts";
import { isMany, mayHoldNodes, type StaticType, valueTypeOf } from "./static_types.ts";
import { type Single, Term } from "./term.ts";

/** Where a part is written, and by which rules it is read. */
export interface Site {
  readonly source: string;
  readonly position: number;
  /** XPath 1.0 compatibility mode. */
  readonly isCompatible: boolean;
}

interface Construct extends Pick<Extension, "isAtom" | "keysOf" | "toNumber"> {
  /** Plain data that tells this from any other construct with the same operands. */
  readonly meaning: unknown;
  readonly gives: StaticType;
  readonly operands: readonly Expression[];
  /** What becomes of the nodes of each operand, or of all. Default `"every"`. */
  readonly uses?: Use | readonly Use[];
  /** Adds what it reads besides its operands. A construct without this is a plain function of them. */
  readonly alsoReads?: (ofOperands: Reads, operands: readonly Expression[]) => Reads;
  /** It gives many items, but no more than its text has. */
  readonly isShort?: boolean;
  /** It starts from each item of its operand, so its value is constant if that is and it reads no variable. */
  readonly followsOperand?: boolean;
  /** The value must be held as `gives` says. */
  evaluator(terms: Term[], context: PathContext): Evaluate<unknown>;
}

const constants = /* @__PURE__ */ new WeakSet<Expression>();

export function construct(site: Site, rules: Construct): Expression {
  const { gives, operands, uses = "every", alsoReads } = rules;
  const result = valueTypeOf(gives);
  const isConstant = operands.every(isConstantExpression) && keepsConstant(rules);
  const extension: Analysable & Compilable & { gives: StaticType; meaning: unknown; isCompatible: boolean } = {
    type: "extension",
    meaning: rules.meaning,
    isCompatible: site.isCompatible,
    gives,
    result,
    operands,
    position: site.position,
    isAtom: isConstant || rules.isAtom,
    keysOf: rules.keysOf,
    toNumber: rules.toNumber,
    reads() {
      const reads = together(this.operands.map((operand, index) => {
        const use = typeof uses === "string" ? uses : uses[index];
        const isPassedOn = mayHoldNodes(gives) && (use === "result" || use === "further");
        return isPassedOn ? usedAs(use, readsOf(operand)) : converted(use === "result" ? "further" : use, [operand]);
      }));
      return alsoReads?.(reads, this.operands) ?? reads;
    },
    compile(context) {
      const placed = placing(site, rules.evaluator(this.operands.map((each) => new Term(each, context)), context));
      const evaluate = isConstant ? remembering(placed) : placed;
      return result === "node-set" ? nodeSet(evaluate as Evaluate<Nodes>) : { type: result, evaluate } as Operand;
    },
  };
  if (isConstant) constants.add(extension);
  return extension;
}

/** The `meaning` of a construct, as an array. */
export function meaningOf(expression: Expression): unknown[] {
  return [(expression as { meaning?: unknown }).meaning].flat();
}

export function constant(site: Site, gives: StaticType, value: Atom): Expression {
  return construct(site, { meaning: ["constant", String(value)], gives, operands: [], evaluator: () => () => value });
}

/** An expression that fails if it is ever evaluated. */
export function failing(site: Site, code: string, reason: string): Expression {
  return construct(site, { meaning: code, gives: "item", operands: [], evaluator: () => () => fail(code, reason) });
}

/** In compatibility mode, the first of several items stands for them all. */
export function singleFor(site: Site, user: string): Single {
  return { takesFirst: site.isCompatible, user };
}

export function useOfSingle(site: Site): Use {
  return site.isCompatible ? "first" : "every";
}

export function errorAt({ source, position }: Site, code: string, reason: string): XPathError {
  return new XPathError(reason, source, position, code);
}

const errorsOfCaller = /* @__PURE__ */ new WeakSet<RangeError>();

/** Runs a function of the caller's, whose `RangeError` is its own and must not pass for one of our limits. */
export function asCaller<T>(run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof RangeError) errorsOfCaller.add(error);
    throw error;
  }
}

/** Gives a failure its place. The engine throws a `RangeError` when a string or the stack outgrows its limit. */
export function placed(site: Site, error: unknown): unknown {
  if (error instanceof Failure) return errorAt(site, error.code, error.reason);
  if (!(error instanceof RangeError) || error.name !== "RangeError" || errorsOfCaller.has(error)) return error;
  return Object.assign(errorAt(site, BEYOND_LIMIT, `A limit was exceeded: ${error.message}`), { cause: error });
}

function keepsConstant({ gives, operands, alsoReads, isShort, followsOperand }: Construct): boolean {
  if (alsoReads === undefined) return isShort || !isMany(gives);
  if (!followsOperand) return false;
  const { variables, changing } = alsoReads(readsOf(operands[0]), operands);
  return variables.length + changing.length === 0;
}

export function isConstantExpression(expression: Expression): boolean {
  return expression.type === "string" || expression.type === "number" || constants.has(expression);
}

function placing<T>(site: Site, evaluate: Evaluate<T>): Evaluate<T> {
  return (tree, node, position, size) => {
    try {
      return evaluate(tree, node, position, size);
    } catch (error) {
      throw placed(site, error);
    }
  };
}

function remembering<T>(evaluate: Evaluate<T>): Evaluate<T> {
  let known: [T] | undefined;
  return (tree, node, position, size) => (known ??= [counted(evaluate(tree, node, position, size))])[0];
}

/** The characters of all the values that constant parts have kept so far. A cache looks at how much a call adds. */
export const remembered = { characters: 0 };

function counted<T>(value: T): T {
  for (const item of [value].flat() as (Item | undefined)[]) {
    remembered.characters += 1 + (item === undefined || isNode(item) ? 0 : stringOf(item).length);
  }
  return value;
}
