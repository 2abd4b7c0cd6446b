/**
 * Streams the rows of a worksheet from an unzipped .xlsx file.
 * Run: `deno run --allow-read examples/spreadsheet.ts [SHEET SHARED_STRINGS]`
 */
import { type Infer, type ParseInput, x } from "../converter.ts";

// Formatted text comes in several runs.
const sharedStrings = x.string().array("t | r/t").transform((runs) => runs.join("")).array("/sst/si");

const cell = x.object({
  column: x.string("@r").transform((reference) => reference.replace(/\d+$/, "")),
  type: x.enum(["n", "s", "b", "d", "e", "str", "inlineStr"], "@t").default("n"),
  value: x.string("v | is").optional(),
});
const rows = cell.array("c").array("/worksheet/sheetData/row");

/** Values by column letter. */
export type Row = Record<string, string | number | boolean>;

function valueOf({ type, value }: Infer<typeof cell>, strings: string[]): Row[string] {
  if (type === "s") return strings[Number(value)];
  return type === "n" ? Number(value) : type === "b" ? value === "1" : value!;
}

export async function* readRows(sheet: ParseInput, shared: ParseInput): AsyncGenerator<Row> {
  const strings = await sharedStrings.parse(shared);
  for await (const cells of rows.stream(sheet)) {
    const filled = cells.filter(({ value }) => value !== undefined);
    yield Object.fromEntries(filled.map((each) => [each.column, valueOf(each, strings)]));
  }
}

if (import.meta.main) {
  const sheet = await Deno.open(Deno.args[0] ?? new URL("data/sheet.xml", import.meta.url));
  const shared = await Deno.open(Deno.args[1] ?? new URL("data/strings.xml", import.meta.url));
  for await (const row of readRows(sheet.readable, shared.readable)) console.log(JSON.stringify(row));
}
