/** Notations: Part 1, section 3.12, and Part 2, section 3.2.19. */
import type { SimpleType } from "../components.ts";
import type { SchemaNode } from "../documents/node.ts";
import { XsdError } from "../error.ts";

export function checkNotationDeclaration(node: SchemaNode): undefined {
  if (node.attributes.has("public") || node.attributes.has("system")) return;
  throw new XsdError(`xs:notation needs the attribute "public" or "system"`, node);
}

/** Checks that the element or attribute which `node` declares does not use `xs:NOTATION` without an enumeration. */
export function checkNotation({ builtIn, facets }: SimpleType, node: SchemaNode): void {
  if (builtIn !== "NOTATION" || facets.enumeration !== undefined) return;
  throw new XsdError("xs:NOTATION cannot be used as it is: restrict it with xs:enumeration", node);
}
