/** Dates as ISO 8601, RFC 822 and feeds spell them. `Date.parse` guesses, and differently in each engine. */

import { offsetOf } from "./zones.ts";

const OFFSET = "[+-]\\d\\d(?::?\\d\\d)?";
/** A zone after a time. `GMT+2` is left out, since POSIX gives its sign the opposite meaning. */
const ZONE = `(?:\\s*((?:GMT|UTC)[+-]\\d\\d:?\\d\\d|[a-z]{1,4}|${OFFSET}))?`;
const ISO_DAY = "(\\d{4}|[+-]\\d{6})(-\\d\\d-\\d\\d|\\d{4}|-?W\\d\\d-?\\d|-?\\d{3})";
/** After a space, two digits alone could be anything, so the minutes must follow. */
const ISO_TIME = "(?:T|\\s+(?=\\d\\d:?\\d\\d))(\\d\\d)(?::?(\\d\\d)(?::?(\\d\\d)(?:[.,](\\d+))?)?)?";
/** With no time, only a zone as XML Schema spells it may follow: the end of `2031-05-04-10` is more likely an hour. */
const DAY_ZONE = "(Z|[+-]\\d\\d:\\d\\d)?";
const ISO = /* @__PURE__ */ new RegExp(`^${ISO_DAY}(?:${ISO_TIME}${ZONE}|${DAY_ZONE})$`, "i");
const ISO_USUAL = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d{3})?Z?)?$/;
const ISO_MONTH = /^(\d{4})(?:-(\d\d))?$/;
/**
 * `20310504073000 +0200`, as in television listings. Twelve digits with no zone are refused, since they are more likely
 * a count of seconds or milliseconds.
 */
const DIGITS_ONLY = /* @__PURE__ */ new RegExp(`^(\\d{8})(\\d{6}|\\d{4}(?!$))${ZONE}$`, "i");
const RFC_DAY = "(?:([a-z]{3,9})\\.?(?:\\s*,\\s*|\\s+))?(\\d\\d?)\\s+([a-z]{3,9})\\.?\\s+(\\d\\d|\\d{4})";
const RFC_TIME = "\\s+(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d+))?)?";
const RFC_822 = /* @__PURE__ */ new RegExp(`^${RFC_DAY}(?:${RFC_TIME}${ZONE}(?:\\s*\\([^()]*\\))?)?$`, "i");

const WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split(" ");
const MONTHS = "january february march april may june july august september october november december".split(" ");

/** A date as it is written, in milliseconds. A part that is out of range is NaN. */
interface Written {
  /** Midnight UTC of its day. */
  readonly day: number;
  readonly time: number;
  readonly zone?: string;
}

/** What text without the form of a date gives. */
const NO_DATE: Written = { day: NaN, time: 0 };

const MINUTE = 60_000;
export const DAY = 86_400_000;
/** The calendar repeats after 400 years. */
const CYCLE = 146_097 * DAY;

/** Reads text that has no white space around it. */
export function parseDate(text: string): Date | undefined {
  return dateAt(usualTime(text) ?? instantOf(asWritten(text)));
}

/** Midnight UTC of the day that is written, whatever time and zone follow it. */
export function parseDay(text: string): Date | undefined {
  const written = asWritten(text);
  return dateAt(instantOf(written)) && dateAt(written.day);
}

/** Why text that has the form of a date is none. Undefined if it lacks the form. */
export function whyNoDate(text: string): string | undefined {
  const written = asWritten(text);
  if (written === NO_DATE) return undefined;
  if (dateAt(written.day) === undefined) return "the calendar has no such day";
  return Number.isNaN(written.time) ? "a day has no such time" : "its zone is unknown, or could mean two things";
}

function dateAt(time: number): Date | undefined {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function instantOf({ day, time, zone }: Written): number {
  return day + time - (zone === undefined ? 0 : offsetOf(zone, day + time) * MINUTE);
}

function asWritten(text: string): Written {
  return isoDate(text.replace(DIGITS_ONLY, "$1T$2$3")) ?? rfc822Date(text) ?? monthDate(text);
}

/** A fast path for `2031-05-04T07:30:00Z`. Every part has a fixed place, so it needs no captures, which are slow. */
function usualTime(text: string): number | undefined {
  if (!ISO_USUAL.test(text)) return undefined;
  const day = midnight(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10));
  if (text.length === 10) return day;
  const milliseconds = text.length > 20 ? digits(text, 20, 23) : 0;
  return day + timeOfDay(digits(text, 11, 13), digits(text, 14, 16), digits(text, 17, 19), milliseconds);
}

