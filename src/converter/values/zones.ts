/** Time zones, as offsets and by name. */

/**
 * Hours east of UTC. The American names are those that RFC 822 defines. Other names with several meanings, such as IST,
 * BST and AST, are left out.
 */
const NAMES_BY_HOURS: readonly (readonly [number, string])[] = [
  [-10, "HST"],
  [-9, "AKST"],
  [-8, "PST AKDT"],
  [-7, "MST PDT"],
  [-6, "CST MDT"],
  [-5, "EST CDT"],
  [-4, "EDT"],
  [-3, "BRT ART"],
  [-2, "BRST"],
  [0, "Z UT UTC GMT WET"],
  [1, "CET MET MEZ WEST WAT"],
  [2, "CEST MEST MESZ EET SAST CAT"],
  [3, "EEST EAT MSK"],
  [5, "PKT"],
  [7, "WIB ICT"],
  [8, "AWST HKT SGT MYT PHT WITA"],
  [9, "JST KST WIT"],
  [9.5, "ACST"],
  [10, "AEST"],
  [10.5, "ACDT"],
  [11, "AEDT"],
  [12, "NZST"],
  [13, "NZDT"],
];

/** Between these local times, Moscow's standard time was an hour later. */
const LATE_MOSCOW = [/* @__PURE__ */ Date.UTC(2011, 2, 27, 2), /* @__PURE__ */ Date.UTC(2014, 9, 26, 2)];

/** Minutes east of UTC at a local time, or NaN for a zone that is unknown or out of range. */
export function offsetOf(zone: string, localTime: number): number {
  const sign = zone.search(/[+-]/);
  if (sign < 0) return hoursOf(zone.toUpperCase(), localTime) * 60;
  const hours = +zone.slice(sign + 1, sign + 3);
  const minutes = zone.length > sign + 3 ? +zone.slice(-2) : 0;
  return hours < 24 && minutes < 60 ? (zone[sign] === "-" ? -1 : 1) * (hours * 60 + minutes) : NaN;
}

let hoursByName: Map<string, number> | undefined;

function hoursOf(name: string, localTime: number): number {
  if (name === "MSK" && localTime >= LATE_MOSCOW[0] && localTime < LATE_MOSCOW[1]) return 4;
  hoursByName ??= new Map(NAMES_BY_HOURS.flatMap(([hours, names]) => names.split(" ").map((each) => [each, hours])));
  return hoursByName.get(name) ?? NaN;
}
