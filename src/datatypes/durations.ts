/** Durations: Part 2, section 3.2.6. */
import { firstDayOf } from "./dates.ts";
import { compare, withoutTrailingZeros } from "./decimal.ts";

export interface Duration {
  readonly sign: bigint;
  readonly months: bigint;
  readonly seconds: bigint;
  /** The digits of the fraction of a second, without trailing zeros. */
  readonly fraction: string;
}

const DURATION =
  /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?$/;
/**
 * Two durations are compared by adding each to these four dates, given in months since the year 0. The specification
 * chose them because the months that follow them differ most in length.
 */
const STARTS = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n];

export function parseDuration(text: string): Duration | undefined {
  const parts = DURATION.exec(text);
  if (parts === null) return undefined;
  const [years, months, days, hours, minutes, seconds] = parts.slice(2, 8).map((digits) => BigInt(digits ?? 0));
  return {
    sign: parts[1] === "-" ? -1n : 1n,
    months: years * 12n + months,
    seconds: ((days * 24n + hours) * 60n + minutes) * 60n + seconds,
    fraction: withoutTrailingZeros(parts[8] ?? ""),
  };
}

export function durationKey({ sign, months, seconds, fraction }: Duration): string {
  return `${sign * months} ${sign * seconds} ${fraction && sign + fraction}`;
}

/** NaN if the order depends on when they start, as with a month and 30 days. */
export function compareDurations(a: Duration, b: Duration): number {
  const digits = Math.max(a.fraction.length, b.fraction.length);
  const orders = STARTS.map((start) => compare(endOf(a, start, digits), endOf(b, start, digits)));
  return orders.every((order) => order === orders[0]) ? orders[0] : NaN;
}

/** The moment at which a duration ends if it begins at the month `start`, in units of `10 ** -digits` seconds. */
function endOf({ sign, months, seconds, fraction }: Duration, start: bigint, digits: number): bigint {
  const whole = firstDayOf(start + sign * months) * 86400n + sign * seconds;
  return whole * 10n ** BigInt(digits) + sign * BigInt(fraction.padEnd(digits, "0"));
}
