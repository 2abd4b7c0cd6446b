/**
 * Streams the nodes, ways and relations of an OpenStreetMap file of any size, with their tags, in one pass.
 * Run: `npx tsx examples/map_data.ts [FILE]`
 */
import { createReadStream } from "node:fs";
import process from "node:process";
import { x } from "@xylem/xml/converter";

const common = { id: x.number("@id"), tags: x.record("@k", x.string("@v"), "tag") };
const member = x.object({ type: x.enum(["node", "way", "relation"]), ref: x.number(), role: x.string() });

const feature = x.choice({
  node: x.object({ ...common, lat: x.number("@lat"), lon: x.number("@lon") }),
  way: x.object({ ...common, nodes: x.number().array("nd/@ref") }),
  relation: x.object({ ...common, members: member.array("member") }),
});

export const map = x.document("osm", feature.array());

if (process.argv[1] === import.meta.filename) {
  const file = createReadStream(process.argv[2] ?? new URL("data/map.xml", import.meta.url));
  for await (const { kind, value } of map.stream(file)) {
    console.log(kind, value.id, value.tags, kind === "way" ? `${value.nodes.length} nodes` : "");
  }
}
