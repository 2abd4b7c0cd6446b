// Type-checked, never run.
/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
import type * as dom from "../../src/dom/mod.ts";
import { toObject } from "../../src/objects/mod.ts";

type None<_ extends never> = true;

/** Ours, and not the standard's. */
type Added =
  | `_${string}`
  | "kind"
  | "lineNumber"
  | "columnNumber"
  | "internalSubset"
  | "toString"
  | `getElementsBy${string}`;
/** These take nodes, or narrow to elements of HTML. */
type Unlike = "matches" | "before" | "after" | "replaceWith" | "append" | "prepend" | "replaceChildren";
type Plain = string | number | boolean | null | void;

/** The members that TypeScript's DOM lacks, or that give plain values and have another type there. */
type Misfits<Ours, Theirs> = {
  [Key in Exclude<keyof Ours & string, Added | Unlike>]: Key extends keyof Theirs
    ? Theirs[Key] extends Plain | ((...args: string[]) => Plain) ? Ours[Key] extends Theirs[Key] ? never : Key : never
    : Key;
}[Exclude<keyof Ours & string, Added | Unlike>];

export type Checks = [
  None<Misfits<dom.Node, Node>>,
  None<Misfits<dom.Element, Element>>,
  None<Misfits<dom.Attr, Attr>>,
  None<Misfits<dom.Text, Text>>,
  None<Misfits<dom.NodeList, NodeList>>,
  None<Misfits<dom.NamedNodeMap, NamedNodeMap>>,
  None<Misfits<dom.XPathResult, XPathResult>>,
];

declare const parsed: dom.Document;

// Code that names the parts that it reads needs no cast, and the rest needs the one of the manual.
export const parts: Pick<Element, "tagName" | "getAttribute" | "textContent"> = parsed.createElement("a");
export const whole: Document = parsed as unknown as Document;
export const elements: dom.Element[] = [...parsed.querySelectorAll("a"), parsed.getElementsByTagName("a")[0]];
toObject(parsed);
parsed.firstChild?.nextSibling?.remove();
parsed.childNodes[0].replaceWith("text");
