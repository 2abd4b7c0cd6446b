/**
 * Copies each file of a folder event by event through `Writer`, and checks the copy against the folder's
 * `expected.json` and against the events of the original, its prolog included.
 */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type AnyXmlEvent, StaxXmlParser, type StaxXmlParserOptions, StaxXmlParserSync, Writer } from "../../mod.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";

const EVERYTHING: StaxXmlParserOptions = { include: ["DOCTYPE", "COMMENT", "PROCESSING_INSTRUCTION"] };

async function copy(original: Uint8Array, encoding: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  const writer = new Writer(new WritableStream({ write: (chunk) => void chunks.push(chunk) }), { encoding });
  for await (const event of new StaxXmlParser(original, EVERYTHING)) await writer.writeEvent(event);
  await writer.close();
  return Buffer.concat(chunks);
}

function answerOf(events: AnyXmlEvent[]): object {
  const starts = events.filter((event) => event.type === "START_ELEMENT");
  const names = starts.flatMap(({ attributes }) => Object.keys(attributes));
  const text = events.map((event) => event.type === "CHARACTERS" || event.type === "CDATA" ? event.value : "").join("");
  return {
    elements: starts.length,
    attributes: names.filter((name) => !/^xmlns(:|$)/.test(name)).length,
    textSha256: createHash("sha256").update(text).digest("hex"),
  };
}

function faultOf(original: Uint8Array, copied: Uint8Array, expected: object): string | undefined {
  const [before, after] = [original, copied].map((bytes) => [...new StaxXmlParserSync(bytes, EVERYTHING)]);
  const answer = answerOf(after);
  if (!isDeepStrictEqual(answer, expected)) return `gives ${JSON.stringify(answer)}, not ${JSON.stringify(expected)}`;
  // The copy declares its own encoding.
  const spell = (event: AnyXmlEvent): string =>
    JSON.stringify(event.type === "START_DOCUMENT" ? { ...event, encoding: undefined } : event);
  const index = before.findIndex((event, i) => spell(event) !== spell(after[i]));
  return index < 0 ? undefined : `${spell(before[index])} became ${spell(after[index])}`;
}

const [folder] = argumentsOrExit("deno task corpus:copy FOLDER");
const answers: Record<string, object> = JSON.parse(readFileSync(join(folder, "expected.json"), "utf8"));
const checks: Parameters<typeof runChecks>[0] = [];
for (const [name, expected] of Object.entries(answers)) {
  const original = readFileSync(join(folder, name));
  for (const encoding of ["UTF-8", "UTF-16"]) {
    const fault = await copy(original, encoding).then((copied) => faultOf(original, copied, expected)).catch(String);
    checks.push([`${name} as ${encoding}`, () => fault]);
  }
}
runChecks(checks);
