/** The instructions of XSLT that functions, keys and variables may hold (XSLT 2.0, section 5.7). */
import { openReaderSync } from "../reading/open.ts";
import { readAllSync } from "../reading/read_all.ts";
import { TreeBuilder } from "../tree/builder.ts";
import { treeOf } from "../tree/parse.ts";
import { outerXml } from "../tree/serialize.ts";
import { ATTRIBUTE_NODE, TEXT_NODE, type Tree } from "../tree/tree.ts";
import { Escaper } from "../writer/escape.ts";
import { Binding, restoring } from "../xpath2/expressions/variables.ts";
import { type Item, NodeItem, untyped } from "../xpath2/values/items.ts";
import { append, arrayOf, isNode, type Sequence } from "../xpath2/values/sequences.ts";
import { stringOf } from "../xpath2/values/strings.ts";
import { type Element, elementsOf } from "./element.ts";
import type { Scope } from "./scope.ts";
import { converted, type Focus, type Value, valueOfQuery } from "./values.ts";
import { stringInVersion1 } from "./version1.ts";

type Instruction = (focus: Focus, into: Item[]) => void;
type Content = readonly (Element | string)[];
/** Makes the item for a piece of text. */
type MakeText = (text: string) => Item;

/** The value of a `let`, an `xsl:variable` or a global `xsl:param`. */
export function valueOfVariable(element: Element, scope: Scope): Value {
  const attribute = element.isXslt ? "select" : "value";
  const type = scope.typeOf(element);
  const what = `The variable $${element.token("name")}`;
  if (element.attribute(attribute) !== undefined) {
    return converted(valueOfQuery(scope.query(element, attribute)), type, what);
  }
  const content = element.significantContent();
  const value = valueOfContent(content, scope, type?.item.atomic !== undefined);
  if (type !== undefined) return converted(value, type, what);
  return { ...value, at: (focus) => [content.length === 0 ? "" : documentOf(arrayOf(value.at(focus)))] };
}

/** With `isAtomized` only the text of the result will be read, so no text nodes need to be built. */
export function valueOfContent(content: Content, scope: Scope, isAtomized: boolean): Value {
  const run = block(content, scope, isAtomized ? untyped : textNode);
  return {
    type: "item*",
    isFixed: content.every((each) => typeof each === "string" || each.kind === ""),
    at(focus) {
      const items: Item[] = [];
      run(focus, items);
      return items;
    },
  };
}

/** The text of a `value-of`, which is that of the first item in XPath 1.0 and that of all items in 2.0. */
export function textOfSelection(element: Element, attribute: string, scope: Scope): (focus: Focus) => string {
  const { at } = valueOfQuery(scope.query(element, attribute));
  const separator = element.attribute("separator");
  if (!scope.environment.isCompatible || separator !== undefined) return (focus) => joined(at(focus), separator ?? " ");
  return (focus) => stringInVersion1(at(focus).at(0));
}

/** No separator stands between two text nodes. */
export function joined(items: Sequence, separator: string): string {
  return arrayOf(items)
    .map((item, at, all) => (at === 0 || (isText(item) && isText(all[at - 1])) ? "" : separator) + stringOf(item))
    .join("");
}

function isText(item: Item): boolean {
  return isNode(item) && item.tree.kind(item.node) === TEXT_NODE;
}

function block(content: Content, scope: Scope, makeText: MakeText): Instruction {
  const instructions = content.map((each): Instruction => {
    if (typeof each === "string") return (_, into) => into.push(makeText(each));
    if (each.kind !== "xsl:variable") return instruction(each, scope, makeText);
    const [variable, after] = scope.declare(each, valueOfVariable(each, scope));
    scope = after;
    return (focus) => variable.reset(focus);
  });
  return (focus, into) => {
    for (const run of instructions) run(focus, into);
  };
}

