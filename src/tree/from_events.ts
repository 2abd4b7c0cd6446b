/** Turns a pull parser's events into nodes. */

import { XmlLimitError } from "../syntax/errors.ts";
import type { AnyXmlEvent, AttributeInfo, StartElementEvent } from "../syntax/events.ts";
import { XMLNS_NAMESPACE } from "../syntax/namespaces.ts";
import { setOwn } from "../syntax/records.ts";
import type { Tape } from "../tokenizer/tape.ts";
import type { TreeBuilder } from "./builder.ts";
import type { Draft } from "./draft.ts";
import { ATTRIBUTE_NODE, COMMENT_NODE, DECLARATION, ELEMENT_NODE, INSTRUCTION_NODE, NAME_SHIFT } from "./layout.ts";
import type { TreeNames } from "./tree_names.ts";

/** The position for errors, since events need not have one. */
const NOWHERE = { line: 1, column: 1, offset: 0 };

export function addEvent({ draft, names }: TreeBuilder, event: AnyXmlEvent): void {
  draft.reserve(1);
  switch (event.type) {
    case "START_ELEMENT":
      return addStart(draft, names, event);
    case "END_ELEMENT":
      if (draft.open.length === 0) throw new TypeError(`Cannot build a tree: the end of "${event.name}" has no start`);
      return draft.endElement();
    case "CHARACTERS":
    case "CDATA":
      if (!draft.addText(event.value)) throw new XmlLimitError("maxTokenLength", "Joined text is too long", NOWHERE);
      return;
    case "COMMENT":
      return draft.addStored(COMMENT_NODE, event.value);
    case "PROCESSING_INSTRUCTION":
      return draft.addStored(names.intern(event.target, "") << NAME_SHIFT | INSTRUCTION_NODE, event.data);
    case "ERROR":
      throw event.error;
  }
}

function addStart(draft: Draft, names: TreeNames, event: StartElementEvent): void {
  const attributes = Object.entries(event.attributes ?? {});
  draft.reserve(1 + attributes.length);
  draft.startElement(names.intern(event.name, event.uri ?? "") << NAME_SHIFT | ELEMENT_NODE, attributes.length);
  for (const [name, value] of attributes) {
    const declares = name === "xmlns" || name.startsWith("xmlns:");
    const uri = declares ? XMLNS_NAMESPACE : name.includes(":") ? event.attributesWithPrefix?.[name]?.uri : "";
    draft.addStored(names.intern(name, uri ?? "") << NAME_SHIFT | (declares ? DECLARATION : ATTRIBUTE_NODE), value);
  }
}

/** A start tag, in a form that outlives its tape, for a tree that is built later. */
export function startTagAt(tape: Tape, tag: number): StartElementEvent {
  const attributes: Record<string, string> = {};
  const attributesWithPrefix: Record<string, AttributeInfo> = {};
  for (const attribute of tape.attributes(tag)) {
    const { qname, localName, prefix } = tape.name(attribute);
    const value = tape.value(attribute);
    setOwn(attributes, qname, value);
    if (prefix !== "") attributesWithPrefix[qname] = { value, localName, prefix, uri: tape.uri(attribute) };
  }
  return { type: "START_ELEMENT", name: tape.name(tag).qname, uri: tape.uri(tag), attributes, attributesWithPrefix };
}
