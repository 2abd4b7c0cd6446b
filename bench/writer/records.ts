/** Seeded records to write, and a bare template literal that shows the highest speed a writer could reach. */
import { type Random, seeded, words } from "../harness/documents.ts";

/** Written as `<product id="…" currency="…">` with one child for each other field. */
export interface Product {
  id: string;
  currency: string;
  name: string;
  category: string;
  price: string;
  stock: string;
  summary: string;
}

const WORLD = "озеро поле ветер 草原 湖泊 みなと 바람 λίμνη prairie Größe źródło 🌾".split(" ");

function product(random: Random, index: number, summaryWords: number, list?: string[]): Product {
  return {
    id: String(index),
    currency: ["EUR", "USD", "JPY"][random(3)],
    name: words(random, 2, list) + (random(20) ? "" : " & sons"),
    category: words(random, 1, list),
    price: (random(50_000) / 100).toFixed(2),
    stock: String(random(1000)),
    summary: words(random, summaryWords + random(2 * summaryWords), list),
  };
}

function products(count: number, summaryWords: number, list?: string[]): Product[] {
  const random = seeded(1);
  // The round trip through JSON turns V8's concatenated strings into flat ones, like those from a database or a file.
  return JSON.parse(JSON.stringify(Array.from({ length: count }, (_, i) => product(random, i, summaryWords, list))));
}

/** Each makes about 2 MiB of XML, but the last, which makes 2 KiB. */
export const DATA = {
  "records": (): Product[] => products(10_000, 4),
  "non-ascii records": (): Product[] => products(8_000, 4, WORLD),
  "long-text records": (): Product[] => products(1_000, 160),
  "message": (): Product[] => products(10, 4),
};

/** Writes the records with a template literal. It checks and escapes nothing, so they must be escaped already. */
export function template(escaped: Iterable<Product>, write: (text: string) => void): void {
  write(`<?xml version="1.0" encoding="UTF-8"?><catalog>`);
  for (const { id, currency, name, category, price, stock, summary } of escaped) {
    write(
      `<product id="${id}" currency="${currency}"><name>${name}</name><category>${category}</category><price>${price}</price><stock>${stock}</stock><summary>${summary}</summary></product>`,
    );
  }
  write("</catalog>");
}

export function escaped(records: Product[]): Product[] {
  return records.map((record) => ({ ...record, name: record.name.replace("&", "&amp;") }));
}
