import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
import { Colourer } from "../../src/cli/io/colour.ts";
import { run } from "../../src/cli/run.ts";
import { cut, Recorder } from "./support.ts";

async function printed(args: string, input: string | Uint8Array, isTTY: boolean, env = {}) {
  const stdout = new Recorder(isTTY);
  await run(args.split(" "), { stdin: cut(input), stdout, stderr: new Recorder(), env });
  return stdout;
}

const shown = (text: string) => text.replaceAll("\x1b", "");

describe("the command's colour", () => {
  it("marks names, attributes, values and comments of XML", async () => {
    const { text } = await printed("format", '<a k="x>y">é<!--<b>--></a>', true);
    assertEquals(shown(text), '[34m<a[m [36mk[m=[32m"x>y"[34m>[mé[90m<!--<b>-->[34m</a>[m\n');
  });

  it("marks keys, strings and numbers of JSON", async () => {
    const { text } = await printed("select /a -f s=. -f n=count(.)", '<a>"x":</a>', true);
    assertEquals(shown(text), '{[34m"s"[m:[32m"\\"x\\":"[m,[34m"n"[m:[33m1[m}\n');
  });

  it("is left out in a pipe, under NO_COLOR, for plain text and CSV, and for UTF-16", async () => {
    const outputs = await Promise.all([
      printed("format", "<a/>", false),
      printed("format", "<a/>", true, { NO_COLOR: "1" }),
      printed("format", "<a/>", true, { TERM: "dumb" }),
      printed("format", Buffer.from("\ufeff<a/>", "utf16le"), true),
      printed("select /a", "<a>&lt;b>1</a>", true),
      printed("select /a -f a=. --csv", "<a>1</a>", true),
    ]);
    for (const { bytes } of outputs) assert(bytes.length > 0 && !bytes.includes(0x1b));
  });

  it("changes nothing else, however the output is cut", () => {
    const samples = {
      xml: `<?p a?><!DOCTYPE a [<!ENTITY e "1">]><a b='"'><![CDATA[<]]><c/><!-- - --></a>`,
      json: '{"a":["\\\\","\\"\\n",-1.5,null]}\n',
    };
    for (const syntax of ["xml", "json"] as const) {
      const text = samples[syntax];
      for (let at = 0; at < text.length; at++) {
        const colourer = new Colourer(syntax);
        const painted = Buffer.concat(
          [text.slice(0, at), text.slice(at)].map((half) => colourer.paint(Buffer.from(half))),
        );
        assertEquals(stripVTControlCharacters(painted.toString()), text);
      }
    }
  });
});
