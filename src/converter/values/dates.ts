/** Dates in the forms of ISO 8601 and RFC 822. `Date.parse` guesses, and differently in each engine, so it is not used. */

/** With no time, only a zone as XML Schema spells it may follow: the end of `2031-05-04-10` is more likely an hour. */
const ISO_TIME = "(?:[Tt](\\d\\d)(?::?(\\d\\d)(?::?(\\d\\d)(?:[.,](\\d+))?)?)?|(?![+-]\\d+$))";
const ISO_ZONE = "([Zz]|[+-]\\d\\d(?::?\\d\\d)?)?";
const ISO_DAY = "(-\\d\\d-\\d\\d|\\d{4}|-?W\\d\\d-?\\d|-?\\d{3})";
const ISO = /* @__PURE__ */ new RegExp(`^(\\d{4}|[+-]\\d{6})${ISO_DAY}${ISO_TIME}${ISO_ZONE}$`);
const ISO_USUAL = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d{3})?Z?)?$/;
const ISO_MONTH = /^(\d{4})(?:-(\d\d))?$/;
const RFC_822 =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)\s*,\s*)?(\d\d?)\s+([a-z]{3})\s+(\d\d|\d{4})\s+(\d\d?):(\d\d)(?::(\d\d))?(?:\s*([a-z]{1,3}|[+-]\d\d:?\d\d))?(?:\s*\([^()]*\))?$/i;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const ZONE_HOURS: Record<string, number | undefined> = {
  Z: 0,
  UT: 0,
  UTC: 0,
  GMT: 0,
  EDT: -4,
  EST: -5,
  CDT: -5,
  CST: -6,
  MDT: -6,
  MST: -7,
  PDT: -7,
  PST: -8,
};

const MINUTE = 60_000;
const DAY = 86_400_000;
/** The calendar repeats after 400 years. */
const CYCLE = 146_097 * DAY;

/** Reads text that has no white space around it. Any part that is out of range makes its sum NaN. */
export function parseDate(text: string): Date | undefined {
  const date = new Date(usualTime(text) ?? isoTime(text) ?? rfc822Time(text) ?? monthTime(text));
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/** The form that programs write has every part in a fixed place, so it needs no captures, which are slow. */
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

function isoTime(text: string): number | undefined {
  const match = ISO.exec(text);
  if (match === null) return undefined;
  const [, year, day, hours = "0", minutes = "0", seconds = "0", fraction = "", zone] = match;
  const milliseconds = Number(fraction.padEnd(3, "0").slice(0, 3));
  return isoDay(+year, day.replaceAll("-", "")) + timeOfDay(+hours, +minutes, +seconds, milliseconds) - offsetOf(zone);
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

function monthTime(text: string): number {
  const match = ISO_MONTH.exec(text);
  return match === null ? NaN : midnight(+match[1], +(match[2] ?? 1), 1);
}

function rfc822Time(text: string): number | undefined {
  const match = RFC_822.exec(text);
  if (match === null) return undefined;
  const [, day, month, year, hours, minutes, seconds = "0", zone] = match;
  // The rule of RFC 2822, section 4.3, for two digits.
  const century = year.length > 2 ? 0 : +year < 50 ? 2000 : 1900;
  return midnight(century + +year, MONTHS.indexOf(month.toLowerCase()) + 1, +day) +
    timeOfDay(+hours, +minutes, +seconds, 0) - offsetOf(zone);
}

function midnight(year: number, month: number, day: number): number {
  // Date.UTC takes the years 0 to 99 for 1900 to 1999.
  if (year >= 0 && year < 100) return midnight(year + 400, month, day) - CYCLE;
  const time = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || time < Date.UTC(year, month, 1));
  return exists ? time : NaN;
}

/** `24:00:00` is the end of the day, and second 60 a leap second, which ends a quarter of an hour in any zone. */
function timeOfDay(hours: number, minutes: number, seconds: number, milliseconds: number): number {
  const time = (hours * 60 + minutes) * MINUTE + seconds * 1000 + milliseconds;
  const lastSecond = minutes % 15 === 14 ? 60 : 59;
  return (hours < 24 && minutes < 60 && seconds <= lastSecond) || (hours === 24 && time === DAY) ? time : NaN;
}

function offsetOf(zone = "Z"): number {
  if (zone[0] !== "+" && zone[0] !== "-") return (ZONE_HOURS[zone.toUpperCase()] ?? NaN) * 60 * MINUTE;
  const hours = +zone.slice(1, 3);
  const minutes = zone.length > 3 ? +zone.slice(-2) : 0;
  return hours < 24 && minutes < 60 ? (zone[0] === "-" ? -1 : 1) * (hours * 60 + minutes) * MINUTE : NaN;
}
