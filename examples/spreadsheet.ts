/**
 * Streams the rows of a worksheet from an unzipped .xlsx file.
 * Run: `npx tsx examples/spreadsheet.ts [SHEET SHARED_STRINGS]`
 */
import { createReadStream } from "node:fs";
import process from "node:process";
import { type Infer, type ParseInput, x } from "@xylem/xml/converter";

// A string with mixed formatting is split into runs, `<r><t>…</t></r>`, which are joined here.
const text = x.string().array("t | r/t").transform((runs) => runs.join(""));
const sharedStrings = x.document("sst", text.array("si"));

const cell = x.object({
  column: x.string("@r").transform((reference) => reference.replace(/\d+$/, "")),
  type: x.enum(["n", "s", "b", "d", "e", "str", "inlineStr"], "@t").default("n"),
  value: x.string().array("v | is/t | is/r/t").transform((runs) => runs.join("")),
});
const rows = x.document("worksheet", cell.array("c").array("sheetData/row"));

/** Values by column letter. */
export type Row = Record<string, string | number | boolean>;

function valueOf({ type, value }: Infer<typeof cell>, strings: string[]): Row[string] {
  if (type === "s") return strings[Number(value)];
  return type === "n" ? Number(value) : type === "b" ? value === "1" : value;
}

export async function* readRows(sheet: ParseInput, shared: ParseInput): AsyncGenerator<Row> {
  const strings = await sharedStrings.parse(shared);
  for await (const cells of rows.stream(sheet)) {
    const filled = cells.filter(({ value }) => value !== "");
    yield Object.fromEntries(filled.map((each) => [each.column, valueOf(each, strings)]));
  }
}

if (process.argv[1] === import.meta.filename) {
  const sheet = createReadStream(process.argv[2] ?? new URL("data/sheet.xml", import.meta.url));
  const shared = createReadStream(process.argv[3] ?? new URL("data/strings.xml", import.meta.url));
  for await (const row of readRows(sheet, shared)) console.log(JSON.stringify(row));
}
