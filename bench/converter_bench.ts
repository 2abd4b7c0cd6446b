/** `deno bench` for the converter. */
import { PRODUCT, PRODUCTS, scanProducts } from "./converter/products.ts";
import { generate, MESSAGE, SHAPES } from "./harness/documents.ts";

const bytes = new TextEncoder().encode(generate(SHAPES.records));
const message = MESSAGE.bytes();
const products = PRODUCTS.parseSync(bytes);
const byItem = PRODUCT.array("/catalog/product[price >= 0]");

const works = {
  "parseSync": () => PRODUCTS.parseSync(bytes),
  "parseSync, a tree of each item": () => byItem.parseSync(bytes),
  "the scanner, for the same records": () => scanProducts(bytes),
  "writeSync": () => PRODUCTS.writeSync(products),
};
for (const [name, work] of Object.entries(works)) {
  Deno.bench({ name: `converter: ${name}`, group: "converter, 2 MiB of records", fn: () => void work() });
}
Deno.bench({ name: "converter: a 2 KiB message", fn: () => void PRODUCTS.parseSync(message) });
