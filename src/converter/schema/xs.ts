/** `xs`, which is apart from `x` so that a program that does not use it need not load it. */

import { attributesKind } from "../kinds/attributes.ts";
import { complexTypeKind } from "../kinds/complex_type.ts";
import { listKind, unionKind } from "../kinds/list.ts";
import { QNAME, type XmlQName } from "../kinds/qname.ts";
import { checkOptions } from "./builder.ts";
import { fieldsOf, type XmlObjectSchema, type XmlObjectShape } from "./classes.ts";
import { definitionFor, partOf } from "./definition.ts";
import type { XsObjectOptions } from "./options.ts";
import { PlainSchema, type XmlSchema } from "./schema.ts";

/** The type of `xs`. */
export class XsBuilder {
  /** A name such as `soap:Client`, with the namespace that its prefix has there. */
  qname(xpath?: string): XmlSchema<XmlQName> {
    return new PlainSchema(definitionFor(QNAME, xpath));
  }

  /** Scalars in one text, with white space between them. */
  list<T extends XmlSchema<unknown, unknown>>(item: T, xpath?: string): XmlSchema<T["_output"][], T["_input"][]> {
    return new PlainSchema(definitionFor(listKind(partOf(item, "the list's item")), xpath));
  }

  /** The first of these scalars that takes the text, or the value. */
  union<T extends readonly XmlSchema<unknown, unknown>[]>(
    members: T,
    xpath?: string,
  ): XmlSchema<T[number]["_output"], T[number]["_input"]> {
    return new PlainSchema(definitionFor(unionKind(members.map((each) => partOf(each, "the union's member"))), xpath));
  }

  /** The attributes that one step selects, by name. A name in a namespace is written `{uri}name`. */
  attributes(xpath = "@*"): XmlSchema<Record<string, string>> {
    return new PlainSchema(definitionFor(attributesKind(), xpath));
  }

  /** An object that also keeps the `xsi:type` of its scalar children, and on request its own, or their order. */
  object<T extends XmlObjectShape>(
    shape: T,
    options: XsObjectOptions = {},
  ): XmlSchema<XmlObjectSchema<T>["_output"], XmlObjectSchema<T>["_input"]> {
    checkOptions("xs.object()", options, ["type", "keepOrder"]);
    return new PlainSchema(definitionFor(complexTypeKind(fieldsOf(shape), options)));
  }
}

/**
 * Makes the schemas for what is peculiar to XML Schema. They combine with those of `x`.
 *
 * ```ts
 * import { x, xs } from "@xylem/xml/converter";
 *
 * console.log(xs.list(x.number(), "/sizes").parseSync("<sizes>38 40 42</sizes>")); // [38, 40, 42]
 * ```
 */
export const xs: XsBuilder = /* @__PURE__ */ new XsBuilder();
