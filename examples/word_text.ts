/**
 * Streams the paragraphs of a .docx file, those in tables and text boxes too. Headers and footnotes are other entries.
 * Run: `npx tsx examples/word_text.ts [FILE]`
 */
import { openAsBlob } from "node:fs";
import process from "node:process";
import { isCharacters, isEndElement, isStartElement, StaxXmlParser } from "@xylem/xml";
import { openZip } from "@xylem/xml/archive";
import { x } from "@xylem/xml/converter";

const mainPart = x.string("/*/*[contains(@Type, 'relationships/officeDocument')]/@Target");

/** Word's namespace has a transitional and a strict form. */
const WORD = /wordprocessingml\/(2006\/)?main$/;
const SIGNS = new Map([["tab", "\t"], ["br", "\n"], ["cr", "\n"], ["noBreakHyphen", "\u2011"]]);
/** These hold the stops of tabs, what was deleted or moved away, and a second copy for older programs. */
const SKIPPED = new Set(["pPr", "del", "moveFrom", "Fallback"]);

export async function* readParagraphs(file: Blob | Uint8Array): AsyncGenerator<string> {
  const zip = await openZip(file);
  const name = await mainPart.parse(zip.entry("_rels/.rels"));
  /** A text box puts paragraphs inside a paragraph. */
  const paragraphs: string[] = [];
  const add = (text: string) => paragraphs.push(paragraphs.pop() + text);
  let skippedDepth = 0;
  let isInText = false;
  for await (const event of new StaxXmlParser(zip.entry(name.replace(/^\//, "")), { ignoreWhitespace: false })) {
    if (isStartElement(event)) {
      const { localName = event.name } = event;
      if (skippedDepth > 0 || SKIPPED.has(localName)) skippedDepth++;
      else if (!WORD.test(event.uri ?? "")) continue;
      else if (localName === "p") paragraphs.push("");
      else if (localName === "t") isInText = true;
      else if (SIGNS.has(localName)) add(SIGNS.get(localName)!);
    } else if (isEndElement(event)) {
      isInText = false;
      if (skippedDepth > 0) skippedDepth--;
      else if (event.localName === "p" && WORD.test(event.uri ?? "")) yield paragraphs.pop()!;
    } else if (isInText && isCharacters(event)) add(event.value);
  }
}

if (process.argv[1] === import.meta.filename) {
  const file = await openAsBlob(process.argv[2] ?? `${import.meta.dirname}/data/letter.docx`);
  for await (const paragraph of readParagraphs(file)) console.log(paragraph);
}
