/** Writes an object as a string of XML. */
import { printable, quote } from "../../syntax/fault.ts";
import { writeDeclaration } from "../../writer/declaration.ts";
import { cannotUse, cannotWrite, misplaced } from "../../writer/error.ts";
import { serializeDocType } from "../../writer/events.ts";
import { Serializer } from "../../writer/serializer.ts";
import { type Shape, shapeOf } from "../shape.ts";
import type { FromObjectOptions } from "../types.ts";
import { Emitter } from "./emitter.ts";
import { elementKeys } from "./keys.ts";
import { type Entries, isEntries } from "./values.ts";

/**
 * Writes an object as XML: the inverse of `toObject`. It also takes numbers, booleans, bigints and dates; `null` is an
 * empty element, and `undefined` is left out.
 *
 * ```ts
 * import { fromObject } from "@xylem/xml/objects";
 *
 * console.log(fromObject({ shed: { "@id": 1, tool: ["axe", "hoe"], lock: null } }));
 * // <shed id="1"><tool>axe</tool><tool>hoe</tool><lock/></shed>
 * ```
 *
 * @throws {XmlWriteError} If the XML would not be well-formed. The message has the path of the key.
 */
export function fromObject(object: object, options: FromObjectOptions = {}): string {
  const shape = shapeOf(options);
  const mode = options.documentMode ?? "document";
  const xml = new Serializer(options, { unboundPrefixes: mode === "fragment" });
  if (object instanceof Promise) throw cannotWrite("a promise", "await it first");
  if (!isEntries(object)) throw cannotWrite(quote(object), "expected an object whose key is the root's name");
  if (mode === "document") checkOneRoot(object, shape);
  writeProlog(xml, options);
  return new Emitter(xml, shape).document(object);
}

export function writeProlog(xml: Serializer, options: FromObjectOptions): void {
  const { includeDeclaration, encoding, standalone, instructions = [], doctype } = options;
  if (includeDeclaration ?? (encoding ?? standalone) !== undefined) {
    writeDeclaration(xml, undefined, undefined, standalone);
  }
  if (!Array.isArray(instructions)) {
    throw cannotUse("instructions", instructions, "it must be an array of { target, data }");
  }
  for (const each of instructions) xml.instruction(each?.target, each?.data);
  if (doctype === undefined) return;
  if (!isEntries(doctype)) throw cannotUse("doctype", doctype, "it must be { name, publicId, systemId }");
  serializeDocType(xml, doctype);
}

function checkOneRoot(object: Entries, shape: Shape): void {
  const roots: string[] = [];
  for (const [key, value] of Object.entries(object)) {
    for (const item of Array.isArray(value) ? value : [value]) if (item !== undefined) roots.push(key);
  }
  const stray = roots.find((key) => elementKeys(shape).get(key).role !== "child");
  if (stray !== undefined) throw misplaced(`the key ${quote(stray)}`, "it is outside the root element");
  const prolog = roots.find((key) => /^[?!]/.test(key));
  if (prolog !== undefined) {
    const option = prolog === "?xml" ? "includeDeclaration" : prolog[0] === "?" ? "instructions" : "doctype";
    throw cannotWrite(`the key ${quote(prolog)}`, ["leave it out", { before: ", and use ", option }], "invalid_name");
  }
  if (roots.length === 0) throw misplaced("the object", "it has no key for a root element");
  if (roots.length > 1) {
    throw misplaced(`a second root element (at ${printable(roots[1])})`, "a document has one; put them under one key");
  }
}
