/** The charset that a source's headers give. */
import type { InputKind } from "./kinds.ts";

/** A quoted value is taken whole, so that nothing inside it passes for a parameter. */
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"?|([^;,]*))/g;

export function charsetOf(source: unknown, kind: InputKind): string | undefined {
  const contentType = contentTypeOf(source, kind);
  if (typeof contentType !== "string") return undefined;
  for (const [, name, quoted, bare] of contentType.matchAll(PARAMETER)) {
    // Single quotes are not HTTP, but some servers send them.
    const label = /[^\s"'\\]+/.exec(quoted ?? bare);
    if (label !== null && name.toLowerCase() === "charset") return label[0];
  }
  return undefined;
}

function contentTypeOf(source: unknown, kind: InputKind): unknown {
  if (kind === "fetch message") return (source as Response).headers.get("content-type");
  // A Node request or response has plain headers, and so has what `gunzip` makes of a source with a charset.
  return (source as { headers?: Record<string, unknown> }).headers?.["content-type"];
}
