/** A map export with three kinds of record and their tags, read by a schema and by saxes. */
import { Digest } from "../file/jobs.ts";
import { reading, saxes } from "../file/peers.ts";
import { FILE_SHAPES } from "../file/shapes.ts";
import { fileStream } from "../file/sources.ts";
import { type Random, type Shape, words } from "../harness/documents.ts";
import type { FileContender } from "../harness/suite.ts";

type Tags = Record<string, string>;
interface Member {
  type: string;
  ref: number;
  role: string;
}
type Feature =
  | { kind: "node"; value: { id: number; lat: number; lon: number; tags: Tags } }
  | { kind: "way"; value: { id: number; nodes: number[]; tags: Tags } }
  | { kind: "relation"; value: { id: number; members: Member[]; tags: Tags } };

const KEYS = ["name", "highway", "building", "source", "addr:street", "surface", "natural", "amenity"];

function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => `    ${line(index)}\n`).join("");
}

function tags(random: Random): string {
  const first = random(KEYS.length);
  return lines(
    1 + random(4),
    (i) => `<tag k="${KEYS[(first + i) % KEYS.length]}" v="${words(random, 1 + random(2))}"/>`,
  );
}

/** Of fifty records, six are ways and one is a relation. */
export const FEATURES: Shape = {
  ...FILE_SHAPES.map,
  item(random, index) {
    const node = FILE_SHAPES.map.item(random, index).replace(/>\n.*<\/node>/s, () => `>\n${tags(random)}  </node>`);
    if (index % 50 < 43) return node;
    const attributes = / id=.*?(?= lat=)/.exec(node)![0];
    const ref = () => 25e7 + random(1e6);
    const [name, parts] = index % 50 < 49
      ? ["way", lines(2 + random(14), () => `<nd ref="${ref()}"/>`)]
      : ["relation", lines(1 + random(9), () => `<member type="way" ref="${ref()}" role="${words(random, 1)}"/>`)];
    return `  <${name}${attributes}>\n${parts}${tags(random)}  </${name}>\n`;
  },
};

function see(feature: Feature, { see }: Digest): void {
  see(feature.value.id);
  if (feature.kind === "node") see(feature.value.lat + feature.value.lon);
  else if (feature.kind === "way") feature.value.nodes.forEach(see);
  else for (const { type, ref, role } of feature.value.members) [type, ref, role].forEach(see);
  const { tags } = feature.value;
  for (const key in tags) {
    see(key);
    see(tags[key]);
  }
}

export const bySchema: FileContender = async (path) => {
  const { x } = await import("../../converter.ts");
  return async () => {
    const [id, tags] = [x.number("@id"), x.record("@k", x.string("@v"), "tag")];
    const member = x.object({ type: x.string("@type"), ref: x.number("@ref"), role: x.string("@role") });
    const feature = x.choice({
      node: x.object({ id, lat: x.number("@lat"), lon: x.number("@lon"), tags }),
      way: x.object({ id, nodes: x.number().array("nd/@ref"), tags }),
      relation: x.object({ id, members: member.array("member"), tags }),
    });
    const digest = new Digest();
    for await (const each of x.document("map", feature.array()).stream(fileStream(path))) see(each, digest);
    return digest.result();
  };
};

/** Builds the same records with hand-written saxes handlers, which validate nothing. */
export const byHand: FileContender = reading(saxes, (_job, digest) => {
  let feature: Feature | undefined;
  let depth = 0;
  return {
    open({ name, attributes: a }) {
      if (++depth === 2) {
        if (name === "node") feature = { kind: name, value: { id: +a.id, lat: +a.lat, lon: +a.lon, tags: {} } };
        else if (name === "way") feature = { kind: name, value: { id: +a.id, nodes: [], tags: {} } };
        else if (name === "relation") feature = { kind: name, value: { id: +a.id, members: [], tags: {} } };
      } else if (name === "tag") feature!.value.tags[a.k] = a.v;
      else if (feature?.kind === "way") feature.value.nodes.push(+a.ref);
      else if (feature?.kind === "relation") feature.value.members.push({ type: a.type, ref: +a.ref, role: a.role });
    },
    text() {},
    close() {
      if (depth-- !== 2 || feature === undefined) return;
      see(feature, digest);
      feature = undefined;
    },
  };
});
