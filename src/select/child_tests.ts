/**
 * Decides the commonest predicates on an element's children straight from the tape, as in `[price > 5]` or
 * `[tag/@k = "name"]`. That takes a fraction of the time of building the element's tree.
 */

import * as tokens from "../tokenizer/tape.ts";
import { type Expression, isExactName, isStay, type Step } from "../xpath/ast.ts";
import { spelling } from "../xpath/expressions.ts";
import { stringToNumber } from "../xpath/values.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { END, START, TEXT } = tokens;

/** Takes a start tag. Gives undefined if the answer needs a tree, as when the element goes on in the next tape. */
export type ChildTest = (tape: tokens.Tape, tag: number) => boolean | undefined;

type ValueTest = (value: string) => boolean | undefined;

/** Undefined for any other predicate. Names match as they are written. */
export function childTestOf(predicate: Expression): ChildTest | undefined {
  if (predicate.type === "call" && predicate.name === "not") {
    const test = childTestOf(predicate.args[0]);
    return test && ((tape, tag) => {
      const answer = test(tape, tag);
      return answer === undefined ? undefined : !answer;
    });
  }
  if (predicate.type !== "comparison") return testOfPath(predicate, undefined);
  const test = valueTestOf(predicate.operator, predicate.right);
  return test && testOfPath(predicate.left, test);
}

function valueTestOf(operator: string, literal: Expression): ValueTest | undefined {
  if (literal.type === "string" && (operator === "=" || operator === "!=")) {
    return (value) => (value === literal.value) === (operator === "=");
  }
  if (literal.type !== "number") return undefined;
  const [less, equal, more] = ["<", "=", ">"].map((sign) => operator.includes(sign));
  const bound = literal.value;
  return (value) => {
    const number = stringToNumber(value);
    // Such text may be a number or an error in XPath 2.0, and the command warns of it.
    if (Number.isNaN(number)) return undefined;
    return operator === "!=" ? number !== bound : number < bound ? less : number > bound ? more : equal;
  };
}

/** For `child` and `child/@name`. */
function testOfPath(path: Expression, test: ValueTest | undefined): ChildTest | undefined {
  if (path.type !== "path" || path.start !== "context") return undefined;
  const [first, second, third] = path.steps.filter((step) => !isStay(step));
  const [child, attribute] = [nameOf(first, "child"), nameOf(second, "attribute")];
  if (child === undefined || third !== undefined || (second !== undefined && attribute === undefined)) return undefined;
  return (tape, tag) => {
    for (let token = tape.after(tag), depth = 0; token < tape.end; token = tape.after(token)) {
      const kind = tape.kind(token);
      if (kind === END && depth-- === 0) return false;
      if (kind !== START || depth++ > 0 || tape.name(token).qname !== child) continue;
      const answer = attribute === undefined
        ? textPasses(tape, token, test)
        : attributePasses(tape, token, attribute, test);
      if (answer !== false) return answer;
    }
    return undefined;
  };
}

function nameOf(step: Step | undefined, axis: Step["axis"]): string | undefined {
  return step?.axis === axis && step.predicates.length === 0 && isExactName(step.test)
    ? spelling(step.test)
    : undefined;
}

function textPasses(tape: tokens.Tape, tag: number, test: ValueTest | undefined): boolean | undefined {
  if (test === undefined) return true;
  const text = tape.after(tag);
  const isAlone = tape.next(text) < tape.end && tape.kind(text) === TEXT && tape.kind(tape.next(text)) === END;
  return isAlone ? test(tape.view(text)) : undefined;
}

function attributePasses(
  tape: tokens.Tape,
  tag: number,
  qname: string,
  test: ValueTest | undefined,
): boolean | undefined {
  for (let token = tape.next(tag), end = tape.after(tag); token < end; token = tape.next(token)) {
    const name = tape.name(token);
    if (name.qname === qname && !name.declares) return !test || test(tape.view(token));
  }
  return false;
}
