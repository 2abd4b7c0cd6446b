/** Decimal numbers of any length: Part 2, section 3.2.3. */

export interface Decimal {
  /** Never for zero. */
  readonly negative: boolean;
  /** The digits before the point, without leading zeros. */
  readonly whole: string;
  /** The digits after it, without trailing zeros. */
  readonly fraction: string;
}

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?$/;

export function parseDecimal(text: string): Decimal | undefined {
  const [, sign, before = "", after = ""] = DECIMAL.exec(text) ?? [];
  if (before === "" && after === "") return undefined;
  const whole = before.replace(/^0+/, "");
  const fraction = withoutTrailingZeros(after);
  return { negative: sign === "-" && (whole !== "" || fraction !== ""), whole, fraction };
}

/** A loop, since `/0+$/` takes quadratic time. */
export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (end > 0 && digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

export function decimalKey({ negative, whole, fraction }: Decimal): string {
  return `${negative ? "-" : ""}${whole}.${fraction}`;
}

export function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.negative !== b.negative) return a.negative ? -1 : 1;
  const order = a.whole.length - b.whole.length || compare(a.whole, b.whole) || compare(a.fraction, b.fraction);
  return a.negative ? -order : order;
}

export function compare<T extends string | bigint>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
