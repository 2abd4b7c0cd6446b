/** The DOM's rules for names. They allow more than XML does, so the serialiser has the last word. */

import { quote } from "../syntax/fault.ts";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../syntax/namespaces.ts";
import { Recent } from "../syntax/recent.ts";
import { detach } from "../syntax/text_builder.ts";
import type { NodeName } from "../tree/tree_names.ts";

const LOCAL_NAMES = {
  element: /^(?:[A-Za-z][^\0\t\n\f\r />]*|[:_\x80-\uFFFF][\w.:\x80-\uFFFF-]*)$/,
  attribute: /^[^\0\t\n\f\r /=>]+$/,
};
const PREFIX = /^[^\0\t\n\f\r />]+$/;

const recent = /* @__PURE__ */ new Recent<NodeName>(256);

type NameKind = keyof typeof LOCAL_NAMES;

export function invalidName(name: string, kind: string): DOMException {
  return new DOMException(`${quote(name)} is not a valid ${kind} name`, "InvalidCharacterError");
}

/** A name that is given without a namespace. It has no prefix, even if it holds a colon. */
export function plainName(qname: string, kind: NameKind, uri = ""): NodeName {
  if (!LOCAL_NAMES[kind].test(qname)) throw invalidName(qname, kind);
  return shared(qname, "", uri);
}

/** The standard's "validate and extract". */
export function qualifiedName(namespace: string | null, given: string, kind: NameKind): NodeName {
  const uri = orEmpty(namespace);
  const [prefix, localName] = given.includes(":") ? given.split(":", 2) : ["", given];
  if ((given.includes(":") && !PREFIX.test(prefix)) || !LOCAL_NAMES[kind].test(localName)) {
    throw invalidName(given, kind);
  }
  const declares = (prefix || localName) === "xmlns";
  if ((prefix && !uri) || (prefix === "xml" && uri !== XML_NAMESPACE) || declares !== (uri === XMLNS_NAMESPACE)) {
    const place = uri ? `the namespace ${quote(uri)}` : "no namespace";
    throw new DOMException(`The name ${quote(given)} cannot be in ${place}`, "NamespaceError");
  }
  return shared(prefix ? `${prefix}:${localName}` : localName, prefix, uri);
}

/** A name of its own would make each created node half as large again. */
function shared(given: string, prefix: string, uri: string): NodeName {
  const known = recent.get(given);
  if (known?.uri === uri && known.prefix === prefix) return known;
  const qname = detach(given);
  const localName = prefix === "" ? qname : qname.slice(prefix.length + 1);
  return recent.add(qname, { qname, prefix: detach(prefix), localName, uri: detach(uri) }, qname.length + uri.length);
}

/** An argument for which null, undefined and `""` mean the same. */
export function orEmpty(value: unknown): string {
  return `${value ?? ""}`;
}

/** An argument for which null means `""`, while undefined is a word like any other. */
export function nullAsEmpty(value: unknown): string {
  return value === null ? "" : `${value}`;
}

/** The words of a `class` attribute, or of another list. */
export function wordsOf(list: string | null): string[] {
  return list?.match(/[^\t\n\f\r ]+/g) ?? [];
}
