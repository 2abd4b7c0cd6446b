/** `xs.qname()`: a name such as `soap:Client`, with the namespace that its prefix has where it stands. */

import { isNcName, isQName, trimSpace } from "../../syntax/chars.ts";
import { XML_NAMESPACE } from "../../syntax/namespaces.ts";
import { nameTest } from "../../xpath/expressions.ts";
import { expected, wrongType } from "../issues.ts";
import { StartTag } from "../write/start_tag.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

/** What `xs.qname()` reads and writes. */
export interface XmlQName {
  /** The name without its prefix. */
  localName: string;
  /** Its namespace, or `""` for none. */
  uri: string;
  /** The prefix that it had. Writing keeps it, unless the document needs it for another namespace. */
  prefix?: string;
}

export const QNAME: ScalarKind = /* @__PURE__ */ scalarKind("qname", {
  read(written, inScope) {
    const text = trimSpace(written);
    if (!isQName(text)) return expected("invalid_qname", "a name such as soap:Client", text);
    const { prefix, localName } = nameTest(text);
    const uri = prefix === "xml" ? XML_NAMESPACE : inScope?.get(prefix) ?? "";
    return uri || !prefix ? { localName, uri, prefix } : expected("invalid_qname", "a prefix that is declared", text);
  },
  write(value, tag) {
    const { localName, uri, prefix = "" } = Object(value) as XmlQName;
    if (typeof localName !== "string" || typeof uri !== "string") return wrongType("{ localName, uri }", value);
    if (!isNcName(localName)) return expected("invalid_qname", "a name with no prefix", localName);
    return tag?.qualify(localName, uri, prefix) ??
      expected("invalid_qname", "a name with a namespace, since the document has a default one", localName);
  },
  Tag: StartTag,
});
