import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { XmlSyntaxError } from "../../mod.ts";
import { XmlSplitError } from "../../src/reading/parts/error.ts";
import { openPart } from "../../src/reading/parts/part.ts";
import { ATTRIBUTE, KIND, TEXT } from "../../src/tokenizer/tape.ts";
import { bytes, utf8 } from "../support/inputs.ts";

const ITEMS = { names: ["i"], finder: () => (tape, token) => tape.name(token).qname === "i" };

/** The values and warnings of all parts in order, or the error of the first that fails. */
async function readIn(count: number, input: Uint8Array, options): Promise<string[] | Error> {
  const values = [];
  const warnings = [];
  const file = { size: input.length, slice: (start, end) => input.slice(start, end) };
  for (let index = 0; index < count; index++) {
    const reader = openPart(file, { index, count }, ITEMS, {
      ...options,
      onWarning: ({ code }) => warnings.push(code),
    });
    try {
      do {
        while (reader.next()) {
          const { tape } = reader;
          for (let at = 0; at < tape.end && !reader.inHead; at += 4) {
            if ([TEXT, ATTRIBUTE].includes(tape.data[at] & KIND)) values.push(tape.value(at));
          }
        }
      } while (await reader.pull());
    } catch (error) {
      if (error instanceof XmlSplitError || error instanceof XmlSyntaxError) return error;
      throw error;
    } finally {
      await reader.close();
    }
  }
  return [...values, ...warnings];
}

/** Reading in parts may fail with `XmlSplitError`, but must otherwise give the same result as reading the whole. */
async function checkParts(inputs: fc.Arbitrary<Uint8Array>, options): Promise<void> {
  let agreed = 0;
  const property = fc.asyncProperty(inputs, fc.integer({ min: 2, max: 5 }), async (input, count) => {
    const [whole, parts] = [await readIn(1, input, options), await readIn(count, input, options)];
    if (parts instanceof XmlSplitError) return;
    assertEquals(parts instanceof Error ? parts.code : parts, whole instanceof Error ? whole.code : whole);
    if (!(parts instanceof Error)) agreed++;
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
  assert(agreed > 20, `${agreed}`);
}

const items = fc.array(fc.constantFrom("<i>1</i>", "<i>2</i>", "<i>é</i>", "<i k='3'/>"), {
  minLength: 1,
  maxLength: 6,
})
  .map((list) => list.join(""));
const prolog = fc.constantFrom(
  "",
  "",
  "\n",
  '<?xml version="1.0"?>',
  '<?xml version="1.1"?>',
  '<!DOCTYPE r [<!ATTLIST i d CDATA "4">]>',
);

describe("parts", () => {
  it("of a sequence keep each prolog to its own document", async () => {
    const root = fc.oneof(
      { weight: 4, arbitrary: items },
      fc.constant("<i>&#1;</i>"),
      items.map((xml) => `<r>${xml}</r>`),
    );
    const documents = fc.array(fc.tuple(prolog, root), { minLength: 1, maxLength: 3 });
    await checkParts(documents.map((list) => utf8(list.flat().join(""))), { documentMode: "sequence" });
  });

  it("under lenient take no record from junk, and none from a subset that is skipped", async () => {
    const start = fc.oneof(prolog, fc.constant(`<!DOCTYPE r [<!oops><!ENTITY e "<i>no</i>">]>`));
    const junk = fc.oneof(fc.constantFrom("", "\0", "x<r/>"), items, items.map((xml) => `x${xml}`));
    const documents = fc.tuple(start, items, junk).map(([start, body, junk]) => utf8(`${start}<r>${body}</r>${junk}`));
    await checkParts(documents, { lenient: true });
  });

  it("read the code pages of DOS, and control characters", async () => {
    const encoded = items.map((xml) => [...xml].map((char) => char === "é" ? [0x82, 0x07] : char));
    const declaration = '<?xml version="1.0" encoding="IBM850"?>';
    await checkParts(encoded.map((body) => bytes(declaration, "<r>", ...body, "</r>")), { invalidCharacters: "keep" });
  });
});
