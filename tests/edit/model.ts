// The model that the editor is compared with: a plain tree in which each node keeps its source text, and on which edits
// are done in the simplest way.
import fc from "fast-check";

export interface Attribute {
  name: string;
  /** From the white space before the name to the opening quote. */
  head: string;
  raw: string;
  value: string;
}

export interface Element {
  kind: "element";
  name: string;
  attributes: Attribute[];
  tagEnd: string;
  endTag: string;
  children: Node[];
}

export type Leaf = { kind: "text" | "other"; raw: string; value: string };
export type Node = Element | Leaf;

const TEXTS = [["x", "x"], ["é", "é"], ["&#233;", "é"], ["&amp;", "&"], ["&e;", "E"], [" ", " "], ["'\"", "'\""]];
const CDATA = [["<![CDATA[<&é]]>", "<&é"], ["<![CDATA[]]>y", "y"]];
const LINES = ["\n", "\n  ", "\r\n\t", "\n\n    ", " \r"].map((raw) => [raw, raw.replace(/\r\n?/, "\n")]);
const OTHERS = ["<!-- <a> é -->", "<!--&-->", "<?go <b> ?>", "<?go?>"];

/** With `lines`, the text also holds line ends, so that edits have a layout to follow. */
export function elements(lines: boolean): fc.Arbitrary<Element> {
  const spellings = [...TEXTS, ...CDATA, ...lines ? [...LINES, ...LINES, ...LINES, ...LINES] : []];
  const text = fc.constantFrom(...spellings).map(([raw, value]): Node => ({ kind: "text", raw, value }));
  const other = fc.constantFrom(...OTHERS).map((raw): Node => ({ kind: "other", raw, value: "" }));
  const attribute = fc.tuple(
    fc.constantFrom("k", "m", "p:k"),
    fc.constantFrom(" ", " \t", ...lines ? ["\n  "] : []),
    fc.constantFrom('="', "='", ' = "'),
    fc.constantFrom(...TEXTS.slice(0, -1), ["", ""], ["/>", "/>"]),
  ).map(([name, space, equals, [raw, value]]): Attribute => ({ name, head: space + name + equals, raw, value }));
  return fc.letrec<{ element: Element; node: Node }>((tie) => ({
    node: fc.oneof({ maxDepth: 3 }, text, text, other, tie("element"), tie("element")),
    element: fc.tuple(
      fc.constantFrom("a", "b", "p:c", "é"),
      fc.uniqueArray(attribute, { selector: ({ name }) => name, maxLength: 3 }),
      fc.array(tie("node"), { maxLength: 7 }),
      fc.constantFrom("", " "),
      fc.boolean(),
    ).map(([name, attributes, children, space, short]): Element => {
      const [tagEnd, endTag] = short && children.length === 0
        ? [`${space}/>`, ""]
        : [`${space}>`, `</${name}${space}>`];
      return { kind: "element", name, attributes, tagEnd, endTag, children };
    }),
  })).element;
}

export function spell(node: Node): string {
  if (node.kind !== "element") return node.raw;
  const attributes = node.attributes.map(({ head, raw }) => head + raw + head.at(-1)).join("");
  return `<${node.name}${attributes}${node.tagEnd}${node.children.map(spell).join("")}${node.endTag}`;
}

/** Each element in document order, with its parent. */
export function placesIn(element: Element, parent?: Element): { element: Element; parent?: Element }[] {
  const below = element.children.flatMap((child) => child.kind === "element" ? placesIn(child, element) : []);
  return [{ element, parent }, ...below];
}

export function addChild(parent: Element, index: number, child: Node) {
  if (parent.endTag === "") Object.assign(parent, { tagEnd: ">", endTag: `</${parent.name}>` });
  parent.children.splice(index, 0, structuredClone(child));
}

function escape(value: string, quote = "") {
  const escaped = value.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return quote === "" ? escaped : escaped.replaceAll(quote, quote === '"' ? "&quot;" : "&apos;");
}

export function setAttribute({ attributes }: Element, name: string, value: string) {
  const old = attributes.find((attribute) => attribute.name === name);
  const quote = (old ?? attributes.at(-1))?.head.at(-1) ?? '"';
  if (old === undefined) attributes.push({ name, head: ` ${name}=${quote}`, raw: escape(value, quote), value });
  else if (old.value !== value) Object.assign(old, { raw: escape(value, quote), value });
}

/** Replaces the text of an element, whose children must all be text. */
export function setText(element: Element, value: string) {
  const texts = element.children as Leaf[];
  if (texts.map((text) => text.value).join("") === value) return;
  const wasCdata = /^\s*<!\[CDATA\[.*\]\]>\s*$/s.test(texts.map(spell).join(""));
  element.children = [];
  addChild(element, 0, { kind: "text", raw: wasCdata ? `<![CDATA[${value}]]>` : escape(value), value });
}
