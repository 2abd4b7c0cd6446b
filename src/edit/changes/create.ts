/** The XML for the elements that the paths of `set` name and the document lacks. */

import { declarationName } from "../../syntax/namespaces.ts";
import { spelling } from "../../xpath/expressions.ts";
import { type AttributeName, prefixOf } from "./attributes.ts";
import type { Markup } from "./insert.ts";
import type { Style } from "./style.ts";

/** Each of the elements lies inside the one before. The value is for the last, or for its attribute. */
export interface NewPath {
  readonly names: readonly AttributeName[];
  readonly endsInAttribute: boolean;
  readonly value: string;
}

interface NewElement {
  readonly attributes: Map<string, string>;
  readonly children: Map<string, NewElement>;
  text?: string;
}

/** Paths share the elements that they have in common, and of two values for one node the later wins. */
export function createdBy(paths: readonly NewPath[], { encoding: { escaper } }: Style): Markup {
  return (prefixes, hasLines) => {
    const bound = new Map(prefixes.namespaces);
    const top = newElement();
    let declarations = "";

    function qnameOf({ prefix, localName, uri }: AttributeName, isElement: boolean): string {
      if (uri === undefined) return spelling({ prefix, localName });
      const chosen = prefixOf(bound, uri, prefix, isElement);
      if ((bound.get(chosen) ?? "") !== uri) {
        declarations += ` ${declarationName(chosen)}="${escaper.attribute(uri, "")}"`;
      }
      bound.set(chosen, uri);
      return spelling({ prefix: chosen, localName });
    }

    function write(qname: string, { attributes, children, text }: NewElement, line: string, tag = qname): string {
      for (const [name, value] of attributes) tag += ` ${name}="${escaper.attribute(value, name)}"`;
      if (text === undefined && children.size === 0) return `<${tag}/>`;
      if (text !== undefined) line = "";
      const inner = line && `${line}  `;
      const content = [...children].map(([name, child]) => inner + write(name, child, inner));
      return `<${tag}>${escaper.text(text ?? "")}${content.join("")}${line}</${qname}>`;
    }

    for (const { names, endsInAttribute, value } of paths) {
      let element = top;
      for (const name of endsInAttribute ? names.slice(0, -1) : names) {
        const qname = qnameOf(name, true);
        if (!element.children.has(qname)) element.children.set(qname, newElement());
        element = element.children.get(qname)!;
      }
      if (endsInAttribute) element.attributes.set(qnameOf(names.at(-1)!, false), value);
      else element.text = value;
    }
    return [...top.children].map(([name, each]) => write(name, each, hasLines ? "\n" : "", name + declarations)).join(
      "",
    );
  };
}

function newElement(): NewElement {
  return { attributes: new Map(), children: new Map() };
}
