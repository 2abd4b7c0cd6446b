/** What `xs.object()` has beside its fields. */

import type { Namespaces } from "../../syntax/namespace_options.ts";
import type { Invalid } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import type { PlannedElement } from "../write/element.ts";
import type { WriteScope } from "../write/scope.ts";

export type Data = Record<string, unknown>;

/** More parts that are read, and change the result. */
export interface Extra {
  /** The key that it may add to the object. */
  readonly key?: string;
  readonly definitions: readonly Definition[];
  /** Gives the object, with what `definitions` have read. Their results start at `at`. */
  add(object: Data, results: readonly unknown[], at: number, namespaces: Namespaces | undefined): Data | Invalid;
  /** Gives the step that fills `slot` from the data. */
  plan(
    element: PlannedElement,
    slot: number,
    scope: WriteScope,
    namespaces: Namespaces | undefined,
  ): (data: Data, slots: unknown[]) => Invalid | undefined;
}
