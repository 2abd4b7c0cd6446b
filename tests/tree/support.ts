import { type XmlNode, xpath } from "../../mod.ts";

/** A node as plain data. Without `declarations`, the attributes are XPath's, each with its namespace. */
export function outline(node: XmlNode, declarations = true): unknown {
  const attributes = declarations
    ? Object.entries(node.attributes)
    : (xpath(node, "@*") as XmlNode[]).map(({ name, uri, text }) => [name, uri, text]);
  const content = node.kind === "element" || node.kind === "document"
    ? node.children.map((child) => outline(child, declarations))
    : node.text;
  return [node.kind, node.name, node.uri, attributes, content];
}
