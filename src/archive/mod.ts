/**
 * Reads XML from inside gzip data and zip files. Nothing is unpacked to disk.
 *
 * ```ts
 * import { openAsBlob } from "node:fs";
 * import { parseXmlAsync } from "@xylem/xml";
 * import { openZip } from "@xylem/xml/archive";
 *
 * const book = await openZip(await openAsBlob("data/harvest.xlsx"));
 * const workbook = await parseXmlAsync(book.entry("xl/workbook.xml"));
 * console.log(workbook.root.localName); // workbook
 * ```
 *
 * @module
 */
export { XmlArchiveError } from "./error.ts";
export { gunzip } from "./gunzip.ts";
export type { ArchiveOptions } from "./limit.ts";
export { openZip, type ZipArchive, type ZipEntry } from "./zip.ts";
