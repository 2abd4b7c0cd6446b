import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { x } from "../../converter.ts";

const instantOf = (text: string) => {
  const result = x.date("/d").safeParseSync(`<d>${text}</d>`);
  return result.success ? result.data.toISOString().replace(".000", "") : result.error.issues[0].code;
};

it("dates are read as feeds and listings spell them", () => {
  const instants = {
    "Sun, 12 August 2012 10:00:00 EST": "2012-08-12T15:00:00Z",
    "Tue, 04 Feb 2031 09:15:00 CET": "2031-02-04T08:15:00Z",
    "Tues, 4 Sept. 2012 9:15 CEST": "2012-09-04T07:15:00Z",
    "Thursday 6 june 2013 09:15:00.25 ACST": "2013-06-05T23:45:00.250Z",
    "6 Jun 2013 09:15:00 GMT+0200 (CEST)": "2013-06-06T07:15:00Z",
    "6 Jun 2013 09:15:00 MSK": "2013-06-06T05:15:00Z",
    "6 Jun 2031 09:15:00 MSK": "2031-06-06T06:15:00Z",
    "Sun, 12 Aug 2012": "2012-08-12T00:00:00Z",
    "12 August 2012": "2012-08-12T00:00:00Z",
    "2031-07-04 09:15:00 -0700": "2031-07-04T16:15:00Z",
    "2031-07-04 09:15": "2031-07-04T09:15:00Z",
    "2031-07-04 09:15:00.5 UTC": "2031-07-04T09:15:00.500Z",
    "2031-07-04T09:15:00 EET": "2031-07-04T07:15:00Z",
    "20310704091500 +0200": "2031-07-04T07:15:00Z",
    "203107040915 +0200": "2031-07-04T07:15:00Z",
    "20310704091500": "2031-07-04T09:15:00Z",
  };
  for (const [text, instant] of Object.entries(instants)) assertEquals(instantOf(text), instant, text);
});

it("a date that could mean two days or two instants is an issue", () => {
  const doubtful = [
    "12 Aug 13",
    "04.07.2031",
    "4 Ju 2031",
    "4 Marsh 2031",
    "Someday, 4 Jul 2031",
    "31 June 2031",
    "4 Jul 2031 09:15 IST",
    "4 Jul 2031 09:15 BST",
    "4 Jul 2031 09:15 PM",
    "4 Jul 2031 09:15 GMT+2",
    "2031-07-04 09",
    "2031-07-04 09:15 PM",
    "170001020304",
    "1700010203040",
  ];
  for (const text of doubtful) assertEquals(instantOf(text), "invalid_date", text);
});

it("an integer that would be rounded is an issue however it is spelled", () => {
  const valueOf = (text: string) => {
    const result = x.number("/n").safeParseSync(`<n>${text}</n>`);
    return result.success ? result.data : result.error.issues[0].code;
  };
  const rounded = ["9007199254740993e0", "-9.007199254740993E15", "90071992547409930e-1", "90071992547409931e1"];
  for (const text of rounded) assertEquals(valueOf(text), "unsafe_integer", text);
  const kept = ["9007199254740992e0", "0.9007199254740992e16", "1e21", "1e23", "6.02e23", "1.9890999999999999e30"];
  for (const text of kept) assertEquals(valueOf(text), Number(text), text);
  assertEquals(valueOf("1e999999999"), "invalid_number");
});