function digits(text: string, from: number, to: number): number {
  let value = 0;
  while (from < to) value = value * 10 + text.charCodeAt(from++) - 0x30;
  return value;
}

function isoDate(text: string): Written | undefined {
  const match = ISO.exec(text);
  if (match === null) return undefined;
  const [, year, day, hours, minutes, seconds, fraction, zone, dayZone] = match;
  return {
    day: isoDay(+year, day.replaceAll("-", "").toUpperCase()),
    time: clockTime(hours, minutes, seconds, fraction),
    zone: zone ?? dayZone,
  };
}

/** `MMDD`, the day of the year as `DDD`, or a week and its day as `WwwD`. */
function isoDay(year: number, day: string): number {
  if (day.length === 4 && day[0] !== "W") return midnight(year, +day.slice(0, 2), +day.slice(2));
  const first = midnight(year, 1, 1);
  const inYear = (time: number) => time >= first && time <= midnight(year, 12, 31) ? time : NaN;
  if (day[0] !== "W") return inYear(first + (+day - 1) * DAY);
  // A week belongs to the year of its Thursday.
  const thursday = inYear(first + ((11 - new Date(first).getUTCDay()) % 7 + (+day.slice(1, 3) - 1) * 7) * DAY);
  return +day[3] >= 1 && +day[3] <= 7 ? thursday + (+day[3] - 4) * DAY : NaN;
}

function monthDate(text: string): Written {
  const match = ISO_MONTH.exec(text);
  return match === null ? NO_DATE : { day: midnight(+match[1], +(match[2] ?? 1), 1), time: 0 };
}

function rfc822Date(text: string): Written | undefined {
  const match = RFC_822.exec(text);
  if (match === null) return undefined;
  const [, weekday, day, month, year, hours, minutes, seconds, fraction, zone] = match;
  if (weekday !== undefined && numberAmong(WEEKDAYS, weekday) === 0) return undefined;
  // With nothing to show that it follows the RFC, `12 Aug 13` could as well start with its year.
  if (year.length === 2 && weekday === undefined && hours === undefined) return undefined;
  // The rule of RFC 2822, section 4.3, for two digits.
  const century = year.length > 2 ? 0 : +year < 50 ? 2000 : 1900;
  return {
    day: midnight(century + +year, numberAmong(MONTHS, month), +day),
    time: clockTime(hours, minutes, seconds, fraction),
    zone,
  };
}

/** The position, from 1, of the first name that begins with `start`, or 0 if none does. */
function numberAmong(names: readonly string[], start: string): number {
  return names.findIndex((name) => name.startsWith(start.toLowerCase())) + 1;
}

function clockTime(hours = "0", minutes = "0", seconds = "0", fraction = ""): number {
  return timeOfDay(+hours, +minutes, +seconds, Number(fraction.padEnd(3, "0").slice(0, 3)));
}

function midnight(year: number, month: number, day: number): number {
  // Date.UTC takes the years 0 to 99 for 1900 to 1999.
  if (year >= 0 && year < 100) return midnight(year + 400, month, day) - CYCLE;
  const time = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || time < Date.UTC(year, month, 1));
  return exists ? time : NaN;
}

/**
 * `24:00:00` is the end of the day. Second 60 is a leap second, and is allowed only at minute 14, 29, 44 or 59, since
 * zones differ from UTC by whole quarters of an hour.
 */
function timeOfDay(hours: number, minutes: number, seconds: number, milliseconds: number): number {
  const time = (hours * 60 + minutes) * MINUTE + seconds * 1000 + milliseconds;
  const lastSecond = minutes % 15 === 14 ? 60 : 59;
  return (hours < 24 && minutes < 60 && seconds <= lastSecond) || (hours === 24 && time === DAY) ? time : NaN;
}
