/** Dates, times and their parts: Part 2, sections 3.2.7 to 3.2.14. */
import { compare, withoutTrailingZeros } from "./decimal.ts";

export interface Moment {
  /** As written, since it can have any number of digits. */
  readonly year: string;
  readonly month: number;
  readonly day: number;
  /** Since midnight. */
  readonly seconds: number;
  /** The digits of the fraction of a second, without trailing zeros. */
  readonly fraction: string;
  /** In minutes east of UTC. */
  readonly zone: number | undefined;
}

const PARTS: Record<string, string> = {
  Y: "(?<year>-?(?!0000)(?:\\d{4}|[1-9]\\d{4}\\d*))",
  M: "(?<month>0[1-9]|1[0-2])",
  D: "(?<day>0[1-9]|[12]\\d|3[01])",
  t: "(?<hour>[01]\\d|2[0-4]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d)(?:\\.(?<fraction>\\d+))?",
};
const ZONE = "(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?";
const DAY = 86400;
/** How far from UTC a moment with no zone may be: 14 hours, in seconds. */
const WIDEST_ZONE = 50_400n;

/** The parser for a layout such as `Y-M-D`, in which `t` is the time of day. */
export function momentParser(layout: string): (text: string) => Moment | undefined {
  const form = new RegExp(`^${layout.replace(/[YMDt]/g, (part) => PARTS[part])}${ZONE}$`);
  return (text) => {
    const parts = form.exec(text)?.groups;
    if (parts === undefined) return undefined;
    // Parts that the type lacks default to a leap year and a month of 31 days, so `--02-29` and `---31` are valid.
    const { year = "1972", month = "1", day = "1", hour = "0", minute = "0", second = "0", zone } = parts;
    const seconds = Number(hour) * 3600 + Number(minute) * 60 + Number(second);
    const fraction = withoutTrailingZeros(parts.fraction ?? "");
    if (seconds > DAY || (seconds === DAY && fraction !== "")) return undefined;
    if (Number(day) > daysInMonth(Number(year.slice(-4)), Number(month))) return undefined;
    return {
      year,
      month: Number(month),
      day: Number(day),
      seconds: layout === "t" ? seconds % DAY : seconds,
      fraction,
      zone: zone === undefined ? undefined : zoneMinutes(zone),
    };
  };
}

function zoneMinutes(zone: string): number {
  return zone === "Z" ? 0 : (zone[0] === "-" ? -1 : 1) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
}

function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** The day number of the first day of a month. `months` counts from January of the year 0. */
export function firstDayOf(months: bigint): bigint {
  // With years that start in March, the leap day is the last of its year.
  const year = floorDivide(months - 2n, 12n);
  const month = months - 2n - year * 12n;
  const leapDays = floorDivide(year, 4n) - floorDivide(year, 100n) + floorDivide(year, 400n);
  return year * 365n + leapDays + (153n * month + 2n) / 5n;
}

function floorDivide(a: bigint, b: bigint): bigint {
  return (a < 0n ? a - b + 1n : a) / b;
}

/** The moment as whole seconds since a fixed origin. A moment with no zone is taken as UTC. */
function secondsOf({ year, month, day, seconds, zone = 0 }: Moment): bigint {
  return firstDayOf(BigInt(year) * 12n + BigInt(month - 1)) * BigInt(DAY) +
    BigInt((day - 1) * DAY + seconds - zone * 60);
}

export function momentKey(moment: Moment): string {
  return `${secondsOf(moment)}.${moment.fraction}${moment.zone === undefined ? "" : "Z"}`;
}

/** A time has no date, so converting it to UTC wraps around midnight: `23:00:00-02:00` equals `01:00:00Z`. */
export function timeKey({ seconds, fraction, zone }: Moment): string {
  return zone === undefined ? `${seconds}.${fraction}` : `${(seconds - zone * 60 + DAY) % DAY}.${fraction}Z`;
}

/** NaN if only one of the moments has a time zone, and their order depends on the zone of the other. */
export function compareMoments(a: Moment, b: Moment): number {
  const distance = secondsOf(a) - secondsOf(b);
  const order = (shift: bigint) => compare(distance, shift) || compare(a.fraction, b.fraction);
  if ((a.zone === undefined) === (b.zone === undefined)) return order(0n);
  return order(WIDEST_ZONE) === order(-WIDEST_ZONE) ? order(0n) : NaN;
}
