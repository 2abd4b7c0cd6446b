// The routes that copy from the window of bytes print just what the plain routes print.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { ByteOutput, COPYING } from "../../src/select/copy/output.ts";
import { xmlLines } from "../../src/select/copy/xml.ts";
import { ElementWalk } from "../../src/select/element_walk.ts";
import { Selector } from "../../src/select/selector.ts";
import { TapeReader } from "../../src/tokenizer/reader.ts";
import { laneControl } from "../../src/tokenizer/simd/control.ts";
import { utf8 } from "../support/inputs.ts";
import { cut, xylem } from "./support.ts";

/** Most choices are the usual ones, so that many records can be copied. */
const mostly = (usual: string[], odd: string[]) =>
  fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...usual) },
    fc.constantFrom(...odd),
  );
const joined = (part: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(part, { maxLength }).map((all) => all.join(""));

const characters = fc.constantFrom(
  ...`a 1 -2.5 = @ , \\ > é 😀 \u00a0 \u3000 \u2028 \x7f n: n:v &amp; &lt; &gt; &quot; &apos; &#9; &#10; &#xD; &#61; &#xe9;
  &#x1F60a; &#110; &#0038;`.split(/[ \n]+/),
  ...[" ", "\t", "\n", "\r", "\r\n"],
);
const text = joined(
  fc.oneof(
    { weight: 8, arbitrary: characters },
    fc.constantFrom('"', "<![CDATA[<&lt;\r\n]]>", "<![CDATA[]]>"),
  ),
  4,
);
const gap = mostly(["", " ", "\n", "\n  ", "\n    ", "\r\n\t", "\n\n"], [
  "x",
  "&#32;",
  "<!--<-->",
  "<?i?>",
  "<![CDATA[ ]]>",
]);
const name = mostly(["a", "b", "c", "é"], ["n:a", "p", "tspan", "__proto__"]);
const attribute = fc.tuple(
  mostly([" "], ["\n   ", "\t"]),
  mostly(["k", "l", "xml:lang"], ["n:k", "a"]),
  joined(characters, 3),
  fc.constantFrom('"', "'"),
);
const attributes = fc.tuple(
  fc.uniqueArray(attribute, { maxLength: 2, selector: ([, name]) => name }),
  mostly([""], [
    " ",
    "\n",
    ' xml:space="preserve"',
    ' xmlns="urn:e"',
    ' xmlns=""',
    ' xmlns:i="urn:i" i:nil="true"',
  ]),
).map(([all, last]) =>
  all.map(([space, name, value, quote]) => `${space}${name}=${quote}${value}${quote}`).join("") + last
);

function element(depth: number): fc.Arbitrary<string> {
  const content = depth === 0 ? text : fc.oneof(text, children(depth - 1, 3));
  return fc.tuple(name, attributes, fc.option(content)).map((
    [name, attributes, content],
  ) => content === null ? `<${name}${attributes}/>` : `<${name}${attributes}>${content}</${name}>`);
}

function children(depth: number, most: number): fc.Arbitrary<string> {
  return fc.tuple(
    joined(fc.tuple(gap, element(depth)).map((pair) => pair.join("")), most),
    gap,
  ).map((all) => all.join(""));
}

/** Without the declaration of `n`, or without its end, a document is broken part of the way through. */
const documents = fc.tuple(
  fc.constantFrom(
    "",
    ' xmlns="urn:d"',
    ' xmlns:n="urn:n&amp;"',
    ' xmlns="urn:d" xmlns:n="urn:n"',
    ' xmlns:n="urn:n" xml:space="preserve"',
  ),
  children(2, 8),
  mostly(["</r>"], ["", "late</r>"]),
).map(([declarations, records, end]) => `<r${declarations}>\n${records.repeat(3)}${end}`);

/** Under so low a limit no window is bytes, and `--limit` takes the converter's route. */
const NO_BYTES = "--max-token-length 1000000";
const PLAIN = `${NO_BYTES} --limit 1000000`;
const FIELDS = "-f @k -f @* -f a -f b/c -f b/@l -f .//c -f .";

const COMMANDS = {
  "format": [
    "",
    "--minify",
    "--indent tab",
    "--indent 0",
    "--keep-blank-lines",
  ],
  "select": ["/r/* --xml", "//a --xml", "//*[@k] --xml"],
  [`select ${FIELDS}`]: [
    "/r/* --csv",
    "//a --tsv",
    "/r/* --csv --verbatim",
    "//*",
    "/r/* --ns =urn:d",
  ],
  "select -f a": ["//b --csv"],
  "json --each": [
    "/r/*",
    "//a",
    "/r/* --array b",
    "/r/* --array /r/a/c",
    "//b --all-arrays",
    "/r/* --ignore-attributes",
  ],
};

async function copying(words: string, xml: string, size: number) {
  const { prototype } = ByteOutput;
  const { copy, value } = prototype;
  let copies = 0;
  const counted = (method) =>
    function (...all) {
      copies++;
      return method.apply(this, all);
    };
  Object.assign(prototype, { copy: counted(copy), value: counted(value) });
  laneControl.eager = true;
  try {
    return { result: await xylem(words.trim(), cut(xml, size)), copies };
  } finally {
    laneControl.eager = false;
    Object.assign(prototype, { copy, value });
  }
}

describe("copying from the window", () => {
  for (const [command, variants] of Object.entries(COMMANDS)) {
    it(`changes nothing in the output of ${command}`, async () => {
      let copied = 0;
      const sizes = fc.integer({ min: 60, max: 900 });
      const property = fc.asyncProperty(
        documents,
        fc.constantFrom(...variants),
        sizes,
        async (xml, variant, size) => {
          const words = `${command} ${variant}`.trim();
          const { result, copies } = await copying(words, xml, size);
          const plain = await xylem(
            `${words} ${command === "format" ? NO_BYTES : PLAIN}`,
            cut(xml, size),
          );
          assert(plain.status < 2, plain.stderr);
          assertEquals([result.stdout, result.stderr, result.status], [
            plain.stdout,
            plain.stderr,
            plain.status,
          ]);
          if (copies > 0) copied++;
        },
      );
      await fc.assert(property, { seed: 1, numRuns: 100 });
      assert(copied > 0);
    });
  }

  it("copies the records that a chunk cuts, in the namespaces that they had at their start", async () => {
    const record = `<a><b>1</b><c xmlns="urn:e"><b>2</b>${"x".repeat(81)}</c></a>`;
    const prototype = ElementWalk.prototype as unknown as {
      reach(...all: unknown[]): number;
    };
    const { reach } = prototype;
    let plain = 0;
    prototype.reach = function (...all) {
      plain++;
      return reach.apply(this, all);
    };
    try {
      const { result } = await copying(
        "select /r/a -f b --csv --ns e=urn:e",
        `<r>${record.repeat(200)}</r>`,
        304,
      );
      assertEquals(result.stdout, `b\n${"1\n".repeat(200)}`);
    } finally {
      prototype.reach = reach;
    }
    assert(plain < 10, `${plain} records were not copied`);
  });

  it("holds back no match while the input stalls in an element that only looks like one", () => {
    const records = '<a k="1"/>'.repeat(20);
    const chunks = ["<r>", records, records, '<a k="1"/><a><b><a k="last"/></b> '].map(utf8);
    laneControl.eager = true;
    try {
      for (const xpath of ["//a[@k]", "//*[@k]", "/r/a[@k] | /r/a/b/a"]) {
        let [printed, atStall] = ["", ""];
        const source = function* () {
          yield* chunks;
          atStall = printed;
          yield utf8("</a></r>");
        };
        const reader = new TapeReader(source(), {}, COPYING);
        const lines = xmlLines(new Selector(xpath, undefined), reader);
        while (reader.next()) {
          const items = [];
          lines.readTape(items);
          for (const item of items) printed += item instanceof Uint8Array ? new TextDecoder().decode(item) : item;
        }
        assert(atStall.includes("last"), xpath);
      }
    } finally {
      laneControl.eager = false;
    }
  });

  it("leaves each match of --xml --json a JSON string", async () => {
    const { result } = await copying(
      "select //a --xml --json",
      `<r>${'<a k="1"/>'.repeat(100)}</r>`,
      200,
    );
    assertEquals(result.stdout, '"<a k=\\"1\\"/>"\n'.repeat(100));
  });
});
