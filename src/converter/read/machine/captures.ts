/** Builds trees of single elements as their tokens pass, and reads fields from them. */

import type { StartElementEvent } from "../../../syntax/events.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import { TreeBuilder } from "../../../tree/builder.ts";
import type { Inherited } from "../../../tree/scopes.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { Action, Slots } from "./actions.ts";
import { startTagAt } from "./ancestors.ts";
import { listIn } from "../item_list.ts";
import { TreeReader } from "../tree_reader.ts";
import type { Queries } from "../queries.ts";

export function builderFor({ settings, tape }: TapeReader): TreeBuilder {
  return new TreeBuilder({ maxTokenLength: settings.maxTokenLength, lines: true, copiesValues: tape.copies });
}

interface Capture {
  readonly slots: Slots;
  readonly builder: TreeBuilder;
  /** The first token of the current tape that the builder has not had. */
  from: number;
  /** The elements at which a path of the field has ended: the root, and any inside it. */
  readonly matches: { readonly node: number; readonly action: Action }[];
}

/** What an open element declares, linked to the next one outwards that declares something. */
interface Surroundings {
  readonly outer: Surroundings | undefined;
  readonly depth: number;
  readonly namespaces: [prefix: string, uri: string][];
  language: string | undefined;
  inherited: Inherited | undefined;
}

const NO_TAGS: readonly StartElementEvent[] = [];

export class Captures {
  readonly #reader: TapeReader;
  readonly #queries: Queries;
  readonly #route: TreeReader;
  readonly #open: Capture[] = [];
  readonly #idle: TreeBuilder[] = [];
  #surroundings: Surroundings | undefined = undefined;
  /** The start tags of the open elements, if the plan reads them. */
  readonly #ancestors: StartElementEvent[] | undefined;

  constructor(reader: TapeReader, queries: Queries) {
    this.#reader = reader;
    this.#queries = queries;
    this.#ancestors = queries.dialect.keepsAncestors ? [] : undefined;
    this.#route = new TreeReader(queries, reader.settings);
  }

  /** Takes a match at a start tag. Gives true if it starts a tree, for which `end` is due at the element's end. */
  start(action: Action, slots: Slots, token: number): boolean {
    if (action.field.kind !== "array" && slots[action.slot] !== undefined) return false;
    const outer = this.#open.findLast((open) => open.slots === slots && open.matches[0].action.slot === action.slot);
    if (outer !== undefined) {
      this.#feed(outer, token + 4 + 4 * this.#reader.tape.data[token + 3]);
      outer.matches.push({ node: outer.builder.current, action });
      return false;
    }
    const builder = this.#idle.pop() ?? builderFor(this.#reader);
    builder.begin(this.#inherited());
    let node = 1;
    for (const tag of this.#ancestors ?? NO_TAGS) {
      builder.addEvent(tag);
      node += 1 + Object.keys(tag.attributes).length;
    }
    this.#open.push({ slots, builder, from: token, matches: [{ node, action }] });
    return true;
  }

  end(token: number): void {
    const capture = this.#open.pop()!;
    const { slots, builder, matches } = capture;
    const { field, slot } = matches[0].action;
    this.#feed(capture, token + 4);
    const tree = builder.finish();
    const nodes = this.#nodesOf(capture, tree);
    if (field.kind === "array") {
      for (const node of nodes) listIn(slots, slot).add(this.#route.readItem(field, tree, node));
    } else if (nodes.length > 0) listIn(slots, slot).add(this.#route.readAt(field, tree, nodes[0]));
    this.#idle.push(builder);
  }

  /** Takes the rest of a tape that is about to be cleared. */
  leaveTape(end: number): void {
    for (const capture of this.#open) {
      this.#feed(capture, end);
      capture.from = 0;
    }
  }

  /** Notes what a start tag declares for the elements inside it. */
  enter(token: number, content: number, depth: number): void {
    const { tape } = this.#reader;
    this.#ancestors?.push(startTagAt(tape, token));
    for (let attribute = token + 4; attribute < content; attribute += 4) {
      const name = tape.name(attribute);
      if (!name.declares && name.qname !== "xml:lang") continue;
      const outer = this.#surroundings;
      if (outer?.depth !== depth) {
        this.#surroundings = { outer, depth, namespaces: [], language: outer?.language, inherited: undefined };
      }
      if (name.declares) {
        this.#surroundings!.namespaces.push([name.prefix === "" ? "" : name.localName, tape.value(attribute)]);
      } else this.#surroundings!.language = tape.value(attribute);
    }
  }

  leave(depth: number): void {
    this.#ancestors?.pop();
    if (this.#surroundings?.depth === depth) this.#surroundings = this.#surroundings.outer;
  }

  #inherited(): Inherited | undefined {
    const innermost = this.#surroundings;
    if (innermost === undefined || innermost.inherited !== undefined) return innermost?.inherited;
    const chain: Surroundings[] = [];
    for (let link: Surroundings | undefined = innermost; link; link = link.outer) chain.push(link);
    const namespaces = new Map(chain.reverse().flatMap((link) => link.namespaces));
    return innermost.inherited = { namespaces, language: innermost.language };
  }

  #feed(capture: Capture, to: number): void {
    if (to > capture.from) capture.builder.addTokens(this.#reader, capture.from, to);
    capture.from = to;
  }

  #nodesOf({ matches }: Capture, tree: Tree): readonly number[] {
    const select = ({ node, action: { tail, field } }: Capture["matches"][number]) =>
      tail === undefined ? [node] : this.#queries.get(tail, field.xpath).select(tree, node);
    return matches.length === 1 ? select(matches[0]) : [...new Set(matches.flatMap(select))].sort((a, b) => a - b);
  }
}
