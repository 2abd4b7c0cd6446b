/** Writes the records with each of Xylem's writers. */
import type { Writer, WriterSync, WriterSyncSink } from "../../writer.ts";
import type { Product } from "./records.ts";

/** Makes three calls for each field (start tag, text, end tag), as the code for the other libraries does. */
export function writeSync(records: Iterable<Product>, writer: WriterSync | WriterSyncSink): void {
  writer.writeStartDocument().writeStartElement("catalog");
  for (const { id, currency, name, category, price, stock, summary } of records) {
    writer.writeStartElement("product", { attributes: { id, currency } });
    writer.writeStartElement("name").writeCharacters(name).writeEndElement();
    writer.writeStartElement("category").writeCharacters(category).writeEndElement();
    writer.writeStartElement("price").writeCharacters(price).writeEndElement();
    writer.writeStartElement("stock").writeCharacters(stock).writeEndElement();
    writer.writeStartElement("summary").writeCharacters(summary).writeEndElement();
    writer.writeEndElement();
  }
  writer.writeEndDocument();
}

/** The same calls, each awaited. */
export async function writeAwaited(records: Iterable<Product>, writer: Writer): Promise<void> {
  await writer.writeStartDocument();
  await writer.writeStartElement("catalog");
  for (const { id, currency, name, category, price, stock, summary } of records) {
    await writer.writeStartElement("product", { attributes: { id, currency } });
    await writer.writeStartElement("name");
    await writer.writeCharacters(name);
    await writer.writeEndElement();
    await writer.writeStartElement("category");
    await writer.writeCharacters(category);
    await writer.writeEndElement();
    await writer.writeStartElement("price");
    await writer.writeCharacters(price);
    await writer.writeEndElement();
    await writer.writeStartElement("stock");
    await writer.writeCharacters(stock);
    await writer.writeEndElement();
    await writer.writeStartElement("summary");
    await writer.writeCharacters(summary);
    await writer.writeEndElement();
    await writer.writeEndElement();
  }
  await writer.writeEndDocument();
  await writer.close();
}

/** One call for each field, and one await for each record. */
export async function writeByRecord(records: Iterable<Product>, writer: Writer): Promise<void> {
  writer.writeStartDocument();
  writer.writeStartElement("catalog");
  for (const { id, currency, name, category, price, stock, summary } of records) {
    writer.writeStartElement("product", { attributes: { id, currency } });
    writer.writeElement("name", undefined, name);
    writer.writeElement("category", undefined, category);
    writer.writeElement("price", undefined, price);
    writer.writeElement("stock", undefined, stock);
    writer.writeElement("summary", undefined, summary);
    await writer.writeEndElement();
  }
  await writer.writeEndDocument();
  await writer.close();
}
