/** The text of assertions, diagnostics and properties. */
import { collapseSpace } from "../syntax/references.ts";
import { detach } from "../syntax/text_builder.ts";
import type { Item } from "../xpath2/values/items.ts";
import { arrayOf } from "../xpath2/values/sequences.ts";
import type { Element } from "./element.ts";
import { joined, textOfSelection, valueOfContent, xmlOf } from "./instructions.ts";
import type { Scope } from "./scope.ts";
import { type Focus, reasonOf, valueOfQuery } from "./values.ts";

export type Template = (focus: Focus) => string;
type Part = (focus: Focus) => readonly Item[];

/** Markup that only says how its text looks. `""` is any foreign element. */
const STYLES = ["emph", "dir", "span", "p", ""];

export function textTemplate(element: Element, scope: Scope): Template {
  const parts = partsOf(element, scope);
  return (focus) => detach(collapseSpace(parts.map((part) => joined(evaluated(part, focus), "")).join("")));
}

/** Nodes that `xsl:copy-of` selects stay markup. */
export function xmlTemplate(element: Element, scope: Scope): Template {
  const parts = partsOf(element, scope);
  return (focus) => detach(parts.map((part) => xmlOf(evaluated(part, focus))).join("").trim());
}

/** The assertion has failed whatever becomes of its message, so an error only takes the place of its part. */
function evaluated(part: Part, focus: Focus): readonly Item[] {
  try {
    return part(focus);
  } catch (error) {
    return [`[${reasonOf(error)}]`];
  }
}

function partsOf(element: Element, scope: Scope): Part[] {
  return element.content().flatMap((each): Part | Part[] => {
    if (typeof each === "string") return () => [each];
    if (STYLES.includes(each.kind)) return partsOf(each, scope);
    if (each.kind === "name" && each.attribute("path") === undefined) {
      const { at } = valueOfQuery(scope.query(each, "path", "name()"));
      return (focus) => arrayOf(at(focus));
    }
    if (each.kind === "name" || each.kind === "value-of") {
      const textAt = textOfSelection(each, each.kind === "name" ? "path" : "select", scope);
      return (focus) => [textAt(focus)];
    }
    if (each.kind === "xsl:variable") each.refuse(`inside ${element.name}`);
    const { at } = valueOfContent([each], scope, true);
    return (focus) => arrayOf(at(focus));
  });
}
