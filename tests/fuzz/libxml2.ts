/** Compares Xylem's reading of a document with libxml2's. */
import { ParseOption, XmlDocument, type XmlElement, XmlParseError } from "libxml2-wasm";
import { StaxXmlParserSync, XmlSyntaxError } from "../../mod.ts";
import { departure } from "./departures.ts";

/** The reason for a refusal, or the content: each element with its namespace and attributes, then all the text. */
export type Verdict = { refusal: string; content?: undefined } | { refusal?: undefined; content: string };

const OPTION = ParseOption.XML_PARSE_NOENT | ParseOption.XML_PARSE_DTDATTR |
  ParseOption.XML_PARSE_NO_XXE |
  ParseOption.XML_PARSE_NONET | ParseOption.XML_PARSE_SKIP_IDS;

function describeElement(localName: string, uri: string, attributes: string[][]): unknown {
  return [localName, uri, attributes.map((parts) => parts.join("|")).sort()];
}

/** libxml2-wasm drops a U+FEFF at the start of each string that it returns, so leading ones cannot be compared. */
function unmarked(text: string): string {
  return text.replace(/^\uFEFF+/, "");
}

function libxml2(input: Uint8Array): Verdict {
  let document: XmlDocument;
  try {
    document = XmlDocument.fromBuffer(input, { option: OPTION });
  } catch (error) {
    if (!(error instanceof XmlParseError)) throw error;
    return {
      refusal: error.details.find(({ level }) => level > 1)?.message.trim() ??
        error.message,
    };
  }
  try {
    const elements = (document.root.find("descendant-or-self::*") as XmlElement[]).map((element) =>
      describeElement(
        element.name,
        element.namespaceUri,
        element.attrs.map((a) => [a.name, a.namespaceUri, unmarked(a.value)]),
      )
    );
    return { content: JSON.stringify([elements, unmarked(document.root.content)]) };
  } finally {
    document.dispose();
  }
}

function xylem(input: Uint8Array): Verdict {
  const elements = [];
  let text = "";
  try {
    for (const event of new StaxXmlParserSync(input, { onWarning() {} })) {
      if (event.type === "CHARACTERS" || event.type === "CDATA") {
        text += event.value;
      }
      if (event.type !== "START_ELEMENT") continue;
      const attributes = Object.entries(event.attributesWithPrefix!).filter(([name]) => !/^xmlns(:|$)/.test(name))
        .map(([, { localName, uri = "", value }]) => [localName, uri, unmarked(value)]);
      elements.push(describeElement(event.localName!, event.uri ?? "", attributes));
    }
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    return { refusal: `${error.code}: ${error.reason}` };
  }
  return { content: JSON.stringify([elements, unmarked(text)]) };
}

/**
 * Gives a short name for the outcome. For a difference that `departures.ts` does not list, also gives both verdicts.
 */
export function compareWithLibxml2(input: Uint8Array): { outcome: string; difference?: string } {
  const [ours, theirs] = [xylem(input), libxml2(input)];
  if (ours.content === theirs.content) {
    return { outcome: ours.refusal ? "both refuse" : "both accept" };
  }
  const known = departure(new TextDecoder().decode(input), ours, theirs);
  if (known) return { outcome: `known: ${known}` };
  const difference = `Xylem:   ${ours.refusal ?? ours.content}\nlibxml2: ${theirs.refusal ?? theirs.content}`;
  if (ours.refusal) {
    return { outcome: `only Xylem refuses: ${ours.refusal.split(":")[0]}`, difference };
  }
  if (theirs.refusal) {
    return { outcome: `only libxml2 refuses: ${theirs.refusal.slice(0, 12)}`, difference };
  }
  return { outcome: "the content differs", difference };
}
