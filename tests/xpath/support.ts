import { assertEquals, assertThrows } from "@std/assert";
import { parseXml, type XmlNode, xpath, XPathError, type XPathOptions } from "../../mod.ts";

/** A short mark for a node: an element's name, `@name`, `"text"`, `!comment`, `?target`, `ns:prefix` or `/`. */
export function label(node: XmlNode): string {
  const { kind, name } = node;
  if (kind === "text") return `"${node.text}"`;
  if (kind === "comment") return `!${node.text}`;
  return { document: "/", element: "", attribute: "@", namespace: "ns:", "processing-instruction": "?" }[kind] + name;
}

export function select(node: XmlNode, expression: string, options?: XPathOptions): XmlNode[] {
  return xpath(node, expression, options) as XmlNode[];
}

/** Checks each expression's value. A node-set is given as an array of labels. */
export function assertValues(
  context: XmlNode | string,
  table: Record<string, string | number | boolean | string[]>,
  options?: XPathOptions,
) {
  const node = typeof context === "string" ? parseXml(context) : context;
  for (const [expression, expected] of Object.entries(table)) {
    const value = xpath(node, expression, options);
    assertEquals(Array.isArray(value) ? value.map(label) : value, expected, expression);
  }
}

/** Checks that each expression selects the nodes whose labels are listed, with spaces between. */
export function assertNodes(context: XmlNode | string, table: Record<string, string>, options?: XPathOptions) {
  const lists = Object.entries(table).map(([expression, labels]) => [expression, labels.split(" ").filter(Boolean)]);
  assertValues(context, Object.fromEntries(lists), options);
}

export function assertRefused(expression: string, position: number, cause: string, options?: XPathOptions) {
  const error = assertThrows(() => xpath(parseXml("<a/>"), expression, options), XPathError, cause, expression);
  assertEquals([error.expression, error.position], [expression, position]);
}
