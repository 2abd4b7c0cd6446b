/** Puts tags and text whose tape is gone into a tree, such as the ancestors of a streamed element. */
import type { Tape } from "../tokenizer/tape.ts";
import type { TreeBuilder } from "./builder.ts";
import { ATTRIBUTE_NODE, DECLARATION, ELEMENT_NODE, NAME_SHIFT, TEXT_NODE } from "./layout.ts";

/** A start tag in a form that outlives its tape: the element, and then its attributes. */
export type KeptTag = readonly (readonly [kind: number, qname: string, uri: string, value: string])[];

export function keepTag(tape: Tape, tag: number): KeptTag {
  return [tag, ...tape.attributes(tag)].map((token) => {
    const { qname, declares } = tape.name(token);
    const kind = token === tag ? ELEMENT_NODE : declares ? DECLARATION : ATTRIBUTE_NODE;
    return [kind, qname, tape.uri(token), token === tag ? "" : tape.value(token)];
  });
}

/** The element stays open. */
export function addTag({ draft, names }: TreeBuilder, kept: KeptTag): void {
  draft.reserve(kept.length);
  for (const [kind, qname, uri, value] of kept) {
    const tag = names.intern(qname, uri) << NAME_SHIFT | kind;
    if (kind === ELEMENT_NODE) draft.startElement(tag, kept.length - 1);
    else draft.addStored(tag, value);
  }
}

/** Gives the new node. It is never joined to the text before it. */
export function addText({ draft }: TreeBuilder, text: string): number {
  draft.reserve(1);
  draft.addStored(TEXT_NODE, text);
  return draft.size - 1;
}
