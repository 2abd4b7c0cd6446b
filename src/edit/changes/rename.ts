/** `rename`: new names for elements and attributes. */

import { isQName, isSpace, skipSpace } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import { ATTRIBUTE_NODE, ELEMENT_NODE } from "../../tree/layout.ts";
import { expandedName } from "../../tree/tree_names.ts";
import { nameTest } from "../../xpath/expressions.ts";
import type { Editable } from "../document/editable.ts";
import { type LiveNode, spanOf, type Target, textOf } from "../document/node.ts";
import { cannot, XmlEditError } from "../error.ts";
import { AttributeSetter, followRules, type WrittenName } from "./attributes.ts";
import type { Change, Style } from "./style.ts";

/** `namespaces` gives the meaning of the new names' prefixes. A prefix that it lacks is taken as the document has it. */
export function planRename(
  document: Editable,
  style: Style,
  targets: readonly Target<string>[],
  namespaces: Readonly<Record<string, string>> = {},
): Change {
  const declarations = new AttributeSetter(document, style);
  const names = new Map<LiveNode, WrittenName>();
  let owners: Set<LiveNode> | undefined;
  for (const { match: [node], value } of targets) {
    const action = () => `rename ${document.describe(node)} to ${quote(value)}`;
    const isElement = node.kind === ELEMENT_NODE;
    document.requireWritten(node, "rename");
    if (!isElement && node.kind !== ATTRIBUTE_NODE) throw cannot(action(), "it is no element or attribute");
    if (!isQName(value) || /^xmlns(:|$)/.test(value)) {
      throw new XmlEditError("invalid_value", `Cannot ${action()}: that is not a valid name`);
    }
    style.encoding.escaper.literal(value, `the name "${value}"`);
    if (isElement) document.inside(node);
    else (owners ??= new Set()).add(node.parent!);
    const { prefix, localName } = nameTest(value);
    const uri = prefix !== "" && Object.hasOwn(namespaces, prefix) ? namespaces[prefix] : undefined;
    names.set(node, declarations.spell(isElement ? node : node.parent!, { prefix, localName, uri }, isElement));
  }
  for (const owner of owners ?? []) checkDistinct(document, owner, names);
  return () => {
    declarations.apply();
    for (const [node, name] of names) rename(document, node, name);
    for (const node of names.keys()) followRules(document, node.kind === ELEMENT_NODE ? node : node.parent!);
  };
}

function checkDistinct(document: Editable, owner: LiveNode, names: ReadonlyMap<LiveNode, WrittenName>): void {
  const seen = new Set<string>();
  for (const attribute of owner.inside!.attributes) {
    if (attribute.origin !== undefined) continue;
    const { qname, uri } = names.get(attribute) ?? document.name(attribute);
    const key = expandedName(uri, uri === "" ? qname : nameTest(qname).localName);
    if (seen.has(key)) {
      throw cannot(`rename an attribute of ${document.describe(owner)}`, `it would have two @${qname}`);
    }
    seen.add(key);
  }
}

function rename(document: Editable, node: LiveNode, name: WrittenName): void {
  if (name.qname === document.name(node).qname) return;
  const isElement = node.kind === ELEMENT_NODE;
  const old = isElement ? "" : textOf(node);
  const spelling = isElement
    ? `<${name.qname}`
    : old.slice(0, skipSpace(old, 0)) + name.qname + old.slice(spaceBefore(old, old.indexOf("=")));
  Object.assign(node, spanOf(spelling));
  document.revalue(node, isElement ? "" : document.value(node), name);
  if (isElement) respellEndTag(document, node);
}

/** Gives the end tag, if there is one, the element's name. */
export function respellEndTag(document: Editable, element: LiveNode): void {
  const old = textOf(element.inside!.endTag);
  if (old === "") return;
  element.inside!.endTag = spanOf(`</${document.name(element).qname}${old.slice(spaceBefore(old, old.length - 1))}`);
}

/** Where the white space starts that ends at `index`. */
function spaceBefore(text: string, index: number): number {
  while (isSpace(text.charCodeAt(index - 1))) index--;
  return index;
}
