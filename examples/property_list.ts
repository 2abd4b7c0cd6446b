/**
 * Reads an Apple property list, and writes it back. In a `dict`, each `key` is followed by its value.
 * Run: `deno run --allow-read examples/property_list.ts [FILE]`
 */
import { x, type XmlSchema } from "../converter.ts";

export type Item =
  | { kind: "key" | "string" | "data"; value: string }
  | { kind: "integer"; value: bigint }
  | { kind: "real"; value: number }
  | { kind: "date"; value: Date }
  | { kind: "true" | "false"; value: object }
  | { kind: "array" | "dict"; value: Item[] };

const item: XmlSchema<Item> = x.choice({
  key: x.string(),
  string: x.string(),
  data: x.string(),
  integer: x.bigint(),
  real: x.number(),
  // A property list has no fractions of a second.
  date: x.string().transform((text) => new Date(text), (date) => date.toISOString().replace(/\.\d+/, "")),
  true: x.object({}),
  false: x.object({}),
  array: x.lazy(() => item).array("*"),
  dict: x.lazy(() => item).array("*"),
});

export const propertyList = x.document("plist", { version: x.string("@version").default("1.0"), top: item });

if (import.meta.main) {
  const file = await Deno.open(Deno.args[0] ?? new URL("data/settings.plist", import.meta.url));
  console.log(propertyList.writeSync(await propertyList.parse(file.readable), { prettyPrint: true }));
}
