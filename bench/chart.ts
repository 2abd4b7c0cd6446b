/** Draws the README's chart from the figures that `compare file --runtime node --save` has saved. */
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { WriterSync } from "../writer.ts";
import { geometricMean } from "./harness/report.ts";

/** The charted benchmarks of `file_suite.ts`: the name, the heading, and a label for each contender, Xylem's first. */
const JOBS = [
  ["one path", "Read the values at one path", { scanner: "Xylem's scanner", saxes: "saxes", "sax 2": "sax 2" }],
  ["records", "Build an object for each record", { "stream()": "Xylem's stream()", saxes: "saxes, by hand" }],
  ["check on one core", "Check that it is well-formed", { "xylem check": "xylem check", xmllint: "xmllint --stream" }],
] as const;
const TITLE = "A 300 MB file on Node 20, in a new process (MB/s, more is better)";

const WIDTH = 720;
const LABEL_WIDTH = 150;
const LONGEST_BAR = 510;
const ROW = 24;
/** Middle tones, since an image cannot know whether the page around it is light or dark. */
const COLOURS = { text: "#747c86", ours: "#2a9461", peer: "#939ba5" };

interface Bar {
  label: string;
  speed: number;
}

/** The geometric mean of a contender's speeds on the suite's files. */
function speedOf(figures: Record<string, number>, work: string, contender: string): number {
  const speeds = Object.entries(figures)
    .filter(([key]) => key.startsWith(`node/file/${work}/${contender}/`) && key.endsWith("(MB/s)"));
  if (speeds.length === 0) throw new Error(`The figures have no run of "${contender}" in "${work}" on Node`);
  return geometricMean(speeds.map(([, speed]) => speed));
}

function draw(groups: { heading: string; bars: Bar[] }[]): string {
  const bars = groups.flatMap(({ bars }) => bars);
  const fastest = Math.max(...bars.map(({ speed }) => speed));
  const height = ROW * (1.5 + groups.length * 1.5 + bars.length);
  const svg = new WriterSync({ prettyPrint: true });
  const text = (x: number, y: number, content: string, style: Record<string, string> = {}) =>
    svg.writeElement("text", { x: `${x}`, y: `${y}`, ...style }, content);

  svg.writeStartElement("svg", {
    attributes: {
      xmlns: "http://www.w3.org/2000/svg",
      width: `${WIDTH}`,
      viewBox: `0 0 ${WIDTH} ${height}`,
      role: "img",
      fill: COLOURS.text,
      "font-family": "system-ui, sans-serif",
      "font-size": "14",
    },
  });
  svg.writeElement("title", {}, TITLE);
  let y = ROW * 0.75;
  text(0, y, TITLE, { "font-size": "16", "font-weight": "bold" });
  for (const { heading, bars } of groups) {
    text(0, y += ROW * 1.5, heading, { "font-weight": "bold" });
    bars.forEach(({ label, speed }, index) => {
      const length = Math.round(speed / fastest * LONGEST_BAR);
      const fill = index === 0 ? COLOURS.ours : COLOURS.peer;
      text(LABEL_WIDTH - 10, y += ROW, label, { "text-anchor": "end" });
      svg.writeElement("rect", { x: `${LABEL_WIDTH}`, y: `${y - 14}`, width: `${length}`, height: "18", fill });
      text(LABEL_WIDTH + length + 8, y, Math.round(speed).toLocaleString("en"));
    });
  }
  svg.writeEndDocument();
  return `${svg.getXmlString()}\n`;
}

const [figuresFile = "bench/figures.json", chartFile = "docs/file-speed.svg"] = process.argv.slice(2);
const figures = JSON.parse(readFileSync(figuresFile, "utf8"));
const groups = JOBS.map(([work, heading, labels]) => ({
  heading,
  bars: Object.entries(labels).map(([contender, label]) => ({ label, speed: speedOf(figures, work, contender) })),
}));
writeFileSync(chartFile, draw(groups));
