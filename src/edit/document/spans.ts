/** The document as the stretches of text that it is made of. */

import { DOCUMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import type { LiveDocument } from "./document.ts";
import { isWords, type LiveNode, type Span, spanOf, textOf, walk } from "./node.ts";

/** An empty CDATA section adds no text, but keeps apart two texts that must not meet, such as `]]` and `>`. */
const SEPARATOR = "<![CDATA[]]>";
/** Text that ends like `&am`, which only `lenient` accepts. */
const UNFINISHED_REFERENCE = /&#?[\w.:-]*$/;
const LONGEST_REFERENCE = 64;

/** Pieces are joined when there are this many, since each may take far more memory than its characters. */
const MOST_PIECES = 4096;

/** The whole document. Adjacent spans of the same source are merged, so an edit adds few pieces. The first is empty. */
export function joinSpans<T>({ top, store }: LiveDocument, pieceOf: (span: Span) => T, join: (pieces: T[]) => T): T {
  const pieces: T[] = [];
  let done = 0;
  let last = spanOf("");

  function add({ source, from, to }: Span): void {
    if (from === to) return;
    if (last.source === source && last.to === from) return void (last.to = to);
    if (pieces.push(pieceOf(last)) > done + MOST_PIECES) pieces.push(join(pieces.splice(done++)));
    last = { source, from, to };
  }

  walk(top, (node) => addStart(node, store.settings.lenient, add), (node) => add(node.inside!.endTag));
  return join([...pieces, pieceOf(last)]);
}

export function wholeText(document: LiveDocument): string {
  return joinSpans(document, textOf, (texts) => texts.join(""));
}

/** Adds the spans of a node, or only those of its start tag if it has been opened. */
export function addStart(node: LiveNode, isLenient: boolean, add: (span: Span) => void): void {
  // A CDATA section may stand outside the root only where text may.
  if (node.kind === TEXT_NODE && clashes(node, isLenient) && (node.parent!.kind !== DOCUMENT_NODE || isWords(node))) {
    add(spanOf(SEPARATOR));
  }
  add(node);
  if (node.inside === undefined) return;
  for (const attribute of node.inside.attributes) {
    add(attribute);
    add(attribute.rest!);
  }
  add(node.inside.tagEnd);
}

/** Whether a text node would complete a `]]>`, a CRLF or a reference that the text before it starts. */
function clashes(node: LiveNode, isLenient: boolean): boolean {
  const tail = tailBefore(node, isLenient ? LONGEST_REFERENCE : 2);
  if (tail === "") return false;
  if (isLenient && UNFINISHED_REFERENCE.test(tail) && /^[#\w.:;-]/.test(textOf(node))) return true;
  if (!tail.endsWith("]") && !tail.endsWith("\r")) return false;
  const head = textOf(node).slice(0, 2);
  return (tail.slice(-2) + head).includes("]]>") || tail.at(-1) + head[0] === "\r\n";
}

/** At least the last `length` characters of the text that comes directly before a node, if there are as many. */
function tailBefore(node: LiveNode, length: number): string {
  let tail = "";
  for (let at = node.previous; at !== undefined && tail.length < length; at = at.previous) {
    // An entity reference may give several nodes. The first spans the whole reference, and the others are empty.
    if (at.kind !== TEXT_NODE && at.origin !== "entity") break;
    tail = at.source.text.slice(Math.max(at.from, at.to - length), at.to) + tail;
  }
  return tail;
}
