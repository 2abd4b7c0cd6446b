/** Functions on dates, times and durations (Functions and Operators, section 10). */

import type { Definition, Library } from "../expressions/calls.ts";
import { clockOf, Instant, Period } from "../values/calendar.ts";
import { Decimal } from "../values/decimal.ts";
import { fail } from "../values/failure.ts";

export const DATE_FUNCTIONS: Library = {
  "dateTime": ["date! time!", "dateTime", dateTime],
  "implicit-timezone": ["", "dayTimeDuration", () => zoneOf(0)],
  "years-from-duration": ["duration!", "integer", ({ months }: Period) => BigInt(months) / 12n],
  "months-from-duration": ["duration!", "integer", ({ months }: Period) => BigInt(months) % 12n],
  "days-from-duration": ["duration!", "integer", ({ seconds }: Period) => clockOf(seconds).days],
  "hours-from-duration": ["duration!", "integer", ({ seconds }: Period) => clockOf(seconds).hours],
  "minutes-from-duration": ["duration!", "integer", ({ seconds }: Period) => clockOf(seconds).minutes],
  "seconds-from-duration": ["duration!", "decimal", ({ seconds }: Period) => clockOf(seconds).seconds],
};

/** The functions that dates, times and both together each have, such as `year-from-date`. */
export function instantFunction(name: string): Definition | undefined {
  const adjusted = /^adjust-(dateTime|date|time)-to-timezone$/.exec(name)?.[1];
  if (adjusted) return [`${adjusted}! dayTimeDuration?=`, adjusted, adjust];
  const [, part, type] = /^(\w+)-from-(dateTime|date|time)$/.exec(name) ?? [];
  const takes = `${type}!`;
  switch (part) {
    case "timezone":
      return [takes, "dayTimeDuration?", ({ zone }: Instant) => zone === undefined ? undefined : zoneOf(zone)];
    case "year":
    case "month":
    case "day":
      if (type === "time") return undefined;
      return [takes, "integer", (date: Instant) => BigInt(part === "year" ? date.year : date.fields[part])];
    case "hours":
    case "minutes":
    case "seconds":
      if (type === "date") return undefined;
      return [takes, part === "seconds" ? "decimal" : "integer", (time: Instant) => clockOf(time.fields.seconds)[part]];
    default:
      return undefined;
  }
}

function zoneOf(minutes: number): Period {
  return Period.ofSeconds(Decimal.of(minutes * 60));
}

function dateTime(date: Instant, time: Instant): Instant {
  const zone = date.zone ?? time.zone;
  if (zone !== (time.zone ?? zone)) fail("FORG0008", "The date and the time are in different time zones");
  return Instant.of("dateTime", { ...date.fields, seconds: time.fields.seconds }, zone);
}

function adjust(instant: Instant, ...zones: (Period | undefined)[]): Instant {
  const [zone] = zones;
  if (zone === undefined) return instant.inZone(zones.length === 0 ? 0 : undefined);
  const minutes = zone.seconds.toNumber() / 60;
  if (Number.isInteger(minutes) && Math.abs(minutes) <= 14 * 60) return instant.inZone(minutes);
  fail("FODT0003", `${zone} is no time zone`);
}
