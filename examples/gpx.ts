/** Sums up a GPX track of any length, point by point. Run: `npx tsx examples/gpx.ts [FILE]` */
import { createReadStream } from "node:fs";
import process from "node:process";
import { type Infer, type ParseInput, x } from "@xylem/xml/converter";

const point = x.object({
  lat: x.number("@lat").min(-90).max(90),
  lon: x.number("@lon").min(-180).max(180),
  ele: x.number().optional(),
  time: x.date().optional(),
});
const points = x.document("gpx", point.array("trk/trkseg/trkpt"));

type Point = Infer<typeof point>;

export interface Summary {
  points: number;
  /** Points that were left out as invalid. */
  skipped: number;
  metres: number;
  climbed: number;
}

const EARTH_RADIUS = 6_371_000;
const RADIANS = Math.PI / 180;

/** Neighbouring points are close enough for the ground between them to be taken as flat. */
function distance(from: Point, to: Point): number {
  return EARTH_RADIUS * RADIANS * Math.hypot(to.lat - from.lat, (to.lon - from.lon) * Math.cos(from.lat * RADIANS));
}

export async function summarise(source: ParseInput): Promise<Summary> {
  const summary = { points: 0, skipped: 0, metres: 0, climbed: 0 };
  let last: Point | undefined;
  for await (const here of points.stream(source, { onInvalid: () => summary.skipped++ })) {
    summary.points++;
    if (last) summary.metres += distance(last, here);
    if (last?.ele !== undefined && here.ele !== undefined) summary.climbed += Math.max(here.ele - last.ele, 0);
    last = here;
  }
  return { ...summary, metres: Math.round(summary.metres), climbed: Math.round(summary.climbed) };
}

if (process.argv[1] === import.meta.filename) {
  const file = createReadStream(process.argv[2] ?? new URL("data/walk.gpx", import.meta.url));
  console.log(await summarise(file));
}
