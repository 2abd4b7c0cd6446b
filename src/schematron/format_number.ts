/** `format-number()` with the default decimal format (XSLT 2.0, section 16.4). */
import { quote } from "../syntax/fault.ts";
import { toDecimal, toDouble } from "../xpath2/values/cast.ts";
import { Decimal } from "../xpath2/values/decimal.ts";
import { fail } from "../xpath2/values/failure.ts";
import type { Atom } from "../xpath2/values/items.ts";

/** A prefix, the digits before and after the point, and a suffix. */
const PICTURE = /^([^#0.,]*)(?=[.,]*[#0])([#,]*(?:0[0,]*)?)(?:\.([0,]*(?:#[#,]*)?))?([^#0.,]*)$/;

export function formatNumber(number: Atom | undefined, picture: string): string {
  const forms = picture.split(";").map((each) => PICTURE.exec(each));
  if (forms.length > 2 || forms.includes(null)) fail("XTDE1310", `${quote(picture)} is not a picture of a number`);
  const double = number === undefined ? NaN : toDouble(number);
  if (Number.isNaN(double)) return "NaN";
  const isNegative = double < 0 || Object.is(double, -0);
  const [, prefix, whole, fraction = "", suffix] = (isNegative && forms[1]) || forms[0]!;
  const start = (isNegative && forms.length === 1 ? "-" : "") + prefix;
  const isExact = typeof number === "bigint" || number instanceof Decimal;
  if (!isExact && !Number.isFinite(double)) return `${start}Infinity${suffix}`;

  const factor = (prefix + suffix).includes("%") ? 100n : (prefix + suffix).includes("‰") ? 1000n : 1n;
  const size = (isExact ? toDecimal(number) : Decimal.of(double)).times(new Decimal(isNegative ? -factor : factor));
  const [before, after = ""] = String(size.rounded("half-even", count(fraction, /[#0]/g))).split(".");
  const decimals = after.padEnd(count(fraction, /0/g), "0");
  const units = before.replace(/^0$/, "").padStart(count(whole, /0/g), "0") || (decimals === "" ? "0" : "");
  const grouped = reversed(withCommas(reversed(units), reversed(whole), true));
  return start + grouped + (decimals && `.${withCommas(decimals, fraction, false)}`) + suffix;
}

/** Both the digits and their pattern start at the point. With `repeats`, commas at even distances go on past it. */
function withCommas(digits: string, pattern: string, repeats: boolean): string {
  const places = [...pattern.matchAll(/,/g)].map((match, earlier) => match.index! - earlier);
  const isEven = repeats && places.every((place, index) => place === places[0] * (index + 1));
  const hasComma = (at: number) => at > 0 && (isEven ? at % places[0] === 0 : places.includes(at));
  return Array.from(digits, (digit, at) => hasComma(at) ? `,${digit}` : digit).join("");
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function reversed(text: string): string {
  return [...text].reverse().join("");
}
