/** Casting (Functions and Operators, section 17). */

import { BOOLEANS, FLOAT, parseBase64, parseHex, parseUri } from "../../datatypes/lexical.ts";
import { isNcName, skipNameChars, startsName, trimSpace } from "../../syntax/chars.ts";
import { quote } from "../../syntax/fault.ts";
import { collapseSpace } from "../../syntax/references.ts";
import { shortDecimal } from "../../xpath/values.ts";
import { Instant, Period } from "./calendar.ts";
import { Decimal } from "./decimal.ts";
import { fail, unlessItFails, WRONG_TYPE } from "./failure.ts";
import {
  type Atom,
  describe,
  float,
  isBinary,
  isNumeric,
  isUntyped,
  textIn,
  Typed,
  typeOfAtom,
  untyped,
} from "./items.ts";
import { base64ToHex, shortestFloat, stringOf } from "./strings.ts";
import { derives, isNumericType, LAYOUTS } from "./types.ts";

const INTEGER_RANGES: Readonly<Record<string, readonly [least: bigint | number, most: bigint | number]>> = {
  nonPositiveInteger: [-Infinity, 0],
  negativeInteger: [-Infinity, -1],
  nonNegativeInteger: [0, Infinity],
  positiveInteger: [1, Infinity],
  long: [-0x8000_0000_0000_0000n, 0x7fff_ffff_ffff_ffffn],
  int: [-0x8000_0000, 0x7fff_ffff],
  short: [-0x8000, 0x7fff],
  byte: [-0x80, 0x7f],
  unsignedLong: [0, 0xffff_ffff_ffff_ffffn],
  unsignedInt: [0, 0xffff_ffff],
  unsignedShort: [0, 0xffff],
  unsignedByte: [0, 0xff],
};

export function cast(atom: Atom, type: string): Atom {
  const source = typeOfAtom(atom);
  if (source === type) return atom;
  if (type === "untypedAtomic") return untyped(stringOf(atom));
  if (derives(type, "string")) return parseAs(stringOf(atom), type);
  const text = source === "anyURI" || type === "QName" ? undefined : textIn(atom);
  if (text !== undefined) return parseAs(text, type);
  return convert(atom, type) ?? fail(WRONG_TYPE, `Cannot cast ${describe(atom)} to xs:${type}`);
}

/** Most text that is tested is not valid, and wording a failure for each would take longer than the test. */
export function isCastable(atom: Atom, type: string): boolean {
  const isText = (typeof atom === "string" || isUntyped(atom)) && type !== "untypedAtomic" && type !== "QName";
  return unlessItFails(() => isText ? parse(textIn(atom)!, type) : cast(atom, type)) !== undefined;
}

export function parseAs(text: string, type: string): Atom {
  return parse(text, type) ?? notValid(text, type);
}

/** Fails for text that is no double. */
export function strictDouble(text: string): number {
  return parseDouble(text) ?? notValid(text, "double");
}

/** NaN for text that is no double. */
export function lenientDouble(text: string): number {
  return parseDouble(text) ?? NaN;
}

/** The function `number()`. */
export function numberOf(atom: Atom | undefined): number {
  if (atom === undefined) return NaN;
  if (typeof atom === "boolean" || isNumeric(atom)) return toDouble(atom);
  const text = typeOfAtom(atom) === "anyURI" ? undefined : textIn(atom);
  return text === undefined ? NaN : lenientDouble(text);
}

/** Takes a number of any type, or a boolean. */
export function toDouble(atom: Atom): number {
  if (typeof atom === "number") return atom;
  return atom instanceof Decimal ? atom.toNumber() : Number(atom instanceof Typed ? atom.value : atom);
}

/** Takes a number of any type, or a boolean. */
export function toDecimal(atom: Atom): Decimal {
  if (atom instanceof Decimal) return atom;
  const value = (atom instanceof Typed ? atom.value : atom) as number | bigint | boolean;
  if (typeof value !== "number") return new Decimal(BigInt(value));
  if (!Number.isFinite(value)) fail("FOCA0002", `Cannot cast ${stringOf(value)} to a decimal or an integer`);
  return Decimal.of(atom instanceof Typed ? shortestFloat(value) : value);
}

function notValid(text: string, type: string): never {
  fail("FORG0001", `${quote(text)} is not a valid xs:${type}`);
}

function parseDouble(text: string): number | undefined {
  const short = shortDecimal(text, 0, text.length);
  if (!Number.isNaN(short)) return short;
  const trimmed = trimSpace(text);
  return FLOAT.test(trimmed) ? Number(trimmed.replace("INF", "Infinity")) : undefined;
}

function parse(written: string, type: string): Atom | undefined {
  if (type === "string") return written;
  if (type === "normalizedString") return new Typed(type, written.replace(/[\t\n\r]/g, " "));
  const text = collapseSpace(written);
  const typed = (value: string | number | undefined) => value === undefined ? undefined : new Typed(type, value);
  switch (type) {
    case "decimal":
      return Decimal.parse(text);
    case "double":
      return parseDouble(text);
    case "float": {
      const value = parseDouble(text);
      return value === undefined ? undefined : float(value);
    }
    case "boolean":
      return BOOLEANS.get(text);
    case "anyURI":
      return typed(parseUri(text));
    case "hexBinary":
      return typed(parseHex(text));
    case "base64Binary": {
      const digits = parseBase64(text);
      return typed(digits && base64ToHex(digits));
    }
  }
  if (type in LAYOUTS) return Instant.parse(type, text);
  if (derives(type, "duration")) return Period.parse(type, text);
  if (derives(type, "integer")) return /^[+-]?\d+$/.test(text) ? integer(Decimal.parse(text)!.units, type) : undefined;
  return isToken(text, type) ? typed(text) : undefined;
}

function isToken(text: string, type: string): boolean {
  if (type === "language") return /^[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*$/.test(text);
  if (derives(type, "NCName")) return isNcName(text);
  if (type !== "Name" && type !== "NMTOKEN") return type === "token";
  return text !== "" && skipNameChars(text, 0) === text.length && (type === "NMTOKEN" || startsName(text, 0));
}

function integer(value: bigint, type: string): Atom {
  if (type === "integer") return value;
  const [least, most] = INTEGER_RANGES[type];
  return value >= least && value <= most ? new Typed(type, value) : notValid(String(value), type);
}

/** Undefined if there is no cast between the two types. */
function convert(atom: Atom, type: string): Atom | undefined {
  if (atom instanceof Period) {
    return derives(type, "duration") ? new Period(type, atom.months, atom.seconds) : undefined;
  }
  if (atom instanceof Instant) {
    const hasParts = atom.type === "dateTime" || (atom.type === "date" && type !== "time");
    return hasParts && type in LAYOUTS ? atom.as(type) : undefined;
  }
  if (isBinary(atom)) return type.endsWith("Binary") ? new Typed(type, (atom as Typed).value) : undefined;
  if (typeof atom !== "boolean" && !isNumeric(atom)) return undefined;
  if (type === "boolean") return atom instanceof Decimal ? atom.units !== 0n : Boolean(toDouble(atom));
  if (!isNumericType(type)) return undefined;
  if (type === "double") return toDouble(atom);
  if (type === "float") return float(toDouble(atom));
  return type === "decimal" ? toDecimal(atom) : integer(toDecimal(atom).truncated(), type);
}
