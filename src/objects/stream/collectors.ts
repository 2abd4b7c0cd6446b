/** Makes the matches of a selector into objects. */
import type { Collector } from "../../reading/batches.ts";
import { collectMatches } from "../../select/collect.ts";
import type { Selector } from "../../select/selector.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { TapeObjects } from "../read/from_tape.ts";
import { TreeObjects } from "../read/from_tree.ts";
import { childAt, openDocument } from "../read/paths.ts";
import type { Reading } from "../shape.ts";

export function collectorFor(selector: Selector, reader: TapeReader, reading: Reading): Collector {
  const { rules } = reading.shape;
  const idle: TapeObjects[] = [];
  let fromTrees: TreeObjects | undefined;
  let innermost = openDocument(rules?.start);
  return collectMatches(selector, reader, {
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
  });
}
