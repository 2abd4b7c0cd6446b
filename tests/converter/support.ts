import { assert, assertEquals } from "@std/assert";
import { type ParseOptions, XmlParseError, type XmlSchema } from "../../converter.ts";
import { cut, streamOf, utf8 } from "../support/inputs.ts";

type Schema = XmlSchema<unknown, unknown>;

/** Checks the result of `parseSync`, and of `parse` on a stream of tiny chunks, before and after `compile()`. */
export async function reads(schema: Schema, xml: string, expected: unknown, options?: ParseOptions): Promise<void> {
  for (const each of [schema, schema.compile()]) {
    assertEquals(each.parseSync(xml, options), expected);
    for (const size of [1, 7]) assertEquals(await each.parse(streamOf(cut(utf8(xml), size)), options), expected);
  }
}

/** Like `reads`, but expects the issues in `expected`, each written as `path code`. Gives the error. */
export async function refuses(schema: Schema, xml: string, expected: string[], options?: ParseOptions) {
  const whole = schema.safeParseSync(xml, options);
  for (const result of [whole, await schema.compile().safeParse(streamOf(cut(utf8(xml), 3)), options)]) {
    assert(!result.success && result.error instanceof XmlParseError, "Expected issues");
    assertEquals(codesOf(result.error), expected);
    assertEquals(result.error.issues.map(({ line }) => line), whole.error.issues.map(({ line }) => line));
  }
  return whole.error as XmlParseError;
}

export function codesOf(error: XmlParseError): string[] {
  return error.issues.map(({ path, code }) => `${path.join(".")} ${code}`.trim());
}

/** A sink that notes what happens to it. */
export function recorder() {
  const decoder = new TextDecoder();
  const sink = {
    text: "",
    state: "open",
    stream: new WritableStream<Uint8Array>({
      write: (chunk) => void (sink.text += decoder.decode(chunk, { stream: true })),
      close: () => void (sink.state = "closed"),
      abort: () => void (sink.state = "aborted"),
    }),
  };
  return sink;
}

/** Checks the output of writeSync, write and writeToStream, also after compile(). */
export async function writes(schema: Schema, data: unknown, expected: string, options?: object): Promise<void> {
  assertEquals(schema.writeSync(data, options), expected);
  assertEquals(await schema.compile().write(data, options), expected);
  const sink = recorder();
  await schema.writeToStream(data, sink.stream, options);
  assertEquals([sink.text, sink.state], [expected, "closed"]);
}
