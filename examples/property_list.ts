/**
 * Reads an Apple property list, and writes it back. In a `dict`, each `key` is followed by its value.
 * Run: `npx tsx examples/property_list.ts [FILE]`
 */
import { createReadStream } from "node:fs";
import process from "node:process";
import { x, type XmlSchema } from "@xylem/xml/converter";

export type Item =
  | { kind: "key" | "string" | "data"; value: string }
  | { kind: "integer"; value: bigint }
  | { kind: "real"; value: number }
  | { kind: "date"; value: Date }
  | { kind: "true" | "false"; value: object }
  | { kind: "array" | "dict"; value: Item[] };

function toDate(text: string): Date {
  if (Number.isNaN(Date.parse(text))) throw new Error(`"${text}" is not a date`);
  return new Date(text);
}

const item: XmlSchema<Item> = x.choice({
  key: x.string(),
  string: x.string(),
  data: x.string(),
  integer: x.bigint(),
  real: x.number(),
  // A property list has no fractions of a second.
  date: x.string().transform(toDate, (date) => date.toISOString().replace(/\.\d+/, "")),
  true: x.object({}),
  false: x.object({}),
  array: x.lazy(() => item).array("*"),
  dict: x.lazy(() => item).array("*"),
});

export const propertyList = x.document("plist", { version: x.string("@version").default("1.0"), top: item });

if (process.argv[1] === import.meta.filename) {
  const file = createReadStream(process.argv[2] ?? new URL("data/settings.plist", import.meta.url));
  console.log(propertyList.writeSync(await propertyList.parse(file), { prettyPrint: true }));
}
