/** Dates, times and durations as values to calculate with. The implicit time zone is UTC. */

import { momentParser } from "../../datatypes/dates.ts";
import { parseDuration } from "../../datatypes/durations.ts";
import { Decimal, divide } from "./decimal.ts";
import { fail } from "./failure.ts";
import { LAYOUTS } from "./types.ts";

const DAY = 86400;
const YEAR_2000 = 946_684_800_000;
const LAST_YEAR = 999_999_999;
const MOST_SECONDS = 0x7fff_ffff_ffff_ffffn;
const parsers: Record<string, ReturnType<typeof momentParser>> = {};

/** The parts of a date and time. The year before 0001 is written -0001, and is 0 here. */
interface Fields {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** Since midnight. */
  readonly seconds: Decimal;
}

/** A date, a time, or a part of a date such as `xs:gYear`. */
export class Instant {
  readonly type: string;
  /** Seconds since a fixed origin, by the clock of its own time zone. */
  readonly local: Decimal;
  /** In minutes east of UTC. */
  readonly zone: number | undefined;

  constructor(type: string, local: Decimal, zone: number | undefined) {
    this.type = type;
    this.local = local;
    this.zone = zone;
  }

  /** The parts that the type lacks are replaced by fixed ones, so that they never affect a comparison. */
  static of(type: string, { year, month, day, seconds }: Fields, zone: number | undefined): Instant {
    if (!(Math.abs(year) <= LAST_YEAR)) fail("FODT0001", `A year is beyond ${LAST_YEAR}`);
    const layout = LAYOUTS[type];
    const months = (layout.includes("Y") ? year : 1972) * 12 + (layout.includes("M") ? month - 1 : 0);
    const midnight = new Decimal(BigInt(dayOfMonthStart(months) + (layout.includes("D") ? day - 1 : 0)) * 86400n);
    return new Instant(type, layout.includes("t") ? midnight.plus(seconds) : midnight, zone);
  }

  static parse(type: string, text: string): Instant | undefined {
    const moment = (parsers[type] ??= momentParser(LAYOUTS[type]))(text);
    if (moment === undefined) return undefined;
    const { month, day, fraction, zone } = moment;
    const year = Number(moment.year);
    const seconds = fraction === "" ? Decimal.of(moment.seconds) : Decimal.parse(`${moment.seconds}.${fraction}`)!;
    return Instant.of(type, { year: year < 0 ? year + 1 : year, month, day, seconds }, zone);
  }

  get utc(): Decimal {
    return this.zone ? this.local.minus(Decimal.of(this.zone * 60)) : this.local;
  }

  get fields(): Fields {
    const days = Number(divide(this.local.rounded("floor").units, 86400n, "floor"));
    if (!(Math.abs(days) < 366 * LAST_YEAR)) fail("FODT0001", `A year is beyond ${LAST_YEAR}`);
    let months = Math.floor(days / 30.436875) + 1;
    while (dayOfMonthStart(months) > days) months--;
    const seconds = this.local.minus(new Decimal(BigInt(days) * 86400n));
    return { ...yearAndMonth(months), day: days - dayOfMonthStart(months) + 1, seconds };
  }

  /** The year as it is written. */
  get year(): number {
    return writtenYear(this.fields.year);
  }

  as(type: string): Instant {
    return Instant.of(type, this.fields, this.zone);
  }

  /** A day that the new month lacks becomes its last. */
  plus({ months, seconds }: Period): Instant {
    if (months === 0) return new Instant(this.type, this.local.plus(seconds), this.zone).as(this.type);
    const { fields } = this;
    const total = fields.year * 12 + fields.month - 1 + months;
    const day = Math.min(fields.day, dayOfMonthStart(total + 1) - dayOfMonthStart(total));
    return Instant.of(this.type, { ...fields, ...yearAndMonth(total), day }, this.zone);
  }

  /** The same moment in another zone. If either zone is missing, the clock stays as it is. */
  inZone(zone: number | undefined): Instant {
    const shift = zone === undefined || this.zone === undefined ? 0 : zone - this.zone;
    return new Instant(this.type, this.local.plus(Decimal.of(shift * 60)), zone).as(this.type);
  }

