// Puts seeded random mistakes ("slips") into a valid document, and compares Xylem's first issue with libxml2's.
import type { Xsd, XsdIssue } from "../../src/xsd/mod.ts";
import type { Peer } from "./libxml2.ts";

type Random = (below: number) => number;

interface Element {
  name: string;
  start: number;
  /** `open` is where the start tag ends, and `close` is where the end tag starts. */
  open: number;
  close: number;
  end: number;
  children: Element[];
  parent?: Element;
}

const MARKUP = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(\/?)([^\s/>!?]+)(?:"[^"]*"|'[^']*'|[^>"'])*>/g;
const BAD_VALUES = [
  "",
  "x",
  "-1",
  "1.5",
  "1e3",
  "2024-02-30",
  "2024-12-31",
  "true",
  "a b",
  "9".repeat(19),
  "é".repeat(501),
];

/** Puts each start tag on one line, since libxml2 reports an element at the line on which its start tag ends. */
export function withOneLineTags(xml: string): string {
  return xml.replace(MARKUP, (markup, _, name) => name ? markup.replace(/\s*\n\s*/g, " ") : markup);
}

function elementsOf(xml: string): Element[] {
  const elements: Element[] = [];
  let parent: Element | undefined;
  for (const { 0: tag, 1: slash, 2: name, index } of xml.matchAll(MARKUP)) {
    const end = index + tag.length;
    if (slash) parent = Object.assign(parent!, { close: index, end }).parent;
    else if (name) {
      const element = { name, start: index, open: end, close: end, end, children: [], parent };
      elements.push(element);
      parent?.children.push(element);
      if (!tag.endsWith("/>")) parent = element;
    }
  }
  return elements;
}

function splice(xml: string, start: number, end: number, text: string): string {
  return xml.slice(0, start) + text + xml.slice(end);
}

function pick<T>(items: T[], random: Random): T | undefined {
  return items.length === 0 ? undefined : items[random(items.length)];
}

function attributeOf(xml: string, { start, open }: Element, random: Random) {
  const match = pick([...xml.slice(start, open).matchAll(/\s(?!xmlns)([^\s=]+)="[^"]*"/g)], random);
  return match && { name: match[1], start: start + match.index, end: start + match.index + match[0].length };
}

/** Each function makes one mistake at `element`, or gives undefined if that mistake cannot be made there. */
export const SLIPS: Record<string, (xml: string, element: Element, random: Random) => string | undefined> = {
  "element dropped": (xml, { start, end, parent }) => parent && splice(xml, start, end, ""),
  "element doubled": (xml, { start, end, parent }) => parent && splice(xml, end, end, `\n${xml.slice(start, end)}`),
  "element moved": (xml, element, random) => {
    const { start, end, parent } = element;
    const other = pick(parent?.children.filter((sibling) => sibling !== element) ?? [], random);
    if (other === undefined) return undefined;
    return other.start < start
      ? splice(splice(xml, start, end, ""), other.start, other.start, `${xml.slice(start, end)}\n`)
      : splice(splice(xml, other.end, other.end, `\n${xml.slice(start, end)}`), start, end, "");
  },
  "element misspelt": (xml, { name, start, close, end }) => {
    const closed = close === end ? xml : splice(xml, close, end, `</${name}x>`);
    return splice(closed, start, start + name.length + 1, `<${name}x`);
  },
  "text spoiled": (xml, { open, close, end, children }, random) =>
    children.length > 0 || close === end ? undefined : splice(xml, open, close, pick(BAD_VALUES, random)!),
  "attribute spoiled": (xml, element, random) => {
    const found = attributeOf(xml, element, random);
    return found && splice(xml, found.start, found.end, ` ${found.name}="${pick(BAD_VALUES, random)}"`);
  },
  "attribute dropped": (xml, element, random) => {
    const found = attributeOf(xml, element, random);
    return found && splice(xml, found.start, found.end, "");
  },
};

/** Up to `count` documents, each with one slip of this kind. */
export function spoiled(xml: string, slip: string, count: number, random: Random): string[] {
  const elements = elementsOf(xml);
  const documents = new Set<string>();
  for (let tries = 0; tries < 10 * count && documents.size < count; tries++) {
    documents.add(SLIPS[slip](xml, pick(elements, random)!, random) ?? xml);
  }
  return [...documents];
}

/** Against the recommendation, libxml2 lets an IDREF go without its ID, and skips stray characters in Base64. */
function escapesLibxml2({ code, message }: XsdIssue): boolean {
  return code === "unknown_id" || /^Expected data in Base64 .* found "(2024-..-..|é+\.\.\.)"$/.test(message);
}

/** How the two differ on a document; undefined if they agree. */
export function disagreement(xsd: Xsd, peer: Peer, xml: string): string | undefined {
  const bytes = new TextEncoder().encode(xml);
  const ours = xsd.validateSync(bytes).issues.find((issue) => !escapesLibxml2(issue));
  const theirs = peer.faultOf(bytes);
  const both = `Xylem ${ours ? `${ours.line}: ${ours.message}` : "valid"}; libxml2 ${
    theirs ? `${theirs.line}: ${theirs.message.trim()}` : "valid"
  }`;
  if (ours?.line !== theirs?.line) return both;
  if (ours === undefined) return undefined;
  if (!/expected|must be|allows that once/i.test(ours.message)) return `no expectation: ${both}`;
  const wanted = /Expected is \( (?:\{.*\})?([\w.-]+) \)/.exec(theirs!.message)?.[1];
  return wanted === undefined || ours.message.includes(`${wanted}"`) ? undefined : `another expectation: ${both}`;
}
