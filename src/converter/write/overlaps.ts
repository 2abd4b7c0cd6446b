/** Finds the fields that could write into one another's place, so that a value would be lost, doubled or invented. */

import type { Namespaces } from "../../syntax/namespace_options.ts";
import { cannotWrite, type XmlWriteError } from "../../writer/error.ts";
import { nameTest } from "../../xpath/expressions.ts";
import { mayBeSameName } from "../selectors/name_matching.ts";
import { isWildcard, type PlainStep, stepNamed } from "../selectors/plain_path.ts";
import type { Layout, SlotRange } from "./layout.ts";
import { type AttributePart, holdsText, type ListPart, type PlannedElement, type TextPart } from "./element.ts";

/** The nodes directly inside an element that one field reads and writes. Fields that share a child share one claim. */
interface Claim {
  readonly reads: readonly PlainStep[];
  readonly writes: readonly Written[];
  readonly keys: readonly string[];
  /** It writes something if any of these has a value. */
  readonly slots: readonly number[];
  /** Only an `x.document` minds its overlaps: `.writer()` has named the node, or the field only reads it. */
  readonly isTolerated?: boolean;
  /** It is one branch of a choice. */
  readonly isBranch?: boolean;
}

type Written = Pick<PlannedElement, "name"> & Partial<PlannedElement>;
type Clash = readonly [one: Claim, other: Claim, node: string];

interface Overlap {
  readonly one: Claim;
  readonly other: Claim;
  /** Makes the error. `verb` is what the two fields do to the node, such as "could both write". */
  refusal(verb: string): XmlWriteError;
}

export function* overlapsIn(layout: Layout, namespaces: Namespaces | undefined): Generator<Overlap> {
  const elements = [layout.holder];
  for (const element of elements) {
    for (const part of element.content) if (part.type === "element") elements.push(part);
    const children = childClaims(element);
    const attributes = [...attributeClaims(element), ...readingClaims(element, "attribute")];
    const clashes = [
      ...clashesByName(attributes, "attribute", namespaces && { ...namespaces, "": "" }),
      ...clashesByName([...children, ...readingClaims(element, "child")], "element", namespaces),
      ...textClashes(element, children),
    ];
    for (const [one, other, node] of clashes) {
      if (one.isBranch && other.isBranch) continue;
      const fields = `the fields ${nameOfField(layout, one.keys)} and ${nameOfField(layout, other.keys)}`;
      const refusal = (verb: string) =>
        cannotWrite(fields, `they ${verb} ${node}, so one would be read back as the other`, "invalid_schema");
      yield { one, other, refusal };
    }
  }
}

export function checkStrictObjects(layout: Layout): void {
  for (const object of layout.strictObjects) {
    const foreign = foreignFieldIn(object, layout);
    if (foreign === undefined) continue;
    const [field, owner] = [foreign, object].map(({ keys }) => nameOfField(layout, keys));
    throw cannotWrite(
      `the field ${field}`,
      `it goes into the strict object ${owner}, which could refuse it`,
      "invalid_schema",
    );
  }
}

function nameOfField(layout: Layout, keys: readonly string[]): string {
  return `"${[...layout.keys, ...keys].join(".") || "."}"`;
}

/**
 * Finds an attribute or child that is written into a strict object's element, but by none of the object's own fields.
 * Raw XML always counts, since it may hold any element.
 */
function foreignFieldIn(object: SlotRange, { absoluteFields }: Layout): Pick<Claim, "keys"> | undefined {
  const { element } = object;
  const holds = ({ from, to }: SlotRange, slot: number) => slot >= from && slot < to;
  const absolute = absoluteFields.filter((field) => field.from > object.from && field.element !== element);
  const isForeign = (slot: number) =>
    slot >= element.firstFieldSlot && slot !== element.nilSlot &&
    (!holds(object, slot) || absolute.some((field) => holds(field, slot)));
  const claims = [...attributeClaims(element), ...childClaims(element)];
  return claims.find(({ slots }) => slots.length > 0 && slots.every(isForeign)) ??
    element.content.find(({ type }) => type === "raw");
}

