/** The document as the stretches of text that it is made of. */

import { TEXT_NODE } from "../../tree/layout.ts";
import { type LiveNode, type Span, spanOf, textOf, walk } from "./node.ts";

/** It has no value, and keeps apart two pieces of text that would read differently if they met. */
const SEPARATOR = "<![CDATA[]]>";

/** Neighbours from one source are joined, so a document with one edit is three spans. */
export function spansOf(top: LiveNode): Span[] {
  const spans: Span[] = [];
  let last: Span | undefined;

  function add({ source, from, to }: Span): void {
    if (from === to) return;
    if (last?.source === source && last.to === from) last.to = to;
    else spans.push(last = { source, from, to });
  }

  function enter(node: LiveNode): void {
    if (node.kind === TEXT_NODE && node.parent !== top && clashes(node)) add(spanOf(SEPARATOR));
    add(node);
    if (node.inside === undefined) return;
    for (const attribute of node.inside.attributes) {
      add(attribute);
      add(attribute.rest!);
    }
    add(node.inside.tagEnd);
  }

  walk(top, enter, (node) => add(node.inside!.endTag));
  return spans;
}

/** Whether a text node would complete a `]]>`, or a CRLF, that the text before it starts. */
function clashes(node: LiveNode): boolean {
  const tail = tailBefore(node);
  if (!tail.endsWith("]") && !tail.endsWith("\r")) return false;
  const head = textOf(node).slice(0, 2);
  return (tail.slice(-2) + head).includes("]]>") || tail.at(-1) + head[0] === "\r\n";
}

/** At least the last two characters of the text that comes directly before a node, if there are as many. */
function tailBefore(node: LiveNode): string {
  let tail = "";
  for (let at = node.previous; at !== undefined && tail.length < 2; at = at.previous) {
    // The first of an entity's nodes holds the characters of them all.
    if (at.kind !== TEXT_NODE && at.origin !== "entity") break;
    tail = at.source.text.slice(Math.max(at.from, at.to - 2), at.to) + tail;
  }
  return tail;
}