  toString(): string {
    const { year, month, day, seconds } = this.fields;
    const clock = clockOf(seconds);
    const parts: Record<string, string> = {
      Y: (year > 0 ? "" : "-") + String(Math.abs(writtenYear(year))).padStart(4, "0"),
      M: twoDigits(month),
      D: twoDigits(day),
      t: `${twoDigits(clock.hours)}:${twoDigits(clock.minutes)}:${String(clock.seconds).replace(/^\d(?!\d)/, "0$&")}`,
    };
    return LAYOUTS[this.type].replace(/[YMDt]/g, (part) => parts[part]) + zoneToString(this.zone);
  }
}

/** A duration. Its months and seconds never have opposite signs. */
export class Period {
  readonly type: string;
  readonly months: number;
  readonly seconds: Decimal;

  /** The part that the type lacks is dropped. */
  constructor(type: string, months: number, seconds: Decimal) {
    this.type = type;
    this.months = type === "dayTimeDuration" ? 0 : months + 0;
    this.seconds = type === "yearMonthDuration" ? new Decimal(0n) : seconds;
    const whole = this.seconds.truncated();
    if (!Number.isSafeInteger(this.months) || whole > MOST_SECONDS || whole < -MOST_SECONDS) {
      fail("FODT0002", "A duration is too long");
    }
  }

  static ofSeconds(seconds: Decimal): Period {
    return new Period("dayTimeDuration", 0, seconds);
  }

  static parse(type: string, text: string): Period | undefined {
    if (type === "yearMonthDuration" ? /[DT]/.test(text) : type === "dayTimeDuration" && /^[^T]*[YM]/.test(text)) {
      return undefined;
    }
    const parts = parseDuration(text);
    if (parts === undefined) return undefined;
    const period = new Period(type, Number(parts.months), Decimal.parse(`${parts.seconds}.${parts.fraction}`)!);
    return parts.sign < 0 ? period.negated() : period;
  }

  negated(): Period {
    return new Period(this.type, -this.months, this.seconds.negated());
  }

  toString(): string {
    if (this.months < 0 || this.seconds.units < 0n) return `-${this.negated()}`;
    const { days, hours, minutes, seconds } = clockOf(this.seconds);
    const part = (amount: unknown, unit: string) => String(amount) === "0" ? "" : amount + unit;
    const date = part(Math.floor(this.months / 12), "Y") + part(this.months % 12, "M") + part(days, "D");
    const time = part(hours, "H") + part(minutes, "M") + part(String(seconds), "S");
    if (date === "" && time === "") return this.type === "yearMonthDuration" ? "P0M" : "PT0S";
    return `P${date}${time && `T${time}`}`;
  }
}

/** Splits a number of seconds. Each part has the sign of the whole. */
export function clockOf(total: Decimal): { days: bigint; hours: bigint; minutes: bigint; seconds: Decimal } {
  const whole = total.truncated();
  const seconds = total.remainder(new Decimal(60n));
  return { days: whole / 86400n, hours: whole / 3600n % 24n, minutes: whole / 60n % 60n, seconds };
}

export function now(): Instant {
  const milliseconds = dayOfMonthStart(1970 * 12) * DAY * 1000 + Date.now();
  return new Instant("dateTime", new Decimal(BigInt(milliseconds), 3), 0);
}

/** Both count from January of the year 0. The calendar repeats every 400 years, which keeps `Date` within its range. */
function dayOfMonthStart(months: number): number {
  const cycles = Math.floor(months / 4800);
  return cycles * 146_097 + (Date.UTC(2000, months - cycles * 4800) - YEAR_2000) / (DAY * 1000);
}

function yearAndMonth(months: number): { year: number; month: number } {
  const year = Math.floor(months / 12);
  return { year, month: months - year * 12 + 1 };
}

function writtenYear(year: number): number {
  return year > 0 ? year : year - 1;
}

function twoDigits(value: number | bigint): string {
  return String(value).padStart(2, "0");
}

function zoneToString(zone: number | undefined): string {
  if (!zone) return zone === undefined ? "" : "Z";
  return `${zone < 0 ? "-" : "+"}${twoDigits(Math.floor(Math.abs(zone) / 60))}:${twoDigits(Math.abs(zone) % 60)}`;
}
