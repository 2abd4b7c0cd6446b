/**
 * Reads XML from inside gzip data and zip files. Nothing is unpacked to disk.
 *
 * ```ts ignore
 * const book = await openZip(await openAsBlob("book.xlsx"));
 * const workbook = await parseXmlAsync(book.entry("xl/workbook.xml"));
 * const pages = streamObjects(gunzip(createReadStream("dump.xml.gz")), "//page");
 * ```
 *
 * @module
 */
export { XmlArchiveError } from "./error.ts";
export { gunzip } from "./gunzip.ts";
export type { ArchiveOptions } from "./limit.ts";
export { openZip, type ZipArchive, type ZipEntry } from "./zip.ts";
