import type { RoleInParent } from "../../kinds/kind.ts";
import type { DocumentSettings, Resolved } from "../../schema/definition.ts";
import type { XmlElementWriteConfig } from "../../schema/options.ts";
import type { PlainStep } from "../../selectors/plain_path.ts";
import type { Collector } from "../collector.ts";
import type { PlannedElement } from "../element.ts";
import type { Layout } from "../layout.ts";
import type { Planner } from "../planner.ts";
import type { Destination, ListTarget, WriteScope } from "../scope.ts";

/** All that differs between writing an `x.document` and writing any other schema. */
export interface WriteDialect extends Partial<DocumentSettings> {
  /** An item's element is written even if its value is absent, and would be read back as empty text. */
  readonly writesEveryItem?: boolean;
  planTop(planner: Planner, definition: Resolved, rootElement: string | undefined, scope: WriteScope): Collector;
  newCollector(definition: Resolved, role: RoleInParent, slot: number): Collector;
  /** With `endsOpen`, the last step may be a wildcard. */
  destinationOf(definition: Resolved, scope: WriteScope, endsOpen?: boolean): Destination;
  stepWrittenAs(step: PlainStep, name: string): PlainStep;
  /** The schema's `.writer()`, if the element that it names replaces the one that the schema around it would give. */
  renamingOf(definition: Resolved): XmlElementWriteConfig | undefined;
  /** Where absolute paths go inside an object, and inside an item. */
  absoluteInObject(object: Resolved, element: PlannedElement, outer: WriteScope): WriteScope["absolute"];
  absoluteInItem(list: Resolved, element: PlannedElement): WriteScope["absolute"];
  /** Where items go whose name does not come from the data, and the item's schema as it is written there. */
  itemsOf(list: Resolved, item: Resolved, scope: WriteScope): [ListTarget, Resolved];
  /** Where items go if the list's `.writer()` names an element around them. `find` goes by the selector alone. */
  wrapped(list: Resolved, scope: WriteScope, find: (list: Resolved) => ListTarget): ListTarget;
  /** The error for a value that needs an element, and has no name for it. */
  unnamed(scope: WriteScope): Error;
  /** Hears of a schema whose output would not be read back as its data, and may throw. */
  wouldMisread(scope: WriteScope, cause: string): void;
  /** Checks a layout once all planning is done, and sets the tests for its data. */
  finish(layout: Layout): void;
}
