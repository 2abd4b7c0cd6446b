/** Tells the kinds of value apart, and spells those that become text. */
import { quote } from "../../syntax/fault.ts";
import { tagOf } from "../../tokenizer/input/kinds.ts";
import { cannotWrite } from "../../writer/error.ts";
import { numberToString } from "../../xpath/values.ts";

export type Entries = Readonly<Record<string, unknown>>;

/**
 * Whether an object gives its value through `toJSON`, `toString` or getters alone, as instances of decimal, id and
 * database row classes do. The keys of such an object are its internals, and not data to write.
 */
function hidesItsValue(value: unknown): boolean {
  const { toJSON, toString } = value as Record<string, unknown>;
  if (typeof toJSON === "function") return true;
  if (typeof toString !== "function" || tagOf(value) !== "Object") return false;
  if (toString.call(value) !== "[object Object]") return true;
  if (Object.keys(value as object).length > 0) return false;
  const members = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(value) ?? {}));
  return members.some(([name, { get }]) => get && name !== "__proto__");
}

/**
 * Whether the value is an object whose keys are attributes, children and text. The test uses the `toString` tag, so
 * that a plain object from another realm passes, and a `Map` or a promise is not taken for an empty object.
 */
export function isEntries(value: unknown): value is Entries {
  if (typeof value !== "object" || value === null) return false;
  return value.constructor === Object || (tagOf(value) === "Object" && !hidesItsValue(value));
}

/** Numbers are spelled as XML Schema and XPath both read them: with no exponent, and `INF` for infinity. */
export function textOf(value: unknown): string {
  return typeof value === "string" ? value : spelled(value);
}

function spelled(value: unknown): string {
  switch (typeof value) {
    case "number":
      return value === Infinity ? "INF" : value === -Infinity ? "-INF" : numberToString(value);
    case "boolean":
    case "bigint":
      return String(value);
  }
  if (value === null) return "";
  if (tagOf(value) !== "Date") {
    if (hidesItsValue(value)) {
      throw cannotWrite("an instance of a class", "turn it into a string or a plain object first");
    }
    throw cannotWrite(quote(value), "expected a string, number, boolean, bigint, date or null here");
  }
  if (Number.isNaN((value as Date).getTime())) throw cannotWrite("the date", "it is invalid");
  return (value as Date).toISOString();
}
