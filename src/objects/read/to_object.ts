/** Reads a whole input as one object. */
import { AsyncTapeReader } from "../../tokenizer/async_reader.ts";
import type { XmlInput, XmlSource } from "../../tokenizer/input/kinds.ts";
import { TapeReader } from "../../tokenizer/reader.ts";
import { type Reading, readingOf } from "../shape.ts";
import type { ToObjectOptions, XmlObject } from "../types.ts";
import { TapeObjects } from "./from_tape.ts";
import { openDocument } from "./paths.ts";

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
  const reader = new TapeReader(input, options);
  try {
    const objects = beginDocument(reader, reading);
    while (reader.next()) objects.readTape();
    return objects.builder.takeDocument(0) as XmlObject<Scalar>;
  } catch (error) {
    reader.fail(error);
    throw error;
  } finally {
    reader.close();
  }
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
  const reader = new AsyncTapeReader(source, options);
  try {
    const objects = beginDocument(reader, reading);
    do while (reader.next()) objects.readTape(); while (await reader.pull());
    return objects.builder.takeDocument(0) as XmlObject<Scalar>;
  } catch (error) {
    reader.fail(error);
    throw error;
  } finally {
    await reader.close();
  }
}

function beginDocument(reader: TapeReader, reading: Reading): TapeObjects {
  const objects = new TapeObjects(reader, reading);
  objects.builder.begin(openDocument(reading.shape.rules?.start));
  return objects;
}
