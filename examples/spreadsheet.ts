/**
 * Streams the rows of one sheet of an .xlsx file. Writers choose their own prefixes, so each name is matched as `*:name`.
 * Run: `npx tsx examples/spreadsheet.ts [FILE [SHEET]]`
 */
import { openAsBlob } from "node:fs";
import process from "node:process";
import { openZip, type ZipArchive } from "@xylem/xml/archive";
import { type Infer, x } from "@xylem/xml/converter";

/** A date has no time zone in a sheet, and is given as if it were UTC. */
export type Value = string | number | boolean | Date;

export interface Row {
  /** Counted from 1. Empty rows are left out. */
  number: number;
  /** By column letter. */
  cells: Record<string, Value>;
}

const relationships = x.array(
  x.object({ id: x.string("@Id"), type: x.string("@Type"), target: x.string("@Target") }),
  "/*/*:Relationship",
);
const workbook = x.object({
  countsFrom1904: x.boolean("/*/*:workbookPr/@date1904").default(false),
  sheets: x.object({ name: x.string("@name"), id: x.string("@*:id") }).array("/*/*:sheets/*:sheet"),
});
const styles = x.object({
  formats: x.object({ id: x.number("@numFmtId"), code: x.string("@formatCode") }).array("/*/*:numFmts/*:numFmt"),
  formatOfStyle: x.number("@numFmtId").default(0).array("/*/*:cellXfs/*:xf"),
});

/** Text with mixed formatting comes in runs. A character that XML forbids is written as in `_x000D_`. */
const joined = (runs: string[]) =>
  runs.join("").replace(/_x([0-9A-F]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
const sharedStrings = x.string().array("*:t | *:r/*:t").transform(joined).array("/*/*:si");

const cell = x.object({
  reference: x.string("@r").optional(),
  type: x.enum(["n", "s", "b", "d", "e", "str", "inlineStr"], "@t").default("n"),
  style: x.number("@s").default(0),
  // Some writers put a value beside an inline string.
  text: x.string().array("*:v[not(../*:is)] | *:is/*:t | *:is/*:r/*:t").transform(joined),
});
const rows = x.array(x.object({ number: x.number("@r").optional(), cells: cell.array("*:c") }), "/*/*:sheetData/*:row");

/** The built-in formats of dates and times, those of East Asia included. */
const DATE_FORMATS = [[14, 22], [27, 36], [45, 45], [47, 47], [50, 58]];
const DAY = 86_400_000;

/** The parts that a part points to. The package itself is the part `""`. */
async function partsOf(zip: ZipArchive, part: string) {
  const list = await relationships.parse(zip.entry(part.replace(/[^/]*$/, "_rels/$&.rels")));
  const nameOf = (target: string) => decodeURIComponent(new URL(target, `zip://book/${part}`).pathname.slice(1));
  return (key: string) => {
    const found = list.find(({ id, type }) => id === key || type.endsWith(`/${key}`));
    return found && zip.entry(nameOf(found.target));
  };
}

/** A date is a number whose format shows it as one. A length of time, such as `[h]:mm`, stays a number of days. */
function dateStyles({ formats, formatOfStyle }: Infer<typeof styles>): boolean[] {
  return formatOfStyle.map((id) => {
    const code = formats.find((format) => format.id === id)?.code.replace(/"[^"]*"|[\\_*]./g, "");
    if (code === undefined) return DATE_FORMATS.some(([first, last]) => id >= first && id <= last);
    return !/\[(h+|m+|s+)\]/i.test(code) && /[dmyhs]/i.test(code.replace(/\[.*?\]/g, ""));
  });
}

/** Counting from 1900, day 60 is a 29 February that never was. */
function dateOf(days: number, countsFrom1904: boolean): Date {
  const dayZero = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  return new Date(dayZero + Math.round(days * DAY));
}

/** The column after Z is AA. */
function columnAfter(column: string): string {
  if (column === "" || column.endsWith("Z")) return `${column && columnAfter(column.slice(0, -1))}A`;
  return column.slice(0, -1) + String.fromCharCode(column.charCodeAt(column.length - 1) + 1);
}

/** Reads the sheet with this name, or else the first. */
export async function* readRows(file: Blob | Uint8Array, sheetName?: string): AsyncGenerator<Row> {
  const zip = await openZip(file);
  const main = (await partsOf(zip, ""))("officeDocument");
  if (!main) throw new Error("The file has no workbook");
  const { sheets, countsFrom1904 } = await workbook.parse(main);
  const part = await partsOf(zip, main.name);
  const sheet = sheets.find(({ name }) => name === (sheetName ?? name));
  if (!sheet) throw new Error(`There is no sheet "${sheetName}", only ${sheets.map(({ name }) => name).join(", ")}`);
  const strings = await sharedStrings.parse(part("sharedStrings") ?? "<sst/>");
  const isDate = dateStyles(await styles.parse(part("styles") ?? "<styleSheet/>"));

  function valueOf({ type, style, text }: Infer<typeof cell>): Value {
    if (type === "n") return isDate[style] ? dateOf(Number(text), countsFrom1904) : Number(text);
    if (type === "d") return new Date(text.replace(/T[\d:.]+$/, "$&Z"));
    return type === "s" ? strings[Number(text)] : type === "b" ? text === "1" || text === "true" : text;
  }

  // A row or a cell that does not say where it is follows the one before.
  let number = 0;
  for await (const row of rows.stream(part(sheet.id)!)) {
    number = row.number ?? number + 1;
    const cells: Row["cells"] = {};
    let column = "";
    for (const each of row.cells) {
      column = each.reference?.replace(/\d+$/, "") ?? columnAfter(column);
      if (each.text !== "") cells[column] = valueOf(each);
    }
    if (Object.keys(cells).length > 0) yield { number, cells };
  }
}

if (process.argv[1] === import.meta.filename) {
  const file = await openAsBlob(process.argv[2] ?? `${import.meta.dirname}/data/harvest.xlsx`);
  for await (const row of readRows(file, process.argv[3])) console.log(JSON.stringify(row));
}
