/** Finds the XML files of folders. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** Searches subfolders too, and ignores extensions: a file counts if it starts with "<", in UTF-8 or UTF-16. */
export function xmlFilesIn(folders: readonly string[]): string[] {
  return folders
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)))
    .filter((path) => statSync(path).isFile() && /^[\xef\xbb\xbf\xfe\xff\0\s]*</.test(readFileSync(path, "latin1")))
    .sort();
}

/** Decodes a file for other libraries, which take only strings or know few encodings. */
export function textOf(bytes: Uint8Array): string {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(new TextDecoder("latin1").decode(bytes.subarray(0, 200)));
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : declared?.[1];
  return new TextDecoder(encoding).decode(bytes);
}
