/** Where a schema stands while its writing is planned. */

import { cannotWrite } from "../../writer/error.ts";
import type { RoleInParent } from "../kinds/kind.ts";
import type { Resolved } from "../schema/definition.ts";
import type { XmlElementWriteConfig } from "../schema/options.ts";
import type { PlainStep } from "../selectors/plain_path.ts";
import type { Layout } from "./layout.ts";
import type { PlannedElement } from "./element.ts";

export interface WriteScope extends RoleInParent {
  readonly layout: Layout;
  /** Where `./name`, a key and a name from `.writer()` go. */
  readonly element: PlannedElement;
  /** Where a path `/name/…` goes, if anywhere. */
  readonly absolute: (steps: readonly PlainStep[]) => Destination | undefined;
  /** No object or array has moved the context yet. */
  readonly atTop: boolean;
  /** The keys from the item to here. */
  readonly keys: readonly string[];
  /** The schemas around this one, within the item. */
  readonly enclosing: readonly Resolved[];
  /** Inside a branch of a choice: the slot that has a value if this branch is the chosen one. */
  readonly gate?: number;
  /** How many schemas are around this one. */
  readonly nesting: number;
}

/** Adds the element that a value has to itself. A choice by name passes `name`; otherwise the selector gives it. */
export type NewElement = (name?: string) => Pick<WriteScope, "element" | "absolute">;

/** The way to a value's node. */
export interface Destination {
  readonly from: PlannedElement;
  readonly steps: readonly PlainStep[];
  readonly attribute?: PlainStep | undefined;
  /** The selector ends in `text()`. */
  readonly isText?: boolean;
  /** The dialect holds to that, so no markup can go there. */
  readonly onlyText?: boolean;
  /** `.writer()` has named the element, which is therefore shared with no other field. */
  readonly isNamed?: boolean;
}

/** Where the items of a list go. */
export interface ListTarget {
  readonly parent: PlannedElement;
  /** The last steps of the selector, of which a union has several. */
  readonly steps: readonly PlainStep[];
  /** The selector takes text nodes too. */
  readonly takesText?: boolean;
  /** Where the value is on each element, if the selector goes on to an attribute or to text. */
  readonly within?: string;
  readonly config: XmlElementWriteConfig;
}

export function cannotPlace({ keys, layout }: WriteScope, cause: string): Error {
  const all = [...layout.keys, ...keys];
  return cannotWrite(all.length > 0 ? `the field "${all.join(".")}"` : "the value", cause, "invalid_schema");
}
