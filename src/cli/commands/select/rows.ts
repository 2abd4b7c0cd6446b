/** How `select` prints a match. */
import type { Cell, Row } from "../../../converter/read/selection.ts";
import type { FieldCopier, FieldValue } from "../../../select/copy/fields.ts";
import { type ByteOutput, IN_JSON, Spelling } from "../../../select/copy/output.ts";
import { LF, QUOTE } from "../../../syntax/chars.ts";
import type { Tape } from "../../../tokenizer/tape.ts";
import { numberToString } from "../../../xpath/values.ts";
import type { Request } from "../../arguments/request.ts";
import { Piece } from "../../../writer/output.ts";

export interface RowPrinter {
  readonly syntax?: "xml" | "json";
  readonly heading: string;
  /** Is set when a cell has been changed so that it is no formula. */
  hasGuarded?: boolean;
  line(row: Row): string;
  /** Writes the same line as `line`, from a window of bytes. It is `"xml"` if a line is the match's XML as it is. */
  readonly copy?: FieldCopier | "xml";
}

const FORMULA = /^[\t\r]|^\s*[-=+@]/;
/** By byte, whether a value that starts with it may match `FORMULA`. The last five may start white space in UTF-8. */
const MAY_START_FORMULA = Array.from(
  { length: 256 },
  (_, byte) => byte <= 0x20 || "-=+@\xc2\xe1\xe2\xe3\xef".includes(String.fromCharCode(byte)),
);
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
  readonly #spelling: Spelling;
  readonly #guards: boolean;

  /** `paths` are made of XML names, which can call no function of a spreadsheet, so they need no guard. */
  constructor(request: Request, names: readonly string[], paths: readonly string[]) {
    this.#separator = request.has("tsv") ? "\t" : ",";
    this.#needsQuotes = new RegExp(`["${this.#separator}\r\n]`);
    this.#spelling = new Spelling((each) => this.#needsQuotes.test(each) ? each.replace('"', '""') : undefined);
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

  readonly copy: FieldCopier = (output, tape, window, values) => {
    const start = output.length;
    for (let index = 0; index < values.length; index++) {
      if (index > 0) output.byte(this.#separator.charCodeAt(0));
      this.#copyCell(output, tape, window, values[index]);
    }
    if (output.length === start) output.text('""');
    output.byte(LF);
  };

  #copyCell(output: ByteOutput, tape: Tape, window: Uint8Array, value: FieldValue): void {
    if (typeof value !== "number") return output.text(this.#cell(value));
    const start = output.length;
    const needsQuotes = output.value(tape, window, value, this.#spelling);
    if (this.#guards && output.length > start && MAY_START_FORMULA[output.bytes[start]]) {
      output.length = start;
      output.text(this.#cell(tape.view(value)));
    } else if (needsQuotes) {
      output.insert(start, QUOTE);
      output.byte(QUOTE);
    }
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
function jsonRows(names: readonly string[]): RowPrinter {
  const keys = names.map((name, index) => `${index === 0 ? "" : ","}${json(name)}:`);
  const keyPieces = keys.map((key) => new Piece(key));
  return {
    syntax: "json",
    heading: "",
    line(row) {
      let line = "{";
      for (let index = 0; index < keys.length; index++) line += keys[index] + json(row[index]);
      return `${line}}\n`;
    },
    copy(output, tape, window, values) {
      output.text("{");
      for (let index = 0; index < keys.length; index++) {
        const value = values[index];
        output.piece(keyPieces[index]);
        if (typeof value === "number") output.quoted(tape, window, value, IN_JSON);
        else output.text(json(value));
      }
      output.text("}\n");
    },
  };
}

/** `names` are those of `-f`, and `paths` those that `--all-fields` has found. */
export function rowPrinter(request: Request, names: readonly string[], paths: readonly string[] = []): RowPrinter {
  if (request.has("csv") || request.has("tsv")) return new TablePrinter(request, names, paths);
  if (names.length > 0 || request.has("all-fields")) return jsonRows([...names, ...paths]);
  if (request.has("json")) return { syntax: "json", heading: "", line: (row) => `${json(row[0])}\n` };
  const syntax = request.has("xml") ? "xml" : undefined;
  return { syntax, heading: "", line: (row) => `${text(row[0])}\n`, copy: syntax };
}
