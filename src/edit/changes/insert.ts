/** `insert` and `replace`: place one copy of the XML for each match. */

import type { InScope } from "../../reading/prefixes.ts";
import { Recent } from "../../syntax/recent.ts";
import { type NodeInput, TO_XML } from "../../tokenizer/input/kinds.ts";
import { DOCUMENT_NODE } from "../../tree/layout.ts";
import type { Editable } from "../document/editable.ts";
import { childrenOf, type LiveNode, type Target } from "../document/node.ts";
import { cannot } from "../error.ts";
import { dropNil } from "./attributes.ts";
import { pastBlanks } from "./lines.ts";
import { type At, holderOf, type Placement, Placer } from "./placement.ts";
import { isRoot } from "./remove.ts";
import { scopeIn } from "./scopes.ts";
import { Snippet } from "./snippet.ts";
import type { Change, Style } from "./style.ts";

/** Text is the same everywhere. A node's declarations depend on its place, and so does all that a function writes. */
export type Markup = string | NodeInput | ((prefixes: InScope, hasLines: boolean) => string);

/** XML as it is to stand at a place. Places that are alike share one. */
export interface Insertion extends Omit<Placement, "parent" | "previous"> {
  readonly snippet: Snippet;
  readonly prefixes: InScope;
}

/** Checks the XML of all insertions at once. It then gives the nodes of each, with the white space around them. */
export type ReadInserted = (insertions: readonly Insertion[]) => Iterable<LiveNode[]>;

export class Inserter {
  readonly #document: Editable;
  readonly #style: Style;
  readonly #read: ReadInserted;
  readonly #snippets = new Recent<Snippet>(16);
  #last: { markup: Markup; prefixes: InScope; hasLines: boolean; snippet: Snippet } | undefined;

  constructor(document: Editable, style: Style, read: ReadInserted) {
    this.#document = document;
    this.#style = style;
    this.#read = read;
  }

  /** `markup` takes the place of the targets' values. */
  plan(targets: readonly Target<Markup>[], at: At, indents: boolean, markup?: Markup): Change {
    const document = this.#document;
    const insertions: Insertion[] = [];
    const places: (LiveNode | undefined)[] = [];
    const replaced = at === "instead" ? targets : [];
    for (const target of targets) {
      const { match } = target;
      const value = markup ?? target.value;
      const { prefixes } = scopeIn(document, holderOf(document, match, at));
      let snippet = this.snippetOf(value, prefixes, false);
      const placer = new Placer(document, this.#style, !indents || snippet.hasWords || snippet.isBlank);
      const placement = placer.place(match, at);
      if (typeof value === "function" && placement.lineBreak) snippet = this.snippetOf(value, prefixes, true);
      if (placement.parent.kind === DOCUMENT_NODE) {
        checkOutsideRoot(document, snippet, placement, at === "instead" && isRoot(match[0]));
      }
      const { parent, previous, lineBreak, step, before, after } = placement;
      if (snippet.given === "") continue;
      const last = insertions.at(-1);
      const isAlike = last?.snippet === snippet && last.prefixes === prefixes && last.lineBreak === lineBreak &&
        last.step === step && last.before === before && last.after === after;
      insertions.push(isAlike ? last : { snippet, prefixes, lineBreak, step, before, after });
      places.push(parent, previous);
    }
    const contents = insertions.length > 0 ? this.#read(insertions) : [];
    return () => {
      let index = 0;
      for (const nodes of contents) {
        const parent = places[2 * index]!;
        let previous = places[2 * index + 1];
        const { before, snippet } = insertions[index++];
        if (before !== "") previous = pastBlanks(document, parent, previous);
        for (const node of nodes) {
          document.addChild(parent, previous, node);
          previous = node;
        }
        if (snippet.isContent) dropNil(document, parent);
      }
      for (const { match } of replaced) for (const node of match) document.remove(node);
    };
  }

  snippetOf(markup: Markup, prefixes: InScope, hasLines: boolean): Snippet {
    const last = this.#last;
    if (last?.markup === markup && last.prefixes === prefixes && last.hasLines === hasLines) return last.snippet;
    const xml = typeof markup === "string"
      ? markup
      : typeof markup === "function"
      ? markup(prefixes, hasLines)
      : markup[TO_XML](prefixes.namespaces);
    const snippet = last?.snippet.given === xml
      ? last.snippet
      : this.#snippets.get(xml) ?? this.#snippets.add(xml, new Snippet(xml, this.#document.reading, this.#style));
    this.#last = { markup, prefixes, hasLines, snippet };
    return snippet;
  }
}

function checkOutsideRoot(document: Editable, snippet: Snippet, { previous }: Placement, replacesRoot: boolean): void {
  const { elements, hasWords } = snippet;
  if (replacesRoot && elements === 0) throw cannot("replace the root element", "the XML has no element");
  if (elements === (replacesRoot ? 1 : 0) && !hasWords) return;
  const action = `insert ${hasWords ? "text" : "an element"}`;
  if (!document.reading.settings.fragment) {
    throw cannot(`${action} outside the root element`, "XML allows only one root");
  }
  // No DOCTYPE can follow an element.
  const isLate = previous !== undefined && isRoot(previous);
  const children = isLate || document.reading.prolog.text === "" ? [] : childrenOf(document.top.inside!);
  if (children.indexOf(previous!) < children.findLastIndex(({ origin }) => origin === "prolog")) {
    throw cannot(`${action} before the DOCTYPE`, "only comments and instructions may stand there");
  }
}
