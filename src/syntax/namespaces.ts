/** The fixed rules of Namespaces in XML 1.0, and the namespaces that several parts of the library know. */

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";
export const XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance";

/** Why `prefix` (`""` for the default namespace) may not be bound to `uri`; undefined if it may. */
export function bindingFault(prefix: string, uri: string): string | undefined {
  if (prefix === "xmlns") return `the prefix "xmlns" is reserved and cannot be declared`;
  if (prefix === "xml") return uri === XML_NAMESPACE ? undefined : `the prefix "xml" cannot be bound to another URI`;
  if (uri === XML_NAMESPACE || uri === XMLNS_NAMESPACE) return `the namespace "${uri}" is reserved`;
  if (uri === "" && prefix !== "") return `the prefix "${prefix}" cannot be bound to an empty URI`;
  return undefined;
}

/** The name of the attribute that declares a prefix. */
export function declarationName(prefix: string): string {
  return prefix === "" ? "xmlns" : `xmlns:${prefix}`;
}

/** The prefix that an `xmlns` attribute of this name declares: `p` for `xmlns:p`, and `""` for `xmlns`. */
export function declaredPrefix(name: { readonly prefix: string; readonly localName: string }): string {
  return name.prefix === "" ? "" : name.localName;
}
