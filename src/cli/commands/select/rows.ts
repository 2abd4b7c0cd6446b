/** How `select` prints a match. */
import { numberToString } from "../../../xpath/values.ts";
import type { Request } from "../../arguments/request.ts";

/** The result of an expression: a node's text, a computed value, or undefined where no node was selected. */
export type Cell = string | number | boolean | undefined;

const FORMULA = /^[\t\r]|^\s*[-=+@]/;
const PLAIN_NUMBER = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?\s*$/;

function text(cell: Cell): string {
  return typeof cell === "string" ? cell : typeof cell === "number" ? numberToString(cell) : String(cell ?? "");
}

function csvCell(cell: Cell): string {
  let value = text(cell);
  if (FORMULA.test(value) && !PLAIN_NUMBER.test(value)) value = `'${value}`;
  return /[",\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
}

export function csvRow(cells: readonly Cell[]): string {
  // Readers skip a blank line, which would lose the row.
  return (cells.map(csvCell).join(",") || '""') + "\n";
}

function json(cell: Cell): string {
  return JSON.stringify(cell ?? null);
}

/** The line for a match, given the cell of each field or, with no fields, the match's own. */
export function rowPrinter(request: Request, names: readonly string[]): (cells: readonly Cell[]) => string {
  if (request.has("csv")) return csvRow;
  if (names.length === 0) return ([cell]) => (request.has("json") ? json(cell) : text(cell)) + "\n";
  // Joined by hand: an object would reorder names such as "2024" and swallow "__proto__".
  const keys = names.map((name, index) => `${index === 0 ? "{" : ","}${json(name)}:`);
  return (cells) => keys.reduce((line, key, index) => line + key + json(cells[index]), "") + "}\n";
}
