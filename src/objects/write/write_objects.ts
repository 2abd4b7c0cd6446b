/** Writes any number of objects to a sink, as the records of one document. */
import { isQName } from "../../syntax/chars.ts";
import { isIterable } from "../../tokenizer/input/kinds.ts";
import { AsyncChannel } from "../../writer/async_channel.ts";
import type { ByteTarget } from "../../writer/byte_sinks.ts";
import { cannotUse } from "../../writer/error.ts";
import type { Serializer } from "../../writer/serializer.ts";
import type { RuleState } from "../rules.ts";
import { type Shape, shapeOf } from "../shape.ts";
import type { WriteObjectsOptions } from "../types.ts";
import { Emitter } from "./emitter.ts";
import { writeProlog } from "./from_object.ts";
import { isEntries } from "./values.ts";

/**
 * Writes each item as the last element of `path`, inside the elements that the other steps name, and then closes the
 * sink. A slow sink holds the items back. After a fault the sink is aborted, so that half a document does not pass for
 * a whole one.
 *
 * ```ts
 * import { writeObjects } from "@xylem/xml/objects";
 *
 * const { readable, writable } = new TransformStream();
 * const text = new Response(readable).text();
 * await writeObjects(writable, "/shed/tool", [{ "@kg": 2, "#text": "axe" }, "hoe"]);
 * console.log(await text); // <shed><tool kg="2">axe</tool><tool>hoe</tool></shed>
 * ```
 */
export async function writeObjects(
  sink: ByteTarget,
  path: string,
  items: Iterable<unknown> | AsyncIterable<unknown>,
  options: WriteObjectsOptions = {},
): Promise<void> {
  const channel = new AsyncChannel(sink, options, undefined);
  try {
    const records = new RecordWriter(channel.xml, path, options);
    if (!isIterable(items)) throw cannotUse("the items", items, "they must be an array or another iterable");
    // Nothing is awaited before the loop: a Node stream that fails with no one reading it would end the process.
    channel.run(() => records.open());
    for await (const item of items) await channel.run(() => records.write(item));
    await channel.run(() => records.close());
  } catch (error) {
    // The fault that led here is the one to report, even if aborting fails too.
    await channel.abort(error).catch(() => {});
    throw error;
  }
  await channel.close();
}

/** Writes the start tags that enclose the records, then each record, and then the end tags. */
export class RecordWriter {
  readonly #xml: Serializer;
  readonly #options: WriteObjectsOptions;
  readonly #shape: Shape;
  readonly #emitter: Emitter;
  readonly #ancestors: string[];
  readonly #name: string;
  #parentRule: RuleState | undefined;
  #count = 0;

  constructor(xml: Serializer, path: string, options: WriteObjectsOptions) {
    const steps = typeof path === "string" ? path.replace(/^\//, "").split("/") : [];
    if (steps.length < 2 || !steps.every(isQName)) {
      throw cannotUse("the path", path, `it must name the root and the records, as "/urlset/url" does`);
    }
    this.#xml = xml;
    this.#options = options;
    this.#shape = shapeOf(options);
    this.#emitter = new Emitter(xml, this.#shape);
    this.#name = steps.pop()!;
    this.#ancestors = steps;
    this.#parentRule = this.#shape.rules?.start;
  }

  open(): void {
    writeProlog(this.#xml, this.#options);
    const { head = {} } = this.#options;
    let outer = head as Record<string, unknown>;
    if (!isEntries(head) || Object.keys(head).some((key) => key !== this.#ancestors[0])) {
      throw cannotUse("head", head, `it must be an object whose one key is the root, ${this.#ancestors[0]}`);
    }
    for (const [depth, name] of this.#ancestors.entries()) {
      const given = Object.hasOwn(outer, name) ? outer[name] : undefined;
      const own = given === "" ? {} : given ?? {};
      if (!isEntries(own)) throw cannotUse(`${name} in head`, own, "it must be one object");
      const inner = this.#ancestors[depth + 1];
      this.#emitter.open(name, inner === undefined ? own : { ...own, [inner]: undefined }, this.#parentRule);
      outer = own;
      this.#parentRule = this.#emitter.ruleOf(name, own, this.#parentRule);
    }
  }

  write(item: unknown): void {
    this.#emitter.item(this.#name, item, this.#parentRule, this.#count++);
  }

  close(): void {
    while (this.#xml.depth > 0) this.#xml.endElement(true);
  }
}
