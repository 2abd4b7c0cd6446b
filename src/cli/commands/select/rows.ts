/** How `select` prints a match. */
import type { Cell, Row } from "../../../converter/read/selection.ts";
import { numberToString } from "../../../xpath/values.ts";
import type { Request } from "../../arguments/request.ts";

export interface RowPrinter {
  readonly syntax?: "xml" | "json";
  readonly heading: string;
  /** Is set when a cell has been changed so that it is no formula. */
  hasGuarded?: boolean;
  line(row: Row): string;
}

const FORMULA = /^[\t\r]|^\s*[-=+@]/;
const PLAIN_NUMBER = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?\s*$/;

function text(cell: Cell): string {
  if (typeof cell === "string") return cell;
  return typeof cell === "number" ? numberToString(cell) : cell === undefined ? "" : json(cell);
}

function isFormula(value: string): boolean {
  return FORMULA.test(value) && !PLAIN_NUMBER.test(value);
}

class TablePrinter implements RowPrinter {
  readonly heading: string;
  hasGuarded = false;
  readonly #separator: string;
  readonly #needsQuotes: RegExp;
  readonly #guards: boolean;

  /** `paths` are made of XML names, which can call no function of a spreadsheet, so they need no guard. */
  constructor(request: Request, names: readonly string[], paths: readonly string[]) {
    this.#separator = request.has("tsv") ? "\t" : ",";
    this.#needsQuotes = new RegExp(`["${this.#separator}\r\n]`);
    this.#guards = !request.has("verbatim");
    const isPlain = (path: string) => !path.includes("{");
    const headers = [...names.map(this.#cell), ...paths.map((path) => isPlain(path) ? path : this.#cell(path))];
    this.heading = headers.length > 0 ? `${headers.join(this.#separator)}\n` : "";
    this.hasGuarded = false;
  }

  readonly #cell = (cell: Cell): string => {
    let value = text(cell);
    if (this.#guards && isFormula(value)) {
      value = `'${value}`;
      this.hasGuarded = true;
    }
    return this.#needsQuotes.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
  };

  line(row: Row): string {
    // Readers skip a blank line, which would lose the row.
    return (row.map(this.#cell).join(this.#separator) || '""') + "\n";
  }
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
  const keys = names.map((name, index) => `${index === 0 ? "" : ","}${json(name)}:`);
  return (row) => {
    let line = "{";
    for (let index = 0; index < keys.length; index++) line += keys[index] + json(row[index]);
    return `${line}}\n`;
  };
}

/** `names` are those of `-f`, and `paths` those that `--all-fields` has found. */
export function rowPrinter(request: Request, names: readonly string[], paths: readonly string[] = []): RowPrinter {
  if (request.has("csv") || request.has("tsv")) return new TablePrinter(request, names, paths);
  if (names.length > 0 || request.has("all-fields")) {
    return { syntax: "json", heading: "", line: jsonRow([...names, ...paths]) };
  }
  if (request.has("json")) return { syntax: "json", heading: "", line: (row) => `${json(row[0])}\n` };
  return { syntax: request.has("xml") ? "xml" : undefined, heading: "", line: (row) => `${text(row[0])}\n` };
}
