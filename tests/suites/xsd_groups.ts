/** The groups of the W3C XML Schema Test Suite, from a folder of `*.json.gz` files. */
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

export interface Group {
  id: string;
  schemas: string[];
  valid: boolean;
  instances: { path: string; valid: boolean }[];
}

export type Read = (path: string) => Uint8Array | undefined;

export function suiteGroups(folder: string): [Group, Read][] {
  return readdirSync(folder).filter((file) => file.endsWith(".json.gz")).sort().flatMap((file) => {
    const { groups, files } = JSON.parse(gunzipSync(readFileSync(join(folder, file))).toString());
    const read: Read = (path) => Object.hasOwn(files, path) ? Buffer.from(files[path], "base64") : undefined;
    return groups.map((group: Group) => [group, read]);
  });
}
