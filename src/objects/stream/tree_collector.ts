/** Collects matches that an XPath must find in a tree: of one start tag, of one element, or of the whole input. */
import type { TapeReader } from "../../tokenizer/reader.ts";
import { END, KIND, START } from "../../tokenizer/tape.ts";
import type { TreeBuilder } from "../../tree/builder.ts";
import type { Query } from "../../xpath/compile.ts";
import { Prefixes } from "../../reading/prefixes.ts";
import { treeBuilderFor } from "../read/element_tree.ts";
import { TreeObjects } from "../read/from_tree.ts";
import { childAt, openDocument, type OpenElement } from "../read/paths.ts";
import type { Reading } from "../shape.ts";
import { Matcher } from "./matcher.ts";
import type { Selector } from "./selector.ts";

/** An element of the tree at which branches of the selector end. */
interface Reached {
  readonly node: number;
  readonly tails: readonly Query[];
}

export class TreeCollector {
  readonly #reader: TapeReader;
  readonly #reading: Reading;
  readonly #needsOnlyTag: boolean;
  readonly #matcher: Matcher;
  readonly #prefixes = new Prefixes();
  readonly #builder: TreeBuilder;
  readonly #objects: TreeObjects;
  /** The innermost open element that is not part of the tree. */
  #element: OpenElement;
  #depth = 0;
  /** The depth of the tree's root, while a tree is built; else 0. */
  #treeDepth = 0;
  /** The first token of the current tape that has not been added to the tree yet. */
  #from = 0;
  #reached: Reached[] = [];

  constructor(selector: Selector, reader: TapeReader, reading: Reading) {
    this.#reader = reader;
    this.#reading = reading;
    this.#needsOnlyTag = selector.needs === "tag";
    this.#matcher = new Matcher(selector, reader);
    this.#builder = treeBuilderFor(reader, true);
    this.#objects = new TreeObjects(reader, reading);
    this.#element = openDocument(reading.shape.rules?.start);
  }

  readTape(items: unknown[]): void {
    const { data, end } = this.#reader.tape;
    this.#from = 0;
    for (let token = 0; token < end; token += 4) {
      const kind = data[token] & KIND;
      if (kind === START) this.#startTag(token, items);
      else if (kind === END) this.#endTag(token, items);
    }
    if (this.#treeDepth > 0) this.#feed(end);
  }

  #startTag(token: number, items: unknown[]): void {
    const { tape } = this.#reader;
    const { tails } = this.#matcher.enter(tape, token, ++this.#depth).payload;
    if (tails.length > 0) {
      if (this.#treeDepth === 0) this.#beginTree(token);
      this.#feed(token + 4 + 4 * tape.data[token + 3]);
      this.#reached.push({ node: this.#builder.current, tails });
      if (this.#needsOnlyTag) this.#endTree(items);
    }
    if (this.#treeDepth > 0) return;
    this.#element = childAt(this.#element, this.#reading.shape.rules, tape, token);
    this.#prefixes.enter(tape, token, this.#depth);
  }

  #endTag(token: number, items: unknown[]): void {
    const depth = this.#depth--;
    if (this.#treeDepth === 0) {
      this.#element = this.#element.parent!;
      this.#prefixes.leave(depth);
    } else if (this.#treeDepth === depth) {
      this.#feed(token + 4);
      this.#endTree(items);
    }
  }

  #beginTree(token: number): void {
    this.#builder.begin(this.#prefixes.inScope);
    this.#treeDepth = this.#depth;
    this.#from = token;
  }

  #feed(to: number): void {
    if (to > this.#from) this.#builder.addTokens(this.#reader, this.#from, to);
    this.#from = to;
  }

  #endTree(items: unknown[]): void {
    const tree = this.#builder.finish();
    const found = this.#reached.flatMap(({ node, tails }) => tails.flatMap((tail) => tail.select(tree, node)));
    this.#reached = [];
    this.#treeDepth = 0;
    for (const node of found.length < 2 ? found : [...new Set(found)].sort((a, b) => a - b)) {
      items.push(this.#objects.valueAt(tree, node, this.#element));
    }
  }
}

export class DocumentCollector {
  readonly #query: Query;
  readonly #reader: TapeReader;
  readonly #reading: Reading;
  readonly #builder: TreeBuilder;

  constructor(selector: Selector, reader: TapeReader, reading: Reading) {
    this.#query = selector.query;
    this.#reader = reader;
    this.#reading = reading;
    this.#builder = treeBuilderFor(reader, true);
  }

  readTape(): void {
    this.#builder.addTokens(this.#reader, 0, this.#reader.tape.end);
  }

  finish(items: unknown[]): void {
    const tree = this.#builder.finish(this.#reader.idAttributes());
    const objects = new TreeObjects(this.#reader, this.#reading);
    const document = openDocument(this.#reading.shape.rules?.start);
    for (const node of this.#query.select(tree, 0)) items.push(objects.valueAt(tree, node, document));
  }
}
