/** Xylem doing the jobs on large files. */
import type { FileContender } from "../harness/suite.ts";
import { Digest, JOBS } from "./jobs.ts";
import { fileStream, type Open } from "./sources.ts";

export function scanner(open: Open = fileStream): FileContender {
  return async (path, name) => {
    const { xmlScannerAsync } = await import("../../mod.ts");
    const { selecting } = await import("../reader/xylem.ts");
    return async () => {
      const digest = new Digest();
      await xmlScannerAsync(await open(path), selecting(JOBS[name].selection, digest.see));
      return digest.result();
    };
  };
}

export const stream: FileContender = async (path, name) => {
  const { x } = await import("../../converter.ts");
  const { record, fields, numbers } = JOBS[name];
  const keys = Object.keys(fields);
  const field = (key: string) => numbers.includes(key) ? x.number(`./${fields[key]}`) : x.string(`./${fields[key]}`);
  return async () => {
    const digest = new Digest();
    const schema = x.object(Object.fromEntries(keys.map((key) => [key, field(key)]))).array(`/${record}`);
    for await (const item of schema.stream(fileStream(path))) {
      digest.seeRecord(item, keys);
    }
    return digest.result();
  };
};

export const streamObjects: FileContender = async (path, name) => {
  const { streamObjects } = await import("../../src/objects/mod.ts");
  return async () => {
    const digest = new Digest();
    for await (const object of streamObjects(fileStream(path), `/${JOBS[name].record}`)) digest.seeValue(object);
    return digest.result();
  };
};
