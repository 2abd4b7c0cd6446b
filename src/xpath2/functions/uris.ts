/** Functions on URIs (Functions and Operators, sections 7.4.10 to 7.4.12, and 8). */

import { parseUri } from "../../datatypes/lexical.ts";
import { quote } from "../../syntax/fault.ts";
import type { Library } from "../expressions/calls.ts";
import { fail } from "../values/failure.ts";
import { Typed } from "../values/items.ts";

const PARTS = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

export const URI_FUNCTIONS: Library = {
  "encode-for-uri": ["text", "string", (text: string) => text.replace(/[^\w.~-]+/g, percentEncoded)],
  "iri-to-uri": ["text", "string", (text: string) => text.replace(/[^!-~]+|[<>"{}|\\^`]/g, percentEncoded)],
  "escape-html-uri": ["text", "string", (text: string) => text.replace(/[^ -~]+/g, percentEncoded)],
  "resolve-uri": ["string! string=", "anyURI", checkAndResolve],
  "static-base-uri": ["", "anyURI?", () => undefined],
};

export function anyUri(uri: string): Typed {
  return new Typed("anyURI", uri);
}

function percentEncoded(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`)
    .join("");
}

function checkAndResolve(relative: string, base?: string): Typed {
  if (parseUri(relative) === undefined) fail("FORG0002", `${quote(relative)} is not a URI`);
  if (PARTS.exec(relative)![1]) return anyUri(relative);
  if (base === undefined) {
    fail("FONS0005", "An expression has no base URI: give resolve-uri() one as its second argument");
  }
  const [, scheme, authority, path, , fragment] = PARTS.exec(base)!;
  if (parseUri(base) === undefined || !scheme || fragment || (!authority && !path.startsWith("/"))) {
    fail("FORG0002", `${quote(base)} is not an absolute URI that others can be resolved against`);
  }
  return anyUri(resolveUri(relative, base));
}

/** RFC 3986, section 5.2. The class `URL` would also change the case and the escapes of what it is given. */
export function resolveUri(relative: string, base: string): string {
  const [, scheme, authority, path, query, fragment = ""] = PARTS.exec(relative)!;
  const [, baseScheme = "", baseAuthority = "", basePath, baseQuery = ""] = PARTS.exec(base)!;
  if (scheme) return relative;
  if (!authority && path === "") return baseScheme + baseAuthority + basePath + (query ?? baseQuery) + fragment;
  const folder = basePath.slice(0, basePath.lastIndexOf("/") + 1) || (baseAuthority && "/");
  const merged = authority || path.startsWith("/") ? path : folder + path;
  return baseScheme + (authority ?? baseAuthority) + withoutDots(merged) + (query ?? "") + fragment;
}

function withoutDots(path: string): string {
  const kept: string[] = [];
  path.split("/").forEach((segment, index, all) => {
    if (segment === ".." && (kept.length > 1 || kept[0] !== "")) kept.pop();
    if (segment !== "." && segment !== "..") kept.push(segment);
    else if (index === all.length - 1) kept.push("");
  });
  return kept.join("/");
}
