/** The flat records of the converter's benchmarks, and Xylem's two ways to read them. */
import { type Infer, x } from "../../converter.ts";
import { addAttributeEvent, addElement, emptyXmlEvents, xmlScanner } from "../../mod.ts";
import { seeded, SHAPES, textDocument } from "../harness/documents.ts";

export const RECORDS = textDocument("records", () => {
  const { head, item, tail } = SHAPES.records;
  const random = seeded(1);
  return head + Array.from({ length: 100_000 }, (_, index) => item(random, index)).join("") + tail;
});

export const PRODUCT = x.object({
  id: x.number("@id"),
  name: x.string("./name"),
  category: x.string("./category"),
  price: x.number("./price"),
  stock: x.number("./stock"),
  summary: x.string("./summary"),
});
export const PRODUCTS = PRODUCT.array("/catalog/product");

export type Product = Infer<typeof PRODUCT>;

/** Builds the same records as `PRODUCTS` with hand-written scanner handlers, which validate nothing. */
export function scanProducts(bytes: Uint8Array): Product[] {
  const products: Product[] = [];
  let product: Product;
  const events = emptyXmlEvents();
  const each = addElement(events, "catalog/product");
  each.tagopen = () =>
    products.push(product = { id: NaN, name: "", category: "", price: NaN, stock: NaN, summary: "" });
  addAttributeEvent(each, null, "id", (value) => product.id = +value);
  addElement(each, "name").text = (text) => product.name = text;
  addElement(each, "category").text = (text) => product.category = text;
  addElement(each, "price").text = (text) => product.price = +text;
  addElement(each, "stock").text = (text) => product.stock = +text;
  addElement(each, "summary").text = (text) => product.summary = text;
  xmlScanner(bytes, events);
  return products;
}
