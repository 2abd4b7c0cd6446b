/** Typed rows from a sheet of 300 MB in a zip file, and the memory that an entry of 1 GiB takes. It needs `zip`. */
import { execFileSync } from "node:child_process";
import { existsSync, openAsBlob, renameSync } from "node:fs";
import { Digest } from "./file/jobs.ts";
import { type Shape, SHAPES } from "./harness/documents.ts";
import { largeFile, shapeFiles } from "./harness/files.ts";
import type { FileContender, Suite } from "./harness/suite.ts";

interface Row {
  number: number;
  cells: { at: string; type?: string; value?: number }[];
}

/** The zip file beside an XML file. It is written if it is not there yet. */
function zipped(path: string): string {
  if (!existsSync(`${path}.zip`)) {
    execFileSync("zip", ["-qj", `${path}.draft.zip`, path]);
    renameSync(`${path}.draft.zip`, `${path}.zip`);
  }
  return `${path}.zip`;
}

function see(digest: Digest, { number, cells }: Row): void {
  let sum = number;
  for (const { at, type, value } of cells) sum += at.length + (type?.length ?? 0) + (value ?? 0);
  digest.see(sum);
}

const xylem: FileContender = async (path) => {
  const { x } = await import("../converter.ts");
  const { openZip } = await import("../src/archive/mod.ts");
  const cell = x.object({ at: x.string("@r"), type: x.string("@t").optional(), value: x.number("v").optional() });
  const sheet = x.array(x.object({ number: x.number("@r"), cells: cell.array("c") }), "/worksheet/sheetData/row");
  const zip = zipped(path);
  return async () => {
    const digest = new Digest();
    const { entries } = await openZip(await openAsBlob(zip));
    for await (const row of sheet.stream(entries[0])) see(digest, row);
    return digest.result();
  };
};

const peers: FileContender = async (path) => {
  const { SaxesParser } = await import("saxes");
  const { default: yauzl } = await import("yauzl");
  const zip = zipped(path);
  return async () => {
    const digest = new Digest();
    const parser = new SaxesParser();
    let row: Row;
    let text = "";
    parser.on("opentag", ({ name, attributes }) => {
      if (name === "row") row = { number: Number(attributes.r), cells: [] };
      else if (name === "c") row.cells.push({ at: attributes.r, type: attributes.t, value: undefined });
      text = "";
    });
    parser.on("text", (piece) => text += piece);
    parser.on("closetag", ({ name }) => {
      if (name === "v") row.cells.at(-1)!.value = Number(text);
      else if (name === "row") see(digest, row);
    });
    const file = await yauzl.openPromise(zip);
    for await (const entry of file.eachEntry()) {
      for await (const chunk of (await file.openReadStreamPromise(entry)).setEncoding("utf8")) parser.write(chunk);
    }
    parser.close();
    return digest.result();
  };
};

const SAME_ROW: Shape = { ...SHAPES.cells, item: () => '<row r="1"><c r="A1"><v>1</v></c></row>' };

function probe(name: string, shape: Shape): (scale: number) => Promise<unknown> {
  return async (scale) => (await xylem(largeFile(name, shape, 2 ** 30 * scale), name) as () => unknown)();
}

export default [{
  kind: "file",
  name: "typed rows from a zip entry",
  documents: shapeFiles({ cells: SHAPES.cells }),
  contenders: { "openZip": xylem, "yauzl and saxes": peers },
  ratios: [{ contender: "openZip", peer: "yauzl and saxes", atLeast: 3.5 }],
}, {
  kind: "probe",
  name: "an entry of 1 GiB",
  cases: { "cells": probe("cells", SHAPES.cells), "one row repeated": probe("same-row", SAME_ROW) },
  maxRssMiB: 160,
}] satisfies Suite;