function instruction(element: Element, scope: Scope, makeText: MakeText): Instruction {
  switch (element.kind) {
    case "xsl:sequence":
    case "xsl:copy-of": {
      const { at } = valueOfQuery(scope.query(element, "select"));
      return (focus, into) => append(into, at(focus));
    }
    case "xsl:value-of":
      return valueOf(element, scope, makeText);
    case "xsl:text":
      return block([element.file.tree.text(element.node)], scope, makeText);
    case "xsl:if":
      return firstThatHolds([element], scope, makeText);
    case "xsl:choose":
      return firstThatHolds(element.children("xsl:when", "xsl:otherwise"), scope, makeText);
    case "xsl:for-each":
      return forEach(element, scope, makeText);
    case "":
      return literalElement(element);
    default:
      return element.refuse();
  }
}

function valueOf(element: Element, scope: Scope, makeText: MakeText): Instruction {
  if (element.attribute("separator")?.includes("{")) element.refuseAttributes("separator");
  if (element.attribute("select") !== undefined) {
    const textAt = textOfSelection(element, "select", scope);
    return (focus, into) => into.push(makeText(textAt(focus)));
  }
  const { at } = valueOfContent(element.significantContent(), scope, true);
  const separator = element.attribute("separator") ?? "";
  return (focus, into) => into.push(makeText(joined(at(focus), separator)));
}

function firstThatHolds(elements: readonly Element[], scope: Scope, makeText: MakeText): Instruction {
  const branches = elements.map((element) => ({
    test: element.kind === "xsl:otherwise" ? undefined : scope.query(element, "test"),
    run: block(element.significantContent(), scope, makeText),
  }));
  return (focus, into) => {
    const { tree, node, position, size } = focus;
    branches.find(({ test }) => test?.truth(tree, node, position, size) ?? true)?.run(focus, into);
  };
}

function forEach(element: Element, scope: Scope, makeText: MakeText): Instruction {
  const query = scope.query(element, "select");
  const { at } = valueOfQuery(query);
  const binding = Binding.over(".", query.expression);
  const run = block(element.significantContent(), scope.inLoop(binding), makeText);
  return (focus, into) =>
    restoring(binding, () =>
      arrayOf(at(focus)).forEach((item, index, { length }) => {
        binding.value = item;
        run({ ...focus, position: index + 1, size: length }, into);
      }));
}

/** An element that is plain data, such as a code list in a variable. */
function literalElement(element: Element): Instruction {
  const { file, node } = element;
  for (const each of [element, ...elementsOf(file, node)]) {
    if (each.kind !== "") each.refuse(`inside ${element.name}`);
    const template = file.tree.attributes(each.node).find((attribute) => /[{}]/.test(file.tree.text(attribute)));
    if (template !== undefined) each.refuseAttributes(file.tree.name(template).qname);
  }
  const tree = fragment(outerXml(file.tree, node));
  return (_, into) => into.push(new NodeItem(tree, tree.root));
}

function textNode(text: string): Item {
  return text === "" ? untyped("") : new NodeItem(treeOfText(text), 1);
}

function treeOfText(text: string): Tree {
  const builder = new TreeBuilder();
  builder.begin();
  builder.draft.reserve(1);
  builder.draft.addText(text);
  return builder.finish();
}

/** The document node that a variable with content and no `as` holds. */
function documentOf(items: readonly Item[]): NodeItem {
  return new NodeItem(items.some(isMarkup) ? fragment(xmlOf(items)) : treeOfText(spaced(items, stringOf)), 0);
}

export function xmlOf(items: readonly Item[]): string {
  const escaper = new Escaper({ invalidCharacters: "replace" }, "UTF-8", "1.0");
  return spaced(items, (item) => isMarkup(item) ? outerXml(item.tree, item.node) : escaper.text(stringOf(item)));
}

/** A space stands between two values that are no nodes. */
function spaced(items: readonly Item[], write: (item: Item) => string): string {
  return items.map((item, at) => (at > 0 && !isNode(item) && !isNode(items[at - 1]) ? " " : "") + write(item)).join("");
}

function isMarkup(item: Item): item is NodeItem {
  return isNode(item) && item.tree.kind(item.node) !== TEXT_NODE && item.tree.kind(item.node) < ATTRIBUTE_NODE;
}

function fragment(xml: string): Tree {
  const options = { documentMode: "fragment", invalidCharacters: "keep", maxDepth: Infinity } as const;
  return readAllSync(openReaderSync(xml, options), (reader) => treeOf(reader, xml));
}
