/**
 * Keeps the high points of a gzipped GPX track, gzip in and gzip out, in constant memory.
 * Run: `gzip < examples/data/walk.gpx | deno run examples/filter_gzip.ts 105 | gunzip`
 */
import { x } from "../converter.ts";

const points = x.object({
  lat: x.number("@lat"),
  lon: x.number("@lon"),
  ele: x.number().optional(),
  time: x.date().optional(),
}).array("/gpx/trk/trkseg/trkpt");

const namespaces = [{ prefix: "", uri: "http://www.topografix.com/GPX/1/1" }];

export async function keepAbove(
  metres: number,
  input: ReadableStream<BufferSource>,
  output: WritableStream<Uint8Array>,
): Promise<void> {
  async function* high() {
    for await (const point of points.stream(input.pipeThrough(new DecompressionStream("gzip")))) {
      if (point.ele !== undefined && point.ele > metres) yield point;
    }
  }
  const gzip = new CompressionStream("gzip");
  await Promise.all([
    points.writeToStream(high(), gzip.writable, { namespaces, includeDeclaration: true, prettyPrint: true }),
    gzip.readable.pipeTo(output),
  ]);
}

if (import.meta.main) await keepAbove(Number(Deno.args[0] ?? 0), Deno.stdin.readable, Deno.stdout.writable);
