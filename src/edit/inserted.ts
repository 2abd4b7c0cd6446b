/** Parses inserted XML into the editor's store, all copies in one pass. */

import type { InScope } from "../reading/prefixes.ts";
import { type SnippetError, WRAPPER } from "../reading/snippet.ts";
import { declarationName } from "../syntax/namespaces.ts";
import { TapeReader } from "../tokenizer/reader.ts";
import type { Insertion } from "./changes/insert.ts";
import { invalidXml } from "./changes/snippet.ts";
import type { Style } from "./changes/style.ts";
import type { LiveDocument } from "./document/document.ts";
import { childrenOf, type LiveNode } from "./document/node.ts";
import { forRereading } from "./written.ts";

const [OPEN, CLOSE] = [`<${WRAPPER}>`, `</${WRAPPER}>`];

/** The document's own prolog stands in front, so that the DTD's entities and defaults apply. */
export function readInserted(document: LiveDocument, style: Style, insertions: readonly Insertion[]): LiveNode[][] {
  const { store } = document;
  const text = store.prolog.text + OPEN + wrapped(insertions, store.prolog.text, style) + CLOSE;
  const { unboundPrefixes, maxDepth } = store.settings;
  const strict = { documentMode: "document", lenient: false, maxDepth: maxDepth + 3 } as const;
  const reader = new TapeReader(text, { ...forRereading(store.options), ...strict }, { unboundPrefixes });
  const contentOf = (wrapper: LiveNode) => childrenOf(document.inside(wrapper));
  try {
    const span = { source: { text }, from: store.prolog.text.length, to: text.length };
    return contentOf(document.nodeFor(store.read(text, reader), span)).flatMap(contentOf).map(contentOf);
  } catch (error) {
    if (!reader.raised(error)) throw error;
    // This throws a better error: one that is placed in the caller's XML.
    for (const { snippet, prefixes } of insertions) snippet.checkIn(prefixes);
    throw invalidXml(error as SnippetError);
  }
}

/** Each copy stands in a wrapper element. Neighbours that need the same namespaces share an outer one for those. */
function wrapped(insertions: readonly Insertion[], prolog: string, style: Style): string {
  let [text, open] = ["", ""];
  insertions.forEach(({ snippet, prefixes, lineBreak, step, before, after }, index) => {
    const last = insertions[index - 1];
    const isSame = last?.snippet === snippet && last.prefixes === prefixes;
    const tag = isSame ? open : startTagFor(prefixes, prolog + snippet.given, style);
    if (tag !== open) text += (open && CLOSE) + (open = tag);
    text += OPEN + before + snippet.indented(lineBreak, step) + after + CLOSE;
  });
  return text + CLOSE;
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
