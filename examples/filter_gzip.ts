/**
 * Keeps the high points of a gzipped GPX track, gzip in and gzip out, in constant memory.
 * Run: `gzip < examples/data/walk.gpx | npx tsx examples/filter_gzip.ts 105 | gunzip`
 */
import process from "node:process";
import { Readable, Writable } from "node:stream";
import { gunzip } from "@xylem/xml/archive";
import { x } from "@xylem/xml/converter";

const point = x.object({
  lat: x.number("@lat"),
  lon: x.number("@lon"),
  ele: x.number().optional(),
  time: x.date().optional(),
});

const namespaces = { "": "http://www.topografix.com/GPX/1/1" };
const points = x.document("gpx", point.array("trk/trkseg/trkpt"), { namespaces });

export async function keepAbove(
  metres: number,
  input: ReadableStream<BufferSource>,
  output: WritableStream<Uint8Array>,
): Promise<void> {
  async function* high() {
    for await (const point of points.stream(gunzip(input))) {
      if (point.ele !== undefined && point.ele > metres) yield point;
    }
  }
  const gzip = new CompressionStream("gzip");
  await Promise.all([
    points.writeToStream(high(), gzip.writable, { prettyPrint: true }),
    gzip.readable.pipeTo(output),
  ]);
}

if (process.argv[1] === import.meta.filename) {
  const input = Readable.toWeb(process.stdin) as ReadableStream<BufferSource>;
  await keepAbove(Number(process.argv[2] ?? 0), input, Writable.toWeb(process.stdout));
}
