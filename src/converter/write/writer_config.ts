/** What `.writer()` says about a schema's node. */

import { isPlainList, type Resolved } from "../schema/definition.ts";
import type { XmlElementWriteConfig } from "../schema/options.ts";
import { itemOf } from "../schema/resolve.ts";
import { type PlainPath, plainPath } from "../selectors/plain_path.ts";

export function attributeOf(config: XmlElementWriteConfig | undefined): string | undefined {
  return config?.attribute ?? config?.asAttribute;
}

/** Whether it names the schema's own element. On an array it does so only if the items have a name of their own. */
export function hasOwnElement(definition: Resolved): boolean {
  const hasElement = ({ writer }: Resolved) => writer?.element !== undefined && attributeOf(writer) === undefined;
  return hasElement(definition) && (!isPlainList(definition) || hasElement(itemOf(definition)));
}

/** Whether it names an element for the schema, or for its items. */
export function isNamed(definition: Resolved): boolean {
  return definition.writer?.element !== undefined ||
    (definition.shape === "array" && hasOwnElement(itemOf(definition)));
}

/** The selector as a plain path. If `.writer()` names the node, a path with predicates is ignored for writing. */
export function pathOf(definition: Resolved, endsOpen = false): PlainPath | undefined {
  const path = definition.selector && plainPath(definition.selector.expression, endsOpen);
  const isOverruled = isNamed(definition) || attributeOf(definition.writer) !== undefined;
  return isOverruled && path?.steps.some(({ fixed }) => fixed.length > 0) ? undefined : path;
}
