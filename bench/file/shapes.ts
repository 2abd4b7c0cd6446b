/** The shapes of the large files, modelled on a map export, an encyclopedia's dump and a shop's catalogue. */
import { type Random, type Shape, SHAPES, words } from "../harness/documents.ts";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const RUSSIAN = ("берёза река долина город история население область район года века север озеро дорога школа " +
  "известный большой находится является после между и в на с по 1917 2004")
  .split(" ");
const PLACES = ["Łódź", "Šiauliai", "Győr", "Πάτρα", "Çeşme", "札幌"];

function digits(random: Random, count: number): string {
  return String(random(10 ** count)).padStart(count, "0");
}

function tags(random: Random): string {
  const tag = () =>
    `    <tag k="${words(random, 1)}" v="${words(random, 1 + random(2), random(20) ? undefined : PLACES)}"/>\n`;
  return Array.from({ length: 1 + random(4) }, tag).join("");
}

function sentence(random: Random): string {
  const link = random(3) ? "" : ` [[${words(random, 2, RUSSIAN)}]]`;
  const source = random(8) ? "" : `&lt;ref name=&quot;${words(random, 1)}&quot;&gt;${words(random, 4)}&lt;/ref&gt;`;
  return `${words(random, 6 + random(12), RUSSIAN)}${link}.${source}${random(4) ? " " : "\n\n"}`;
}

export const FILE_SHAPES = {
  /** Attributes, with a character above U+00FF every few thousand bytes. */
  map: {
    head: `${DECLARATION}<map>\n`,
    item: (random, index) =>
      `  <node id="${25e7 + index}" version="${1 + random(9)}" timestamp="2024-0${1 + random(9)}-1${
        random(10)
      }T08:30:00Z"` +
      ` uid="${random(1e6)}" user="${words(random, 1)}" changeset="${random(1e8)}"` +
      ` lat="52.${digits(random, 7)}" lon="13.${digits(random, 7)}"` +
      (random(4) ? "/>\n" : `>\n${tags(random)}  </node>\n`),
    tail: "</map>\n",
  },
  /** Russian text with references, from a line to some 60 KB a page. */
  articles: {
    head: `${DECLARATION}<wiki>\n`,
    item: (random, index) =>
      `  <page>\n    <title>${words(random, 1 + random(3), RUSSIAN)}</title>\n    <id>${index}</id>\n    <revision>\n` +
      `      <timestamp>2024-0${1 + random(9)}-1${random(10)}T08:30:00Z</timestamp>\n` +
      `      <contributor>\n        <username>${words(random, 1)}</username>\n      </contributor>\n` +
      `      <text xml:space="preserve">${
        Array.from({ length: 1 + random(random(10) ? 40 : 400) }, () => sentence(random)).join("")
      }</text>\n    </revision>\n  </page>\n`,
    tail: "</wiki>\n",
  },
  /** Small elements, all ASCII. */
  catalog: SHAPES.records,
} satisfies Record<string, Shape>;
