/** The core functions (XPath 1.0, section 4). The parser has checked the number of arguments. */

import { collapseSpace } from "../syntax/references.ts";
import type { NodeName } from "../tree/tree_names.ts";
import { NONE } from "../tree/tree.ts";
import type { Cache } from "./cache.ts";
import {
  asBoolean,
  asNumber,
  asString,
  asStrings,
  booleanOperand,
  chain,
  combine,
  nodeSet,
  numberOperand,
  stringOperand,
} from "./operand.ts";
import type { Evaluate, NodeSet, Operand } from "./operand.ts";
import { inDocumentOrder } from "./order.ts";
import type { FunctionName } from "./signatures.ts";
import {
  isLanguage,
  stringLength,
  substring,
  substringAfter,
  substringBefore,
  type ToNumber,
  translator,
} from "./values.ts";

interface Context {
  readonly cache: Cache;
  readonly toNumber: ToNumber;
}

/** Each takes its compiled arguments, with the context node in place of an optional one that was left out. */
export const LIBRARY: Readonly<Record<FunctionName, (args: Operand[], context: Context) => Operand>> = {
  "last": () => numberOperand((_tree, _node, _position, size) => size),
  "position": () => numberOperand((_tree, _node, position) => position),
  "count": ([nodes]) => numberOperand((nodes as NodeSet).count),
  "id": ([ids]) => elementsWithIds(ids),
  "local-name": ([nodes]) => partOfName(nodes as NodeSet, "localName"),
  "namespace-uri": ([nodes]) => partOfName(nodes as NodeSet, "uri"),
  "name": ([nodes]) => partOfName(nodes as NodeSet, "qname"),

  "string": ([value]) => stringOperand(asString(value)),
  "concat": (args) => concat(args.map(asString)),
  "starts-with": (args) => booleanOperand(ofTwoStrings(args, (text, start) => text.startsWith(start))),
  "contains": (args) => booleanOperand(ofTwoStrings(args, (text, part) => text.includes(part))),
  "substring-before": (args) => stringOperand(ofTwoStrings(args, substringBefore)),
  "substring-after": (args) => stringOperand(ofTwoStrings(args, substringAfter)),
  "substring": ([text, start, length], { toNumber }) =>
    part(asString(text), asNumber(start, toNumber), length && asNumber(length, toNumber)),
  "string-length": ([text]) => numberOperand(chain(asString(text), stringLength)),
  "normalize-space": ([text]) => stringOperand(chain(asString(text), collapseSpace)),
  "translate": ([text, ...alphabets], { cache }) => translate(asString(text), alphabets, cache),

  "boolean": ([value]) => booleanOperand(asBoolean(value)),
  "not": ([value]) => booleanOperand(chain(asBoolean(value), (truth) => !truth)),
  "true": () => booleanOperand(() => true),
  "false": () => booleanOperand(() => false),
  "lang": ([wanted]) =>
    booleanOperand(combine((tree, node) => tree.scopes.language(node), asString(wanted), isLanguage)),

  "number": ([value], { toNumber }) => numberOperand(asNumber(value, toNumber)),
  "sum": ([nodes], { toNumber }) => sum(nodes as NodeSet, toNumber),
  "floor": ([value], { toNumber }) => numberOperand(chain(asNumber(value, toNumber), Math.floor)),
  "ceiling": ([value], { toNumber }) => numberOperand(chain(asNumber(value, toNumber), Math.ceil)),
  // Math.round has XPath's rules for halves and for negative zero.
  "round": ([value], { toNumber }) => numberOperand(chain(asNumber(value, toNumber), Math.round)),
};

function ofTwoStrings<T>([left, right]: Operand[], apply: (left: string, right: string) => T): Evaluate<T> {
  return combine(asString(left), asString(right), apply);
}

function elementsWithIds(ids: Operand): Operand {
  const lists = asStrings(ids);
  return nodeSet((tree, node, position, size) => {
    const tokens = lists(tree, node, position, size).flatMap((list) => list.match(/[^ \t\r\n]+/g) ?? []);
    return inDocumentOrder(tokens.map((id) => tree.elementWithId(id)).filter((element) => element !== NONE));
  });
}

function partOfName({ first, home }: NodeSet, key: keyof NodeName): Operand {
  return stringOperand((tree, node, position, size) => {
    const found = first(tree, node, position, size);
    return found === NONE ? "" : (home ?? tree).name(found)[key];
  });
}

function concat(pieces: Evaluate<string>[]): Operand {
  return stringOperand((tree, node, position, size) => {
    let text = "";
    for (const piece of pieces) text += piece(tree, node, position, size);
    return text;
  });
}

function part(text: Evaluate<string>, start: Evaluate<number>, length: Evaluate<number> | undefined): Operand {
  return stringOperand((tree, node, position, size) =>
    substring(text(tree, node, position, size), start(tree, node, position, size), length?.(tree, node, position, size))
  );
}

function translate(text: Evaluate<string>, alphabets: Operand[], cache: Cache): Operand {
  const [from, to] = alphabets.map((alphabet) => alphabet.type === "string" ? alphabet.literal : undefined);
  if (from !== undefined && to !== undefined) return stringOperand(chain(text, translator(from, to)));
  // The alphabets are nearly always the same from one node to the next.
  const latest = cache.slot(undefined, () => ({ from: "", to: "", apply: translator("", "") }));
  const [fromAt, toAt] = alphabets.map(asString);
  return stringOperand((tree, node, position, size) => {
    const [from, to] = [fromAt(tree, node, position, size), toAt(tree, node, position, size)];
    const last = latest(tree);
    if (from !== last.from || to !== last.to) Object.assign(last, { from, to, apply: translator(from, to) });
    return last.apply(text(tree, node, position, size));
  });
}

function sum({ evaluate, home }: NodeSet, toNumber: ToNumber): Operand {
  return numberOperand((tree, node, position, size) => {
    let total = 0;
    for (const each of evaluate(tree, node, position, size)) total += toNumber((home ?? tree).text(each));
    return total;
  });
}
