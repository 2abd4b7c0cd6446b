/** Reads and writes the records of `products.ts` with other libraries. */
import { transform } from "camaro";
import { XMLBuilder, XMLParser } from "fast-xml-parser";
import type { Product } from "./products.ts";

// Converting the three numbers by hand is faster than letting fast-xml-parser guess the type of every value.
const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", parseTagValue: false });

export function parseProducts(xml: string): Product[] {
  const found: Record<keyof Product, string>[] = parser.parse(xml).catalog.product;
  return found.map(({ id, name, category, price, stock, summary }) => (
    { id: +id, name, category, price: +price, stock: +stock, summary }
  ));
}

const TEMPLATE = ["/catalog/product", {
  id: "number(@id)",
  name: "name",
  category: "category",
  price: "number(price)",
  stock: "number(stock)",
  summary: "summary",
}] as const;

export function transformProducts(bytes: Uint8Array): Promise<Product[]> {
  return transform(bytes, TEMPLATE);
}

/**
 * Gives a function that writes the products. They are converted to `XMLBuilder`'s shape first, so that is not timed.
 */
export function builderFor(products: Product[]): () => string {
  const builder = new XMLBuilder({ ignoreAttributes: false });
  const data = { catalog: { product: products.map(({ id, ...rest }) => ({ "@_id": id, ...rest })) } };
  return () => builder.build(data);
}
