/** How `select` prints a match. */
import type { Cell, Row } from "../../../converter/read/selection.ts";
import { numberToString } from "../../../xpath/values.ts";
import type { Request } from "../../arguments/request.ts";

export interface RowPrinter {
  readonly syntax?: "xml" | "json";
  readonly heading: string;
  line(row: Row): string;
}

const FORMULA = /^[\t\r]|^\s*[-=+@]/;
const PLAIN_NUMBER = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?\s*$/;

function text(cell: Cell): string {
  if (typeof cell === "string") return cell;
  return typeof cell === "number" ? numberToString(cell) : cell === undefined ? "" : json(cell);
}

function csvCell(cell: Cell): string {
  let value = text(cell);
  if (FORMULA.test(value) && !PLAIN_NUMBER.test(value)) value = `'${value}`;
  return /[",\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
}

function csvRow(row: Row): string {
  // Readers skip a blank line, which would lose the row.
  return (row.map(csvCell).join(",") || '""') + "\n";
}

/** The characters that JSON may escape. Testing for them takes a fraction of the time of calling `JSON.stringify`. */
// deno-lint-ignore no-control-regex
const ESCAPED_IN_JSON = /["\\\x00-\x1f\ud800-\udfff]/;

function json(cell: Cell): string {
  if (typeof cell === "string" && !ESCAPED_IN_JSON.test(cell)) return `"${cell}"`;
  if (typeof cell !== "object") return JSON.stringify(cell ?? null);
  return "digits" in cell ? cell.digits : `[${cell.map(json).join(",")}]`;
}

/** Joined by hand: an object would reorder names such as "2024" and swallow "__proto__". */
function jsonRow(names: readonly string[]): RowPrinter["line"] {
  const keys = names.map((name, index) => `${index === 0 ? "{" : ","}${json(name)}:`);
  return (row) => {
    let line = "";
    for (let index = 0; index < keys.length; index++) line += keys[index] + json(row[index]);
    return `${line}}\n`;
  };
}

export function rowPrinter(request: Request, names: readonly string[]): RowPrinter {
  if (request.has("csv")) return { heading: csvRow(names), line: csvRow };
  if (names.length > 0) return { syntax: "json", heading: "", line: jsonRow(names) };
  if (request.has("json")) return { syntax: "json", heading: "", line: (row) => `${json(row[0])}\n` };
  return { syntax: request.has("xml") ? "xml" : undefined, heading: "", line: (row) => `${text(row[0])}\n` };
}
