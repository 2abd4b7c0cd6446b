/** Knows the elements that hold running text, where white space between two children would be seen in a word. */
import type { Tape } from "../../tokenizer/tape.ts";

const XHTML = "http://www.w3.org/1999/xhtml";

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

/** The paragraphs of well-known formats, by namespace. */
const PARAGRAPHS = new Map([
  [XHTML, names("p h1 h2 h3 h4 h5 h6 pre textarea")],
  ["http://www.w3.org/2000/svg", names("text flowPara")],
  ["http://www.w3.org/ns/ttml", names("p")],
  ["http://www.tei-c.org/ns/1.0", names("p l head")],
  ["http://docbook.org/ns/docbook", names("para simpara title programlisting screen literallayout")],
  ["urn:oasis:names:tc:opendocument:xmlns:text:1.0", names("p h")],
  ["urn:oasis:names:tc:xliff:document:1.2", names("source target seg-source")],
  ["urn:oasis:names:tc:xliff:document:2.0", names("source target")],
]);

const ARTICLE = names("p para simpara title article-title source programlisting screen literallayout");

/** The paragraphs of formats with no namespace, by root: JATS, DocBook 4, PubMed and Android's strings. */
const PLAIN_PARAGRAPHS = new Map([
  ["article", ARTICLE],
  ["pmc-articleset", ARTICLE],
  ["book", ARTICLE],
  ["chapter", ARTICLE],
  ["PubmedArticleSet", names("ArticleTitle AbstractText")],
  ["resources", names("string")],
]);

const INLINE_HTML = names(`a abbr b bdi bdo big button cite code del dfn em font i img input ins kbd label mark q ruby s
  samp select small span strike strong sub sup time tt u var`);

/** References are not decoded here, so any value of `xml:space` other than "default" might stand for "preserve". */
export function mayPreserveSpace(tape: Tape, attribute: number): boolean {
  return tape.name(attribute).qname === "xml:space" && tape.view(attribute) !== "default";
}

export class Prose {
  /** The local name of each open element. */
  readonly #open: string[] = [];
  #plainParagraphs: ReadonlySet<string> | undefined = undefined;

  /** Tells which element the start tag shows to hold running text: its own, its parent, or neither. */
  enter(tape: Tape, tag: number): "own" | "parent" | undefined {
    const open = this.#open;
    const { localName } = tape.name(tag);
    const parent = open.length > 0 ? open[open.length - 1] : undefined;
    open.push(localName);
    if (parent === undefined) this.#plainParagraphs = PLAIN_PARAGRAPHS.get(localName);
    // HTML and SVG are often written without their namespace.
    const uri = tape.uri(tag) || (open[0] === "html" || parent === "p" ? XHTML : "");
    if (parent !== undefined && (localName === "tspan" || uri === XHTML && INLINE_HTML.has(localName))) return "parent";
    return (uri === "" ? this.#plainParagraphs : PARAGRAPHS.get(uri))?.has(localName) ? "own" : undefined;
  }

  leave(): void {
    this.#open.pop();
  }
}
