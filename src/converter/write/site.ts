/** Where a schema stands while its writing is planned. */

import { cannotWrite } from "../../writer/error.ts";
import type { Position } from "../kinds/rules.ts";
import type { Resolved } from "../schema/definition.ts";
import type { PlainStep } from "../selectors/plain_path.ts";
import type { Layout } from "./layout.ts";
import type { Place } from "./place.ts";

export interface Site extends Position {
  readonly layout: Layout;
  /** Where `./name`, a key and a name from `.writer()` go. */
  readonly place: Place;
  /** Where a path `/name/…` goes, if anywhere. */
  readonly absolute: (steps: readonly PlainStep[]) => Destination | undefined;
  /** No object or array has moved the context yet. */
  readonly atTop: boolean;
  /** The keys from the record to here, and those from the top to the record. */
  readonly keys: readonly string[];
  readonly outerKeys: readonly string[];
  /** The objects around this place in the record. */
  readonly open: readonly Resolved[];
  /** Inside a branch of a choice: the slot that has a value if this branch is the chosen one. */
  readonly gate?: number;
  /** How many schemas are around this one. */
  readonly nesting: number;
}

/** The way to a value's node. */
export interface Destination {
  readonly from: Place;
  readonly steps: readonly PlainStep[];
  readonly attribute?: PlainStep | undefined;
  readonly isText?: boolean;
}

function describeField(keys: readonly string[]): string {
  return keys.length > 0 ? `the field "${keys.join(".")}"` : "the value";
}

export function cannotPlace({ keys, outerKeys }: Pick<Site, "keys" | "outerKeys">, cause: string): Error {
  return cannotWrite(describeField([...outerKeys, ...keys]), cause);
}
