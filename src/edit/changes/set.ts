/** `set`: new text for elements, text nodes and attributes. */

import { normaliseLineEnds } from "../../syntax/references.ts";
import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import type { LiveDocument } from "../document/document.ts";
import { childrenOf, isWords, type LiveNode, type Span, spanOf, textOf } from "../document/node.ts";
import { cannot } from "../error.ts";
import type { Match, SetTargets } from "../finder.ts";
import { AttributeSetter } from "./attributes.ts";
import type { Change, Style } from "./style.ts";

const WHOLLY_CDATA = /^\s*<!\[CDATA\[[^]*\]\]>\s*$/;

export function planSet(document: LiveDocument, style: Style, { matches, named }: SetTargets, value: string): Change {
  const texts = new TextSetter(document, style, value);
  const attributes = new AttributeSetter(document, style, value);
  for (const match of matches) {
    const [node] = match;
    for (const piece of match) document.requireWritten(piece, "set");
    if (node.kind === ATTRIBUTE_NODE) attributes.planExisting(node);
    else texts.plan(match);
  }
  for (const { owners, name } of named) for (const owner of owners) attributes.planNamed(owner, name);
  return () => {
    for (const match of matches) if (match[0].kind !== ATTRIBUTE_NODE) texts.apply(match);
    attributes.apply();
  };
}

interface Spelling extends Span {
  /** The value that a parser would report for this span. */
  readonly value: string;
}

class TextSetter {
  readonly #document: LiveDocument;
  readonly #style: Style;
  readonly #value: string;
  #plain: Spelling | undefined;
  #cdata: Spelling | undefined;

  constructor(document: LiveDocument, style: Style, value: string) {
    this.#document = document;
    this.#style = style;
    this.#value = value;
  }

  plan([node]: Match): void {
    const document = this.#document;
    if (node.kind === ELEMENT_NODE) {
      for (let child = document.inside(node).first; child !== undefined; child = child.next) {
        if (child.kind === ELEMENT_NODE) throw cannot(`set ${document.describe(node)}`, "it has child elements");
        document.requireWritten(child, "set");
      }
    } else if (node.kind !== TEXT_NODE) {
      throw cannot(`set ${document.describe(node)}`, "only an element, an attribute or a text node can be set");
    }
    if (this.#plain !== undefined) return;
    const text = this.#style.text(this.#value);
    this.#plain = { ...spanOf(text), value: document.store.settings.decode ? this.#value : normaliseLineEnds(text) };
  }

  apply(match: Match): void {
    const [node] = match;
    // If the parent element matched too, setting its text may already have removed some of these text nodes.
    if (node.kind === TEXT_NODE) return this.#replace(match.filter(({ parent }) => parent !== undefined));
    const pieces = childrenOf(node.inside!).filter(({ kind }) => kind === TEXT_NODE);
    if (pieces.length > 0) return this.#replace(pieces);
    if (this.#value === "") return;
    const document = this.#document;
    const text = document.create(document.store.add(TEXT_NODE, this.#plain!.value), this.#plain!);
    document.addChild(node, node.inside!.last, text);
  }

  /**
   * Puts the value in the first text node that is more than white space, and removes the others. A comment among the
   * text nodes thus stays before or after the text, as it was.
   */
  #replace(pieces: Match): void {
    const document = this.#document;
    let old = "";
    for (const { id } of pieces) old += document.store.value(id);
    if (old === this.#plain!.value || pieces.length === 0) return;
    const kept = pieces.find(isWords) ?? pieces[0];
    const { source, from, to, value } = this.#spellingFor(kept);
    for (const piece of pieces) if (piece !== kept) document.remove(piece);
    kept.source = source;
    kept.from = from;
    kept.to = to;
    kept.parent!.inside!.mixed = undefined;
    document.revalue(kept, value);
  }

  #spellingFor(old: LiveNode): Spelling {
    if (!WHOLLY_CDATA.test(textOf(old))) return this.#plain!;
    return this.#cdata ??= { ...spanOf(this.#style.cdata(this.#value)), value: this.#value };
  }
}
