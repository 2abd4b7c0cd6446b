/** Tells JavaScript's own kinds of object apart, whichever realm made them. */

import { tagOf } from "../../tokenizer/input/kinds.ts";

export function isDate(value: unknown): value is Date {
  if (value instanceof Date) return true;
  return typeof value === "object" && value !== null && tagOf(value) === "Date" && "getTime" in value;
}

const HIDES_ITS_CONTENT = /^(?:(?:Weak)?(?:Map|Set)|Date|String|Number|Boolean|.*Array(?:Buffer)?|.*Generator)$/;

/** What an object is, if its data is not in its properties: "Map" or "Promise", for instance. */
export function containerName(value: object): string | undefined {
  if (Object.getPrototypeOf(value) === Object.prototype) return undefined;
  if (typeof (value as PromiseLike<unknown>).then === "function") return "Promise";
  const tag = tagOf(value);
  return HIDES_ITS_CONTENT.test(tag) ? tag : undefined;
}

/** An object whose properties are its data. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && containerName(value) === undefined;
}

/** A deep copy of arrays, dates and plain objects, so that changing one result does not change the next. */
export function fresh(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(fresh);
  if (value instanceof Date) return new Date(value);
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, fresh(part)]));
}
