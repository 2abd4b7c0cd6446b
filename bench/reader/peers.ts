/** Other parsers doing the readers' work. They take strings, so each run decodes the bytes first. */
import type { Contender } from "../harness/suite.ts";
import { commonestValue, consume, seeTag } from "./values.ts";

// saxen and sax come without types.
type Saxen = { on(event: string, handler: unknown): void; parse(xml: string): void };
type Sax = Record<`on${string}`, unknown> & { write(xml: string): { close(): void } };

const decoder = new TextDecoder();

export const xmlscannerOnePath: Contender = async (bytes) => {
  const { addAttributeEvent, addElement, emptyXmlEvents, xmlScanner } = await import("@continuit/xmlscanner");
  const { path, attribute } = commonestValue(bytes);
  // xmlscanner refuses a DOCTYPE, so it is given the document without one.
  const input = new TextEncoder().encode(decoder.decode(bytes).replace(/<!DOCTYPE[^[>]*(\[[^]*?\]\s*)?>/, ""));
  return consume((see) => {
    const events = emptyXmlEvents();
    if (attribute) addAttributeEvent(events, path, attribute, see);
    else addElement(events, path).text = see;
    xmlScanner(decoder.decode(input), events);
  });
};

export const saxen: Contender = async (bytes) => {
  const { Parser } = await import("saxen");
  type Decode = (text: string) => string;
  return consume((see) => {
    const parser = new Parser() as Saxen;
    parser.on(
      "openTag",
      (name: string, getAttributes: () => Record<string, string>, decode: Decode) => {
        see(name);
        const attributes = getAttributes();
        for (const key in attributes) {
          see(key);
          see(decode(attributes[key]));
        }
      },
    );
    parser.on("closeTag", (name: string) => see(name));
    parser.on("text", (text: string, decode: Decode) => see(decode(text)));
    parser.on("cdata", (text: string) => see(text));
    parser.parse(decoder.decode(bytes));
  });
};

/** saxes runs without namespaces, which is its faster mode. */
export const saxes: Contender = async (bytes) => {
  const { SaxesParser } = await import("saxes");
  return consume((see) => {
    const parser = new SaxesParser();
    parser.on("opentag", (tag) => seeTag(see, tag.name, tag.attributes));
    parser.on("closetag", (tag) => see(tag.name));
    parser.on("text", see);
    parser.on("cdata", see);
    parser.write(decoder.decode(bytes)).close();
  });
};

const ofSax = (load: () => Promise<{ default: unknown }>): Contender => async (bytes) => {
  const library = (await load()).default as { parser(strict: boolean): Sax };
  return consume((see) => {
    const parser = library.parser(true);
    parser.onopentag = (tag: { name: string; attributes: Record<string, string> }) =>
      seeTag(see, tag.name, tag.attributes);
    parser.onclosetag = parser.ontext = parser.oncdata = see;
    parser.write(decoder.decode(bytes)).close();
  });
};

export const sax = ofSax(() => import("sax"));
export const sax2 = ofSax(() => import("sax2"));
