/** An item's elements as a flat list of instructions, so that writing can pause anywhere and never recurses. */

import type { Layout } from "./layout.ts";
import { type AttributePart, holdsText, type ListPart, type PlannedElement, type TextPart } from "./element.ts";

/** All types of instruction share this class, so that the loop that runs them sees one object shape. */
export class Instruction {
  /** A `"leaf"` is a whole element with only text. `"mixed"` turns off indentation in an element with mixed content. */
  type: "start" | "end" | "leaf" | "mixed" | "attribute" | TextPart["type"] | ListPart["type"] = "end";
  slot = 0;
  keys: readonly string[] = [];
  name = "";
  /** The slot that holds the name, if the name comes from the data. */
  nameSlot: number | undefined = undefined;
  /** An element closes itself if this slot says that it is nil. */
  nilSlot: number | undefined = undefined;
  uri: string | undefined = undefined;
  comment: string | undefined = undefined;
  selfClosing = false;
  /** Another field's text may come just before this one's. */
  followsText = false;
  /** A start tag whose attributes can be added one by one, which is faster than making an object of them. */
  isPlain = false;
  attributes: readonly AttributePart[] = [];
  /** A `"start"` jumps to `next`, past its element, unless one of these slots has a value or the list is empty. */
  triggers: readonly number[] = [];
  next = 0;
  layout: Layout | undefined = undefined;
}

export function programOf(holder: PlannedElement): Instruction[] {
  const program: Instruction[] = [];
  for (const { name, nameSlot, uri, slot, keys } of holder.attributes) {
    add(program, { type: "attribute", name, nameSlot, uri, slot, keys });
  }
  addLists(holder.attributeLists, program);
  addContent(holder, program);
  return program;
}

function addLists(parts: readonly ListPart[], program: Instruction[]): void {
  for (const { type, slot, keys, layout } of parts) add(program, { type, slot, keys, layout });
}

function addContent({ content, selfClosing = false }: PlannedElement, program: Instruction[]): void {
  let followsText = false;
  for (const part of content) {
    if (part.type === "element") addElement(part, program);
    else if ("layout" in part) addLists([part], program);
    else add(program, { type: part.type, slot: part.slot, keys: part.keys, selfClosing, followsText });
    followsText ||= "isOwnText" in part || holdsText(part);
  }
}

function addElement(element: PlannedElement, program: Instruction[]): void {
  const { name, nameSlot, nilSlot, uri, comment, attributes, attributeLists, content, triggers } = element;
  const [first] = content;
  const selfClosing = element.selfClosing ?? element.owner !== "scalar";
  const isBare = uri === undefined && comment === undefined && attributes.length + attributeLists.length === 0;
  const isLeaf = first?.type === "text" && content.length === 1 && triggers.length === 1 && triggers[0] === first.slot;
  if (isBare && isLeaf && !selfClosing && nameSlot === undefined) {
    return void add(program, { type: "leaf", name, slot: first.slot, keys: first.keys });
  }
  const start = add(program, { type: "start", name, nameSlot, uri, comment, attributes, triggers });
  start.isPlain = uri === undefined && comment === undefined &&
    attributes.every((each) => each.uri === undefined && !/:|^xmlns$/.test(each.name));
  addLists(attributeLists, program);
  const children = content.filter((part): part is PlannedElement | ListPart => !("isOwnText" in part));
  if (children.length > 0 && (children.length < content.length || children.some(holdsText))) {
    add(program, { type: "mixed", triggers: children.flatMap((part) => "slots" in part ? part.slots : [part.slot]) });
  }
  addContent(element, program);
  add(program, { type: "end", selfClosing, nilSlot });
  start.next = program.length;
}

function add(program: Instruction[], fields: Partial<Instruction>): Instruction {
  const instruction = Object.assign(new Instruction(), fields);
  program.push(instruction);
  return instruction;
}
