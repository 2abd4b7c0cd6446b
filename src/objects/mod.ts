/**
 * XML to plain objects and back, with no schema.
 *
 * ```ts
 * import { fromObject, toObject } from "@xylem/xml/objects";
 *
 * const object = toObject(`<shed id="1"><tool>axe</tool><tool>hoe</tool></shed>`);
 * console.log(object); // { shed: { "@id": "1", tool: [ "axe", "hoe" ] } }
 * console.log(fromObject(object)); // the same XML again
 * ```
 *
 * @module
 */
export { XmlLimitError, XmlSyntaxError } from "../syntax/errors.ts";
export { XmlSplitError } from "../reading/parts/error.ts";
export type { XmlFile } from "../reading/parts/file.ts";
export type { XmlPart } from "../reading/parts/part.ts";
export { XmlWriteError } from "../writer/error.ts";
export { XPathError } from "../xpath/error.ts";
export { XmlShapeError } from "./error.ts";
export { toObject, toObjectAsync } from "./read/to_object.ts";
export { streamObjects, streamObjectsSync } from "./stream/stream_objects.ts";
export type * from "./types.ts";
export { fromObject } from "./write/from_object.ts";
export { writeObjects } from "./write/write_objects.ts";
