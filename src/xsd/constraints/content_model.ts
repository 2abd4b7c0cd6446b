/** Element Declarations Consistent and Unique Particle Attribution: Part 1, section 3.8.6. */
import type { ElementDeclaration, Particle, Type } from "../components.ts";
import { expressionOf, type Slot } from "../content/expression.ts";
import { XsdError, type XsdPlace } from "../error.ts";
import { type QName, showName } from "../qnames.ts";
import { type Expression, isOptional } from "../../datatypes/regular/expression.ts";
import type { Tolerance } from "../tolerance.ts";
import { allows, overlap } from "../wildcards.ts";
import { substitutesFor } from "./substitution.ts";

/** `spend` is called with the size of the model before the model is expanded, and throws if the schema is too large. */
export function checkContentModel(particle: Particle, spend: (parts: number) => void, tolerance: Tolerance): void {
  const types = new Map<QName, Type>();
  let mayCompete = false;
  const visit = ({ term, place }: Particle): void => {
    if (term.kind === "wildcard") mayCompete = true;
    else if (term.kind !== "element") term.particles.forEach(visit);
    else if (term.members.length === 0) record(term, place);
    else {
      const group = substitutesFor(term);
      spend(group.length);
      for (const element of group) record(element, place);
    }
  };
  const record = ({ name, type }: ElementDeclaration, place: XsdPlace): void => {
    const earlier = types.get(name);
    if (earlier === undefined) types.set(name, type);
    else if (earlier === type) mayCompete = true;
    else {
      throw new XsdError(
        `The element ${showName(name)} occurs twice in one type, so both must have the same named type`,
        place,
      );
    }
  };
  spend(sizeOf(particle));
  visit(particle);
  // In most models every name stands once, and nothing can be ambiguous.
  if (!mayCompete) return;
  try {
    edgesOf(expressionOf(particle), 1);
  } catch (error) {
    if (!(error instanceof XsdError)) throw error;
    tolerance.excuse(error.code, error.reason, error);
  }
}

export function sizeOf(particle: Particle | undefined): number {
  return particle === undefined ? 0 : "size" in particle.term ? particle.term.size : 1;
}

/** The slots that can match the next child at one point of a content model. No two of them may match the same name. */
class Rivals {
  readonly slots = new Set<Slot>();
  readonly #byName = new Map<QName, Slot[]>();
  readonly #wildcards: Slot[] = [];

  /** Throws if one of `others` competes with another slot that is here. */
  check(others: Rivals): void {
    for (const slot of others.slots) {
      const { wildcard, elements } = slot;
      for (const { name } of elements) {
        for (const rival of this.#byName.get(name) ?? []) refuse(slot, rival, name);
        for (const rival of this.#wildcards) if (allows(rival.wildcard!, name.namespace)) refuse(slot, rival, name);
      }
      if (wildcard === undefined) continue;
      for (const [name, [rival]] of this.#byName) if (allows(wildcard, name.namespace)) refuse(slot, rival, name);
      for (const rival of this.#wildcards) if (overlap(wildcard, rival.wildcard!)) refuse(slot, rival, undefined);
    }
  }

  add(slots: Iterable<Slot>): this {
    for (const slot of slots) {
      if (this.slots.size === this.slots.add(slot).size) continue;
      if (slot.wildcard !== undefined) this.#wildcards.push(slot);
      for (const { name } of slot.elements) {
        if (this.#byName.get(name)?.push(slot) === undefined) this.#byName.set(name, [slot]);
      }
    }
    return this;
  }
}

function refuse(slot: Slot, rival: Slot, name: QName | undefined): void {
  if (slot === rival) return;
  const [first, second] = [slot, rival].sort((a, b) => a.id - b.id).map(({ particle }) => particle.place);
  const subject = name === undefined ? "an element" : `the element ${showName(name)}`;
  const other = `line ${first.line}${first.location === second.location ? "" : ` of ${first.location}`}`;
  const hint = !slot.wildcard === !rival.wildcard ? "" : "; XSD 1.1 prefers an element to xs:any, but XSD 1.0 does not";
  throw new XsdError(`The content is ambiguous: ${subject} could match both here and on ${other}${hint}`, second, {
    code: "ambiguous_content",
  });
}

interface Edges {
  /** The slots that the expression can start with. */
  readonly first: Rivals;
  /** The slots that can continue the expression at a point where it could also end, such as `b` in `a, b?`. */
  readonly onward: Rivals;
  /**
   * The same elements may split into different numbers of matches of the expression: six `a` are two or three matches
   * of `a{2,3}`. This is the greatest ratio between two such numbers, and 1 if the number is always clear.
   */
  readonly slack: number;
}

/**
 * Throws if the expression is ambiguous, and gives what its parent needs for the same check. `outerRounds` is how many
 * times in a row the expression can match because of enclosing repeats that require nothing else.
 */
function edgesOf(node: Expression<Slot>, outerRounds: number): Edges {
  const rounds = outerRounds * node.max;
  const edges = node.kind === "leaf"
    ? { first: new Rivals().add([node.leaf!]), onward: new Rivals(), slack: 1 }
    : node.kind === "choice"
    ? edgesOfChoice(node, rounds)
    : edgesOfSequence(node, rounds);
  const { first, onward, slack } = edges;
  if (node.max > 1) {
    onward.check(first);
    // With an exact count, as in `a{2}`, the count decides whether another round or the next particle follows, so the
    // two do not compete. They do if `slack` lets the same elements be counted as different numbers of rounds.
    if (node.min < node.max || (slack > 1 && slack * (1 - 1 / rounds) >= 1 - 1e-12)) onward.add(first.slots);
  }
  return { first, onward, slack: slack * node.max / node.min };
}

function edgesOfChoice(node: Expression<Slot>, rounds: number): Edges {
  const first = new Rivals();
  const onward = new Rivals();
  let slack = 1;
  for (const child of node.children) {
    const edges = edgesOf(child, rounds);
    first.check(edges.first);
    first.add(edges.first.slots);
    onward.add(edges.onward.slots);
    slack = Math.max(slack, edges.slack);
  }
  return { first, onward, slack };
}

function edgesOfSequence(node: Expression<Slot>, rounds: number): Edges {
  const required = node.children.filter((child) => !isOptional(child));
  const first = new Rivals();
  let onward = new Rivals();
  let slack = 1;
  let atStart = true;
  for (const child of node.children) {
    const fills = required.length === 0 || (required.length === 1 && required[0] === child);
    const edges = edgesOf(child, fills ? rounds : 1);
    if (fills) slack = Math.max(slack, edges.slack);
    onward.check(edges.first);
    if (atStart) first.add(edges.first.slots);
    if (isOptional(child)) onward.add(edges.first.slots).add(edges.onward.slots);
    else onward = edges.onward;
    atStart &&= isOptional(child);
  }
  return { first, onward, slack };
}
