/** Writes the records with the other libraries that can stream their output. */
import XmlWriter from "xml-writer";
import xmlbuilder from "xmlbuilder";
import type { Way } from "./outputs.ts";

export const PEERS: Record<string, Way> = {
  "xmlbuilder": (records) => (output) =>
    output.gather((write) => {
      const xml = xmlbuilder.begin(write).dec("1.0", "UTF-8").ele("catalog");
      for (const { id, currency, name, category, price, stock, summary } of records) {
        xml.ele("product", { id, currency });
        xml.ele("name").txt(name).up();
        xml.ele("category").txt(category).up();
        xml.ele("price").txt(price).up();
        xml.ele("stock").txt(stock).up();
        xml.ele("summary").txt(summary).up();
        xml.up();
      }
      xml.up().end();
    }),
  "xml-writer": (records) => (output) =>
    output.gather((write) => {
      // The declaration is written by hand, because xml-writer would add a newline that the other writers do not.
      write(`<?xml version="1.0" encoding="UTF-8"?>`);
      const xml = new XmlWriter(false, write).startElement("catalog");
      for (const { id, currency, name, category, price, stock, summary } of records) {
        xml.startElement("product").writeAttribute("id", id).writeAttribute("currency", currency);
        xml.startElement("name").text(name).endElement();
        xml.startElement("category").text(category).endElement();
        xml.startElement("price").text(price).endElement();
        xml.startElement("stock").text(stock).endElement();
        xml.startElement("summary").text(summary).endElement();
        xml.endElement();
      }
      xml.endElement();
    }),
};