/** `children` clash with a field that reads the element's whole text, since that would include their text. */
function* textClashes({ content, name }: PlannedElement, children: readonly Claim[]): Generator<Clash> {
  const node = `the text of "${name}"`;
  const parts = content.filter((part): part is TextPart | ListPart => "isOwnText" in part || holdsText(part));
  const claims = parts.map(({ keys, slot, isNamed }) => {
    return { keys, reads: [], writes: [], slots: [slot], isTolerated: isNamed };
  });
  for (const [index, part] of parts.entries()) {
    for (const other of claims.slice(0, index)) yield [other, claims[index], node];
    const readsAll = "isOwnText" in part && !part.isOwnText;
    if (readsAll && children.length > 0) yield [{ ...claims[index], isTolerated: true }, children[0], node];
  }
}

/** Only claims on the same local name are compared, which keeps the time linear for an object with many fields. */
function* clashesByName(claims: readonly Claim[], kind: string, namespaces: Namespaces | undefined): Generator<Clash> {
  const byName = new Map<string, Claim[]>();
  const wild: Claim[] = [];
  for (const [index, claim] of claims.entries()) {
    const tests = [...claim.reads.map(({ test }) => test), ...claim.writes.map(({ name }) => nameTest(name))];
    const names = new Set(tests.map(({ localName }) => localName));
    const near = names.has("*") ? claims.slice(0, index) : [...wild, ...[...names].flatMap((n) => byName.get(n) ?? [])];
    for (const other of new Set(near)) {
      const name = firstRead(other, claim, namespaces) ?? firstRead(claim, other, namespaces);
      if (name !== undefined) yield [other, claim, name.endsWith("*") ? `an ${kind}` : `the ${kind} "${name}"`];
    }
    if (names.has("*")) wild.push(claim);
    else for (const name of names) byName.set(name, [...byName.get(name) ?? [], claim]);
  }
}

/** The name of a node of `writer` that `reader` could take for its own. */
function firstRead(reader: Claim, writer: Claim, namespaces: Namespaces | undefined): string | undefined {
  const mayHave = ({ attributes = [], attributeLists = [] }: Written, [name, value]: PlainStep["fixed"][number]) =>
    attributeLists.length > 0 || attributes.some((each) => each.name === name && (each.fixed ?? value) === value);
  for (const written of writer.writes) {
    const step = reader.reads.find(({ test, fixed }) =>
      mayBeSameName(test, nameTest(written.name), namespaces) && fixed.every((each) => mayHave(written, each))
    );
    if (step !== undefined) return isWildcard(step) ? written.name : step.name;
  }
  return undefined;
}

/** These are never tolerated, since no element can have the same attribute twice. */
function attributeClaims({ attributes, attributeLists }: PlannedElement): Claim[] {
  const claim = (name: string, reads: readonly PlainStep[], { slot, keys }: AttributePart | ListPart) => {
    return { reads, writes: [{ name }], keys, slots: slot < 0 ? [] : [slot] };
  };
  return [
    ...attributes.map((part) => claim(part.name, [part.step ?? stepNamed(part.name)], part)),
    ...attributeLists.map((part) => claim("*", part.reads, part)),
  ];
}

function childClaims({ content }: PlannedElement): Claim[] {
  return content.flatMap((part): Claim[] => {
    if ("isOwnText" in part) return [];
    const { keys, isNamed: isTolerated } = part;
    if (part.type === "element") {
      const isBranch = part.gate !== undefined;
      if (part.step.predicates) return [];
      return [{ reads: [part.step], writes: [part], keys, slots: part.slots, isTolerated, isBranch }];
    }
    const writes = part.layout.holder.content.filter((each): each is PlannedElement =>
      each.type === "element" && !each.step.predicates
    );
    return [{ reads: part.reads.filter((step) => !step.predicates), writes, keys, slots: [part.slot], isTolerated }];
  });
}

function readingClaims({ otherReadings }: PlannedElement, axis: "child" | "attribute"): Claim[] {
  return otherReadings.filter((each) => each.axis === axis)
    .map(({ step, keys }) => ({ reads: [step], writes: [], keys, slots: [], isTolerated: true }));
}
