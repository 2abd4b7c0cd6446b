/** Reads a whole input as one object. */
import { openReader, openReaderSync } from "../../reading/open.ts";
import { type Consumer, readAll, readAllSync } from "../../reading/read_all.ts";
import type { XmlInput, XmlSource } from "../../tokenizer/input/kinds.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { warnerFor } from "../near_misses.ts";
import { type Reading, readingOf } from "../shape.ts";
import type { ToObjectOptions, XmlObject } from "../types.ts";
import { TapeObjects } from "./from_tape.ts";
import { openDocument } from "./paths.ts";

const TRAITS = { showsDeclarations: true };

/**
 * Reads a document as a plain object. Values are strings, exactly as read, unless `convert` makes something else.
 *
 * ```ts
 * import { toObject } from "@xylem/xml/objects";
 *
 * console.log(toObject(`<shed id="1"><tool>axe</tool><tool>hoe</tool></shed>`));
 * // { shed: { "@id": "1", tool: [ "axe", "hoe" ] } }
 * ```
 *
 * @throws {XmlSyntaxError} If the input is not well-formed.
 * @throws {XmlLimitError} If it is beyond a limit.
 * @throws {XmlShapeError} If the options would give two values one key.
 */
export function toObject<Scalar = string>(input: XmlInput, options: ToObjectOptions<Scalar> = {}): XmlObject<Scalar> {
  const reading = readingOf(options);
  return readAllSync(openReaderSync(input, options, TRAITS), (reader) => objectOf<Scalar>(reader, reading, input));
}

/**
 * Like `toObject`, and also for a stream, a request, a `Blob` or a `Response`.
 *
 * ```ts
 * import { toObjectAsync } from "@xylem/xml/objects";
 *
 * console.log(await toObjectAsync(new Response("<tool>axe</tool>"))); // { tool: "axe" }
 * ```
 */
export async function toObjectAsync<Scalar = string>(
  source: XmlSource,
  options: ToObjectOptions<Scalar> = {},
): Promise<XmlObject<Scalar>> {
  const reading = readingOf(options);
  return await readAll(openReader(source, options, TRAITS), (reader) => objectOf<Scalar>(reader, reading, source));
}

function objectOf<Scalar>(reader: TapeReader, reading: Reading, input: XmlSource): Consumer<XmlObject<Scalar>> {
  const objects = new TapeObjects(reader, reading);
  objects.builder.begin(openDocument(reading.shape.rules?.start, input));
  const warner = warnerFor(reading.shape.rules, reader);
  return {
    readTape() {
      objects.readTape();
      warner?.readTape();
    },
    finish() {
      warner?.finish?.();
      return objects.builder.takeDocument(0) as XmlObject<Scalar>;
    },
  };
}
