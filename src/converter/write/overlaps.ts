/** Finds the fields that could write into one another's place, so that a value would be lost, doubled or invented. */

import { XmlWriteError } from "../../writer/error.ts";
import { nameTest } from "../../xpath/expressions.ts";
import type { DocumentFrame } from "../schema/definition.ts";
import type { Namespaces } from "../selectors/dialect.ts";
import { mayBeSameName } from "../selectors/names.ts";
import { isWildcard, type PlainStep, stepNamed } from "../selectors/plain_path.ts";
import type { Layout, SlotRange } from "./layout.ts";
import type { AttributePart, ListPart, Place, TextPart } from "./place.ts";

/** The nodes directly inside an element that one field reads and writes. Fields that share a child share one claim. */
interface Claim {
  readonly reads: readonly PlainStep[];
  readonly writes: readonly Written[];
  readonly keys: readonly string[];
  /** It writes something if any of these has a value. */
  readonly slots: readonly number[];
  readonly isNamed: boolean;
  /** It is one branch of a choice. */
  readonly isBranch?: boolean;
}

interface Written {
  readonly name: string;
  readonly attributes: readonly AttributePart[];
  /** It may have any attribute. */
  readonly isOpen?: boolean;
}

type Clash = readonly [one: Claim, other: Claim, node: string];

/** An `x.document` with an overlap is refused at once. Any other schema fails only on data that has both values. */
export function findOverlaps(layout: Layout, document: DocumentFrame | undefined): void {
  const places = [layout.holder];
  for (const place of places) {
    for (const part of place.content) if (part.type === "element") places.push(part);
    for (const [one, other, node] of clashesIn(place, document)) {
      const [first, second] = [one, other].map(({ keys }) => nameOfField(layout, keys));
      const cause = document ? `could both write ${node}` : `both have a value for ${node}`;
      const message =
        `Cannot write the fields ${first} and ${second}: they ${cause}, so one would be read back as the other`;
      if (document) throw new XmlWriteError(message);
      layout.overlaps.push({ one: one.slots, other: other.slots, message });
    }
  }
  for (const object of layout.strictObjects) {
    const stranger = strangerIn(object, layout);
    if (stranger === undefined) continue;
    const [field, owner] = [stranger, object].map(({ keys }) => nameOfField(layout, keys));
    throw new XmlWriteError(
      `Cannot write the field ${field}: it goes into the strict object ${owner}, which could refuse it`,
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
function strangerIn(object: SlotRange, { absoluteFields }: Layout): Pick<Claim, "keys"> | undefined {
  const { place } = object;
  const holds = ({ from, to }: SlotRange, slot: number) => slot >= from && slot < to;
  const leaping = absoluteFields.filter((field) => field.from > object.from && field.place !== place);
  const isStrange = (slot: number) =>
    slot >= place.firstFieldSlot && slot !== place.nilSlot &&
    (!holds(object, slot) || leaping.some((field) => holds(field, slot)));
  const claims = [
    ...place.attributes.map(attributeClaim),
    ...place.attributeLists.map(attributeListClaim),
    ...place.content.flatMap((part) => "isOwnText" in part ? [] : [elementClaim(part)]),
  ];
  return claims.find(({ slots }) => slots.length > 0 && slots.every(isStrange)) ??
    place.content.find(({ type }) => type === "raw");
}

function* clashesIn(place: Place, document: DocumentFrame | undefined): Generator<Clash> {
  const namespaces = document?.namespaces;
  const matters = ([one, other]: Clash) =>
    !(one.isBranch && other.isBranch) && (document !== undefined || !(one.isNamed || other.isNamed));
  const others = (axis: string) =>
    place.otherReadings.filter((each) => each.axis === axis)
      .map(({ step, keys }): Claim => ({ reads: [step], writes: [], keys, slots: [], isNamed: false }));
  const attributes = [...place.attributes.map(attributeClaim), ...place.attributeLists.map(attributeListClaim)];
  // Attributes clash even if `.writer()` named them, since no element can have the same attribute twice.
  yield* clashesByName([...attributes, ...others("attribute")], "attribute", namespaces && { ...namespaces, "": "" });
  const elements = place.content.flatMap((part) => "isOwnText" in part ? [] : [elementClaim(part)]);
  for (const clash of clashesByName([...elements, ...others("child")], "element", namespaces)) {
    if (matters(clash)) yield clash;
  }
  for (const clash of textClashes(place, document ? elements : [])) if (matters(clash)) yield clash;
}

/** `children` clash with a field that reads the element's whole text, since that would include their text. */
function* textClashes({ content, name }: Place, children: readonly Claim[]): Generator<Clash> {
  const node = `the text of "${name}"`;
  const parts = content.filter((part): part is TextPart | ListPart => "isOwnText" in part || holdsText(part));
  const claims = parts.map((part) => ({ ...part, reads: [], writes: [], slots: [part.slot] }));
  for (const [index, part] of parts.entries()) {
    for (const other of claims.slice(0, index)) yield [other, claims[index], node];
    if ("isOwnText" in part && !part.isOwnText && children.length > 0) yield [claims[index], children[0], node];
  }
}

/** Whether the part is a choice with a `#text` branch, or a list of such choices. */
export function holdsText(part: Place | TextPart | ListPart): boolean {
  return "layout" in part && part.layout.holder.content.some((each) => "isOwnText" in each);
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
  const mayHave = ({ attributes, isOpen }: Written, [name, value]: PlainStep["fixed"][number]) =>
    isOpen || attributes.some((each) => each.name === name && (each.fixed ?? value) === value);
  for (const written of writer.writes) {
    const step = reader.reads.find(({ test, fixed }) =>
      mayBeSameName(test, nameTest(written.name), namespaces) && fixed.every((each) => mayHave(written, each))
    );
    if (step !== undefined) return isWildcard(step) ? written.name : step.name;
  }
  return undefined;
}

function attributeClaim({ name, test, slot, keys }: AttributePart): Claim {
  const reads = [test ? { name, test, fixed: [] } : stepNamed(name)];
  return { reads, writes: [{ name, attributes: [] }], keys, slots: slot < 0 ? [] : [slot], isNamed: false };
}

function attributeListClaim({ reads, slot, keys }: ListPart): Claim {
  return { reads, writes: [{ name: "*", attributes: [] }], keys, slots: [slot], isNamed: false };
}

function elementClaim(part: Place | ListPart): Claim {
  const { keys, isNamed } = part;
  if (part.type === "element") {
    const isBranch = part.gate !== undefined;
    return { reads: [part.step], writes: [writtenAs(part)], keys, slots: part.slots, isNamed, isBranch };
  }
  const writes = part.layout.holder.content.flatMap((each) => each.type === "element" ? [writtenAs(each)] : []);
  return { reads: part.reads, writes, keys, slots: [part.slot], isNamed };
}

function writtenAs({ name, attributes, attributeLists }: Place): Written {
  return { name, attributes, isOpen: attributeLists.length > 0 };
}
