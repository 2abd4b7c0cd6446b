/** An item's elements as a flat list of instructions, so that writing can pause anywhere and never recurses. */

import { type AttributePart, holdsText, type ListPart, type PlannedElement, type TextPart } from "./element.ts";
import type { Layout } from "./layout.ts";

/** All types of instruction share this class, so that the loop that runs them sees one object shape. */
export class Instruction {
  /** A `"leaf"` is a whole element with only text. `"mixed"` turns off indentation in an element with mixed content. */
  type: "start" | "end" | "leaf" | "mixed" | "next" | "attribute" | TextPart["type"] | ListPart["type"] = "end";
  slot = 0;
  keys: readonly string[] = [];
  /** For a `"start"`, an `"end"`, a `"leaf"`, or a `"raw"` that is a whole element. */
  element!: PlannedElement;
  attribute: AttributePart | undefined = undefined;
  selfClosing = false;
  /** Another field's text may come just before this one's. */
  followsText = false;
  /** A start tag whose attributes can be added one by one, which is faster than making an object of them. */
  isPlain = false;
  /** A `"start"` jumps to `next`, past its element, if there are slots here and none of them has a value. */
  triggers: readonly number[] = [];
  next = 0;
  /** For a `"next"`: where the child of each key starts. */
  starts: ReadonlyMap<string, number> | undefined = undefined;
  layout: Layout | undefined = undefined;
}

export function programOf(holder: PlannedElement): Instruction[] {
  const program: Instruction[] = [];
  for (const part of holder.attributes) {
    add(program, { type: "attribute", attribute: part, slot: part.slot, keys: part.keys });
  }
  addLists(holder.attributeLists, program);
  addContent(holder.content, program, holder.selfClosing);
  return program;
}

function addLists(parts: readonly ListPart[], program: Instruction[]): void {
  for (const { type, slot, keys, layout } of parts) add(program, { type, slot, keys, layout });
}

function addContent(content: PlannedElement["content"], program: Instruction[], selfClosing = false): void {
  let followsText = false;
  for (const part of content) {
    if (part.type === "element") addElement(part, program);
    else if ("layout" in part) addLists([part], program);
    else add(program, { type: part.type, slot: part.slot, keys: part.keys, selfClosing, followsText });
    followsText ||= "isOwnText" in part || holdsText(part);
  }
}

/**
 * Each child is followed by a `"next"`, which jumps to the child for the next of the keys in `slot`, or else past them
 * all. `depth` keys lead to the object.
 */
export function addInOrder({ content }: PlannedElement, slot: number, depth: number, program: Instruction[]): void {
  const starts = new Map<string, number>();
  const jumps = [add(program, { type: "next", slot, starts })];
  for (const part of content) {
    starts.set(part.keys[depth], program.length);
    addContent([part], program);
    jumps.push(add(program, { type: "next", slot, starts }));
  }
  for (const jump of jumps) jump.next = program.length;
}

function addElement(element: PlannedElement, program: Instruction[]): void {
  const { nameSlot, tagSlot, uri, comment, attributes, attributeLists, content, triggers } = element;
  if (element.raw !== undefined) {
    return void add(program, { type: "raw", slot: element.raw.slot, keys: element.raw.keys, element });
  }
  const [first] = content;
  const selfClosing = element.selfClosing ?? element.owner !== "scalar";
  const isBare = (uri ?? comment ?? tagSlot ?? element.typeSlot) === undefined &&
    attributes.length + attributeLists.length === 0;
  const isLeaf = first?.type === "text" && content.length === 1 && triggers.length === 1 && triggers[0] === first.slot;
  if (isBare && isLeaf && !selfClosing && nameSlot === undefined) {
    return void add(program, { type: "leaf", element, slot: first.slot, keys: first.keys });
  }
  const start = add(program, { type: "start", element, triggers });
  start.isPlain = (uri ?? comment ?? tagSlot) === undefined &&
    attributes.every((each) => each.uri === undefined && !/:|^xmlns$/.test(each.name));
  addLists(attributeLists, program);
  const children = content.filter((part): part is PlannedElement | ListPart => !("isOwnText" in part));
  if (children.length > 0 && (children.length < content.length || children.some(holdsText))) {
    add(program, { type: "mixed", triggers: children.flatMap((part) => "slots" in part ? part.slots : [part.slot]) });
  }
  if (element.addChildren) element.addChildren(program);
  else addContent(content, program, element.selfClosing);
  add(program, { type: "end", element, selfClosing });
  start.next = program.length;
}

function add(program: Instruction[], fields: Partial<Instruction>): Instruction {
  const instruction = Object.assign(new Instruction(), fields);
  program.push(instruction);
  return instruction;
}
