/** Makes the matches of a selector into objects. */
import type { Collector } from "../../reading/batches.ts";
import { collectMatches } from "../../select/collect.ts";
import type { Selector } from "../../select/selector.ts";
import type { ValueMaker } from "../../select/walk.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { TapeObjects } from "../read/from_tape.ts";
import { TreeObjects } from "../read/from_tree.ts";
import { childAt, openDocument, type OpenElement } from "../read/paths.ts";
import type { Reading } from "../shape.ts";

export interface ObjectMaker extends ValueMaker<unknown> {
  /** The element that was entered last. */
  around(): OpenElement;
}

export function collectorFor(selector: Selector, reader: TapeReader, reading: Reading, input?: unknown): Collector {
  return collectMatches(selector, reader, objectMaker(reader, reading, input));
}

export function objectMaker(reader: TapeReader, reading: Reading, input?: unknown): ObjectMaker {
  const { rules } = reading.shape;
  const idle: TapeObjects[] = [];
  let fromTrees: TreeObjects | undefined;
  let innermost = openDocument(rules?.start, input);
  return {
    around: () => innermost,
    enter(token) {
      innermost = childAt(innermost, rules, reader.tape, token);
    },
    leave() {
      innermost = innermost.parent!;
    },
    beginElement() {
      const objects = idle.pop() ?? new TapeObjects(reader, reading);
      objects.builder.begin(innermost);
      return objects;
    },
    endElement(objects: TapeObjects): unknown {
      idle.push(objects);
      return objects.builder.takeElement();
    },
    beginTree() {
      const outer = innermost;
      return (tree, node) => (fromTrees ??= new TreeObjects(reader, reading)).valueAt(tree, node, outer);
    },
  };
}
