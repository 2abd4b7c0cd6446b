/** Functions on sequences (Functions and Operators, section 15), and those that report. */

import { FEW } from "../../xpath/cache.ts";
import type { Definition, Library } from "../expressions/calls.ts";
import { keyOf, order, promoted } from "../values/compare.ts";
import { fail } from "../values/failure.ts";
import { type Atom, isNumeric, type Item, type QName, textIn } from "../values/items.ts";
import { append, arrayOf, atomsOf, EMPTY, Range, type Sequence, truthOf } from "../values/sequences.ts";
import { deepEqual } from "./deep_equal.ts";

export const SEQUENCE_FUNCTIONS: Library = {
  "true": ["", "boolean", () => true],
  "false": ["", "boolean", () => false],
  "boolean": ["item*", "boolean", truthOf],
  "not": ["item*", "boolean", (items: Sequence) => !truthOf(items)],
  "data": ["anyAtomicType*", "anyAtomicType*", (atoms: Sequence) => atoms],
  "count": ["item*", "integer", (items: Sequence) => BigInt(items.length)],
  "empty": ["item*", "boolean", (items: Sequence) => items.length === 0],
  "exists": ["item*", "boolean", (items: Sequence) => items.length > 0],
  "distinct-values": ["anyAtomicType* collation=", "anyAtomicType*", distinctValues],
  "index-of": ["item* anyAtomicType collation=", "integer*", indexOf],
  "insert-before": [
    "item* integer item*",
    "item*",
    (items: Sequence, at: bigint, more: Sequence) => spliced(items, Number(at), 0, more),
  ],
  "remove": [
    "item* integer",
    "same*",
    (items: Sequence, at: bigint) => at < 1n ? items : spliced(items, Number(at), 1, EMPTY),
  ],
  "reverse": ["item*", "same*", (items: Sequence) => items instanceof Range ? items.reversed() : [...items].reverse()],
  "subsequence": ["item* double double=", "same*", subsequence],
  "unordered": ["item*", "same*", (items: Sequence) => items],
  "zero-or-one": /* @__PURE__ */ counted("FORG0003", "at most one item", 0, 1),
  "one-or-more": /* @__PURE__ */ counted("FORG0004", "at least one item", 1, Infinity),
  "exactly-one": /* @__PURE__ */ counted("FORG0005", "exactly one item", 1, 1),
  "deep-equal": ["item* item* collation=", "boolean", deepEqual],
  "trace": ["item* string", "same*", (items: Sequence) => items],
  "error": ["QName?= string= item*=", "item", raise],
};

function counted(code: string, wanted: string, least: number, most: number): Definition {
  return [
    "item*",
    "same*",
    (items: Sequence) =>
      items.length >= least && items.length <= most ? items : fail(code, `Expected ${wanted}, found ${items.length}`),
  ];
}

function raise(name?: QName, reason = "The expression called error()"): never {
  fail(name?.localName ?? "FOER0000", reason);
}

/** Numbers are compared in the one type to which all of them can be promoted. */
function distinctValues(atoms: readonly Atom[]): Atom[] {
  const widest = atoms.reduce((widest, atom) => isNumeric(atom) ? promoted(atom, widest) : widest, 0n);
  const seen = new Set<unknown>();
  return atoms.filter((atom) => seen.size < seen.add(keyOf(isNumeric(atom) ? promoted(atom, widest) : atom)).size);
}

/** For a sequence that was searched before, the positions of each text in it. Null after the first search. */
const textIndexes = /* @__PURE__ */ new WeakMap<Sequence, Map<string | undefined, bigint[]> | null>();

/** Grouping searches one sequence for each of its own values, which without an index is quadratic. */
function indexOf(items: Sequence, wanted: Atom): readonly bigint[] {
  const text = textIn(wanted);
  if (text === undefined || items.length <= FEW) return positionsOf(atomsOf(items), wanted);
  let index = textIndexes.get(items);
  if (index === undefined) {
    textIndexes.set(items, null);
    return positionsOf(atomsOf(items), wanted);
  }
  if (index === null) textIndexes.set(items, index = indexTexts(atomsOf(items)));
  return index.get(text) ?? EMPTY;
}

function indexTexts(atoms: readonly Atom[]): Map<string | undefined, bigint[]> {
  const index = new Map<string | undefined, bigint[]>();
  atoms.map(textIn).forEach((text, at) => (index.get(text) ?? index.set(text, []).get(text)!).push(BigInt(at + 1)));
  return index;
}

function positionsOf(atoms: readonly Atom[], wanted: Atom): bigint[] {
  const positions = [];
  for (let index = 0; index < atoms.length; index++) {
    if (order(atoms[index], wanted, false) === 0) positions.push(BigInt(index + 1));
  }
  return positions;
}

function spliced(sequence: Sequence, position: number, removed: number, inserted: Sequence): Sequence {
  const items = arrayOf(sequence);
  const index = Math.max(position - 1, 0);
  const result: Item[] = items.slice(0, index);
  append(result, inserted);
  append(result, items.slice(index + removed));
  return result;
}

function subsequence(items: Sequence, start: number, length?: number): Sequence {
  const first = Math.round(start);
  const from = Math.max(first, 1) - 1;
  const to = Math.min(length === undefined ? Infinity : first + Math.round(length) - 1, items.length);
  return from < to ? items.slice(from, to) : EMPTY;
}
