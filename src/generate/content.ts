/**
 * Divides a content model into the fields of an object. A field holds the elements of one name. Where the order of
 * several names is data, they share one field, which is a list.
 */
import { postOrder } from "../syntax/post_order.ts";
import { type Group, isEmptiable, isSameElement, type Leaf, leavesOf, overlaps, type Term } from "./particles.ts";

/** A field. Its term is a leaf, or a group whose elements are kept as a list. */
export interface Member {
  readonly term: Term;
  /** The branches of its choice say whether it must be there, so its term has a `min` of at least 1. */
  readonly isInChoice: boolean;
}

/** The fields that one way through a choice has, with whether each is required. */
export type Branch = ReadonlyMap<Member, boolean>;

/** A run of fields. If it has several branches, the fields that are there must be those of one. */
export interface Section {
  readonly members: readonly Member[];
  readonly branches: readonly Branch[];
}

/** Beyond this many, the branches that nested choices multiply to are no help to a reader. */
const MOST_PRODUCTS = 64;

export function sectionsOf(content: Term): Section[] {
  const isOnce = content.kind !== "choice" && "terms" in content && content.min === 1 && content.max === 1;
  return runsOf(isOnce ? content.terms : [content]).map((terms) => {
    const term: Term = terms.length === 1 ? terms[0] : { kind: "sequence", terms, min: 1, max: 1 };
    const choice = "terms" in term && term.max === 1 ? choiceOf(term) : undefined;
    return choice ?? { members: [{ term, isInChoice: false }], branches: [] };
  });
}

/** Cuts a sequence wherever no element before the cut could also stand after it. */
function runsOf(terms: readonly Term[]): Term[][] {
  const leaves = terms.map(leavesOf);
  const runs: Term[][] = [];
  for (let start = 0, end = 0, i = 0; i < terms.length; i++) {
    const meets = (others: Leaf[], j: number) =>
      j > end && others.some((other) => leaves[i].some((own) => overlaps(own, other)));
    end = Math.max(end, i);
    end = Math.max(end, leaves.findLastIndex(meets));
    if (i === end) runs.push(terms.slice(start, start = i + 1));
  }
  return runs;
}

/** Undefined if fields in a fixed order cannot hold every way through the group. */
function choiceOf(group: Group): Section | undefined {
  const ways = waysThrough(group);
  if (ways === undefined) return undefined;
  const members = new Map<Term, Member>();
  for (const term of new Set(ways.flat())) {
    const own = leavesOf(term);
    const rivals = [...members].filter(([other]) =>
      leavesOf(other).some((leaf) => own.some((each) => overlaps(each, leaf)))
    );
    if (!rivals.every(([other]) => isSameField(term, other))) return undefined;
    members.set(term, rivals[0]?.[1] ?? { term: { ...term, min: Math.max(term.min, 1) }, isInChoice: true });
  }
  const branches = ways.map((way) => new Map(way.map((term) => [members.get(term)!, !isEmptiable(term)])));
  if (branches.some(({ size }, i) => size < ways[i].length)) return undefined;
  const earlier = new Map([...members.values()].map((member) => [member, [] as Member[]]));
  for (const branch of branches) {
    [...branch.keys()].forEach((member, i, all) => i > 0 && earlier.get(member)!.push(all[i - 1]));
  }
  let isOrdered = true;
  const ordered = postOrder(earlier.keys(), (member) => earlier.get(member)!, () => isOrdered = false);
  return isOrdered ? { members: ordered, branches: withoutEmpty(branches) } : undefined;
}

function isSameField(a: Term, b: Term): boolean {
  return a.kind === "element" && b.kind === "element" && isSameElement(a, b) && a.max === b.max &&
    Math.max(a.min, 1) === Math.max(b.min, 1);
}

/** Each list of leaves and repeated groups that the term can stand for. Undefined if there are too many. */
function waysThrough(term: Term): Term[][] | undefined {
  if (!("terms" in term) || term.max > 1) return [[term]];
  let ways: Term[][] = term.kind === "choice" ? [] : [[]];
  for (const part of term.terms) {
    const next = waysThrough(part);
    if (next === undefined) return undefined;
    if (term.kind === "choice") ways.push(...next);
    else if (ways.length > 1 && next.length > 1 && ways.length * next.length > MOST_PRODUCTS) return undefined;
    else ways = ways.flatMap((way) => next.map((more) => [...way, ...more]));
  }
  return term.min === 0 && !ways.some((way) => way.every(isEmptiable)) ? [...ways, []] : ways;
}

/** Says "or none" by making a branch of one field optional, where there is one. */
function withoutEmpty(branches: readonly Branch[]): Branch[] {
  const filled = branches.filter(({ size }) => size > 0);
  if (filled.length === branches.length) return filled;
  if (!filled.some(({ size }) => size === 1)) return [...filled, new Map()];
  return filled.map((branch) => branch.size === 1 ? new Map([...branch].map(([member]) => [member, false])) : branch);
}
