/** `insert`: parses one copy of the XML for each match, all in one pass, and moves the new nodes into place. */

import { prefixCheck, type SnippetError, WRAPPER } from "../../reading/snippet.ts";
import { declarationName } from "../../syntax/namespaces.ts";
import { type NodeInput, TO_XML } from "../../tokenizer/input/kinds.ts";
import { TapeReader } from "../../tokenizer/reader.ts";
import type { LiveDocument } from "../document/document.ts";
import { childrenOf, type LiveNode } from "../document/node.ts";
import { cannot } from "../error.ts";
import type { Match } from "../finder.ts";
import { forRereading } from "../written.ts";
import { type At, type Placement, Placer } from "./placement.ts";
import { OUTERMOST, type Scope, Scopes } from "./scopes.ts";
import { checkSnippet, invalidXml, Snippet } from "./snippet.ts";
import type { Change, Style } from "./style.ts";

export function planInsert(
  document: LiveDocument,
  style: Style,
  matches: readonly Match[],
  xml: string | NodeInput,
  at: At,
): Change {
  const snippetIn = snippetsOf(xml, document, style);
  const snippet = snippetIn(OUTERMOST);
  const scopes = new Scopes(document);
  const placer = new Placer(document, style, scopes, snippet.hasWords || snippet.isBlank);
  const placements = matches.map((match) => placer.place(match, at));
  if (xml === "" || placements.length === 0) return () => {};
  const outermost = placements.filter(({ parent }) => parent === document.top);
  if (outermost.length > 0) checkOutsideRoot(document, snippet, outermost);
  const wrappers = read(document, wrapped(placements, snippetIn, scopes, style), () => {
    for (const scope of new Set(placements.map(({ parent }) => scopes.inside(parent)))) {
      const checkTag = prefixCheck((prefix) => scope.namespaces.get(prefix));
      checkSnippet(snippetIn(scope).given, document.store, document.store.settings.unboundPrefixes ? {} : { checkTag });
    }
  });
  const contents = wrappers.map((wrapper) => childrenOf(document.inside(wrapper)));
  return () =>
    placements.forEach(({ parent, previous }, index) => {
      for (const node of contents[index]) {
        document.addChild(parent, previous, node);
        previous = node;
      }
    });
}

/** Text is the same everywhere, but the declarations that a node needs depend on its place. */
function snippetsOf(xml: string | NodeInput, { store }: LiveDocument, style: Style): (scope: Scope) => Snippet {
  const snippets = new Map<object | undefined, Snippet>();
  return ({ namespaces }) => {
    const key = typeof xml === "string" ? undefined : namespaces;
    if (!snippets.has(key)) {
      snippets.set(key, new Snippet(typeof xml === "string" ? xml : xml[TO_XML](namespaces), store, style));
    }
    return snippets.get(key)!;
  };
}

function checkOutsideRoot({ store, top }: LiveDocument, snippet: Snippet, placements: readonly Placement[]): void {
  if (!snippet.hasElements && !snippet.hasWords) return;
  const action = `insert ${snippet.hasElements ? "an element" : "text"}`;
  if (!store.settings.fragment) throw cannot(`${action} outside the root element`, "XML allows only one root");
  const children = childrenOf(top.inside!);
  const prologEnd = children.findLastIndex(({ origin }) => origin === "prolog");
  const early = new Set([undefined, ...children].slice(0, prologEnd + 1));
  if (placements.some(({ previous }) => early.has(previous))) {
    throw cannot(`${action} before the DOCTYPE`, "only comments and instructions may stand there");
  }
}

/**
 * Joins one copy of the XML for each placement, each in a wrapper element that declares the namespaces in scope there.
 */
function wrapped(
  placements: readonly Placement[],
  snippetIn: (scope: Scope) => Snippet,
  scopes: Scopes,
  style: Style,
): string {
  const startTags = new Map<Scope, string>();
  return placements.map(({ parent, lineBreak, step, before, after }) => {
    const scope = scopes.inside(parent);
    if (!startTags.has(scope)) startTags.set(scope, startTagFor(scope, style));
    return `${startTags.get(scope)}${before}${snippetIn(scope).indented(lineBreak, step)}${after}</${WRAPPER}>`;
  }).join("");
}

function startTagFor({ namespaces }: Scope, style: Style): string {
  const declarations = [...namespaces].filter(([prefix]) => prefix !== "xml").map(([prefix, uri]) => {
    const name = declarationName(prefix);
    return ` ${name}="${style.attribute(uri, name, '"')}"`;
  });
  return `<${WRAPPER}${declarations.join("")}>`;
}

/**
 * Parses the wrappers with the document's own prolog in front, so that the DTD's entities and defaults apply. After a
 * fault, `checkEachPlace` may throw a better error: one that is placed in the caller's XML.
 */
function read(document: LiveDocument, wrappers: string, checkEachPlace: () => void): LiveNode[] {
  const { store } = document;
  const text = `${store.prolog.text}<${WRAPPER}>${wrappers}</${WRAPPER}>`;
  const { unboundPrefixes, maxDepth } = store.settings;
  const strict = { documentMode: "document", lenient: false, maxDepth: maxDepth + 2 } as const;
  const reader = new TapeReader(text, { ...forRereading(store.options), ...strict }, { unboundPrefixes });
  try {
    const span = { source: { text }, from: store.prolog.text.length, to: text.length };
    return childrenOf(document.inside(document.create(store.read(text, reader), span)));
  } catch (error) {
    if (!reader.raised(error)) throw error;
    checkEachPlace();
    throw invalidXml(error as SnippetError);
  }
}
