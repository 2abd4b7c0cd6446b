/** The string of each item. */

import { numberToString } from "../../xpath/values.ts";
import { type Item, NodeItem, Typed } from "./items.ts";

export function stringOf(item: Item): string {
  if (typeof item === "string") return item;
  if (typeof item === "number") return doubleToString(item);
  if (item instanceof NodeItem) return item.tree.text(item.node);
  if (!(item instanceof Typed)) return String(item);
  const { type, value } = item;
  if (typeof value === "number") return doubleToString(shortestFloat(value));
  return type === "base64Binary" ? hexToBase64(value as string) : String(value);
}

function doubleToString(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "INF");
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  if (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e6) return numberToString(value);
  const [digits, exponent] = value.toExponential().split("e");
  return `${digits}${digits.includes(".") ? "" : ".0"}E${Number(exponent)}`;
}

/** The double with the fewest digits that rounds to this float: 0.1 for 0.10000000149011612. */
export function shortestFloat(value: number): number {
  for (let digits = 1; digits <= 9 && value !== 0; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

function hexToBase64(digits: string): string {
  return btoa(digits.replace(/../g, (pair) => String.fromCharCode(parseInt(pair, 16))));
}

export function base64ToHex(digits: string): string {
  return Array.from(atob(digits), (byte) => byte.charCodeAt(0).toString(16).padStart(2, "0")).join("").toUpperCase();
}
