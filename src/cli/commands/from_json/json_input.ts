/** Reads JSON and JSON lines without changing any value. */
import { Buffer, isUtf8 } from "node:buffer";
import { LF } from "../../../syntax/chars.ts";
import { quote } from "../../../syntax/fault.ts";
import { InputError } from "../../errors.ts";
import type { Chunks } from "../../io/files.ts";
import { needHeap } from "../../io/heap.ts";

const MAY_HAVE_NUMBER = /(?:^|[[:,])\s*-?\d/;
const STARTS_ARRAY = /^\s*\[/;
const STRING_OR_NUMBER = /"|-?\d[\d.eE+-]*/g;
const END_OF_KEY = /"\s*:/g;
const BACKSLASH = 0x5c;
/** JSON of this length cannot fill a heap. */
const SHORT = 1 << 16;
/** Pieces are joined when there are this many, since each takes far more memory than its characters. */
const MOST_PIECES = 4096;

/** Numbers are given as the strings that spell them, since a double would round a long id, and turn 12.50 into 12.5. */
export function parseJson(text: string, line?: number): unknown {
  if (STARTS_ARRAY.test(text)) {
    const mend = "--each takes its items as JSON lines, which jq -c '.[]' makes of them";
    throw new InputError(`A JSON array has no name for its elements; ${mend}`, { line });
  }
  try {
    let value = JSON.parse(withRoom(text));
    if (keysInText(text) > keysIn(value)) refuseRepeatedKey(text, line);
    const quoted = MAY_HAVE_NUMBER.test(text) ? quoteNumbers(text) : text;
    if (quoted.length === text.length) return value;
    // The heap need not hold both values, so the room that was found serves again.
    value = undefined;
    return JSON.parse(quoted);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const reason = `This is not JSON: ${error.message.replace(/\s+/g, " ")}`;
    throw new InputError(reason + adviceFor(text, line !== undefined), { cause: error, line });
  }
}

/** `JSON.parse` cannot be watched. Its values, and then their XML, need room for each character and each member. */
function withRoom(json: string): string {
  if (json.length < SHORT) return json;
  let members = 0;
  for (let at = 0; at < json.length;) {
    const mark = json[at];
    if (mark === "," || mark === "{" || mark === "[") members++;
    at = mark === '"' ? endOfString(json, at) || json.length : at + 1;
  }
  needHeap(2 * json.length + 32 * members);
  return json;
}

function adviceFor(text: string, isLine: boolean): string {
  if (/^\s*</.test(text)) return "; for XML to JSON, use xylem json";
  if (isLine) return text.trim() === "{" ? "; --each takes one value on each line, as jq -c prints them" : "";
  return /[}\]"][^\S\n]*\n\s*[{["]/.test(text) ? "; for JSON lines, use --each" : "";
}

/** At least as many as there are keys, since a string may hold what looks like the end of one. */
function keysInText(json: string): number {
  let count = 0;
  while (END_OF_KEY.test(json)) count++;
  return count;
}

function keysIn(value: unknown): number {
  let count = 0;
  for (const waiting = [value]; waiting.length > 0;) {
    const next = waiting.pop();
    if (typeof next !== "object" || next === null) continue;
    const inner = Array.isArray(next) ? next : Object.values(next);
    if (inner !== next) count += inner.length;
    for (const each of inner) if (typeof each === "object") waiting.push(each);
  }
  return count;
}

/** `JSON.parse` keeps only the last value of a key that an object has twice. The text must be valid JSON. */
function refuseRepeatedKey(json: string, line: number | undefined): void {
  const open: Set<string>[] = [];
  const marks = /["{}:]/g;
  let string = "";
  for (let match; (match = marks.exec(json));) {
    if (match[0] === '"') string = json.slice(match.index, marks.lastIndex = endOfString(json, match.index));
    else if (match[0] === "{") open.push(new Set());
    else if (match[0] === "}") open.pop();
    else {
      const key: string = JSON.parse(string);
      if (open.at(-1)!.has(key)) {
        const reason = `The key ${quote(key)} is twice in one object; for several elements, give it an array`;
        throw new InputError(reason, { line: line ?? json.slice(0, match.index).split("\n").length });
      }
      open.at(-1)!.add(key);
    }
  }
}

/** The text must be valid JSON. */
function quoteNumbers(json: string): string {
  let quoted = "";
  const pieces: string[] = [];
  let copied = 0;
  STRING_OR_NUMBER.lastIndex = 0;
  for (let match; (match = STRING_OR_NUMBER.exec(json));) {
    if (match[0] === '"') STRING_OR_NUMBER.lastIndex = endOfString(json, match.index);
    else {
      const piece = `${json.slice(copied, match.index)}"${match[0]}"`;
      if (pieces.push(piece) === MOST_PIECES) quoted += pieces.splice(0).join("");
      copied = STRING_OR_NUMBER.lastIndex;
    }
  }
  return quoted + pieces.join("") + json.slice(copied);
}

/** Gives 0 if the string is not closed. */
function endOfString(json: string, opening: number): number {
  for (let closing = opening;;) {
    closing = json.indexOf('"', closing + 1);
    let backslashes = 0;
    while (json.charCodeAt(closing - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return closing + 1;
  }
}

/** Drops a byte-order mark at the start. */
export function textOf(bytes: Uint8Array, line?: number): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof TypeError) throw new InputError("JSON must be UTF-8, and this is not", { cause: error, line });
    throw new InputError("This is too long for one JSON value; use JSON lines and --each", { cause: error, line });
  }
}

/**
 * Yields the lines that each chunk completes, with the line number of the first. If a line is not UTF-8, the lines
 * before it are yielded before the error is thrown.
 */
export async function* linesOf(chunks: Chunks): AsyncGenerator<[lines: string[], first: number]> {
  let unfinished: Uint8Array[] = [];
  let first = 1;

  function* decode(bytes: Buffer): Generator<[string[], number]> {
    if (isUtf8(bytes)) {
      const lines = textOf(bytes, first).split("\n");
      yield [lines, first];
      first += lines.length;
      return;
    }
    // Some line is not UTF-8. Decoding line by line finds it, and `textOf` throws with its number.
    for (const line of bytes.toString("latin1").split("\n")) {
      yield [[textOf(Buffer.from(line, "latin1"), first)], first++];
    }
  }

  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf(LF);
    if (end >= 0) {
      yield* decode(Buffer.concat([...unfinished, chunk.subarray(0, end)]));
      unfinished = [];
    }
    // A copy, since the next chunk overwrites this one.
    unfinished.push(new Uint8Array(chunk.subarray(end + 1)));
  }
  yield* decode(Buffer.concat(unfinished));
}
