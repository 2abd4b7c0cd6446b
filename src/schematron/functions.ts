/** The functions that the rules define with `xsl:function`. */
import { XPathError } from "../xpath/error.ts";
import type { Definition } from "../xpath2/expressions/calls.ts";
import { isMany } from "../xpath2/expressions/static_types.ts";
import { noTree } from "../xpath2/query.ts";
import { BEYOND_LIMIT, fail } from "../xpath2/values/failure.ts";
import { convertSequence } from "../xpath2/values/sequence_types.ts";
import { EMPTY, type Sequence } from "../xpath2/values/sequences.ts";
import type { Element } from "./element.ts";
import { valueOfContent } from "./instructions.ts";
import type { Scope } from "./scope.ts";
import { converted, staticTypeFor, type Value, type Variable } from "./values.ts";

/** The engine's stack may end sooner. */
const MOST_DEPTH = 2000;
/** If the stack overflows with more calls of one function than this, the function is to blame. */
const SUSPECT_DEPTH = 20;

export class UserFunction {
  readonly arity: number;
  readonly definition: Definition;
  readonly #element: Element;
  readonly #name: string;
  readonly #parameters: ((argument: Sequence) => void)[] = [];
  #locals: readonly Variable[] = [];
  #body: Value | undefined;
  #depth = 0;
  #deepest = 0;

  /** It can be named in an expression at once. `compile` must follow, when all the other functions can be named too. */
  constructor(element: Element, scope: Scope) {
    this.#element = element;
    this.#name = `${element.token("name")}()`;
    this.arity = element.content().filter(isParameter).length;
    const type = staticTypeFor(scope.typeOf(element));
    const run = isMany(type)
      ? (...args: Sequence[]) => this.#call(args)
      : (...args: Sequence[]) => this.#call(args).at(0);
    this.definition = [Array(this.arity).fill("item*").join(" "), type, run, "evaluation"];
  }

  compile(global: Scope): void {
    let scope = global.inFunction();
    const content = this.#element.significantContent();
    for (const element of content.filter(isParameter)) {
      const type = scope.typeOf(element);
      const what = `The parameter $${element.token("name")} of ${this.#name}`;
      const [variable, after] = scope.declare(element, { type: staticTypeFor(type), isFixed: false, at: () => EMPTY });
      const focus = { tree: noTree(), node: 0 };
      this.#parameters.push((items) =>
        variable.cell = { focus, items: type ? convertSequence(items, type, what) : items }
      );
      scope = after;
    }
    const type = scope.typeOf(this.#element);
    const body = valueOfContent(content.filter((each) => !isParameter(each)), scope, type?.item.atomic !== undefined);
    this.#body = converted(body, type, `The result of ${this.#name}`);
    this.#locals = scope.locals!;
  }

  #call(args: readonly Sequence[]): Sequence {
    if (this.#depth === MOST_DEPTH) this.#stop();
    const locals = this.#locals;
    const outer = locals.map(({ cell }) => cell);
    this.#deepest = this.#depth === 0 ? 1 : Math.max(this.#deepest, this.#depth + 1);
    this.#depth++;
    try {
      for (let index = 0; index < args.length; index++) this.#parameters[index](args[index]);
      return this.#body!.at({ tree: noTree(), node: 0 });
    } catch (error) {
      // An overflow is a RangeError, or a SyntaxError if it strikes while a regular expression is compiled.
      const isOverflow = (error instanceof XPathError ? error.cause : error) instanceof Error;
      if (isOverflow && this.#depth === 1 && this.#deepest > SUSPECT_DEPTH) this.#stop();
      throw error;
    } finally {
      this.#depth--;
      for (let index = 0; index < locals.length; index++) locals[index].cell = outer[index];
    }
  }

  #stop(): never {
    fail(BEYOND_LIMIT, `The function ${this.#name} recurses too deeply or without end, and was stopped`);
  }
}

function isParameter(each: Element | string): each is Element {
  return typeof each !== "string" && each.kind === "xsl:param";
}
