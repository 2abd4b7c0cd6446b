/** `set`: new text for elements, text nodes and attributes. */

import { normaliseLineEnds } from "../../syntax/references.ts";
import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import type { Editable } from "../document/editable.ts";
import {
  childrenOf,
  isWords,
  type LiveNode,
  type Match,
  type Span,
  spanOf,
  type Target,
  textOf,
} from "../document/node.ts";
import { cannot } from "../error.ts";
import { type AttributeName, AttributeSetter, dropNil } from "./attributes.ts";
import type { Change, Style } from "./style.ts";

const WHOLLY_CDATA = /^\s*<!\[CDATA\[[^]*\]\]>\s*$/;

/** With `attribute`, the targets are elements, and that attribute of theirs is set whether it exists or not. */
export function planSet(
  document: Editable,
  style: Style,
  targets: readonly Target<string>[],
  attribute?: AttributeName,
): Change {
  const attributes = new AttributeSetter(document, style);
  let texts: TextSetter | undefined;
  const setters = targets.map(({ match, value }) => {
    const [node] = match;
    if (attribute !== undefined) return attributes.planNamed(node, attribute, value);
    for (const piece of match) document.requireWritten(piece, "set");
    if (node.kind === ATTRIBUTE_NODE) return attributes.planExisting(node, value);
    if (texts?.value !== value) texts = new TextSetter(document, style, value);
    texts.plan(match);
    return texts;
  });
  return () => {
    attributes.apply();
    setters.forEach((setter, index) => setter && setter.apply(targets[index].match));
  };
}

interface Spelling extends Span {
  /** The value that a parser would report for this span. */
  readonly value: string;
}

class TextSetter {
  readonly value: string;
  readonly #document: Editable;
  readonly #style: Style;
  #plain: Spelling | undefined;
  #cdata: Spelling | undefined;

  constructor(document: Editable, style: Style, value: string) {
    this.#document = document;
    this.#style = style;
    this.value = value;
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
    const text = this.#style.text(this.value);
    this.#plain = { ...spanOf(text), value: document.reading.settings.decode ? this.value : normaliseLineEnds(text) };
  }

  apply(match: Match): void {
    const [node] = match;
    const element = node.kind === TEXT_NODE ? node.parent : node;
    if (element !== undefined) dropNil(this.#document, element);
    // If the parent element matched too, setting its text may already have removed some of these text nodes.
    if (element !== node) return this.#replace(match.filter(({ parent }) => parent !== undefined));
    const pieces = childrenOf(node.inside!).filter(({ kind }) => kind === TEXT_NODE);
    if (pieces.length > 0) return this.#replace(pieces);
    if (this.value === "") return;
    const document = this.#document;
    const text = document.create(TEXT_NODE, this.#plain!, this.#plain!.value);
    document.addChild(node, node.inside!.last, text);
  }

  /**
   * Puts the value in the first text node that is more than white space, and removes the others. A comment among the
   * text nodes thus stays before or after the text, as it was.
   */
  #replace(pieces: Match): void {
    const document = this.#document;
    let old = "";
    for (const piece of pieces) old += document.value(piece);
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
    return this.#cdata ??= { ...spanOf(this.#style.cdata(this.value)), value: this.value };
  }
}
