import type { Collector } from "../reading/batches.ts";
import type { TapeReader } from "../tokenizer/reader.ts";
import { ElementWalk } from "./element_walk.ts";
import type { Selector } from "./selector.ts";
import { TreeWalk } from "./tree_walk.ts";
import type { ValueMaker } from "./walk.ts";

/** Collects a value for each match in one input, in document order. It holds no more than `selector.held` says. */
export function collectMatches<Value>(
  selector: Selector,
  reader: TapeReader,
  maker: ValueMaker<Value>,
): Collector<Value> {
  return new (selector.decidesAtTags ? ElementWalk : TreeWalk)(selector, reader, maker);
}
