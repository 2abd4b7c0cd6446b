/** A record's elements as a flat list of instructions, so that writing can pause anywhere and never recurses. */

import type { Layout } from "./layout.ts";
import type { AttributePart, ListPart, Place, TextPart } from "./place.ts";

/** One class for every type, so that the loop that runs them sees one shape. */
export class Instruction {
  /** A `"leaf"` is a whole element with nothing but text; `"mixed"` says that text is read from among the children. */
  type: "start" | "end" | "leaf" | "mixed" | "attribute" | TextPart["type"] | ListPart["type"] = "end";
  slot = 0;
  keys: readonly string[] = [];
  name = "";
  uri: string | undefined = undefined;
  comment: string | undefined = undefined;
  selfClosing = false;
  attributes: readonly AttributePart[] = [];
  /** A start is skipped, up to `next`, unless one of these slots has a value. With none it is never skipped. */
  witnesses: readonly number[] = [];
  next = 0;
  layout: Layout | undefined = undefined;
}

export function programOf(holder: Place): Instruction[] {
  const program: Instruction[] = [];
  for (const part of holder.attributes) add(program, { ...part, type: "attribute" });
  addContent(holder, program);
  return program;
}

function addContent(place: Place, program: Instruction[]): void {
  for (const part of place.content) {
    if (part.type === "element") addElement(part, program);
    else add(program, { ...part, selfClosing: place.selfClosing === true });
  }
}

function addElement(place: Place, program: Instruction[]): void {
  const { name, uri, comment, attributes, always, content: [first, second] } = place;
  const selfClosing = place.selfClosing ?? place.owner !== "scalar";
  const isBare = uri === undefined && comment === undefined && attributes.length === 0 && !selfClosing && !always;
  if (isBare && first?.type === "text" && second === undefined && place.witnesses.length === 1) {
    add(program, { ...first, type: "leaf", name });
    return;
  }
  const start = add(program, {
    type: "start",
    name,
    uri,
    comment,
    attributes,
    witnesses: always ? [] : place.witnesses,
  });
  const children = place.content.filter((part) => part.type === "element" || "layout" in part);
  if (children.length > 0 && children.length < place.content.length) {
    const witnesses = children.flatMap((part) => part.type === "element" ? part.witnesses : [part.slot]);
    add(program, { type: "mixed", witnesses });
  }
  addContent(place, program);
  add(program, { type: "end", selfClosing });
  start.next = program.length;
}

function add(program: Instruction[], fields: Partial<Instruction>): Instruction {
  const instruction = Object.assign(new Instruction(), fields);
  program.push(instruction);
  return instruction;
}
