/** The paths of open elements, for messages. They are worked out only when a message needs one. */
import { type InScope, scopeInside } from "../../reading/prefixes.ts";
import { isNode } from "../../tokenizer/input/kinds.ts";
import type { Tape } from "../../tokenizer/tape.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Rules, RuleState } from "../rules.ts";

/** An element that has started and not ended, or the document around the root. */
export interface OpenElement {
  readonly parent: OpenElement | undefined;
  readonly qname: string;
  readonly rule: RuleState | undefined;
  /** Undefined until `pathOf` works it out. The document has its path from the start. */
  path: ElementPath | undefined;
  /** The namespaces in scope inside it. They are followed only for the option `raw`, and only on a tape. */
  inScope?: InScope | undefined;
  /** `xml:space` says that white space in it is content. */
  keepsSpace?: boolean | undefined;
}

/** In a very deep document, whole paths would add up to quadratic length. */
const LONGEST_SHOWN = 300;

/** All elements that have the same path share one of these. */
export class ElementPath {
  readonly text: string;
  /** The warning `order_lost` has been given for this path. */
  warned = false;
  #children: Map<string, ElementPath> | undefined = undefined;

  constructor(text: string) {
    this.text = text.length > LONGEST_SHOWN ? `…${text.slice(-LONGEST_SHOWN)}` : text;
  }

  child(qname: string): ElementPath {
    const children = this.#children ??= new Map<string, ElementPath>();
    let child = children.get(qname);
    if (child === undefined) children.set(qname, child = new ElementPath(`${this.text}/${qname}`));
    return child;
  }
}

/** An `input` that is a node stays under the `xml:space` of its ancestors. */
export function openDocument(rule: RuleState | undefined, input?: unknown): OpenElement {
  const keepsSpace = isNode(input) && inheritsSpace(input as Ancestry);
  return { parent: undefined, qname: "", rule, path: new ElementPath(""), keepsSpace };
}

/** A node of a tree has the first two members, and a node of a DOM the others. */
interface Ancestry {
  readonly parent?: Ancestry;
  readonly attributes?: Record<string, string>;
  readonly parentNode?: Ancestry | null;
  getAttribute?(name: string): string | null;
}

function inheritsSpace(node: Ancestry | null | undefined): boolean {
  for (; node; node = node.parent ?? node.parentNode) {
    const space = node.getAttribute ? node.getAttribute("xml:space") : node.attributes?.["xml:space"];
    if (space) return space === "preserve";
  }
  return false;
}

/** The element that starts at `token`. */
export function childAt(parent: OpenElement, rules: Rules | undefined, tape: Tape, token: number): OpenElement {
  const rule = rules?.child(parent.rule!, tape, token);
  const inScope = rules?.hasRaw ? scopeInside(parent.inScope, tape, token) : undefined;
  return {
    parent,
    qname: tape.name(token).qname,
    rule,
    path: undefined,
    inScope,
    keepsSpace: spaceAt(tape, token) ?? parent.keepsSpace,
  };
}

/** Whether a start tag says that white space is content. Undefined if it has no `xml:space`. */
export function spaceAt(tape: Tape, tag: number): boolean | undefined {
  for (let at = tape.next(tag), end = tape.after(tag); at < end; at = tape.next(at)) {
    if (tape.uriSlot(at) !== 0 && tape.name(at).qname === "xml:space") return tape.view(at) === "preserve";
  }
  return undefined;
}

/** The same for an element of a tree. */
export function spaceInTree(tree: Tree, element: number): boolean | undefined {
  const found = tree.attributes(element).find((each) => tree.name(each).qname === "xml:space");
  return found === undefined ? undefined : tree.text(found) === "preserve";
}

export function pathOf(element: OpenElement): ElementPath {
  if (element.path !== undefined) return element.path;
  const unknown: OpenElement[] = [];
  let known = element;
  for (; known.path === undefined; known = known.parent!) unknown.push(known);
  return unknown.reduceRight((path, next) => next.path = path.child(next.qname), known.path);
}
