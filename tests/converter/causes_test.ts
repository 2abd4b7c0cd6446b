import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { typeErrors } from "../support/type_errors.ts";

class $ZodAsyncError extends Error {}

/** As zod 4 behaves: whatever its `safeParse` throws, its `validate` gives a promise. */
function zodLike(check) {
  return { _zod: {}, safeParse: check, "~standard": { validate: (value) => Promise.resolve(value).then(check) } };
}

describe("the converter names the cause", () => {
  it("when a check of zod throws, which makes zod give a promise", () => {
    const url = x.string().pipe(zodLike((text) => new URL(text)));
    assertEquals(url.safeParseSync("<v>nope</v>").error.code, "transform_failed");
    const slow = x.string().pipe(zodLike(() => {
      throw new $ZodAsyncError();
    }));
    assertThrows(() => slow.safeParseSync("<v/>"), TypeError, "asynchronous");
  });

  it("of malformed events", () => {
    const start = { type: "START_ELEMENT", name: "a", attributes: {} };
    for (
      const events of [[{ type: "START_ELEMENT", name: 1 }], [{ type: "START_ELEMENT" }], [start, null], [start, {
        type: "CDATA",
      }]]
    ) {
      assertEquals(x.string()["~standard"].validate(events).issues[0].code, "invalid_xml");
    }
  });

  it("of a date that has the right form", () => {
    for (
      const [text, words] of [["2023-02-30", "no such day"], ["2023-02-03T25:00", "no such time"], [
        "3 Feb 2023 10:00 IST",
        "zone",
      ], ["soon", "form"]]
    ) {
      assertStringIncludes(x.date().safeParseSync(`<v>${text}</v>`).error.message, words);
    }
  });

  it("of a type error in data that also leaves out an optional key", () => {
    const errors = typeErrors([`import { type InferInput, x, type XmlSchema } from "@xylem/xml/converter";
      const lines = x.document("r", x.object({ count: x.number(), note: x.string().optional() }).array("line"));
      export const good: InferInput<typeof lines> = [{ count: 1 }];
      export const write = <T>(schema: XmlSchema<T>, data: T) => schema.writeSync(data);
      export const put = <S extends XmlSchema<unknown, unknown>>(to: S, data: InferInput<S>) => to.writeSync(data);
      const bad = [{ count: "1" }];
      lines.writeSync(bad);`]);
    assertStringIncludes(errors, "Types of property 'count' are incompatible");
    assertEquals([errors.includes("is missing"), errors.split("error TS").length], [false, 2]);
  });

  it("when a document with no array is streamed", () => {
    assertThrows(() => x.document("r", { i: x.string().array() }).streamSync("<r/>"), TypeError, "content is no array");
  });
});
