/** Drives the object builder with the tokenizer's tapes. */
import { scopeInside } from "../../reading/prefixes.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import * as tokens from "../../tokenizer/tape.ts";
import type { TreeBuilder } from "../../tree/builder.ts";
import type { Reading, Shape } from "../shape.ts";
import { ObjectBuilder } from "./builder.ts";
import { spaceAt } from "./paths.ts";
import { addElement, treeBuilderFor, UNFINISHED } from "../../select/element_tree.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, INDENT, KIND, START, TEXT } = tokens;

export class TapeObjects {
  readonly builder: ObjectBuilder;
  readonly #reader: TapeReader;
  readonly #shape: Shape;
  #rawTree: TreeBuilder | undefined = undefined;

  constructor(reader: TapeReader, reading: Reading) {
    this.builder = new ObjectBuilder(reading, reader);
    this.#reader = reader;
    this.#shape = reading.shape;
  }

  /** Takes all of the current tape. */
  readTape(): void {
    let token = 0;
    while (token !== UNFINISHED) token = this.readElement(token);
  }

  /** Reads tokens until the builder's outermost element ends. Gives the token after that, or `UNFINISHED`. */
  readElement(from: number): number {
    const { builder } = this;
    const { tape } = this.#reader;
    const { data, end } = tape;
    let token = from;
    if (this.#rawTree !== undefined && this.#rawTree.depth > 0) {
      token = this.#readRaw(from);
      if (token === UNFINISHED || builder.depth === 0) return token;
    }
    while (token < end) {
      const word = data[token];
      const kind = word & KIND;
      if (kind === START) {
        token = this.#startTag(tape, token);
        if (token === UNFINISHED || builder.depth === 0) return token;
      } else if (kind === END) {
        builder.close(token);
        token += 4;
        if (builder.depth === 0) return token;
      } else {
        if (word & INDENT) builder.space(tape.view(token), token);
        else if (kind === TEXT || kind === CDATA) builder.text(tape.value(token), token);
        token += 4;
      }
    }
    return UNFINISHED;
  }

  /**
   * Reads a start tag, and gives the next token. In the common cases `<a>text</a>` and `<a/>` it reads the whole
   * element.
   */
  #startTag(tape: tokens.Tape, token: number): number {
    const { builder } = this;
    const { data, end } = tape;
    const { rules, ignoreAttributes } = this.#shape;
    const rule = rules?.child(builder.rule!, tape, token);
    const isRaw = rule !== undefined && rule.payload.isRaw;
    const content = token + 4 + 4 * data[token + 3];
    const last = content < end && (data[content] & KIND) === TEXT ? content + 4 : content;
    const isSimple = last < end && (data[last] & KIND) === END && !isRaw;
    const text = isSimple && last > content ? tape.value(content) : "";
    if (isSimple && (content === token + 4 || ignoreAttributes)) {
      builder.leaf(tape.name(token), rule, text, token);
      return last + 4;
    }
    builder.open(tape.name(token), rule, token, isSimple ? undefined : spaceAt(tape, token));
    if (!ignoreAttributes) {
      for (let at = token + 4; at < content; at += 4) builder.attribute(tape.name(at), plainValue(tape, at), token);
    }
    if (!isSimple) return rules?.hasRaw ? this.#enterForRaw(token, isRaw) : content;
    builder.closeWith(text, token);
    return last + 4;
  }

  /** Begins the XML of a raw element. Of any other element, it notes the namespaces, which raw XML inside may need. */
  #enterForRaw(token: number, isRaw: boolean): number {
    const { element } = this.builder;
    const { tape } = this.#reader;
    if (!isRaw) {
      element.inScope = scopeInside(element.parent!.inScope, tape, token);
      return tape.after(token);
    }
    (this.#rawTree ??= treeBuilderFor(this.#reader)).begin(element.parent!.inScope);
    return this.#readRaw(token);
  }

  #readRaw(from: number): number {
    const next = addElement(this.#rawTree!, this.#reader, from);
    if (next === UNFINISHED) return next;
    const tree = this.#rawTree!.finish();
    this.builder.closeRaw(tree, tree.root, next - 4);
    return next;
  }
}

/**
 * As `tape.value`, but the copy is a plain string, and not a slice of a copy. That takes a little longer, but in V8 the
 * caller's code slows down once it has met five kinds of string, as it would in a document that is not all Latin-1.
 */
function plainValue(tape: tokens.Tape, token: number): string {
  const value = tape.view(token);
  return value.length < 13 || !tape.copies ? value : [value[0], value.slice(1)].join("");
}
