/** `x.date()`: an instant, or with the format `"date"` a day. */

import { trimSpace } from "../../syntax/chars.ts";
import { expected, type Invalid, invalid, show, wrongType } from "../issues.ts";
import { DAY, parseDate, parseDay, whyNoDate } from "../values/dates.ts";
import { isDate } from "../values/objects.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

export const WRITERS_BY_FORMAT = {
  date: (date: Date): string | Invalid =>
    date.getTime() % DAY === 0
      ? date.toISOString().split("T")[0]
      : invalid("invalid_date", `Expected a day, as a date at midnight UTC, but got ${date.toISOString()}`),
  zoneless: (date: Date): string => date.toISOString().slice(0, -1),
  rfc822: (date: Date): string | Invalid =>
    date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999
      ? date.toUTCString()
      : invalid("invalid_date", `RFC 822 has no year ${date.getUTCFullYear()}`),
};

export function dateKind(format?: keyof typeof WRITERS_BY_FORMAT): ScalarKind {
  const parse = format === "date" ? parseDay : parseDate;
  const form = format === "date" ? "a day such as 2031-07-04" : "a date in ISO 8601 or RFC 822 form";
  return scalarKind("date", {
    read: (text) => parse(trimSpace(text)) ?? noDate(text, form),
    write(value) {
      if (!isDate(value)) return wrongType("a date", value);
      if (Number.isNaN(value.getTime())) return expected("invalid_date", "a date", value);
      return format === undefined ? value.toISOString() : WRITERS_BY_FORMAT[format](value);
    },
  });
}

function noDate(text: string, form: string): Invalid {
  const why = whyNoDate(trimSpace(text));
  return why
    ? invalid("invalid_date", `Expected a date, but got ${show(text)}: ${why}`)
    : expected("invalid_date", form, text);
}
