/** The attributes and declarations that the data decides on, for one element. */

import { isNcName } from "../../syntax/chars.ts";
import type { Namespaces } from "../../syntax/namespace_options.ts";
import { declarationName, XML_NAMESPACE } from "../../syntax/namespaces.ts";
import { setOwn } from "../../syntax/records.ts";

export class StartTag {
  readonly attributes: Record<string, string> = {};
  /** The prefixes that the schema's own names rely on, and those that this tag has declared. */
  readonly #bound: Map<string, string>;

  constructor(reserved: Namespaces) {
    this.#bound = new Map(Object.entries(reserved));
  }

  /** An element with just this attribute, as XML. */
  static withOnly(name: string, uri: string): string {
    if (uri === "" || uri === XML_NAMESPACE) return `<a ${uri && "xml:"}${name}=""/>`;
    return `<a p:${name}="" xmlns:p="${uri.replace(/["&<\s]/g, (char) => `&#${char.charCodeAt(0)};`)}"/>`;
  }

  add(localName: string, uri: string, value: string): void {
    setOwn(this.attributes, uri === "" ? localName : this.qualify(localName, uri)!, value);
  }

  /** The name with a prefix that means `uri` here: `wish` if that can be had. Undefined if there can be none. */
  qualify(localName: string, uri: string, wish?: string): string | undefined {
    const bound = this.#bound;
    const isFit = (prefix: string) => (bound.get(prefix) ?? uri) === uri;
    let prefix = uri === "" ? "" : wish === "" || (wish && isNcName(wish) && wish !== "xmlns") ? wish : undefined;
    if (uri === XML_NAMESPACE) prefix = "xml";
    if (prefix === undefined || !isFit(prefix)) {
      if (uri === "") return undefined;
      prefix = [...bound].find(([prefix, other]) => prefix !== "" && other === uri)?.[0];
      for (let i = 1; prefix === undefined || !isFit(prefix); i++) prefix = `ns${i}`;
    }
    if (!bound.has(prefix)) bound.set(prefix, this.attributes[declarationName(prefix)] = uri);
    return prefix === "" ? localName : `${prefix}:${localName}`;
  }
}
