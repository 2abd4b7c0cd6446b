/** The tag `xml`. */

import { messageOf, withoutAdvice } from "../syntax/advice.ts";
import { quote } from "../syntax/fault.ts";
import { bindingFault } from "../syntax/namespaces.ts";
import type { XmlTemplate } from "../syntax/template.ts";
import { isNode, type NodeInput, TO_XML } from "../tokenizer/input/kinds.ts";
import { cannotWrite, XmlWriteError } from "../writer/error.ts";
import { Escaper } from "../writer/escape.ts";
import type { XmlNode } from "./node.ts";
import { type Hole, type Holes, holesOf } from "./template_holes.ts";

/** What may stand in an `xml` template. A boolean may not, since `flag && …` would write the word `false`. */
export type XmlTemplateValue =
  | string
  | number
  | bigint
  | null
  | undefined
  | XmlTemplate
  | XmlNode
  | readonly XmlTemplateValue[];

/** Markup is written last, because a node's declarations depend on the default namespace of its final place. */
type Part = string | { readonly markup: Pick<NodeInput, typeof TO_XML>; readonly defaultUri: string | undefined };

const checked = /* @__PURE__ */ new WeakMap<readonly string[], Holes>();
let escaper: Escaper | undefined;

/**
 * Builds a small document safely. Each value is escaped for its place, and only templates and nodes are markup.
 *
 * ```ts
 * import { xml } from "@xylem/xml";
 *
 * const tools = ["axe", "hammer & tongs"].map((name) => xml`<tool>${name}</tool>`);
 * console.log(xml`<shed id="${7}" note="${undefined}">${tools}</shed>`.toString());
 * // <shed id="7"><tool>axe</tool><tool>hammer &amp; tongs</tool></shed>
 * ```
 *
 * @throws {TypeError} If the template is not well-formed, or a value is of the wrong type or in the wrong place.
 * @throws {XmlWriteError} If a value holds a character that XML forbids.
 */
export function xml(strings: TemplateStringsArray, ...values: XmlTemplateValue[]): XmlTemplate {
  if (!Array.isArray(strings?.raw) || strings.some((text) => typeof text !== "string")) {
    throw new TypeError(
      "Cannot call xml as a function or with a bad escape: use it as a tag, as in xml`<a>${text}</a>`",
    );
  }
  if (!checked.has(strings)) checked.set(strings, holesOf(strings));
  const { holes, hasProlog } = checked.get(strings)!;
  const parts: Part[] = [strings[0]];
  holes.forEach((hole, index) => {
    const value = values[index];
    let next = strings[index + 1];
    if (hole.type === "text") {
      for (const item of [value as unknown].flat(Infinity)) parts.push(contentOf(item, hole.defaultUri));
    } else {
      const text = attributeText(value, hole);
      if (hole.lead === undefined || (value !== null && value !== undefined)) parts.push(text);
      else {
        parts.push((parts.pop() as string).slice(0, -hole.lead));
        next = next.slice(hole.quote.length);
      }
    }
    parts.push(next);
  });
  return new Template(parts, hasProlog);
}

function contentOf(value: unknown, defaultUri: string | undefined): Part {
  if (value instanceof Template && value.hasProlog) {
    throw new TypeError("Cannot put a template that has an XML declaration or a DOCTYPE inside another");
  }
  const isMarkup = isNode(value) && value.kind !== "attribute" && value.kind !== "namespace";
  return isMarkup ? { markup: value, defaultUri } : escaped(textOf(value, "text"));
}

function attributeText(value: unknown, { name, quote, lead }: Hole & { type: "attribute" }): string {
  const text = textOf(value, `the attribute "${name}"`);
  const prefix = /^xmlns(?:$|:(.*))/.exec(name);
  const fault = prefix && lead !== undefined ? bindingFault(prefix[1] ?? "", text) : undefined;
  if (fault) throw cannotWrite(`attribute "${name}"`, fault);
  return quote === "'" ? escaped(text, name).replaceAll("'", "&apos;") : escaped(text, name);
}

function textOf(value: unknown, place: string): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "string" || typeof value === "number" || typeof value === "bigint") return String(value);
  const advice = typeof value === "boolean" ? "write String(flag), or flag ? … : null" : "make a string of it first";
  throw new TypeError(`Cannot put ${quote(value)} in ${place} of an xml template: ${advice}`);
}

function escaped(text: string, attribute?: string): string {
  escaper ??= new Escaper({}, "UTF-8", "1.0");
  try {
    return attribute === undefined ? escaper.text(text) : escaper.attribute(text, attribute);
  } catch (error) {
    if (!(error instanceof XmlWriteError)) throw error;
    // The writers' advice names an option that a template does not have.
    throw new XmlWriteError(withoutAdvice(messageOf(error)), { code: error.code });
  }
}

class Template implements XmlTemplate {
  readonly hasProlog: boolean;
  readonly #parts: readonly Part[];

  constructor(parts: readonly Part[], hasProlog: boolean) {
    this.#parts = parts;
    this.hasProlog = hasProlog;
  }

  get [Symbol.toStringTag](): "XmlTemplate" {
    return "XmlTemplate";
  }

  toString(): string {
    return this[TO_XML]();
  }

  /** A reader takes any iterable of strings. */
  *[Symbol.iterator](): Iterator<string> {
    yield this[TO_XML]();
  }

  [TO_XML](destination?: ReadonlyMap<string, string>): string {
    let [xml, tail] = ["", ""];
    for (const part of this.#parts) {
      const uri = typeof part === "string" ? undefined : part.defaultUri ?? destination?.get("");
      let text = typeof part === "string" ? part : part.markup[TO_XML](new Map(uri ? [["", uri]] : []));
      // Text may not hold "]]>", even if it comes about only here.
      if ((tail + text.slice(0, 2)).includes("]]>")) text = text.replace(">", "&gt;");
      xml += text;
      tail = (tail + text.slice(-2)).slice(-2);
    }
    return xml;
  }
}
