// Finds the fenced examples in the README, the manual and the doc comments.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export interface Example {
  /** The file and line of the opening fence. */
  place: string;
  /** The words after the fence: the language first. */
  tags: string[];
  code: string;
}

/** A fence may be indented or stand in a doc comment. The example's lines then have the same margin as the fence. */
export function examplesIn(file: string, text: string): Example[] {
  const fenced = /^([ *]*)```(\w.*)\n([^]*?)^\1```/gm;
  const source = text.replaceAll("\r\n", "\n");
  return Array.from(source.matchAll(fenced), ({ 1: margin, 2: tags, 3: body, index }) => ({
    place: `${file}:${source.slice(0, index).split("\n").length}`,
    tags: tags.split(/\s+/),
    code: body.split("\n").map((line) => line.slice(margin.length)).join("\n"),
  }));
}

function filesIn(folder: string, recursive: boolean): string[] {
  return readdirSync(join(ROOT, folder), { recursive, encoding: "utf8" }).map((name) => join(folder, name));
}

export function allExamples(): Example[] {
  return [...filesIn(".", false), ...filesIn("docs", true), ...filesIn("src", true)]
    .filter((file) => /\.(md|ts)$/.test(file))
    .sort()
    .flatMap((file) => examplesIn(file, readFileSync(join(ROOT, file), "utf8")));
}
