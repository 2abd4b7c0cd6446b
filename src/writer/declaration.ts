/** Writes the XML declaration. This stands apart from the serialiser, since what only writes trees has none. */

import { xmlDecl } from "./markup.ts";
import type { Serializer } from "./serializer.ts";

export function writeDeclaration(
  xml: Serializer,
  version = "1.0",
  encoding?: string,
  standalone?: boolean | "yes" | "no",
): void {
  const isStandalone = standalone === true || standalone === "yes";
  xml.declaration(version, encoding, isStandalone, (name) => xmlDecl(version, name, standalone));
}
