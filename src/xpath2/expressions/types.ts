/** Expressions on types (XPath 2.0, section 3.10). */

import { isQName, trimSpace } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import type { Expression } from "../../xpath/ast.ts";
import { chain } from "../../xpath/operand.ts";
import { cast, isCastable } from "../values/cast.ts";
import { fail, unlessItFails, WRONG_TYPE } from "../values/failure.ts";
import { type Atom, atomize, QName } from "../values/items.ts";
import { isInstance, type SequenceType } from "../values/sequence_types.ts";
import { construct, singleFor, type Site, useOfSingle } from "./construct.ts";
import { isOne, itemTypeOf, staticTypeOf } from "./static_types.ts";

/** The type of a cast. */
export interface Target {
  readonly type: string;
  readonly allowsEmpty: boolean;
  /** The URI of a prefix, for a cast to `xs:QName`. */
  readonly uriOf: (prefix: string) => string | undefined;
}

export function instanceOf(site: Site, operand: Expression, type: SequenceType): Expression {
  return construct(site, {
    meaning: ["instance of", type.text],
    gives: "boolean",
    operands: [operand],
    uses: "further",
    evaluator: ([term]) => chain(term.items(), (items) => isInstance(items, type)),
  });
}

export function treatAs(site: Site, operand: Expression, type: SequenceType): Expression {
  return construct(site, {
    meaning: ["treat as", type.text],
    gives: `${itemTypeOf(staticTypeOf(operand))}*`,
    operands: [operand],
    uses: "further",
    evaluator: ([term]) =>
      chain(
        term.items(),
        (items) => isInstance(items, type) ? items : fail("XPDY0050", `The value is not ${type.text}`),
      ),
  });
}

export function castAs(site: Site, operand: Expression, target: Target): Expression {
  const { type, allowsEmpty } = target;
  const what = `A value to cast to xs:${type}`;
  const convert = caster(operand, target);
  return construct(site, {
    meaning: ["cast as", type, allowsEmpty],
    gives: allowsEmpty && !isOne(staticTypeOf(operand)) ? `${type}?` : type,
    operands: [operand],
    uses: useOfSingle(site),
    evaluator: ([term]) =>
      chain(term.atom(singleFor(site, what)), (atom) => {
        if (atom !== undefined) return convert(atom);
        return allowsEmpty ? undefined : fail(WRONG_TYPE, `${what} must not be empty`);
      }),
  });
}

export function castableAs(site: Site, operand: Expression, target: Target): Expression {
  const convert = caster(operand, target);
  return construct(site, {
    meaning: ["castable as", target.type, target.allowsEmpty],
    gives: "boolean",
    operands: [operand],
    evaluator: ([term]) =>
      chain(term.items(), (items) => {
        if (items.length !== 1) return items.length === 0 && target.allowsEmpty;
        const atom = atomize(items.at(0)!);
        return target.type === "QName"
          ? unlessItFails(() => convert(atom)) !== undefined
          : isCastable(atom, target.type);
      }),
  });
}

/** Only a literal can be cast to a QName, since its prefix is one of the expression's. */
function caster(operand: Expression, { type, uriOf }: Target): (atom: Atom) => Atom {
  if (type === "QName" && operand.type === "string") {
    return () => resolveName(trimSpace(operand.value), uriOf, "FORG0001");
  }
  return (atom) => cast(atom, type);
}

/** `code` is the error for text that is no name. */
export function resolveName(text: string, uriOf: Target["uriOf"], code: string): QName {
  if (!isQName(text)) fail(code, `${quote(text)} is not a valid xs:QName`);
  const { prefix } = new QName("", text);
  return new QName(uriOf(prefix) ?? (prefix && fail("FONS0004", `The prefix "${prefix}" is not bound`)), text);
}
