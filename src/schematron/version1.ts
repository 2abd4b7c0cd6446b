/** The functions whose results in XPath 1.0 are not those of the compatibility mode of XPath 2.0. */
import type { Expression } from "../xpath/ast.ts";
import { numberToString, stringToNumber } from "../xpath/values.ts";
import type { Definition } from "../xpath2/expressions/calls.ts";
import { holdsNumbers, isVague, staticTypeOf } from "../xpath2/expressions/static_types.ts";
import { standardFunction } from "../xpath2/functions/library.ts";
import type { Atom, Item } from "../xpath2/values/items.ts";
import { stringOf } from "../xpath2/values/strings.ts";

const TEXT_PARAMETER = /^(text|printed|string)(?=[=.]*$)/;

/** A million is `1000000` in XPath 1.0, and `1.0E6` in 2.0. */
export function stringInVersion1(item: Item | undefined = ""): string {
  return typeof item === "number" ? numberToString(item) : stringOf(item);
}

/** Undefined if the standard function gives the same for these arguments. */
export function functionInVersion1(name: string, args: readonly Expression[]): Definition | undefined {
  if (name === "sum" && args.length === 1) return ["anyAtomicType*", "double", sum, undefined, "1.0"];
  const standard = standardFunction(name);
  if (standard === undefined) return undefined;
  const [takes, gives, run, dependsOn] = standard;
  const words = takes.split(" ");
  const isText = args.map((_, index) => TEXT_PARAMETER.test(words[index] ?? words.at(-1)));
  if (!args.map(staticTypeOf).some((type, index) => isText[index] && (holdsNumbers(type) || isVague(type)))) {
    return undefined;
  }
  return [
    words.map((word) => word.replace(TEXT_PARAMETER, "anyAtomicType?")).join(" "),
    gives,
    (...values) => run(...values.map((value, index) => isText[index] ? stringInVersion1(value) : value)),
    dependsOn,
    "1.0",
  ];
}

/** A word makes the sum NaN, and is no error. */
function sum(atoms: readonly Atom[]): number {
  return atoms.reduce<number>(
    (sum, atom) => sum + (typeof atom === "number" ? atom : stringToNumber(stringOf(atom))),
    0,
  );
}
