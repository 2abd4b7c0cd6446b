/** Parses inserted XML into the editor's store, all copies in one pass. */

import { heap } from "../reading/heap.ts";
import type { InScope } from "../reading/prefixes.ts";
import { type SnippetError, WRAPPER } from "../reading/snippet.ts";
import { declarationName } from "../syntax/namespaces.ts";
import { TapeReader } from "../tokenizer/reader.ts";
import { ELEMENT_NODE } from "../tree/layout.ts";
import { joined } from "../tree/strings.ts";
import type { Insertion } from "./changes/insert.ts";
import { invalidXml } from "./changes/snippet.ts";
import type { Style } from "./changes/style.ts";
import type { LiveDocument } from "./document/document.ts";
import { childrenOf, LiveNode, type Source } from "./document/node.ts";
import { forRereading } from "./written.ts";

const [OPEN, CLOSE] = [`<${WRAPPER}>`, `</${WRAPPER}>`];

/** The document's own prolog stands in front, so that the DTD's entities and defaults apply. */
export function readInserted(
  document: LiveDocument,
  style: Style,
  insertions: readonly Insertion[],
): Iterable<LiveNode[]> {
  const { store } = document;
  const text = wrapped(insertions, store.prolog.text, style);
  heap.watch?.(2 * text.length);
  const { unboundPrefixes, maxDepth } = store.settings;
  const strict = { documentMode: "document", lenient: false, maxDepth: maxDepth + 3 } as const;
  const reader = new TapeReader(text, { ...forRereading(store.options), ...strict }, { unboundPrefixes });
  try {
    return contentsOf(document, store.read(text, reader), { text });
  } catch (error) {
    if (!reader.raised(error)) throw error;
    // This throws a better error: one that is placed in the caller's XML.
    for (const { snippet, prefixes } of insertions) snippet.checkIn(prefixes);
    throw invalidXml(error as SnippetError);
  }
}

/** The wrappers are opened one at a time, and are not kept. */
function* contentsOf(document: LiveDocument, root: number, source: Source): Iterable<LiveNode[]> {
  const { store } = document;
  for (let outer = store.content(root); outer < store.end(root); outer = store.end(outer)) {
    for (let id = store.content(outer); id < store.end(outer); id = store.end(id)) {
      yield childrenOf(document.inside(new LiveNode(id, ELEMENT_NODE, source, store.startAt(id), 0)));
    }
  }
}

/** Each copy stands in a wrapper element. Neighbours that need the same namespaces share an outer one for those. */
function wrapped(insertions: readonly Insertion[], prolog: string, style: Style): string {
  let [text, open, copy] = [prolog + OPEN, "", ""];
  let last: Insertion | undefined;
  for (const insertion of insertions) {
    const { snippet, prefixes, lineBreak, step, before, after } = insertion;
    const isSame = last?.snippet === snippet && last.prefixes === prefixes;
    const tag = isSame ? open : startTagFor(prefixes, prolog + snippet.given, style);
    if (tag !== open) text = joined(text, (open && CLOSE) + (open = tag));
    if (insertion !== last) copy = OPEN + before + snippet.indented(lineBreak, step) + after + CLOSE;
    text = joined(text, copy);
    last = insertion;
  }
  return joined(text, CLOSE + CLOSE);
}

/** Declares only the prefixes that `xml` may use. */
function startTagFor(prefixes: InScope, xml: string, style: Style): string {
  const used = new Map<string, string>();
  for (let scope: InScope | undefined = prefixes; scope !== undefined; scope = scope.outer) {
    for (const [prefix, uri] of scope.declared) {
      if (!used.has(prefix) && (prefix === "" || xml.includes(`${prefix}:`))) used.set(prefix, uri);
    }
  }
  const declarations = [...used].map(([prefix, uri]) =>
    ` ${declarationName(prefix)}="${style.attribute(uri, "", '"')}"`
  );
  return `<${WRAPPER}${declarations.join("")}>`;
}
